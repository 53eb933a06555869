import { chunksOf, writeAll } from "../base/disk.ts";
import { hashPieces } from "../base/hash.ts";

/** The permissions to ask for in a copy. The system then removes those in the user's umask. */
function requestedMode(isExecutable: boolean): number {
  return isExecutable ? 0o777 : 0o666;
}

/** Whether a file has the permissions that `copyFile` would give it. */
export function hasUsualMode({ mode }: Deno.FileInfo, isExecutable: boolean): boolean {
  if (mode === null || Deno.build.os === "windows") return true;
  return (mode & 0o777) === (requestedMode(isExecutable) & ~Deno.umask());
}

/**
 * Copies a file, and gives the hash of the bytes. The copy has the permissions of any new file,
 * where `Deno.copyFile` would pass on those of a private source, which no web server could read.
 */
export function copyFile(from: string, to: string, size: number, isExecutable: boolean): string {
  using copy = Deno.openSync(to, { write: true, create: true, mode: requestedMode(isExecutable) });
  function* written(): Generator<Uint8Array> {
    for (const chunk of chunksOf(from, size)) {
      writeAll(copy, chunk);
      yield chunk;
    }
  }
  return hashPieces(written());
}

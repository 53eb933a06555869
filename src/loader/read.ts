import { fail, reasonOf } from "../base/diagnostics.ts";
import { isMissing, readIntoSharedBuffer } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { LIMITS, overLimit } from "../base/limits.ts";
import { decode, type Decoded, type Guess } from "./decode.ts";
import type { SourceFile } from "./scan.ts";

/** Thrown when a file is saved or removed in the middle of a build, which then starts again. */
export class SourceChanged extends Error {
  constructor(readonly path: string) {
    super(`${path} changed while it was being read`);
  }
}

/** Runs a file operation on a source file, and turns a failure into a message for the author. */
export function onSource<T>(path: string, call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    if (isMissing(thrown)) throw new SourceChanged(path);
    return fail(`cannot read it: ${reasonOf(thrown)}`, { file: path });
  }
}

function asExpected(path: string, bytes: Uint8Array, expected: string | undefined): Uint8Array {
  if (expected !== undefined && hash(bytes) !== expected) throw new SourceChanged(path);
  return bytes;
}

/** The bytes of a project file. With `expected`, they must still have that hash. */
export function readBytes(root: string, path: string, expected?: string): Uint8Array {
  return asExpected(path, onSource(path, () => Deno.readFileSync(`${root}/${path}`)), expected);
}

/**
 * The bytes of a post or a template. It fails above the size limit. The bytes are in a shared
 * buffer, which the next read overwrites.
 */
export function readLimited(root: string, file: SourceFile): Uint8Array {
  if (file.size > LIMITS.source) {
    fail(`the file is ${overLimit("source")} for a post or a template`, { file: file.path });
  }
  return onSource(file.path, () => readIntoSharedBuffer(`${root}/${file.path}`, file.size));
}

/** The first bytes of a file, up to a number that is even, so that no UTF-16 unit is cut. */
export function readStart(root: string, { path, size }: SourceFile, most: number): Uint8Array {
  if (size <= most) return readBytes(root, path);
  return onSource(path, () => {
    using file = Deno.openSync(`${root}/${path}`);
    const bytes = new Uint8Array(most);
    return bytes.subarray(0, file.readSync(bytes) ?? 0);
  });
}

/** The text of a project file. With `expected`, its bytes must still have that hash. */
export function readText(root: string, path: string, expected?: string, guess?: Guess): Decoded {
  const bytes = onSource(path, () => readIntoSharedBuffer(`${root}/${path}`));
  return decode(path, asExpected(path, bytes, expected), guess);
}

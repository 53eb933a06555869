import { fail, reasonOf } from "../base/diagnostics.ts";
import { isMissing } from "../base/disk.ts";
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

/** Runs a file call on a source, and words its failure for the author. */
export function onSource<T>(path: string, call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    if (isMissing(thrown)) throw new SourceChanged(path);
    return fail(`cannot read it: ${reasonOf(thrown)}`, { file: path });
  }
}

/** Holds nearly any post. A new buffer for each costs as much as the reading. */
const scratch = new Uint8Array(256 * 1024);

/** The bytes of a project file, which are valid only until the next call. */
function readBriefly(root: string, path: string, expectedSize?: number): Uint8Array {
  return onSource(path, () => {
    using file = Deno.openSync(`${root}/${path}`);
    for (let size = 0; size < scratch.length;) {
      const count = file.readSync(scratch.subarray(size));
      if (count === null) return scratch.subarray(0, size);
      size += count;
      // It had room for more, so another call would only find the end.
      if (size === expectedSize && size < scratch.length) return scratch.subarray(0, size);
    }
    return Deno.readFileSync(`${root}/${path}`);
  });
}

function asExpected(path: string, bytes: Uint8Array, expected: string | undefined): Uint8Array {
  if (expected !== undefined && hash(bytes) !== expected) throw new SourceChanged(path);
  return bytes;
}

/** The bytes of a project file. With `expected`, they must still have that hash. */
export function readBytes(root: string, path: string, expected?: string): Uint8Array {
  return asExpected(path, onSource(path, () => Deno.readFileSync(`${root}/${path}`)), expected);
}

/** The bytes of a post or a template, which may be only so large. Valid until the next reading. */
export function readLimited(root: string, file: SourceFile): Uint8Array {
  if (file.size > LIMITS.source) {
    fail(`the file is ${overLimit("source")} for a post or a template`, { file: file.path });
  }
  return readBriefly(root, file.path, file.size);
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
  return decode(path, asExpected(path, readBriefly(root, path), expected), guess);
}

// Calls to the file system that the loader, the writer and the server share.
import { hash, hashNumbers, hashPieces } from "./hash.ts";

/** A digest of a file's size, inode and times. */
export type Stamp = number;

/** The stamp of a file too recently changed for its times to be trusted. It matches nothing. */
export const UNSETTLED: Stamp = 0;

/** The clock that dates files may run a little behind the one that programs read. */
const CLOCK_SLACK_MS = 50;
const CHUNK_BYTES = 4 * 1024 * 1024;
const RETRY_DELAYS_MS = [10, 20, 50, 100, 200, 400, 800];

/**
 * A file's stamp at the time `now`: it changes whenever the file does, and costs no read.
 *
 * It holds the change time, which catches an edit whose modification time was put back. Deno gives
 * that in whole seconds (and FAT keeps only even seconds), so a second edit in the same second
 * could leave the stamp as it was. Until that second is over, the stamp is therefore "unsettled",
 * and the file must be judged by its content.
 */
export function stampOf(info: Deno.FileInfo, now: number): Stamp {
  return now < settlingTimeOf(info) ? UNSETTLED : settledStampOf(info);
}

/** The time from which any further edit of a file would change its stamp. */
export function settlingTimeOf({ mtime, ctime }: Deno.FileInfo): number {
  if (!mtime) return Infinity;
  const tick = mtime.getTime() % 2000 === 0 ? 2000 : 1000;
  return (ctime ?? mtime).getTime() + tick + CLOCK_SLACK_MS;
}

const stampParts = new Float64Array(4);

/** The stamp that a file will have from its settling time on, if nothing edits it before then. */
export function settledStampOf({ size, mtime, ctime, ino }: Deno.FileInfo): Stamp {
  stampParts[0] = size;
  stampParts[1] = mtime?.getTime() ?? 0;
  stampParts[2] = ctime?.getTime() ?? 0;
  stampParts[3] = ino ?? 0;
  return hashNumbers(stampParts);
}

/** Whether a stamp was taken long enough after the file's last edit to be compared. */
export function isSettled(stamp: Stamp): boolean {
  return stamp !== UNSETTLED;
}

/** Whether two stamps prove that a file is as it was. */
export function sameStamp(a: Stamp, b: Stamp | undefined): boolean {
  return a === b && isSettled(a);
}

/**
 * Reads a file in pieces. They share one buffer, so each is valid only until the next is read.
 * `size` only decides how large that buffer is.
 */
export function* chunksOf(path: string, size: number): Generator<Uint8Array> {
  using file = Deno.openSync(path);
  const chunk = new Uint8Array(Math.min(size + 1, CHUNK_BYTES));
  for (let read; (read = file.readSync(chunk)) !== null;) yield chunk.subarray(0, read);
}

/** Writes all the bytes. A single `writeSync` may write only some of them. */
export function writeAll(file: Pick<Deno.FsFile, "writeSync">, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
}

/**
 * Large enough for nearly any page or post. Making a new buffer for each file would take as long as
 * reading it.
 */
const scratch = new Uint8Array(256 * 1024);

/**
 * Reads a file into a shared buffer, so the bytes are valid only until the next call. With
 * `expectedSize`, it need not read once more to find the file's end.
 */
export function readIntoSharedBuffer(path: string, expectedSize?: number): Uint8Array {
  using file = Deno.openSync(path);
  for (let size = 0; size < scratch.length;) {
    const count = file.readSync(scratch.subarray(size));
    size += count ?? 0;
    const isWhole = count === null || size === expectedSize && size < scratch.length;
    if (isWhole) return scratch.subarray(0, size);
  }
  return Deno.readFileSync(path);
}

/** The `hash` of a file's bytes, without holding a large file in memory. */
export function hashFile(path: string, size: number): string {
  return size < scratch.length
    ? hash(readIntoSharedBuffer(path, size))
    : hashPieces(chunksOf(path, size));
}

/** Whether a file call failed only because nothing is at the path. */
export function isMissing(thrown: unknown): boolean {
  return thrown instanceof Deno.errors.NotFound || thrown instanceof Deno.errors.NotADirectory;
}

/** What is at a path, without following a symlink there; `undefined` if nothing is. */
export function entryAt(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch (thrown) {
    if (isMissing(thrown)) return undefined;
    throw thrown;
  }
}

/** Whether nothing is at a path. It gives false if the path cannot be checked. */
export function isGone(path: string): boolean {
  try {
    return !entryAt(path);
  } catch {
    return false;
  }
}

/** The real path that a path leads to; `undefined` if it leads nowhere, or round in a loop. */
export function targetOf(path: string): string | undefined {
  try {
    return Deno.realPathSync(path);
  } catch {
    return undefined;
  }
}

/** Whether a file call may have failed only because another program has the file open. */
function isHeldOpen(thrown: unknown): boolean {
  if (thrown instanceof Deno.errors.PermissionDenied) return true;
  if (thrown instanceof Deno.errors.Busy) return true;
  // Deno has no class for the sharing and lock violations of Windows.
  return thrown instanceof Error && /\(os error 3[23]\)/.test(thrown.message);
}

/**
 * Renames or removes a file, and tries again for a moment if that is refused. On Windows, a virus
 * scanner or a search indexer opens each new file, and nothing can replace it meanwhile.
 */
export function withRetries(call: () => void): void {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return call();
    } catch (thrown) {
      if (!isHeldOpen(thrown)) throw thrown;
      // This is the only way to sleep without giving up the thread.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  call();
}

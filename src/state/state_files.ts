// The files of `.tino/`.
import { Buffer } from "node:buffer";
import { entryAt, withRetries } from "../base/disk.ts";
import { fail } from "../base/diagnostics.ts";

/** Where a project keeps what its builds remember. */
export const STATE_DIRECTORY = ".tino";

/** The state file that lists what an unfinished build may have written. */
export const JOURNAL = "journal";

const LINE_FEED = 0x0a;

/** The path of a file in a project's state directory. */
export function statePath(root: string, name: string): string {
  return `${root}/${STATE_DIRECTORY}/${name}`;
}

/** The bytes of a state file. One that is missing or cannot be read has none. */
export function readStateBytes(root: string, name: string): Uint8Array {
  try {
    return Deno.readFileSync(statePath(root, name));
  } catch {
    return new Uint8Array();
  }
}

/** The offset at which each line of a file starts. */
export function lineStartsOf(bytes: Uint8Array): number[] {
  // A Buffer searches many times faster than a plain array of bytes does.
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const starts = [0];
  for (let end = -1; (end = buffer.indexOf(LINE_FEED, end + 1)) >= 0;) starts.push(end + 1);
  return starts;
}

/** Removes whatever is at a path, without following a symlink. */
export function removeAll(path: string): void {
  if (entryAt(path)) withRetries(() => Deno.removeSync(path, { recursive: true }));
}

/** Replaces a state file in one step, so that a kill leaves the old one or the new. */
export function writeStateFile(
  root: string,
  name: string,
  ...parts: (string | Uint8Array)[]
): void {
  const path = statePath(root, name);
  const draft = statePath(root, "writing");
  removeAll(draft);
  for (const part of parts) {
    const bytes = typeof part === "string" ? new TextEncoder().encode(part) : part;
    Deno.writeFileSync(draft, bytes, { append: true });
  }
  if (entryAt(path)?.isDirectory) removeAll(path);
  withRetries(() => Deno.renameSync(draft, path));
}

/** Adds lines to a state file. Each has a line end before it, so a torn one spoils no other. */
export function appendToStateFile(root: string, name: string, lines: readonly string[]): void {
  const path = statePath(root, name);
  if (entryAt(path)?.isFile === false) removeAll(path);
  Deno.writeTextFileSync(path, "\n" + lines.join("\n"), { append: true });
}

/** Makes sure of a real directory in the state: a symlink would lead writes elsewhere. */
export function ensureStateDirectory(root: string, name: string): void {
  const path = statePath(root, name);
  if (entryAt(path)?.isDirectory) return;
  removeAll(path);
  Deno.mkdirSync(path, { recursive: true });
}

/**
 * Waits until no other build of the project is running, and holds others off until disposed of.
 * The system drops the lock when its process dies, so none is ever left behind.
 */
export async function lockProject(root: string, onWait?: () => void): Promise<Disposable> {
  const directory = `${root}/${STATE_DIRECTORY}`;
  if (entryAt(directory)?.isDirectory === false) {
    const hint = "remove it, and tino will make a directory there";
    fail("tino keeps its state here, but this is not a directory", { file: STATE_DIRECTORY, hint });
  }
  Deno.mkdirSync(directory, { recursive: true });
  const path = statePath(root, "lock");
  if (entryAt(path)?.isFile === false) removeAll(path);
  const file = Deno.openSync(path, { create: true, write: true });
  if (!file.tryLockSync(true)) {
    onWait?.();
    await file.lock(true);
  }
  try {
    if (!entryAt(statePath(root, ".gitignore"))) {
      writeStateFile(root, ".gitignore", "*\n");
    }
  } catch (thrown) {
    file.close();
    throw thrown;
  }
  return file;
}

// The files of `.tino/`.
import { entryAt, withRetries, writeAll } from "../base/disk.ts";
import { fail } from "../base/diagnostics.ts";

/** Where a project keeps what its builds remember. */
export const STATE_DIRECTORY = ".tino";

/** The state file that lists what an unfinished build may have written. */
export const JOURNAL = "journal";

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

/** Removes whatever is at a path, without following a symlink. */
export function removeAll(path: string): void {
  if (entryAt(path)) withRetries(() => Deno.removeSync(path, { recursive: true }));
}

/** The next version of a state file. It takes the old one's place in one step, or not at all. */
export class AtomicStateFile implements Disposable {
  private readonly path: string;
  private readonly file: Deno.FsFile;
  private isOpen = true;
  private isMoved = false;

  constructor(private readonly root: string) {
    this.path = statePath(root, "writing");
    removeAll(this.path);
    this.file = Deno.openSync(this.path, { write: true, createNew: true });
  }

  /** Adds to its end. */
  append(part: string | Uint8Array): void {
    writeAll(this.file, typeof part === "string" ? new TextEncoder().encode(part) : part);
  }

  /** Makes it the state file of some name. */
  moveTo(name: string): void {
    this.close();
    const path = statePath(this.root, name);
    if (entryAt(path)?.isDirectory) removeAll(path);
    withRetries(() => Deno.renameSync(this.path, path));
    this.isMoved = true;
  }

  /** Drops it, unless it has been moved. */
  [Symbol.dispose](): void {
    try {
      this.close();
      if (!this.isMoved) removeAll(this.path);
    } catch {
      // The next draft clears it away. Throwing here would hide the fault that ended this one.
    }
  }

  private close(): void {
    if (this.isOpen) this.file.close();
    this.isOpen = false;
  }
}

/** Creates a directory in the state, in place of any symlink, which would send writes elsewhere. */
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
      using draft = new AtomicStateFile(root);
      draft.append("*\n");
      draft.moveTo(".gitignore");
    }
  } catch (thrown) {
    file.close();
    throw thrown;
  }
  return file;
}

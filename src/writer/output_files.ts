import { getOrInsert } from "../base/collections.ts";
import { entryAt, withRetries } from "../base/disk.ts";
import { ancestorsOf, directoryOf, joinPath } from "../base/paths.ts";
import type { OutputDirectory } from "./output_directory.ts";

/** An output directory, seen without ever following a symlink in it. */
export class OutputFiles {
  private readonly directories = new Map<string, boolean>();

  constructor(private readonly directory: OutputDirectory) {}

  /** The absolute path of something in it. */
  pathOf(path: string): string {
    return `${this.directory.path}/${path}`;
  }

  /** The path of something in it as a message gives it: from the project. */
  nameOf(path: string): string {
    return `${this.directory.name}/${path}`;
  }

  /** What is at a path, if real directories lead to it. */
  entry(path: string): Deno.FileInfo | undefined {
    return this.isDirectory(directoryOf(path)) ? entryAt(this.pathOf(path)) : undefined;
  }

  /** The file or symlink that stands where a path needs a directory. */
  obstacleAbove(path: string): string | undefined {
    const directory = directoryOf(path);
    if (this.isDirectory(directory)) return undefined;
    return ancestorsOf(directory).find((above) => this.entry(above)?.isDirectory === false);
  }

  /** Each file and symlink below a directory, and each empty directory, unless `isSpared`. */
  *leaves(directory: string, isSpared: (name: string) => boolean): Generator<string> {
    if (!this.isDirectory(directory)) return;
    const entries = [...Deno.readDirSync(this.pathOf(directory))];
    if (entries.length === 0 && directory !== "") yield directory;
    for (const { name, isDirectory } of entries) {
      if (isSpared(name)) continue;
      if (isDirectory) yield* this.leaves(joinPath(directory, name), isSpared);
      else yield joinPath(directory, name);
    }
  }

  /** Removes files or empty directories, and then the directories that this empties. */
  remove(paths: readonly string[]): void {
    const remove = (path: string): void => withRetries(() => Deno.removeSync(this.pathOf(path)));
    for (const path of paths) if (this.entry(path)) remove(path);
    const parents = new Set(paths.flatMap((path) => ancestorsOf(directoryOf(path))));
    for (const parent of [...parents].sort((a, b) => b.length - a.length)) {
      if (!this.isDirectory(parent)) continue;
      const isEmpty = [...Deno.readDirSync(this.pathOf(parent))].length === 0;
      if (isEmpty) remove(parent);
    }
    this.directories.clear();
  }

  private isDirectory(path: string): boolean {
    return getOrInsert(this.directories, path, () => {
      return !!(path === "" ? entryAt(this.directory.path) : this.entry(path))?.isDirectory;
    });
  }
}

import { getOrInsert, once } from "../base/collections.ts";
import { entryAt, withRetries } from "../base/disk.ts";
import {
  ancestorsOf,
  directoryOf,
  diskFold,
  HTML,
  joinPath,
  nameOf,
  toNfc,
} from "../base/paths.ts";
import { Spellings } from "../base/spellings.ts";
import type { OutputDirectory } from "./output_directory.ts";

/**
 * The one spelling for each file and directory of a site, by its `diskFold`. Where the site spells
 * a directory in two ways, pages come before other files.
 */
function siteSpellings(paths: readonly string[]): Map<string, string> {
  const spellings = new Map<string, string>();
  const { pages = [], others = [] } = Object.groupBy(
    paths.toSorted(),
    (path) => HTML.test(path) ? "pages" : "others",
  );
  for (const path of [...pages, ...others]) {
    for (let up = path; up && !spellings.has(diskFold(up)); up = directoryOf(up)) {
      spellings.set(diskFold(up), up);
    }
  }
  return spellings;
}

/** An output directory, seen without ever following a symlink in it. */
export class OutputFiles {
  private readonly directories = new Map<string, boolean>();
  private spellings: Spellings;

  constructor(private readonly directory: OutputDirectory) {
    this.spellings = new Spellings(directory.path);
  }

  /** The absolute path of something in it. */
  pathOf(path: string): string {
    return `${this.directory.path}/${path}`;
  }

  /** The path of something in it as a message gives it: from the project. */
  nameOf(path: string): string {
    return `${this.directory.name}/${path}`;
  }

  /** What is at a path. Nothing if a symlink, and not a real directory, leads to it. */
  entry(path: string): Deno.FileInfo | undefined {
    return this.isDirectory(directoryOf(path)) ? entryAt(this.pathOf(path)) : undefined;
  }

  /**
   * A path as the disk spells it, which differs only on a disk that ignores case or Unicode form.
   */
  storedPath(path: string): string {
    return this.spellings.storedPath(path);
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
    this.forget();
  }

  /**
   * Gives some paths, and the directories above them, the spelling that they have among the paths
   * of the `site`. A disk that ignores case keeps a name's first spelling, and a host would then
   * not find the file at its URL. A directory is renamed with all that is in it.
   */
  respell(paths: readonly string[], site: readonly string[]): void {
    const spellings = once(() => siteSpellings(site));
    const misspelt = this.misspelt(paths, spellings);
    if (misspelt.length === 0) return;
    for (const [stored, wanted] of misspelt) this.rename(stored, wanted);

    // Some systems ignore a rename between two cases of one name, and need a third name in between.
    // That would not help with the Unicode form, which some disks choose for themselves.
    for (const [stored, wanted] of this.misspelt(paths, spellings)) {
      if (toNfc(stored) === toNfc(wanted)) continue;
      const between = joinPath(directoryOf(wanted), `tino-renaming-${crypto.randomUUID()}`);
      this.rename(stored, between);
      this.rename(between, wanted);
    }
    this.forget();
  }

  /** Those of some paths and their directories whose last names the disk spells wrongly. */
  private misspelt(
    paths: readonly string[],
    spellings: () => ReadonlyMap<string, string>,
  ): [stored: string, wanted: string][] {
    this.forget();
    const doubtful = paths.filter((path) => this.spellings.mayDiffer(path));
    return [...new Set(doubtful.flatMap(ancestorsOf).map(diskFold))].flatMap((folded) => {
      const wanted = spellings().get(folded);
      if (wanted === undefined) return [];
      const stored = joinPath(directoryOf(wanted), nameOf(this.storedPath(wanted)));
      return stored !== wanted && this.entry(stored) ? [[stored, wanted]] : [];
    });
  }

  private rename(from: string, to: string): void {
    withRetries(() => Deno.renameSync(this.pathOf(from), this.pathOf(to)));
  }

  /** Drops what is known of the disk, after it has changed. */
  private forget(): void {
    this.directories.clear();
    this.spellings = new Spellings(this.directory.path);
  }

  private isDirectory(path: string): boolean {
    return getOrInsert(this.directories, path, () => {
      return !!(path === "" ? entryAt(this.directory.path) : this.entry(path))?.isDirectory;
    });
  }
}

import { basename, dirname, join, relative } from "node:path";
import { entryAt, targetOf } from "../base/disk.ts";
import { isWithin } from "../base/is_within.ts";
import { diskFold } from "../base/paths.ts";
import { isIgnored } from "../loader/scan.ts";

/** What a project's site is read from. */
export interface WatchList {
  /** Directories of the project, which need not exist. */
  readonly directories: readonly string[];
  /** The paths in the project of the symlinks in them. */
  readonly symlinks: readonly string[];
  /** The real paths that the followed symlinks lead to. */
  readonly linked: readonly string[];
}

/** Tells when a project's sources may have changed, and at which paths if it can. */
export class Watcher implements AsyncDisposable {
  /** Whether file events have proved unavailable, so that the project must be polled. */
  isUnavailable = false;
  private watches: { readonly watcher: Deno.FsWatcher; readonly ended: Promise<void> }[] = [];
  /** The signature of the list when the watches began. Unset if they may have broken since. */
  private watchedSignature?: string;

  constructor(
    private readonly root: string,
    private readonly onChange: (paths?: readonly string[]) => void,
  ) {}

  /**
   * Whether the watches no longer cover a list. A watch ends with its directory, and no event
   * tells that the target of a dangling symlink has come back.
   */
  isStale(list: WatchList): boolean {
    return !this.isUnavailable && this.signatureOf(list) !== this.watchedSignature;
  }

  /** Starts watching anew if the watches are stale, and gives whether they were. */
  async refresh(list: WatchList): Promise<boolean> {
    if (!this.isStale(list)) return false;
    await this.stop();
    this.watchedSignature = this.signatureOf(list);
    const sources = this.pathsOf(list);
    try {
      const trees = sources.filter((path) => entryAt(path)?.isDirectory);
      // An editor may save a linked file by replacing it, so its directory must be watched.
      const parents = sources.filter((path) => entryAt(path)?.isFile).map((path) => dirname(path))
        .filter((path) => !trees.some((tree) => isWithin(path, tree)));
      this.watch([this.root, ...parents], { recursive: false }, sources, trees);
      if (trees.length > 0) this.watch(trees, { recursive: true }, sources, trees);
    } catch (thrown) {
      // A directory that has just gone is no reason to give up on events.
      if (thrown instanceof Deno.errors.NotFound) this.watchedSignature = undefined;
      else this.isUnavailable = true;
    }
    return true;
  }

  /** Stops watching. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  private pathsOf({ directories, linked }: WatchList): string[] {
    return [...directories.map((name) => join(this.root, name)), ...linked];
  }

  /**
   * A text that changes when a directory of the list is made, removed or replaced, or when a
   * symlink leads somewhere new.
   */
  private signatureOf(list: WatchList): string {
    const directories = this.pathsOf(list).map((path) => {
      try {
        const isFile = entryAt(path)?.isFile;
        const { ino, birthtime } = Deno.lstatSync(isFile ? dirname(path) : path);
        return [path, ino, birthtime];
      } catch {
        return [path];
      }
    });
    const targets = list.symlinks.map((path) => targetOf(join(this.root, path)));
    return JSON.stringify([directories, targets]);
  }

  private watch(
    paths: readonly string[],
    options: { recursive: boolean },
    sources: readonly string[],
    trees: readonly string[],
  ): void {
    const watcher = Deno.watchFs([...new Set(paths)], options);
    this.watches.push({ watcher, ended: this.listen(watcher, sources, trees) });
  }

  private async listen(
    watcher: Deno.FsWatcher,
    sources: readonly string[],
    trees: readonly string[],
  ): Promise<void> {
    try {
      for await (const { kind, paths, flag } of watcher) {
        if (kind === "access") continue;
        // A directory that is moved away and back looks the same, but has lost its watch.
        const isMove = kind === "rename" || kind === "remove";
        if (isMove && paths.some((path) => trees.includes(path))) this.watchedSignature = undefined;
        // An event spells a path as the disk does, which may have `Content/` for `content/`.
        const changed = paths
          .filter((path) => sources.some((source) => isWithin(diskFold(path), diskFold(source))))
          .map((path) => relative(this.root, path).replaceAll("\\", "/"))
          .filter((path) => !isIgnored(path, basename(path)));
        if (flag === "rescan") this.onChange();
        else if (changed.length > 0) this.onChange(changed);
      }
    } catch {
      this.isUnavailable = true;
      this.onChange();
    }
  }

  /**
   * Closes the watches, and waits for their loops to end. Deno shares one watch among all the
   * watchers of a path until then, so a new watcher could get the old watch, of a directory that is
   * gone.
   */
  private async stop(): Promise<void> {
    for (const { watcher, ended } of this.watches.splice(0)) {
      try {
        watcher.close();
      } catch {
        // It closed itself when it failed.
      }
      await ended;
    }
  }
}

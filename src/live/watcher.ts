import { basename, join, relative } from "node:path";
import { entryAt, isWithin } from "../base/disk.ts";
import { isIgnored, SOURCE_DIRECTORIES } from "../loader/scan.ts";

/** Tells when a project's sources may have changed, and at which paths if it can. */
export class Watcher implements Disposable {
  /** Whether file events have proved unavailable, so that the project must be polled. */
  isUnavailable = false;
  private watchers: Deno.FsWatcher[] = [];
  /** Identifies the directories that are being watched. */
  private watched = "";

  constructor(
    private readonly root: string,
    private readonly onChange: (paths?: readonly string[]) => void,
  ) {}

  /**
   * Watches the source directories and the targets of their symlinks. A watch ends with its
   * directory, so this is called around each build, to pick up any that were made or replaced.
   * It gives whether it had to start watching anew.
   */
  refresh(linked: readonly string[]): boolean {
    if (this.isUnavailable) return false;
    const sources = [...SOURCE_DIRECTORIES.map((name) => join(this.root, name)), ...linked];
    try {
      const present = sources.map((path) => ({ path, info: entryAt(path) })).filter((it) =>
        it.info
      );
      const identity = JSON.stringify(
        present.map(({ path, info }) => [path, info!.isDirectory && [info!.ino, info!.birthtime]]),
      );
      if (identity === this.watched) return false;
      this[Symbol.dispose]();
      this.watched = identity;
      const trees = present.filter(({ info }) => info!.isDirectory).map(({ path }) => path);
      // An atomic save replaces a linked file, so its directory is what must be watched.
      const parents = present.filter(({ info }) => info!.isFile).map(({ path }) => join(path, ".."))
        .filter((path) => !trees.some((tree) => isWithin(path, tree)));
      this.listen(Deno.watchFs([this.root, ...parents], { recursive: false }), sources);
      if (trees.length > 0) this.listen(Deno.watchFs(trees, { recursive: true }), sources);
    } catch (thrown) {
      // A directory that has just gone is no reason to give up on events.
      if (thrown instanceof Deno.errors.NotFound) this.watched = "";
      else this.isUnavailable = true;
    }
    return true;
  }

  private async listen(watcher: Deno.FsWatcher, sources: readonly string[]): Promise<void> {
    this.watchers.push(watcher);
    try {
      for await (const { kind, paths, flag } of watcher) {
        if (kind === "access") continue;
        const changed = paths.filter((path) => sources.some((source) => isWithin(path, source)))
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

  /** Stops watching. */
  [Symbol.dispose](): void {
    for (const watcher of this.watchers.splice(0)) {
      try {
        watcher.close();
      } catch {
        // It closed itself when it failed.
      }
    }
  }
}

// What photo variants and share cards have in common. They are slow to make, so each is named by
// all that it is made from and kept in a folder of `.tino/`, and live mode does not wait for them.
import { fail } from "../base/diagnostics.ts";
import { nameOf } from "../base/paths.ts";
import { SourceChanged } from "../loader/read.ts";
import type { DerivedFile, FeatureInputs } from "../planner/feature.ts";
import type { CacheFolder } from "../state/cache_folder.ts";

type BuildInputs = Pick<FeatureInputs, "site" | "onBackgroundWork">;

/** One kind of work that live mode does after a build. A project has one batch of it at a time. */
export class BackgroundWork {
  private readonly busyProjects = new Set<string>();

  /** Starts a batch, unless one is under way. The build that follows that one finds what is left. */
  start({ site: { root }, onBackgroundWork }: BuildInputs, work: () => Promise<void>): void {
    if (this.busyProjects.has(root)) return;
    this.busyProjects.add(root);
    const ignoreChange = (thrown: unknown): void => {
      // The next build sees the source as it is now.
      if (!(thrown instanceof SourceChanged)) throw thrown;
    };
    onBackgroundWork!(work().catch(ignoreChange).finally(() => this.busyProjects.delete(root)));
  }
}

/** A file of the output that the cache has under the same name. `remake` puts it there again. */
export function cachedFile(
  path: string,
  sources: readonly string[],
  cache: CacheFolder,
  remake: () => Promise<void>,
): DerivedFile {
  const name = nameOf(path);
  return {
    path,
    sources,
    cacheKey: `${sources} ${name}`,
    async make() {
      const kept = cache.read(name);
      if (kept) return kept;
      await remake();
      return cache.read(name) ?? fail(`the cache's copy of ${path} is damaged`, {
        file: sources[0],
        hint: "delete the folders images and cards in .tino/, and build again",
      });
    },
  };
}

/**
 * Whether a build may drop the cached files that it does not use. A link that is half edited in
 * live mode, or a build without the content, is no reason to.
 */
export function mayPrune({ site, onBackgroundWork }: BuildInputs): boolean {
  return !onBackgroundWork && !site.options.excludeContent;
}

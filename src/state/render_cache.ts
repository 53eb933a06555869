import type { Summary } from "../formats/markdown/body.ts";
import type { Site } from "../loader/site.ts";
import type { Plan } from "../planner/plan.ts";
import { readCacheFile, writeCacheFile } from "./cache_file.ts";
import { cacheFolder } from "./cache_folder.ts";
import { SharedBodies } from "./shared_bodies.ts";
import { Summaries } from "./summaries.ts";

const MINIFIED = "minified";

/**
 * The results of rendering that are worth keeping, by the hash of their source. They are kept apart
 * from the rest of the state, because a build that renders nothing need not read them.
 */
export class RenderCache {
  readonly bodies: SharedBodies;
  private readonly summaries: Summaries;
  private readonly newlyMinified = new Map<string, unknown>();

  /** With `startEmpty`, it ignores what earlier runs have kept. */
  constructor(private readonly root: string, private readonly startEmpty = false) {
    this.bodies = new SharedBodies(root, startEmpty);
    this.summaries = new Summaries(root, startEmpty);
  }

  /** A post's summary, if it has been rendered. The key must start with the hash of its file. */
  summary(key: string): Summary | undefined {
    return this.summaries.get(key);
  }

  /** Keeps a post's summary. */
  addSummary(key: string, summary: Summary): void {
    this.summaries.add(key, summary);
  }

  /**
   * The JSON value that `make` gives for an asset. It is kept by the asset's content, so a new name
   * or base path does not minify it again.
   */
  async minified<T>(key: string, make: () => Promise<T>): Promise<T> {
    const known = this.newlyMinified.get(key) as T | undefined ??
      (this.startEmpty ? undefined : readCacheFile<T>(this.root, key, MINIFIED));
    if (known !== undefined) return known;
    const value = await make();
    this.newlyMinified.set(key, value);
    return value;
  }

  /** Writes what is new, and drops what the site no longer has. */
  save(site: Site, plan: Plan): void {
    const indexes = site.categories.flatMap((category) => category.index ?? []);
    const posts = [...site.held, ...site.posts, ...indexes];
    const fileHashes = new Set(posts.map((post) => post.document.cache.hash));
    this.bodies.save(fileHashes);
    this.summaries.save(fileHashes);
    if (this.newlyMinified.size === 0) return;
    for (const [key, value] of this.newlyMinified) writeCacheFile(this.root, key, value, MINIFIED);
    this.newlyMinified.clear();
    cacheFolder(this.root, MINIFIED).keepOnly(plan.assets.minifiedCacheKeys);
  }
}

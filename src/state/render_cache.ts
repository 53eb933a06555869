import { once } from "../base/collections.ts";
import { hash, HASH_LENGTH } from "../base/hash.ts";
import type { Site } from "../loader/site.ts";
import type { Summary } from "../formats/markdown/body.ts";
import type { Plan } from "../planner/plan.ts";
import { engineId } from "./engine.ts";
import {
  ensureStateDirectory,
  readStateText,
  removeAll,
  statePath,
  writeStateFile,
} from "./state_files.ts";

const MINIFIED = "minified";
const SUMMARIES = "summaries";

/** Ties a cached text to this copy of tino, and shows whether it has been damaged. */
const sealOf = (json: string): string => hash(engineId() + hash(json));

/**
 * The results of rendering that are worth keeping, by the hash of their source. They are apart from
 * the state because a build that renders nothing need not read them.
 */
export class RenderCache {
  private readonly summaries = once(() => new Map(this.read<[string, Summary][]>(SUMMARIES)));
  private hasNewSummaries = false;
  private readonly newlyMinified = new Map<string, unknown>();

  /** With `startEmpty`, it ignores what earlier runs have kept. */
  constructor(private readonly root: string, private readonly startEmpty = false) {}

  /** A post's summary, if it has been rendered. The key starts with the hash of the post's file. */
  summary(cacheKey: string): Summary | undefined {
    return this.summaries().get(cacheKey);
  }

  /** Keeps a post's summary. */
  addSummary(cacheKey: string, summary: Summary): void {
    this.hasNewSummaries ||= !this.summaries().has(cacheKey);
    this.summaries().set(cacheKey, summary);
  }

  /** The JSON value that `make` gives for an asset. A new name or base does not minify it again. */
  async minified<T>(key: string, make: () => Promise<T>): Promise<T> {
    const known = this.newlyMinified.get(key) as T | undefined ??
      this.read<T>(`${MINIFIED}/${key}`);
    if (known !== undefined) return known;
    const value = await make();
    this.newlyMinified.set(key, value);
    return value;
  }

  /** Writes what is new, and drops what the site no longer has. */
  save(site: Site, plan: Plan): void {
    if (this.hasNewSummaries) {
      const posts = [...site.held, ...site.posts];
      const wanted = new Set(posts.map((post) => post.document.cache.hash));
      const summaries = this.summaries();
      for (const key of summaries.keys()) {
        if (!wanted.has(key.slice(0, HASH_LENGTH))) summaries.delete(key);
      }
      this.write(SUMMARIES, [...summaries]);
      this.hasNewSummaries = false;
    }
    if (this.newlyMinified.size === 0) return;
    ensureStateDirectory(this.root, MINIFIED);
    for (const [key, value] of this.newlyMinified) this.write(`${MINIFIED}/${key}`, value);
    this.newlyMinified.clear();
    for (const { name } of [...Deno.readDirSync(statePath(this.root, MINIFIED))]) {
      if (!plan.assets.minifiedCacheKeys.has(name)) {
        removeAll(statePath(this.root, `${MINIFIED}/${name}`));
      }
    }
  }

  private read<T>(name: string): T | undefined {
    const [seal, json = ""] = this.startEmpty ? [] : readStateText(this.root, name).split("\n");
    return seal === sealOf(json) ? JSON.parse(json) : undefined;
  }

  private write(name: string, value: unknown): void {
    const json = JSON.stringify(value);
    writeStateFile(this.root, name, sealOf(json) + "\n", json);
  }
}

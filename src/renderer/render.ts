import { getOrInsert } from "../base/collections.ts";
import { type Diagnostic, diagnosticsOf, Failure, type OnProgress } from "../base/diagnostics.ts";
import type { Body, Summary } from "../formats/markdown/body.ts";
import { newLog, type RenderLog } from "../links/render_log.ts";
import { SourceChanged } from "../loader/read.ts";
import type { Post, Site } from "../loader/site.ts";
import type { Content, Output } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";
import type { RenderCache } from "../state/render_cache.ts";
import { batchesOf } from "./batches.ts";
import { contextMaker, NotRendered, type Rendered } from "./context.ts";
import { cacheKeyOf, jobOf } from "./job.ts";
import { MarkdownPool } from "./pool.ts";
import type { EntryRequest } from "./search_entry.ts";

/** How to render. */
export interface RenderOptions {
  readonly site: Site;
  readonly plan: Plan;
  readonly cache: RenderCache;
  readonly recordLinks?: boolean;
  /** The posts whose words the search index needs. */
  readonly search?: ReadonlyMap<Post, EntryRequest>;
  /** Gets each output in turn. A copy has no content. */
  readonly take: (output: Output, content: Content | undefined, log: RenderLog) => void;
  readonly onProgress?: OnProgress;
}

/** How many batches are asked for ahead of need. It bounds the bodies held in memory. */
const BATCHES_AHEAD = 48;

/** Stands in for a faulty body, so that the remaining outputs can still show their own faults. */
const NO_BODY: Body = { html: [], toc: "", summary: { intro: [], minutes: 0 }, faults: [] };

/** Makes the outputs, in order. It tries them all, then fails if any could not be made. */
export async function renderOutputs(
  outputs: readonly Output[],
  { site, plan, cache, recordLinks = false, search, take, onProgress }: RenderOptions,
): Promise<void> {
  const faults: Diagnostic[] = [];
  const summaryKeys = new Map<Post, string>();
  const summaryKey = (post: Post): string =>
    getOrInsert(summaryKeys, post, () => cacheKeyOf(jobOf(post, site)));

  const summaryOf = (post: Post): Summary | undefined => cache.summary(summaryKey(post));

  async function renderPosts(posts: readonly Post[]): Promise<Map<Post, Rendered>> {
    const outcomes = await pool.run(
      posts.map((post) => ({ ...jobOf(post, site), search: search?.get(post) })),
    );
    return new Map(posts.map((post, index) => {
      const outcome = outcomes[index];
      if ("changed" in outcome) throw new SourceChanged(post.document.source);
      const { body, diagnostics } = outcome;
      if (body) cache.addSummary(summaryKey(post), body.summary);
      return [post, { body: body ?? NO_BODY, warnings: diagnostics }];
    }));
  }

  /** Faults are noted in the order of the outputs, whichever thread met them first. */
  function noteFaults(bodies: ReadonlyMap<Post, Rendered>): void {
    for (const { body, warnings } of bodies.values()) {
      if (body === NO_BODY) faults.push(...warnings);
    }
  }

  async function make(output: Output, bodies: Map<Post, Rendered>): Promise<void> {
    const log = newLog(recordLinks);
    let content: Content | undefined;
    try {
      content = await output.make?.(contextFor(output, { bodies, summaryOf }, log));
    } catch (thrown) {
      if (thrown instanceof NotRendered) {
        const more = await renderPosts(thrown.posts);
        noteFaults(more);
        for (const [post, rendered] of more) bodies.set(post, rendered);
        return await make(output, bodies);
      }
      faults.push(...diagnosticsOf(thrown).map((it) => ({ file: output.sources()[0], ...it })));
    }
    if (faults.length === 0) take(output, content, log);
  }

  const batches = batchesOf(outputs, (post) => !!summaryOf(post));
  using pool = new MarkdownPool(batches.reduce((sum, batch) => sum + batch.posts.size, 0));
  const contextFor = await contextMaker(site, plan, (key, make) => cache.minified(key, make));
  const ahead: Promise<Map<Post, Rendered>>[] = [];
  let done = 0;
  for (const [index, batch] of batches.entries()) {
    for (const next of batches.slice(index + ahead.length, index + BATCHES_AHEAD)) {
      const rendering = renderPosts([...next.posts]);
      // It may fail before its turn, and is awaited then.
      rendering.catch(() => {});
      ahead.push(rendering);
    }
    const bodies = await ahead.shift()!;
    noteFaults(bodies);
    if (batch.posts.size === 0) await pool.drainMessages();
    for (const output of batch.outputs) {
      await make(output, bodies);
      onProgress?.("Rendering", ++done, outputs.length);
    }
  }
  if (faults.length > 0) throw new Failure(faults);
}

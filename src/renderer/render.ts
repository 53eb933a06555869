import { once } from "../base/collections.ts";
import { type Diagnostic, diagnosticsOf, Failure, type OnProgress } from "../base/diagnostics.ts";
import { plainText } from "../formats/html/text.ts";
import { PostLinks } from "../links/post_links.ts";
import { Rewriter } from "../links/rewriter.ts";
import { newLog, type RenderLog } from "../links/render_log.ts";
import { SourceChanged } from "../loader/read.ts";
import type { Post, Site } from "../loader/site.ts";
import type { Body, Fragment, Summary } from "../formats/markdown/body.ts";
import type { Outcome } from "./job.ts";
import { MarkdownPool } from "./pool.ts";
import type { RenderCache } from "../state/render_cache.ts";
import type { RenderContext } from "../expander/scope.ts";
import type { Output, PostDependencies } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";

/** How to render. */
export interface RenderRequest {
  readonly site: Site;
  readonly plan: Plan;
  readonly cache: RenderCache;
  readonly recordLinks?: boolean;
  /** Gets each output in turn. A copy has no text. */
  readonly take: (output: Output, text: string | undefined, log: RenderLog) => void;
  readonly onProgress?: OnProgress;
}

/** Outputs, and the posts that must be rendered before them. Their bodies are dropped after. */
interface Batch {
  readonly outputs: Output[];
  readonly posts: Set<Post>;
}

const POSTS_IN_A_BATCH = 32;
const OUTPUTS_IN_A_BATCH = 64;
/** How many batches are asked for ahead of need. It bounds the bodies held in memory. */
const BATCHES_AHEAD = 48;

function batchesOf(outputs: readonly Output[], cache: RenderCache): Batch[] {
  const batches: Batch[] = [];
  const asked = new Set<Post>();
  const settled = new Set<PostDependencies>();
  let batch: Batch | undefined;

  /** Gives whether a later batch would have to render any of it again: only summaries are kept. */
  function ask(
    dependencies: PostDependencies,
    into: Set<Post>,
    seen: Set<PostDependencies>,
  ): boolean {
    if (settled.has(dependencies)) return false;
    if (seen.has(dependencies)) return true;
    seen.add(dependencies);
    let needsBodies = dependencies.depth === "body";
    for (const post of dependencies.depth === "head" ? [] : dependencies.posts) {
      if (needsBodies || !asked.has(post) && !cache.summary(post.document.cache.hash)) {
        into.add(post);
      }
      asked.add(post);
    }
    for (const inner of dependencies.inner) needsBodies = ask(inner, into, seen) || needsBodies;
    if (!needsBodies) settled.add(dependencies);
    return needsBodies;
  }

  for (const output of outputs) {
    if (
      !batch || batch.posts.size >= POSTS_IN_A_BATCH || batch.outputs.length >= OUTPUTS_IN_A_BATCH
    ) {
      batches.push(batch = { outputs: [], posts: new Set() });
    }
    batch.outputs.push(output);
    if (output.dependsOn) ask(output.dependsOn, batch.posts, new Set());
  }
  return batches;
}

function wordsOf(fragment: Fragment): string {
  return plainText(fragment.filter((part) => typeof part === "string").join(""));
}

/** Stands in for a faulty body, so that the remaining outputs can still show their own faults. */
const NO_BODY: Body = { html: [], toc: "", summary: { intro: [], minutes: 0 } };

function bodiesOf(
  batch: Batch,
  outcomes: Outcome[],
  cache: RenderCache,
  faults: Diagnostic[],
): Map<Post, Body> {
  return new Map(Array.from(batch.posts, (post, index) => {
    const outcome = outcomes[index];
    if ("changed" in outcome) throw new SourceChanged(post.document.source);
    if ("faults" in outcome) faults.push(...outcome.faults);
    else cache.addSummary(post.document.cache.hash, outcome.body.summary);
    return [post, "body" in outcome ? outcome.body : NO_BODY];
  }));
}

/** Makes the outputs, in order. It tries them all, then fails if any could not be made. */
export async function renderOutputs(
  outputs: readonly Output[],
  { site, plan, cache, recordLinks = false, take, onProgress }: RenderRequest,
): Promise<void> {
  const { root, settings: { minify } } = site;
  const batches = batchesOf(outputs, cache);
  using pool = new MarkdownPool(batches.reduce((sum, batch) => sum + batch.posts.size, 0));
  const started = batches.map((batch) =>
    once(() =>
      pool.run(Array.from(batch.posts, ({ document: { source, cache: { hash, bodyStart } } }) => (
        { root, source, hash, bodyStart, minify }
      )))
    )
  );
  const rewriter = new Rewriter(site, plan.find);
  const postLinks = new PostLinks(site, rewriter);
  const summaryOf = (post: Post): Summary =>
    cache.summary(post.document.cache.hash) ?? NO_BODY.summary;
  const keepMinified: RenderContext["keepMinified"] = (key, make) => cache.minified(key, make);
  const faults: Diagnostic[] = [];
  let done = 0;
  for (const batch of batches) {
    for (const start of started.slice(0, BATCHES_AHEAD)) start();
    const bodies = bodiesOf(batch, await started.shift()!(), cache, faults);
    if (batch.posts.size === 0) await pool.drainMessages();
    const bodyOf = (post: Post): Body => bodies.get(post)!;
    for (const output of batch.outputs) {
      const log = newLog(recordLinks);
      let text: string | undefined;
      try {
        text = await output.make?.({
          site,
          rewriter,
          postLinks,
          log,
          bodyOf,
          summaryOf,
          wordsOf,
          keepMinified,
        });
      } catch (thrown) {
        faults.push(...diagnosticsOf(thrown).map((it) => ({ file: output.sources()[0], ...it })));
      }
      if (faults.length === 0) take(output, text, log);
      onProgress?.("Rendering", ++done, outputs.length);
    }
  }
  if (faults.length > 0) throw new Failure(faults);
}

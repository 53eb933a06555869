import { getOrInsert, once } from "../base/collections.ts";
import { type Diagnostic, diagnosticsOf, Failure } from "../base/diagnostics.ts";
import type { Body, Summary } from "../formats/markdown/body.ts";
import { newLog, type RenderLog } from "../links/render_log.ts";
import { SourceChanged } from "../loader/read.ts";
import { takeText } from "../loader/read_posts.ts";
import type { Post, Site } from "../loader/site.ts";
import type { Content, Output, PostDependencies } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";
import type { RenderCache } from "../state/render_cache.ts";
import { batchesOf } from "./batches.ts";
import { contextMaker, NO_BODY, NotRendered, type Rendered } from "./context.ts";
import { cacheKeyOf, jobOf, type JobRunner } from "./job.ts";
import type { RecentBodies } from "./recent_bodies.ts";

/** Is shown each body that is rendered, which may happen more than once for a post. */
export type OnBody = (post: Post, body: Body) => void;

/** How to render. */
export interface RenderOptions {
  readonly site: Site;
  readonly plan: Plan;
  readonly cache: RenderCache;
  readonly recordLinks?: boolean;
  readonly onBody?: OnBody;
  readonly recent?: RecentBodies;
}

/** Gets each output in turn. A copy has no content. */
export type Take = (output: Output, content: Content | undefined, log: RenderLog) => void;

/** What renders the bodies that outputs need. */
export interface BodyRunner {
  readonly runJobs: JobRunner;
  /** How many other threads take part. */
  readonly workers: number;
}

/** One call of `render`. */
interface Run {
  readonly take: Take;
  readonly runJobs: JobRunner;
  readonly faults: Diagnostic[];
}

/**
 * How many batches each worker may do ahead of need. With more, bodies would wait in memory, and
 * the main thread would take some, for which it must first warm up the parser's code.
 */
const BATCHES_AHEAD = 4;

/** The Markdown parser is loaded only if a post has to be rendered. */
const runJobsHere: JobRunner = async (jobs) => await (await import("./run_job.ts")).runJobs(jobs);

/** Makes the outputs of one plan. */
export class Renderer {
  private readonly summaryKeys = new Map<Post, string>();
  private readonly contextFor = once(() => {
    const { site, plan, cache } = this.options;
    return contextMaker(site, plan, (key, make) => cache.minified(key, make));
  });

  constructor(private readonly options: RenderOptions) {}

  /** How many posts must be rendered for some outputs. */
  postsToRender(outputs: readonly Output[]): number {
    return batchesOf(outputs, this.summaryOf).reduce((sum, batch) => sum + batch.posts.size, 0);
  }

  /** The summaries at hand that some outputs show, each with its cache key. */
  knownSummaries(outputs: readonly Output[]): [string, Summary][] {
    const known = new Map<string, Summary>();
    // A set visits what is added while it is walked, and each member once.
    const all = new Set<PostDependencies>(outputs.flatMap(({ dependsOn }) => dependsOn ?? []));
    for (const { posts, depth, inner } of all) {
      for (const part of inner) all.add(part);
      for (const post of depth === "summary" ? posts : []) {
        const summary = this.summaryOf(post);
        if (summary) known.set(this.summaryKeyOf(post), summary);
      }
    }
    return [...known];
  }

  /** Makes outputs, in order. It tries them all, then fails if any could not be made. */
  async render(outputs: readonly Output[], take: Take, runner?: BodyRunner): Promise<void> {
    const run: Run = { take, runJobs: runner?.runJobs ?? runJobsHere, faults: [] };
    const batches = batchesOf(outputs, this.summaryOf);
    const reach = 1 + (runner?.workers ?? 0) * BATCHES_AHEAD;
    const ahead: Promise<Map<Post, Rendered>>[] = [];
    for (const [index, batch] of batches.entries()) {
      for (const next of batches.slice(index + ahead.length, index + reach)) {
        const rendering = this.renderPosts([...next.posts], run);
        // It may fail before its turn, and is awaited then.
        rendering.catch(() => {});
        ahead.push(rendering);
      }
      const bodies = await ahead.shift()!;
      noteFaults(bodies, run);
      for (const output of batch.outputs) await this.make(output, bodies, run);
    }
    if (run.faults.length > 0) throw new Failure(run.faults);
  }

  private summaryKeyOf(post: Post): string {
    return getOrInsert(this.summaryKeys, post, () => cacheKeyOf(jobOf(post, this.options.site)));
  }

  private readonly summaryOf = (post: Post): Summary | undefined =>
    this.options.cache.summary(this.summaryKeyOf(post));

  private async renderPosts(
    posts: readonly Post[],
    { runJobs }: Run,
  ): Promise<Map<Post, Rendered>> {
    if (posts.length === 0) return new Map();
    const { site, cache, onBody, recent } = this.options;
    const jobs = posts.map((post) => ({ ...jobOf(post, site), text: takeText(post.document) }));
    const outcomes = await (recent ? recent.run(jobs, runJobs) : runJobs(jobs));
    return new Map(posts.map((post, index) => {
      const outcome = outcomes[index];
      if ("changed" in outcome) throw new SourceChanged(post.document.source);
      const { body, diagnostics } = outcome;
      if (body) {
        cache.addSummary(this.summaryKeyOf(post), body.summary);
        onBody?.(post, body);
      }
      return [post, { body: body ?? NO_BODY, warnings: diagnostics }];
    }));
  }

  private async make(output: Output, bodies: Map<Post, Rendered>, run: Run): Promise<void> {
    const log = newLog(!!this.options.recordLinks);
    const context = (await this.contextFor())(output, { bodies, summaryOf: this.summaryOf }, log);
    let content: Content | undefined;
    try {
      content = await output.make?.(context);
    } catch (thrown) {
      if (thrown instanceof NotRendered) {
        const more = await this.renderPosts(thrown.posts, run);
        noteFaults(more, run);
        for (const [post, rendered] of more) bodies.set(post, rendered);
        return await this.make(output, bodies, run);
      }
      run.faults.push(...diagnosticsOf(thrown).map((it) => ({ file: output.sources()[0], ...it })));
    }
    if (run.faults.length === 0) run.take(output, content, log);
  }
}

/** Faults are noted in the order of the outputs, whichever thread met them first. */
function noteFaults(bodies: ReadonlyMap<Post, Rendered>, { faults }: Run): void {
  for (const { body, warnings } of bodies.values()) if (body === NO_BODY) faults.push(...warnings);
}

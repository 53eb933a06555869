import { getOrInsert } from "../base/collections.ts";
import { type Diagnostic, diagnosticsOf, Failure } from "../base/diagnostics.ts";
import type { Body, Summary } from "../formats/markdown/body.ts";
import { newLog, NotReady, type RenderLog } from "../links/render_log.ts";
import { SourceChanged } from "../loader/read.ts";
import { takeText } from "../loader/read_posts.ts";
import type { Site } from "../loader/site.ts";
import type { PostView } from "../loader/views.ts";
import type { Content, Output } from "../planner/output.ts";
import { PageOutput } from "../planner/page_output.ts";
import type { Plan } from "../planner/plan.ts";
import type { RenderCache } from "../state/render_cache.ts";
import { contextMaker, type Rendered } from "./context.ts";
import { takeEarlyOutcome } from "./early_bodies.ts";
import { cacheKeyOf, jobOf, type JobRunner } from "./job.ts";
import { batchesOf, sharedPosts } from "./prefetch.ts";

/** How to render. */
export interface RenderOptions {
  readonly site: Site;
  readonly plan: Plan;
  readonly cache: RenderCache;
  /** Gets each output in turn. A copy has no content. */
  readonly take: (output: Output, content: Content | undefined, log: RenderLog) => void;
  /** Starts the threads that so many posts justify. Without it, this thread renders them all. */
  readonly startWorkers?: (posts: number) => BodyRunner;
  readonly recordLinks?: boolean;
  /** Is shown each body that is rendered, which may happen more than once for a post. */
  readonly onBody?: (post: PostView, body: Body) => void;
}

/** What renders the bodies that outputs need. */
export interface BodyRunner {
  readonly runJobs: JobRunner;
  /** How many other threads take part. */
  readonly workers: number;
}

/**
 * How many batches each worker may do ahead of need. With more, bodies would wait in memory, and
 * the main thread would take some, for which it must first warm up the parser's code.
 */
const BATCHES_AHEAD = 4;

/** The Markdown parser is loaded only if a post has to be rendered. */
const THIS_THREAD: BodyRunner = {
  runJobs: async (jobs) => await (await import("./run_job.ts")).runJobs(jobs),
  workers: 0,
};

class Renderer {
  private readonly summaryKeys = new Map<PostView, string>();
  private readonly faults = new Set<Diagnostic>();
  private readonly contextFor: ReturnType<typeof contextMaker>;
  private runner = THIS_THREAD;
  /** The posts whose bodies are worth keeping for the next build. */
  private shared = new Set<PostView>();

  constructor(private readonly options: RenderOptions) {
    const { site, plan, cache } = options;
    this.contextFor = contextMaker(site, plan, (key, make) => cache.minified(key, make));
  }

  async render(outputs: readonly Output[]): Promise<void> {
    const batches = batchesOf(outputs, (post) => !!this.summaryOf(post));
    this.shared = sharedPosts(outputs);
    const posts = batches.reduce((sum, batch) => sum + batch.posts.size, 0);
    this.runner = this.options.startWorkers?.(posts) ?? THIS_THREAD;
    const reach = 1 + this.runner.workers * BATCHES_AHEAD;
    const ahead: Promise<Map<PostView, Rendered>>[] = [];
    for (const [index, batch] of batches.entries()) {
      for (const next of batches.slice(index + ahead.length, index + reach)) {
        const rendering = this.renderPosts([...next.posts]);
        // It may fail before its turn, and is awaited then.
        rendering.catch(() => {});
        ahead.push(rendering);
      }
      const bodies: Map<PostView | string, Rendered> = await ahead.shift()!;
      for (const output of batch.outputs) await this.make(output, bodies);
    }
    if (this.faults.size > 0) throw new Failure([...this.faults]);
  }

  private summaryKeyOf(post: PostView): string {
    return getOrInsert(this.summaryKeys, post, () => cacheKeyOf(jobOf(post, this.options.site)));
  }

  private readonly summaryOf = (post: PostView): Summary | undefined =>
    this.options.cache.summary(this.summaryKeyOf(post));

  private async renderPosts(posts: readonly PostView[]): Promise<Map<PostView, Rendered>> {
    if (posts.length === 0) return new Map();
    const { options: { site, cache, onBody }, runner: { runJobs } } = this;
    // Warnings name the post's file, so two files with one text cannot share a body.
    const keys = posts.map((post) =>
      this.shared.has(post) ? `${this.summaryKeyOf(post)} ${post.document.source}` : undefined
    );
    const ready = posts.map((post, index) =>
      takeEarlyOutcome(post) ?? (keys[index] && cache.bodies.get(keys[index]))
    );
    const jobs = posts.filter((_, index) => !ready[index]).map((post) => ({
      ...jobOf(post, site),
      text: takeText(post.document),
    }));
    const outcomes = (jobs.length > 0 ? await runJobs(jobs) : []).values();
    return new Map(posts.map((post, index) => {
      const outcome = ready[index] || outcomes.next().value!;
      if ("changed" in outcome) throw new SourceChanged(post.document.source);
      const { body, diagnostics } = outcome;
      if (body) {
        if (keys[index]) cache.bodies.add(keys[index], { body, diagnostics });
        cache.addSummary(this.summaryKeyOf(post), body.summary);
        onBody?.(post, body);
      }
      return [post, outcome];
    }));
  }

  /**
   * If an output turns out to need posts that are not rendered, it renders them and starts again.
   */
  private async make(output: Output, bodies: Map<PostView | string, Rendered>): Promise<void> {
    const { faults, summaryOf, options: { recordLinks = false, take } } = this;
    const log = newLog(recordLinks);
    let content: Content | undefined;
    let failures: readonly Diagnostic[] = [];
    try {
      content = await output.make?.(this.contextFor(output, { bodies, summaryOf, faults }, log));
      if (output instanceof PageOutput && output.isHtml) {
        content = await this.finish(content as string, output, log);
      }
    } catch (thrown) {
      if (thrown instanceof NotReady) return thrown.work.then(() => this.make(output, bodies));
      failures = diagnosticsOf(thrown);
    }
    if (log.unrendered.size > 0) {
      const posts = [...log.unrendered].filter((it) => typeof it !== "string");
      for (const [post, it] of await this.renderPosts(posts)) bodies.set(post, it);
      for (const text of log.unrendered) {
        if (typeof text === "string") bodies.set(text, await this.renderValue(text, output));
      }
      return await this.make(output, bodies);
    }
    for (const failure of failures) faults.add({ file: output.sources()[0], ...failure });
    if (faults.size === 0) take(output, content, log);
  }

  /** Inserted values are never searched for directives, so one cannot call a partial. */
  private async renderValue(
    markdown: string,
    { site = this.options.site }: Output,
  ): Promise<Rendered> {
    const { renderText } = await import("./run_job.ts");
    const { minify, markdown: extras } = site.settings;
    const options = {
      minify,
      extras: extras.filter((it) => it !== "anchors"),
      language: site.language.code,
      flowTag: "\0",
    };
    return await renderText(markdown.replaceAll("\0", ""), options);
  }

  private async finish(html: string, page: PageOutput, log: RenderLog): Promise<string> {
    for (const { finishPage } of this.options.plan.features) {
      if (finishPage) html = await finishPage(html, page, log);
    }
    return html;
  }
}

/** Makes some outputs of a plan. It tries them all, then fails if any could not be made. */
export function renderOutputs(outputs: readonly Output[], options: RenderOptions): Promise<void> {
  return new Renderer(options).render(outputs);
}

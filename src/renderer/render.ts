import { getOrInsert, once } from "../base/collections.ts";
import { type Diagnostic, diagnosticsOf, Failure, type OnProgress } from "../base/diagnostics.ts";
import { postHtml } from "../expander/post_html.ts";
import type { RenderContext } from "../expander/scope.ts";
import { plainText } from "../formats/html/text.ts";
import type { Body, Fragment, Summary } from "../formats/markdown/body.ts";
import { PostLinks } from "../links/post_links.ts";
import { newLog, type RenderLog } from "../links/render_log.ts";
import { Rewriter } from "../links/rewriter.ts";
import { SourceChanged } from "../loader/read.ts";
import type { Post, Site } from "../loader/site.ts";
import type { Content, Output } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";
import type { RenderCache } from "../state/render_cache.ts";
import { type Batch, batchesOf } from "./batches.ts";
import { cacheKeyOf, jobOf, type Outcome } from "./job.ts";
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

/** A post's body, and the warnings about it. */
interface Rendered {
  readonly body: Body;
  readonly warnings: readonly Diagnostic[];
}

/** How many batches are asked for ahead of need. It bounds the bodies held in memory. */
const BATCHES_AHEAD = 48;

/** Stands in for a faulty body, so that the remaining outputs can still show their own faults. */
const NO_BODY: Body = { html: [], toc: "", summary: { intro: [], minutes: 0 }, faults: [] };

function wordsOf(fragment: Fragment): string {
  return plainText(fragment.filter((part) => typeof part === "string").join(""));
}

/** Makes the outputs, in order. It tries them all, then fails if any could not be made. */
export async function renderOutputs(
  outputs: readonly Output[],
  { site, plan, cache, recordLinks = false, search, take, onProgress }: RenderOptions,
): Promise<void> {
  const faults: Diagnostic[] = [];
  const summaryKeys = new Map<Post, string>();
  const summaryKey = (post: Post): string =>
    getOrInsert(summaryKeys, post, () => cacheKeyOf(jobOf(post, site)));

  function collect(batch: Batch, outcomes: Outcome[]): Map<Post, Rendered> {
    return new Map(Array.from(batch.posts, (post, index) => {
      const outcome = outcomes[index];
      if ("changed" in outcome) throw new SourceChanged(post.document.source);
      const { body, diagnostics } = outcome;
      if (body) cache.addSummary(summaryKey(post), body.summary);
      else faults.push(...diagnostics);
      return [post, { body: body ?? NO_BODY, warnings: diagnostics }];
    }));
  }

  const batches = batchesOf(outputs, (post) => !!cache.summary(summaryKey(post)));
  using pool = new MarkdownPool(batches.reduce((sum, batch) => sum + batch.posts.size, 0));
  const started = batches.map((batch) =>
    once(() =>
      pool.run(
        Array.from(batch.posts, (post) => ({ ...jobOf(post, site), search: search?.get(post) })),
      )
    )
  );
  const linkers = new Map([site, ...site.editions].map((edition) => {
    const rewriter = new Rewriter(edition, plan.routes);
    return [edition, { site: edition, rewriter, postLinks: new PostLinks(edition, rewriter) }];
  }));
  const summaryOf = (post: Post): Summary => cache.summary(summaryKey(post)) ?? NO_BODY.summary;
  const keepMinified: RenderContext["keepMinified"] = (key, make) => cache.minified(key, make);
  const forPhotos = plan.photos && (await import("../images/render.ts")).withPhotos(plan.photos);
  let done = 0;
  for (const batch of batches) {
    for (const start of started.slice(0, BATCHES_AHEAD)) start();
    const rendered = collect(batch, await started.shift()!());
    if (batch.posts.size === 0) await pool.drainMessages();
    for (const output of batch.outputs) {
      const log = newLog(recordLinks);
      const bodyOf = (post: Post): Body => {
        const { body, warnings } = rendered.get(post)!;
        for (const warning of warnings) {
          if (!log.warnings.includes(warning)) log.warnings.push(warning);
        }
        return body;
      };
      let content: Content | undefined;
      try {
        content = await output.make?.({
          ...linkers.get(output.site ?? site)!,
          log,
          bodyOf,
          summaryOf,
          postHtml,
          ...forPhotos,
          wordsOf,
          keepMinified,
        });
      } catch (thrown) {
        faults.push(...diagnosticsOf(thrown).map((it) => ({ file: output.sources()[0], ...it })));
      }
      if (faults.length === 0) take(output, content, log);
      onProgress?.("Rendering", ++done, outputs.length);
    }
  }
  if (faults.length > 0) throw new Failure(faults);
}

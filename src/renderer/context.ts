// Puts together what the making of one output may draw on. Each read is recorded here, as it
// happens.
import { memoise, once } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import type { SiteAnswers } from "../expander/lookups.ts";
import { postHtml } from "../expander/post_calls.ts";
import type { RenderContext } from "../expander/scope.ts";
import { withAbsoluteUrls } from "../formats/html/absolute_urls.ts";
import { withoutComments } from "../formats/html/comments.ts";
import { plainText } from "../formats/html/text.ts";
import type { Body, Fragment, Summary } from "../formats/markdown/body.ts";
import { PostLinks } from "../links/post_links.ts";
import type { RenderLog } from "../links/render_log.ts";
import { Rewriter } from "../links/rewriter.ts";
import type { Site } from "../loader/site.ts";
import type { PostView } from "../loader/views.ts";
import type { Output } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";

/** A post's body, and what its author should hear of. A post with errors has no body. */
export interface Rendered {
  readonly body?: Body;
  readonly diagnostics: readonly Diagnostic[];
}

/** What is at hand of the posts. */
export interface RenderedPosts {
  readonly bodies: ReadonlyMap<PostView | string, Rendered>;
  readonly summaryOf: (post: PostView) => Summary | undefined;
  /** Takes the errors of each faulty post that is read. */
  readonly faults: Set<Diagnostic>;
}

/**
 * Stands in for a body that is faulty or not rendered yet, so that the output can show all it
 * lacks.
 */
const NO_BODY: Body = { html: [], toc: [], summary: { intro: [], minutes: 0 }, faults: [] };

/** Most intros have no attribute, and so no URL to look for. */
const HAS_ATTRIBUTE = /<[^<>]*=/;
/** In live mode a feed is made on every save, from the same fragments but for one. */
const lastResults = new WeakMap<Fragment, { readonly input: string; readonly output: string }>();

function forOtherSites(html: string, origin: string, url: string, fragment: Fragment): string {
  // A site that is not minified keeps its comments in its pages, but they are not for feeds.
  const shown = withoutComments(html);
  if (!HAS_ATTRIBUTE.test(shown)) return shown;
  const input = origin + url + shown;
  const last = lastResults.get(fragment);
  if (last?.input === input) return last.output;
  const output = withAbsoluteUrls(shown, origin, url);
  lastResults.set(fragment, { input, output });
  return output;
}

/** Gives a function that puts together the context for one output. */
export function contextMaker(
  wholeSite: Site,
  { features, routes, answersFor }: Plan,
  keepMinified: RenderContext["keepMinified"],
): (output: Output, posts: RenderedPosts, log: RenderLog) => RenderContext {
  const finishers = features.flatMap(({ finishPostHtml }) => finishPostHtml ?? []);
  const finishedPostHtml: RenderContext["postHtml"] = (fragment, placement) =>
    finishers.reduce((html, finish) => finish(html, placement), postHtml(fragment, placement));
  const fillHole: RenderContext["fillHole"] = (hole, placement) =>
    features.values().map((hooks) => hooks.fillHole?.(hole, placement)).find(Boolean) ?? "";
  const sizedImage = features.find((hooks) => hooks.sizedImage)?.sizedImage;
  const memos: RenderContext["memos"] = new Map();
  const linksIn = memoise((site: Site) => {
    const rewriter = new Rewriter(site, routes);
    return { rewriter, postLinks: new PostLinks(site, rewriter) };
  });

  return (output, posts, outputLog) => {
    const { site = wholeSite, subject = {} } = output;
    const { rewriter, postLinks } = linksIn(site);
    const answers = answersFor(output);
    const { ofSite, ofPage, tables } = answers.pages.lookups;
    const listed = once(() => new Set(subject.paginated?.items.map((item) => item.post)));
    const warnedOf = new Set<PostView>();
    // The warnings of bodies go first. Those of a shared part are added only when it is finished, so
    // the order would otherwise depend on whether the part was shared.
    let bodyWarnings = 0;

    function recordBody(post: PostView, log: RenderLog): void {
      // Another log is that of a part which other pages may share, and there the post is not
      // theirs.
      const isOwn = log === outputLog && (post === subject.post || listed().has(post));
      log.lookups.add(isOwn ? "own-bodies " : `body ${post.document.source}`);
    }

    function renderedBody(post: PostView | string, log: RenderLog): Body {
      const rendered = posts.bodies.get(post);
      if (!rendered) log.unrendered.add(post);
      else if (!rendered.body) {
        for (const fault of rendered.diagnostics) {
          posts.faults.add(fault);
        }
      }
      return rendered?.body ?? NO_BODY;
    }

    return {
      site,
      rewriter,
      postLinks,
      log: outputLog,
      memos,
      tables,
      lookUp(kind, about, log) {
        log.lookups.add(`${kind} ${about}`);
        return ofSite[kind](about) as ReturnType<SiteAnswers[typeof kind]>;
      },
      lookUpOfPage(kind, name, log) {
        log.lookups.add(`${kind} ${name}`);
        return ofPage[kind](name, subject);
      },
      bodyOf(post, log) {
        recordBody(post, log);
        const { body, diagnostics = [] } = posts.bodies.get(post) ?? {};
        if (body && !warnedOf.has(post)) {
          for (const it of diagnostics) outputLog.warnings.splice(bodyWarnings++, 0, it);
        }
        warnedOf.add(post);
        return renderedBody(post, log);
      },
      summaryOf(post, log) {
        recordBody(post, log);
        return posts.summaryOf(post) ?? renderedBody(post, log).summary;
      },
      renderedValue: renderedBody,
      calledPartial(name, { document: { source } }, log) {
        log.lookups.add(`partial ${name} ${source}`);
        const { template, diagnostics } = answers.calledPartial(name, source)!;
        for (const file of template?.files ?? []) log.sources.add(file);
        return { template, diagnostics };
      },
      fillHole,
      postHtml: finishedPostHtml,
      plainText,
      forOtherSites: (html, url, fragment) =>
        forOtherSites(html, site.address.origin, url, fragment),
      sizedImage,
      keepMinified,
    };
  };
}

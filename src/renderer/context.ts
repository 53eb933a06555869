import { once } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { postHtml } from "../expander/post_html.ts";
import type { RenderContext } from "../expander/scope.ts";
import { plainText } from "../formats/html/text.ts";
import type { Body, Summary } from "../formats/markdown/body.ts";
import { PostLinks } from "../links/post_links.ts";
import type { RenderLog } from "../links/render_log.ts";
import { Rewriter } from "../links/rewriter.ts";
import type { Post, Site } from "../loader/site.ts";
import type { Output, PostDependencies } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";

/** A post's body, and the warnings about it. */
export interface Rendered {
  readonly body: Body;
  readonly warnings: readonly Diagnostic[];
}

/** Stands in for a faulty body, so that the remaining outputs can still show their own faults. */
export const NO_BODY: Body = { html: [], toc: "", summary: { intro: [], minutes: 0 }, faults: [] };

/** What is at hand of the posts. */
export interface RenderedPosts {
  readonly bodies: ReadonlyMap<Post, Rendered>;
  readonly summaryOf: (post: Post) => Summary | undefined;
}

/** Thrown where a partial that a post calls shows posts which the plan could not know of. */
export class NotRendered extends Error {
  constructor(readonly posts: readonly Post[]) {
    super("some posts have yet to be rendered");
  }
}

function missingPosts({ posts, depth, inner }: PostDependencies, at: RenderedPosts): Post[] {
  const isMissing = (post: Post): boolean =>
    depth !== "head" && !at.bodies.has(post) && (depth === "body" || !at.summaryOf(post));
  return [...posts.filter(isMissing), ...[...new Set(inner)].flatMap((it) => missingPosts(it, at))];
}

/** Gives a function that puts together the context for one output. */
export async function contextMaker(
  site: Site,
  plan: Plan,
  keepMinified: RenderContext["keepMinified"],
): Promise<(output: Output, posts: RenderedPosts, log: RenderLog) => RenderContext> {
  const forPhotos = plan.photos &&
    (await import("../features/photos/render.ts")).withPhotos(plan.photos);
  const editions = new Map([site, ...site.editions].map((edition) => [
    edition,
    once(() => {
      const rewriter = new Rewriter(edition, plan.routes);
      const postLinks = new PostLinks(edition, rewriter);
      return {
        site: edition,
        rewriter,
        postLinks,
        postHtml,
        plainText,
        keepMinified,
        ...forPhotos,
      };
    }),
  ]));

  return (output, posts, log) => {
    const warnedOf = new Set<Post>();
    return {
      ...editions.get(output.site ?? site)!(),
      log,
      bodyOf(post) {
        const { body, warnings } = posts.bodies.get(post)!;
        if (!warnedOf.has(post)) { for (const warning of warnings) log.warnings.push(warning); }
        warnedOf.add(post);
        return body;
      },
      summaryOf: (post) => posts.summaryOf(post) ?? NO_BODY.summary,
      calledPartial(name, post, log) {
        const call = plan.calledPartial(name, post);
        const missing = missingPosts(call.dependsOn, posts);
        if (missing.length > 0) throw new NotRendered(missing);
        log.lookups.add(`partial ${name} ${post.document.source}`);
        for (const file of call.files) log.sources.add(file);
        return call;
      },
    };
  };
}

import type { Page } from "../expander/scope.ts";
import type { Route } from "../loader/placement.ts";
import type { Post } from "../loader/site.ts";
import { postDependencies } from "./dependencies.ts";
import type { Layout } from "./layout.ts";
import type { Output, PostDependencies } from "./output.ts";
import type { PagePlan } from "./page_plan.ts";
import { sitemapEntryOf } from "./sitemap.ts";

/** Plans the page of a post. */
export class PostPage implements PagePlan {
  /** `index` is the post's position in its category, if it is listed. */
  constructor(
    private readonly layout: Layout,
    private readonly post: Post,
    private readonly index?: number,
  ) {}

  get route(): Route {
    return this.post;
  }

  get page(): Page {
    const { post, index } = this;
    return { path: post.output, post, index };
  }

  get title(): string {
    return this.post.document.title;
  }

  get cacheKey(): string {
    const { layout, post: { category: { posts } }, index } = this;
    if (index === undefined || !layout.readsNeighbours) return "";
    const before = index > 0 ? posts[index - 1].cacheKey : "-";
    return before + (posts.at(index + 1)?.cacheKey ?? "-");
  }

  get dependsOn(): PostDependencies {
    return postDependencies(this.layout.reads, this.post, this.layout.site);
  }

  get sitemap(): Output["sitemap"] {
    return sitemapEntryOf(this.post);
  }

  sources(): string[] {
    return [this.post.document.source, ...this.layout.files];
  }
}

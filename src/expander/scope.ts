import type { PostLinks } from "../links/post_links.ts";
import type { Rewriter } from "../links/rewriter.ts";
import type { RenderLog } from "../links/render_log.ts";
import type { Language } from "../loader/languages.ts";
import type { Category, Post, Site, Tag } from "../loader/site.ts";
import type { Body, Fragment, Summary } from "../formats/markdown/body.ts";
import type { ListPage } from "../paginator/paginate.ts";
import type { ItemInclusion } from "./tree.ts";

/** One HTML output and what it is about. */
export interface Page {
  readonly path: string;
  readonly post?: Post;
  /** The post's place in its category. */
  readonly index?: number;
  readonly list?: ListPage;
  /** The inclusion that shows the list's posts. */
  readonly paginated?: ItemInclusion;
  /** The same page in the site's other languages. Each `url` is encoded, and has the base. */
  readonly translations?: readonly { language: Language; url: string; title: string }[];
}

/** What the making of any output may draw on. */
export interface RenderContext {
  readonly site: Site;
  readonly rewriter: Rewriter;
  readonly postLinks: PostLinks;
  readonly log: RenderLog;
  /** These answer for the posts that the output said it shows. */
  readonly bodyOf: (post: Post) => Body;
  readonly summaryOf: (post: Post) => Summary;
  /** These two are handed in, so that planning need not load the parsers that they use. */
  readonly postHtml: (fragment: Fragment, placement: PostPlacement) => string;
  readonly wordsOf: (fragment: Fragment) => string;
  /** The JSON value that `make` gives for an asset's content, perhaps from an earlier build. */
  readonly keepMinified: <T>(cacheKey: string, make: () => Promise<T>) => Promise<T>;
}

/** Where part of a post is being shown: on a page, or in a feed. */
export interface PostPlacement {
  readonly context: RenderContext;
  readonly page: Page;
  readonly post: Post;
  /** It is the post's body on the post's own page, which is where what it lacks is reported. */
  readonly isOwnBody: boolean;
}

/** The values in sight at one place of a page. */
export interface Scope {
  readonly context: RenderContext;
  readonly page: Page;
  /** The item's post, else the page's. */
  readonly post?: Post;
  readonly inItem: boolean;
  /** The tag of a `tags` inclusion, and the category whose list it leads to. */
  readonly tagged?: { readonly tag: Tag; readonly category: Category };
  /** The posts that the whole page shows as items, once they are known. */
  readonly shownOnPage?: ReadonlySet<Post>;
}

import type { Diagnostic, SourceLocation } from "../base/diagnostics.ts";
import type { Attributes } from "../formats/html/attributes.ts";
import type { Body, Fragment, Summary } from "../formats/markdown/body.ts";
import type { PostLinks } from "../links/post_links.ts";
import type { RenderLog } from "../links/render_log.ts";
import type { Rewriter } from "../links/rewriter.ts";
import type { Language } from "../loader/languages.ts";
import type { Post, Site } from "../loader/site.ts";
import type { ListPage } from "../paginator/paginate.ts";
import type { Item } from "./item.ts";
import type { LoopBlock, Tree } from "./tree.ts";

/** One HTML output and what it is about. */
export interface Page {
  readonly path: string;
  readonly post?: Post;
  /** The post's position in its category. */
  readonly index?: number;
  /** For a page made from data, its row. */
  readonly row?: Item;
  readonly list?: ListPage;
  /** The loop that cuts the list into pages, and its items on this one. */
  readonly paginated?: { readonly block: LoopBlock; readonly items: readonly Item[] };
  /** The same page in the site's other languages. Each `url` is encoded, and has the base. */
  readonly translations?: readonly { language: Language; url: string; title: string }[];
}

/** How to compile a tree. */
export interface CompileOptions {
  readonly minify: boolean;
  /** The selectors under which the site's style sheets show white space. */
  readonly spacedSelectors: readonly string[];
  readonly noindex: boolean;
  /** It is not a whole page, but goes into the body of one. */
  readonly isFragment?: boolean;
}

/** A partial that a post calls. It has no tree if it is missing. */
export interface CalledPartial {
  readonly tree?: Tree;
  readonly options: CompileOptions;
  readonly diagnostics: readonly Diagnostic[];
}

/** What a template asks of an image. */
export interface WantedSize {
  readonly width?: number;
  readonly height?: number;
  /** Its URL is for link previews and the like, which do not all take WebP. */
  readonly isForOtherSites?: boolean;
  readonly asAttributes?: boolean;
}

/** What the making of any output may draw on. */
export interface RenderContext {
  readonly site: Site;
  readonly rewriter: Rewriter;
  readonly postLinks: PostLinks;
  readonly log: RenderLog;
  /** These answer for the posts that the output depends on. */
  readonly bodyOf: (post: Post) => Body;
  readonly summaryOf: (post: Post) => Summary;
  /** Finds a partial for a post, and makes the output depend on it and on what it shows. */
  readonly calledPartial: (name: string, post: Post, log: RenderLog) => CalledPartial;
  /** These two are handed in, so that planning need not load the parsers that they use. */
  readonly postHtml: (fragment: Fragment, placement: PostPlacement) => string;
  readonly plainText: (html: string) => string;
  /** The attributes for the photo at a URL in a size. Absent on a site that has no photos. */
  readonly sizedImage?: (
    url: string,
    wanted: WantedSize,
    page: Page,
    context: RenderContext,
  ) => Attributes & { src: string } | undefined;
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

/** One pass of a loop, or the arguments of a call, inside the frames around it. */
export interface Frame {
  readonly parent: Frame | undefined;
  readonly item: Item;
  /** Present in a loop. `index` counts from 0. */
  readonly pass?: { readonly index: number; readonly count: number; readonly isInclusion: boolean };
}

/** What is kept track of while one page is made. */
export interface PageState {
  /** The items that the whole page shows, once they are known. */
  readonly shown?: ReadonlySet<object>;
  /** The ids that the template itself gives to elements. */
  readonly templateIds: ReadonlyMap<string, () => SourceLocation>;
  readonly readsBody: boolean;
  loopPasses: number;
  /** Goes up with each URL that was read from the page's own directory. */
  relativeUrls: number;
}

/** The values in sight at one place of a page. */
export interface Scope {
  readonly context: RenderContext;
  /** In a partial that a post calls, this is the post's own page, wherever the post is shown. */
  readonly page: Page;
  readonly state: PageState;
  /** The post of the innermost item that has one, else the page's. */
  readonly post: Post | undefined;
  readonly inItem: boolean;
  readonly frame: Frame | undefined;
  /** In a wrapping partial, the scope of its call. */
  readonly caller: Scope | undefined;
  /** In a partial that a post calls, where that post is being shown. */
  readonly inPost: PostPlacement | undefined;
}

/** The scope at the top of a page. */
export function pageScope(context: RenderContext, page: Page, state: PageState): Scope {
  const frame = page.row && { parent: undefined, item: page.row };
  const { post } = page;
  return { context, page, state, post, inItem: false, frame, caller: undefined, inPost: undefined };
}

/** The scope inside one more frame. */
export function enter(
  scope: Scope,
  item: Item,
  pass?: Frame["pass"],
  caller = scope.caller,
): Scope {
  // Spelt out, since spreading a scope is slow and there is one for every item.
  const { context, page, state, inPost } = scope;
  const frame: Frame = { parent: scope.frame, item, pass };
  const post = item.post ?? scope.post;
  return { context, page, state, post, inItem: scope.inItem || !!item.post, frame, caller, inPost };
}

/** The page that the text being made will end up on. */
export function hostPage({ page, inPost }: Scope): Page {
  return inPost?.page ?? page;
}

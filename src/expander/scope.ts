import type { Diagnostic, SourceLocation } from "../base/diagnostics.ts";
import type { Attributes } from "../formats/html/attributes.ts";
import type { Body, Embed, Fragment, IncludedFile, Summary } from "../formats/markdown/body.ts";
import type { PostLinks } from "../links/post_links.ts";
import type { RenderLog } from "../links/render_log.ts";
import type { Rewriter } from "../links/rewriter.ts";
import type { TemplateFormat } from "../loader/template_names.ts";
import type { CategoryView, PostView, SiteView } from "../loader/views.ts";
import type { Item, Value } from "./item.ts";
import type { SiteAnswers } from "./lookups.ts";
import type { ValueTables } from "./site_values.ts";
import type { LoopBlock, Tree } from "./tree.ts";

/** What a template can see of its page. The page's cache key covers all of it. */
export interface Page {
  readonly path: string;
  readonly post?: PostView;
  /** For a page made from data, its row. */
  readonly row?: Item;
  /** For a list, its category. */
  readonly category?: CategoryView;
  /** The loop that cuts the list into pages, and its items on this one. */
  readonly paginated?: { readonly block: LoopBlock; readonly items: readonly Item[] };
  /** The items that the whole page shows, once a first pass has found them. */
  readonly shown?: ReadonlySet<object>;
  /** Looks up a value of the page or of its post. A page that is not itself being made has none. */
  readonly lookUp?: RenderContext["lookUpOfPage"];
}

/** How to compile a tree. */
export interface CompileOptions {
  readonly format: TemplateFormat;
  readonly minify: boolean;
  /** The selectors under which the site's style sheets show white space. */
  readonly spacedSelectors: readonly string[];
  readonly noindex: boolean;
  /** It is not a whole page, but goes into the body of one. */
  readonly isFragment?: boolean;
}

/** A partial that a post calls. It has no template if it is missing. */
export interface CalledPartial {
  readonly template?: { readonly tree: Tree; readonly options: CompileOptions };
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

/** An instruction's last result. Pages come a directory at a time, so few are worth keeping. */
interface Memo {
  /** Present if the text has a relative URL, which holds only for pages in the same directory. */
  readonly directory?: string;
  readonly text: string;
  readonly log: RenderLog;
}

/**
 * What the making of any output may draw on. Whatever takes a log records what it was asked there,
 * so that the output is made again when the answer changes.
 */
export interface RenderContext {
  readonly site: SiteView;
  readonly rewriter: Rewriter;
  readonly postLinks: PostLinks;
  readonly log: RenderLog;
  /**
   * The memos of this round of the build, by instruction. Each has one for each depth of page,
   * which is all that the path tag depends on.
   */
  readonly memos: Map<object, Memo[]>;
  /** Says which names are those of values to look up. */
  readonly tables: Readonly<Record<keyof ValueTables, object>>;
  readonly lookUp: <Kind extends keyof SiteAnswers>(
    kind: Kind,
    subject: string,
    log: RenderLog,
  ) => ReturnType<SiteAnswers[Kind]>;
  /** Templates reach this through their `Page`, so that it counts as a read of the page. */
  readonly lookUpOfPage: (
    kind: "page" | "own-post",
    name: string,
    log: RenderLog,
  ) => Value | undefined;
  /** For a post that is not rendered yet, these give an empty one and note it in `unrendered`. */
  readonly bodyOf: (post: PostView, log: RenderLog) => Body;
  readonly summaryOf: (post: PostView, log: RenderLog) => Summary;
  /** Renders the Markdown in a value. Like a body, it may have to be noted in `unrendered`. */
  readonly renderedValue: (markdown: string, log: RenderLog) => Body;
  /** Finds a partial that a post calls. */
  readonly calledPartial: (name: string, post: PostView, log: RenderLog) => CalledPartial;
  /** Asks the features for the HTML of a hole that shows another file. */
  readonly fillHole: (hole: Embed | IncludedFile, placement: BodyPlacement) => string;
  /** These three are passed in and not imported, so that planning need not load their parsers. */
  readonly postHtml: (fragment: Fragment, placement: PostPlacement) => string;
  readonly plainText: (html: string) => string;
  /** HTML with absolute URLs and no comments. It was made from `fragment` for the page at `url`. */
  readonly forOtherSites: (html: string, url: string, fragment: Fragment) => string;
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
  /** Absent for the Markdown in a value of the project or of its data. */
  readonly post?: PostView;
  /** It is the post's body on the post's own page, which is where what it lacks is reported. */
  readonly isOwnBody: boolean;
}

/** The same for a part that is a post's. Only such a part can call partials or show files. */
export type BodyPlacement = PostPlacement & { readonly post: PostView };

/** One pass of a loop, or the arguments of a call, inside the frames around it. */
export interface Frame {
  readonly parent: Frame | undefined;
  readonly item: Item;
  /** Present in a loop. `index` counts from 0. */
  readonly pass?: { readonly index: number; readonly count: number; readonly isInclusion: boolean };
}

/** What is kept track of while one page is made. */
export interface PageState {
  readonly format: TemplateFormat;
  readonly paginated: Page["paginated"];
  /** The ids that the template itself gives to elements. */
  readonly templateIds: ReadonlyMap<string, () => SourceLocation>;
  readonly readsBody: boolean;
  loopPasses: number;
  /** Counts the relative URLs, whose meaning depends on the page's directory. */
  relativeUrls: number;
}

/** The values that a template can see at one place of a page. */
export interface Scope {
  readonly context: RenderContext;
  /** In a partial that a post calls, this is the post's own page, wherever the post is shown. */
  readonly page: Page;
  readonly state: PageState;
  /** The post of the innermost item that has one, else the page's. */
  readonly post: PostView | undefined;
  readonly inItem: boolean;
  readonly frame: Frame | undefined;
  /** In a wrapping partial, the scope of its call. */
  readonly caller: Scope | undefined;
  /** In a partial that a post calls, where that post is being shown. */
  readonly inPost: BodyPlacement | undefined;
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

/** Looks up the data that a template names. Its files count among the sources of the output. */
export function lookUpData<Kind extends "data" | "rows">(
  kind: Kind,
  name: string,
  { context: { lookUp, log } }: Scope,
): NonNullable<ReturnType<SiteAnswers[Kind]>> {
  // Linking has found that the name leads into a file.
  const found = lookUp(kind, name, log)!;
  for (const source of found.sources) log.sources.add(source);
  return found;
}

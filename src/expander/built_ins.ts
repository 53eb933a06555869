// The built-in values that depend on where they stand, as a body does through its links. They can
// reach the rest of the site only through the context, which records each read. The other built-in
// values are in `front_matter_values.ts` and `site_values.ts`.
import { getOwn } from "../base/collections.ts";
import { readBoolean } from "../base/settings.ts";
import { decodeLeniently, kindOf, NO_ORIGIN, parseUrl } from "../base/urls.ts";
import type { Body, Fragment, Summary } from "../formats/markdown/body.ts";
import { rootPathTag } from "../links/path_tag.ts";
import { canonicalUrl, pageUrl, postUrl } from "../links/routes.ts";
import type { Language } from "../loader/languages.ts";
import type { PostView } from "../loader/views.ts";
import { FROM_FRONT_MATTER } from "./front_matter_values.ts";
import { html, isMarked, type Item, textOf, url, type Value } from "./item.ts";
import { type Frame, hostPage, type Page, type RenderContext, type Scope } from "./scope.ts";
import type { Table, ValueTables } from "./site_values.ts";
import { withOwnIds } from "./unique_ids.ts";

const bodyOf = (post: PostView, { context }: Scope): Body => context.bodyOf(post, context.log);
const summaryOf = (post: PostView, { context }: Scope): Summary =>
  context.summaryOf(post, context.log);

function fragmentHtml(fragment: Fragment, post: PostView, scope: Scope, isOwnBody = false): string {
  const { context } = scope;
  if (scope.state.format !== "html") return portableHtml(fragment, post, context);
  return context.postHtml(fragment, { context, page: hostPage(scope), post, isOwnBody });
}

/** Part of a post as it works away from the site, as in a feed: its URLs are absolute. */
export function portableHtml(fragment: Fragment, post: PostView, context: RenderContext): string {
  const { site, log } = context;
  // The post's own page checks these links and warns of their faults.
  const quiet = { ...context, log: { ...log, links: undefined, warnings: [] } };
  const page = { path: post.output, post };
  const html = context.postHtml(fragment, { context: quiet, page, post, isOwnBody: false });
  return context.forOtherSites(html, postUrl(site, post), fragment);
}

/** A post's whole body. On the post's own page, what it lacks is reported. */
export function bodyHtml(post: PostView, scope: Scope, isOwnBody: boolean): Value {
  const text = fragmentHtml(bodyOf(post, scope).html, post, scope, isOwnBody);
  return html(withOwnIds(text, post, scope));
}

/** Whether a reader would want a table of contents above a post. `toc: true` or `false` decides. */
function needsToc({ document }: PostView, { toc, html, summary }: Body): boolean {
  const texts = toc.filter((part) => typeof part === "string");
  const hasOwn = html.some((part) => typeof part === "string" && part.includes(texts[0]));
  if (texts.length === 0 || hasOwn) return false;
  const headings = texts.join("").split("<li>").length - 1;
  const isLong = headings >= 6 || headings >= 2 && summary.minutes >= 3;
  return readBoolean(getOwn(document.values, "toc") ?? "") ?? isLong;
}

/**
 * Front matter cannot replace these values. Posts from other generators often say `toc: true`,
 * which must not become the table of contents.
 */
export const POST_FIXED: Table<PostView, Scope> = {
  "body": (post, scope) => bodyHtml(post, scope, !scope.inItem && !scope.inPost),
  "toc": (post, scope) => {
    const body = bodyOf(post, scope);
    return html(withOwnIds(fragmentHtml(body.toc, post, scope), post, scope, body.html));
  },
  "needs-toc": (post, scope) => needsToc(post, bodyOf(post, scope)) ? "true" : "",
  "href": (post, { context }) => url(postUrl(context.site, post)),
  "title": (post) => post.document.title,
};

function firstImage(post: PostView, scope: Scope): Value {
  const { postLinks, log } = scope.context;
  const { image } = summaryOf(post, scope);
  return image ? url(postLinks.bodyImage(image, post, hostPage(scope).path, log)) : "";
}

/** The values that come from a post's summary. */
export const POST_SUMMARY: Table<PostView, Scope> = {
  "intro": (post, scope) => html(fragmentHtml(summaryOf(post, scope).intro, post, scope)),
  "intro-text": (post, scope) =>
    scope.context.plainText(fragmentHtml(summaryOf(post, scope).intro, post, scope)),
  "excerpt": (post, scope) => {
    const { excerpt, intro } = summaryOf(post, scope);
    return html(withOwnIds(fragmentHtml(excerpt ?? intro, post, scope), post, scope));
  },
  "reading-time": (post, scope) => String(summaryOf(post, scope).minutes),
  "image": firstImage,
  "cover-image": (post, scope) => {
    const { postLinks, log } = scope.context;
    const written = getOwn(post.document.values, "image");
    if (!written) return undefined;
    const found = postLinks.imageValue(written, post, hostPage(scope).path, log, !scope.inItem);
    const cover = found === undefined ? written : url(found);
    const isPicture = found !== undefined || kindOf(written) !== "relative";
    return isPicture && textOf(cover) !== textOf(firstImage(post, scope)) ? cover : undefined;
  },
};

/** The values of the language that the page is in. */
export const LANGUAGE: Table<Language, unknown> = {
  "language": ({ code }) => code,
  "language-name": ({ code, name }) => code && name,
  "direction": ({ direction }) => direction,
};

/** The addresses of the page itself. */
export const PAGE_URLS: Table<Page, Scope> = {
  "page-url": (page, { context }) => url(pageUrl(context.site, page)),
  "canonical-url": (page, { context }) => url(canonicalUrl(context.site, page)),
};

/** What the spellings of one page's path share: `/blog/`, `/blog/index.html` and `/blog`. */
function barePath({ pathname }: URL): string {
  return decodeLeniently(pathname).replace(/\/(?:index|page-1)(?:\.html|\/)?$|\.html$|\/$/, "");
}

/** Whether an item stands for the page that it is on: it is that post, or its link leads there. */
export function isCurrent({ post, values = {}, section }: Item, { context, page }: Scope): boolean {
  if (post) return post === page.post;
  if (section !== undefined) {
    const directory = (page.post?.category ?? page.category)?.directory;
    if (directory !== undefined) return `${directory}/`.startsWith(`${section}/`);
  }
  const link = getOwn(values, "href") || getOwn(values, "tag-url") || getOwn(values, "url");
  if (!link) return false;
  const { site, rewriter, log } = context;
  const href = isMarked(link, "url")
    ? textOf(link)
    : rewriter.inFile(rootPathTag(textOf(link), site.settings), page.path, "link", log);
  const here = parseUrl(pageUrl(site, page), site.address.origin || NO_ORIGIN)!;
  const there = parseUrl(href, here);
  return there?.origin === here.origin && there.hash === "" && barePath(there) === barePath(here);
}

/** The values of one pass of a loop. `is-current` is another, which has to look at the item. */
export const PASS: Table<NonNullable<Frame["pass"]>, unknown> = {
  "index": ({ index }) => String(index + 1),
  "is-first": ({ index }) => index === 0 ? "true" : "",
  "is-even": ({ index }) => index % 2 === 1 ? "true" : "",
  "is-last": ({ index, count }) => index === count - 1 ? "true" : "",
};

/**
 * The built-in names that come from the front matter, so that a post need not be rendered for them.
 */
export const HEAD_VALUES: ReadonlySet<string> = new Set([
  ...Object.keys(FROM_FRONT_MATTER),
  "title",
  "tags",
  // These are common enough that a template may ask for them before any post has them.
  "description",
  "author",
  "image-alt",
]);

/**
 * Inside a loop over posts, these always mean the post's value, even if a call or a row around the
 * loop has the same name.
 */
export const OF_THE_POST: ReadonlySet<string> = new Set([
  ...HEAD_VALUES,
  ...[POST_FIXED, POST_SUMMARY].flatMap(Object.keys),
]);

/** The names that need no definition, on a site with these tables. */
export function builtInNames(tables: Readonly<Record<keyof ValueTables, object>>): Set<string> {
  return new Set([
    ...[...Object.values(tables), PAGE_URLS, LANGUAGE].flatMap(Object.keys),
    ...OF_THE_POST,
    "category-body",
    "is-current",
  ]);
}

/** The names that loops and calls give, which need no definition either. */
export const LOCAL_NAMES: ReadonlySet<string> = new Set([
  ...Object.keys(PASS),
  "value",
  "key",
  "inner",
  "year",
  "tag-count",
  "page-n",
  // No loop gives this one, but the starter asks for it before any post has it.
  "authors",
]);

/** Keys that the starter shows if a post has them, so it asks for them before any post does. */
export const OPTIONAL_KEYS: ReadonlySet<string> = new Set([
  "subtitle",
  "image-caption",
  "pinned",
  "comments",
]);

/** The names that the items of `sections`, `images`, `files` and `comments` have of their own. */
export const ITEM_NAMES: ReadonlySet<string> = new Set([
  "items",
  "name",
  "text",
  "id",
  "depth",
  "reply-to",
]);

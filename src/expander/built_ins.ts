// The values that tino gives, by what they are about.
import { getOwn } from "../base/collections.ts";
import { nameOf } from "../base/paths.ts";
import { readBoolean } from "../base/settings.ts";
import { kindOf } from "../base/urls.ts";
import type { Body, Fragment } from "../formats/markdown/body.ts";
import { canonicalUrl, feedUrl, listUrl, pageUrl, postUrl, tagUrl } from "../links/routes.ts";
import { expandedUk, type PostDate, rfc822 } from "../loader/dates.ts";
import type { Language } from "../loader/languages.ts";
import { fieldDirectory } from "../loader/lists.ts";
import type { Category, Post, Site, Tag } from "../loader/site.ts";
import type { ListPage } from "../paginator/paginate.ts";
import { html, textOf, url, type Value, type ValueMap } from "./item.ts";
import { type Frame, hostPage, type Page, type Scope } from "./scope.ts";
import { withOwnIds } from "./unique_ids.ts";

/** Values by name. Each is worked out from its subject, and from a scope or the site. */
export type Table<Subject, Given = Scope> = Readonly<
  Record<string, (subject: Subject, given: Given) => Value | undefined>
>;

/** A whole attribute that holds a count: `data-type-total="7"`. */
export function countAttribute(name: string, count: number, { context }: Scope): Value {
  return html(`${context.site.settings["attr-prefix"]}${name}="${count}"`);
}

/** The values of one tag of a category. */
export function tagValues(tag: Tag, category: Category, site: Site): ValueMap {
  return { "tag-name": tag.name, "tag-url": url(tagUrl(site, category, tag)), "value": tag.name };
}

function fragmentHtml(fragment: Fragment, post: Post, scope: Scope, isOwnBody = false): string {
  const { context } = scope;
  return context.postHtml(fragment, { context, page: hostPage(scope), post, isOwnBody });
}

function bodyHtml(post: Post, scope: Scope, isOwnBody: boolean): Value {
  const text = fragmentHtml(scope.context.bodyOf(post).html, post, scope, isOwnBody);
  return html(withOwnIds(text, post, scope));
}

/** Whether a reader would want a table of contents above a post. `toc: true` or `false` decides. */
function needsToc({ document }: Post, { toc, html, summary }: Body): boolean {
  const hasOwn = toc !== "" && html.some((part) => typeof part === "string" && part.includes(toc));
  if (toc === "" || hasOwn) return false;
  const headings = toc.split("<li>").length - 1;
  const isLong = headings >= 6 || headings >= 2 && summary.minutes >= 3;
  return readBoolean(getOwn(document.values, "toc") ?? "") ?? isLong;
}

/** Front matter cannot replace these: `toc: true` is a switch for other generators. */
export const POST_FIXED: Table<Post> = {
  "body": (post, scope) => bodyHtml(post, scope, !scope.inItem && !scope.inPost),
  "toc": (post, scope) => {
    const body = scope.context.bodyOf(post);
    return html(withOwnIds(body.toc, post, scope, body.html));
  },
  "needs-toc": (post, { context }) => needsToc(post, context.bodyOf(post)) ? "true" : "",
  "href": (post, { context }) => url(postUrl(context.site, post)),
  "title": (post) => post.document.title,
};

/** A date in the form of ISO 8601, with its time and zone if they were written. */
function isoDateTime(date: PostDate | undefined): string | undefined {
  return date?.time ? `${date.day}T${date.time}${date.zone ?? ""}` : date?.day;
}

/** Whether front matter asks search engines to leave the post out. */
function asksForNoindex(values: Post["document"]["values"]): boolean {
  return readBoolean(values["noindex"] ?? "") ?? !!values["robots"]?.includes("noindex");
}

/** The values of a post that are known before it is rendered. */
export const POST_HEAD: Table<Post, Site> = {
  "date": ({ document }) => document.date?.day,
  "updated": ({ document }) => document.updated?.day,
  "date-iso": ({ document }) => document.date?.day,
  "date-expanded-uk": ({ document }) => document.date && expandedUk(document.date),
  "datetime-rfc822": ({ document }) => document.date && rfc822(document.date),
  // A project value of the same name wins over each of these.
  "datetime-iso": ({ document }, { values }) =>
    values.has("datetime-iso") ? undefined : isoDateTime(document.date),
  "updated-datetime-iso": ({ document }, { values }) =>
    values.has("updated-datetime-iso") ? undefined : isoDateTime(document.updated),
  "is-noindex": ({ document }, { values }) =>
    !values.has("is-noindex") && asksForNoindex(document.values) ? "true" : undefined,
};

function firstImage(post: Post, scope: Scope): Value {
  const { summaryOf, postLinks, log } = scope.context;
  const { image } = summaryOf(post);
  return image ? url(postLinks.bodyImage(image, post, hostPage(scope).path, log)) : "";
}

/** The values that come from a post's summary. */
export const POST_SUMMARY: Table<Post> = {
  "intro": (post, scope) => html(fragmentHtml(scope.context.summaryOf(post).intro, post, scope)),
  "intro-text": (post, scope) =>
    scope.context.plainText(fragmentHtml(scope.context.summaryOf(post).intro, post, scope)),
  "excerpt": (post, scope) => {
    const { excerpt, intro } = scope.context.summaryOf(post);
    return html(withOwnIds(fragmentHtml(excerpt ?? intro, post, scope), post, scope));
  },
  "reading-time": (post, { context }) => String(context.summaryOf(post).minutes),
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

/** What a category is called. */
export function titleOf({ info, directory, type }: Category): string {
  return info.title ?? (nameOf(directory) || type);
}

/** The values of a post's category, or a list's. */
export const CATEGORY: Table<Category> = {
  "category-title": titleOf,
  "category-description": ({ info }) => info.description,
  "category-body": ({ index }, scope) => index && bodyHtml(index, scope, !scope.post),
  "feed-url": (category, { context }) => url(feedUrl(context.site, category)),
};

function pageLink(list: ListPage, number: number, { context }: Scope): Value {
  return number < 1 || number > list.count ? "" : url(listUrl(context.site, list, number));
}

const pagesBefore = (list: ListPage): number => Math.max(0, list.number - 2);
const pagesAfter = (list: ListPage): number => Math.max(0, list.count - list.number - 1);

/** The values of one page of a list. */
export const LIST: Table<ListPage> = {
  "this-list": ({ category, tag }, { context }) => {
    const words = category.directory.replaceAll("/", " ") || category.type;
    if (!tag) return words;
    return `${words} ${fieldDirectory(tag, context.site.settings)} ${tag.name}`;
  },
  "list-title": ({ tag, category }) => tag?.name ?? titleOf(category),
  "tag-name": ({ tag }) => tag?.name,
  "tag-url": ({ tag, category }, { context }) => tag && url(tagUrl(context.site, category, tag)),
  "first-url": (list, scope) => pageLink(list, 1, scope),
  "last-url": (list, scope) => pageLink(list, list.count, scope),
  "prev-url": (list, scope) => pageLink(list, list.number - 1, scope),
  "this-url": (list, scope) => pageLink(list, list.number, scope),
  "next-url": (list, scope) => pageLink(list, list.number + 1, scope),
  "prev-n": ({ number }) => number > 1 ? String(number - 1) : "",
  "this-n": ({ number }) => String(number),
  "next-n": ({ number, count }) => number < count ? String(number + 1) : "",
  "last-n": ({ count }) => String(count),
  "prev-extra": (list) => String(pagesBefore(list)),
  "next-extra": (list) => String(pagesAfter(list)),
  "prev-extra-attr": (list, scope) => countAttribute("page-prev-extra", pagesBefore(list), scope),
  "next-extra-attr": (list, scope) => countAttribute("page-next-extra", pagesAfter(list), scope),
  "page-numbers": (list, scope) =>
    Array.from({ length: list.count }, (_, index) => {
      const number = String(index + 1);
      return { "page-n": number, "href": pageLink(list, index + 1, scope), "value": number };
    }),
};

/** The post so many places after the page's own. */
function neighbour({ post, index }: Page, distance: number): Post | undefined {
  return index === undefined ? undefined : post?.category.posts[index + distance];
}

function neighbourLink(page: Page, distance: number, { context }: Scope): Value {
  const post = neighbour(page, distance);
  return post ? url(postUrl(context.site, post)) : "";
}

/** The values of the language that the page is in. */
export const LANGUAGE: Table<Language, unknown> = {
  "language": ({ code }) => code,
  "language-name": ({ code, name }) => code && name,
  "direction": ({ direction }) => direction,
};

/** The values of the page itself. */
export const PAGE: Table<Page> = {
  "page-url": (page, { context }) => url(pageUrl(context.site, page)),
  "canonical-url": (page, { context }) => url(canonicalUrl(context.site, page)),
  "translations": ({ translations = [] }) =>
    translations.map(({ language: { code, name, direction }, url: href, title }) => {
      return {
        "href": url(href),
        title,
        "language": code,
        "language-name": name,
        direction,
        "value": name,
      };
    }),
  "prev-url": (page, scope) => neighbourLink(page, -1, scope),
  "next-url": (page, scope) => neighbourLink(page, 1, scope),
  "prev-title": (page) => neighbour(page, -1)?.document.title,
  "next-title": (page) => neighbour(page, 1)?.document.title,
};

/** The values of one pass of a loop. `is-current` is another, which has to look at the item. */
export const PASS: Table<NonNullable<Frame["pass"]>> = {
  "index": ({ index }) => String(index + 1),
  "is-first": ({ index }) => index === 0 ? "true" : "",
  "is-last": ({ index, count }) => index === count - 1 ? "true" : "",
};

/** The names whose value depends on the page, even inside an item. */
export const OF_THE_PAGE: ReadonlySet<string> = new Set([
  ...[LIST, PAGE].flatMap(Object.keys),
  "is-current",
]);

/** The names of a post that can be read before it is rendered. Any other key of its own can too. */
export const HEAD_VALUES: ReadonlySet<string> = new Set([
  ...Object.keys(POST_HEAD),
  "title",
  "tags",
  // These are common enough that a template may ask for them before any post has them.
  "description",
  "author",
  "image-alt",
]);

/** The names that are the post's inside an item, even where a call or a row around it has them. */
export const OF_THE_POST: ReadonlySet<string> = new Set([
  ...HEAD_VALUES,
  ...[POST_FIXED, POST_SUMMARY].flatMap(Object.keys),
]);

/** The names that need no definition. */
export const BUILT_IN: ReadonlySet<string> = new Set([
  ...OF_THE_PAGE,
  ...OF_THE_POST,
  ...[CATEGORY, LANGUAGE].flatMap(Object.keys),
]);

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

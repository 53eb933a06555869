import { getOrInsert, getOwn } from "../base/collections.ts";
import { canonicalUrl, feedUrl, listUrl, pageUrl, postUrl, tagUrl } from "../links/routes.ts";
import { expandedUk, rfc822 } from "../loader/dates.ts";
import type { Category, Post, PostSet } from "../loader/site.ts";
import type { ListPage } from "../paginator/paginate.ts";
import { nameOf } from "../base/paths.ts";
import type { Scope } from "./scope.ts";
import type { Tally, ValueName } from "./tree.ts";

/** A value that is markup already, or a URL that has its base already. Plain text is a string. */
export type Marked = { readonly is: "html" | "url"; readonly text: string };

/** What a name stands for. */
export type Resolved = string | Marked;

type Table<Subject> = Record<string, (subject: Subject, scope: Scope) => Resolved | undefined>;

const html = (text: string): Marked => ({ is: "html", text });
const url = (text: string): Marked => ({ is: "url", text });
const link = (post: Post, { context }: Scope): Marked => url(postUrl(context.site, post));
const attribute = (name: string, count: number, { context }: Scope): Marked =>
  html(`${context.site.settings["attr-prefix"]}${name}="${count}"`);

/** Front matter cannot replace these: `toc: true` is a switch for other generators. */
const POST_FIXED: Table<Post> = {
  "body": (post, { context, page, inItem }) =>
    html(
      context.postHtml(context.bodyOf(post).html, { context, page, post, isOwnBody: !inItem }),
    ),
  "toc": (post, { context }) => html(context.bodyOf(post).toc),
  "href": (post, scope) => link(post, scope),
  "title": (post) => post.document.title,
  "tags": (post) => post.tags.map((tag) => tag.name).join(", "),
};

const POST: Table<Post> = {
  "date": ({ document }) => document.date?.day,
  "date-iso": ({ document }) => document.date?.day,
  "date-expanded-uk": ({ document }) => document.date && expandedUk(document.date),
  "datetime-rfc822": ({ document }) => document.date && rfc822(document.date),
  "intro": (post, { context, page }) =>
    html(
      context.postHtml(context.summaryOf(post).intro, { context, page, post, isOwnBody: false }),
    ),
  "intro-text": (post, { context }) => context.wordsOf(context.summaryOf(post).intro),
  "reading-time": (post, { context }) => String(context.summaryOf(post).minutes),
  "image": (post, { context, page }) => {
    const image = context.summaryOf(post).image;
    return image && url(context.postLinks.bodyImage(image, post, page.path, context.log));
  },
};

const CATEGORY: Table<Category> = {
  "category-title": ({ info, directory, type }) => info.title ?? (nameOf(directory) || type),
  "category-description": ({ info }) => info.description,
  "feed-url": (category, { context }) => category.feed && url(feedUrl(context.site, category)),
};

const pageLink = (list: ListPage, number: number, scope: Scope): Resolved =>
  number < 1 || number > list.count ? "" : url(listUrl(scope.context.site, list, number));
const before = (list: ListPage): number => Math.max(0, list.number - 2);
const after = (list: ListPage): number => Math.max(0, list.count - list.number - 1);

const LIST: Table<ListPage> = {
  "this-list": ({ category, tag }, { context }) =>
    (category.directory.replaceAll("/", " ") || category.type) +
    (tag ? ` ${context.site.settings["tags-dir"]} ${tag.name}` : ""),
  "first-url": (list, scope) => pageLink(list, 1, scope),
  "last-url": (list, scope) => pageLink(list, list.count, scope),
  "prev-url": (list, scope) => pageLink(list, list.number - 1, scope),
  "this-url": (list, scope) => pageLink(list, list.number, scope),
  "next-url": (list, scope) => pageLink(list, list.number + 1, scope),
  "prev-n": ({ number }) => number > 1 ? String(number - 1) : "",
  "this-n": ({ number }) => String(number),
  "next-n": ({ number, count }) => number < count ? String(number + 1) : "",
  "last-n": ({ count }) => String(count),
  "prev-extra": (list) => String(before(list)),
  "next-extra": (list) => String(after(list)),
  "prev-extra-attr": (list, scope) => attribute("page-prev-extra", before(list), scope),
  "next-extra-attr": (list, scope) => attribute("page-next-extra", after(list), scope),
};

/** The post so many places after the page's own. */
const neighbour = ({ post, index }: Scope["page"], step: number): Post | undefined =>
  post?.category.posts[index! + step];
const neighbourLink = (post: Post | undefined, scope: Scope): Resolved =>
  post ? link(post, scope) : "";

const PAGE: Table<Scope["page"]> = {
  "page-url": (page, { context }) => url(pageUrl(context.site, page)),
  "canonical-url": (page, { context: { site } }) =>
    site.address.origin && url(canonicalUrl(site, page)),
  "prev-url": (page, scope) => neighbourLink(neighbour(page, -1), scope),
  "next-url": (page, scope) => neighbourLink(neighbour(page, 1), scope),
  "prev-title": (page) => neighbour(page, -1)?.document.title,
  "next-title": (page) => neighbour(page, 1)?.document.title,
};

const TAG: Table<NonNullable<Scope["tagged"]>> = {
  "tag-name": ({ tag }) => tag.name,
  "tag-url": ({ tag, category }, scope) => url(tagUrl(scope.context.site, category, tag)),
};

/** The names whose value depends on the page, even inside an item. */
export const OF_THE_PAGE: ReadonlySet<string> = new Set([LIST, PAGE, TAG].flatMap(Object.keys));

/** The names that need no definition. */
export const BUILT_IN: ReadonlySet<string> = new Set([
  ...OF_THE_PAGE,
  ...[POST_FIXED, POST, CATEGORY].flatMap(Object.keys),
  "description",
]);

/** A name's entry in each table. */
interface Entries {
  readonly tag?: typeof TAG[string];
  readonly fixed?: Table<Post>[string];
  readonly post?: Table<Post>[string];
  readonly category?: Table<Category>[string];
  readonly list?: Table<ListPage>[string];
  readonly page?: Table<Scope["page"]>[string];
}

const entriesOf = (key: string): Entries => ({
  tag: getOwn(TAG, key),
  fixed: getOwn(POST_FIXED, key),
  post: getOwn(POST, key),
  category: getOwn(CATEGORY, key),
  list: getOwn(LIST, key),
  page: getOwn(PAGE, key),
});

const entries = new Map<string, Entries>();

/** What an author wrote under a key. Under an image's key, a path becomes a URL. */
function authored(
  key: string,
  text: string | undefined,
  post: Post | undefined,
  scope: Scope,
): Resolved | undefined {
  if (!text || !key.includes("image")) return text;
  const { postLinks, log } = scope.context;
  const found = postLinks.imageValue(text, post, scope.page.path, log, !scope.inItem);
  return found === undefined ? text : url(found);
}

const members = new WeakMap<PostSet, Set<Post>>();

function count({ set, of, asAttribute }: Tally, scope: Scope): Resolved {
  let number = set.posts.length;
  for (const post of of === "extra" && scope.shownOnPage || []) {
    if (getOrInsert(members, set, () => new Set(set.posts)).has(post)) number--;
  }
  return asAttribute ? attribute(`type-${of}`, number, scope) : String(number);
}

/** The value of a name in a scope: the nearest that is not empty. */
export function valueOf({ key, tally }: ValueName, scope: Scope): Resolved {
  if (tally) return count(tally, scope);
  const { post, page, inItem } = scope;
  const { list } = page;
  const tagged = scope.tagged ?? (list?.tag && { tag: list.tag, category: list.category });
  const projectKey = key.startsWith("site.") ? key.slice("site.".length) : inItem ? "" : key;
  const category = post?.category ?? list?.category;
  const entry = getOrInsert(entries, key, () => entriesOf(key));
  return tagged && entry.tag?.(tagged, scope) ||
    post && entry.fixed?.(post, scope) ||
    post && authored(key, getOwn(post.document.values, key), post, scope) ||
    post && entry.post?.(post, scope) ||
    category && entry.category?.(category, scope) ||
    list && entry.list?.(list, scope) ||
    entry.page?.(page, scope) ||
    authored(key, scope.context.site.values.get(projectKey), undefined, scope) ||
    "";
}

/** The text of a value. */
export function textOfValue(value: Resolved): string {
  return typeof value === "string" ? value : value.text;
}

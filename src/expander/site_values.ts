// The built-in values that are worked out from the site as a whole. A page reads one through a
// lookup, and the next build calls the same function to see whether the answer has changed. So a
// function here may read anything of the site, and a new one needs no change to any cache key.
import { getOrInsert, getOwn } from "../base/collections.ts";
import { readBoolean } from "../base/settings.ts";
import { listUrl, postUrl, tagUrl } from "../links/routes.ts";
import { localDay, type PostDate } from "../loader/dates.ts";
import type { Language } from "../loader/languages.ts";
import { fieldDirectory } from "../loader/lists.ts";
import type { Category, Post, Site, Tag } from "../loader/site.ts";
import { tagsOf } from "../loader/tags.ts";
import type { SiteView } from "../loader/views.ts";
import type { ListPage } from "../paginator/paginate.ts";
import { bundleFiles } from "./bundle_files.ts";
import { html, type Item, Items, url, type Value, type ValueMap } from "./item.ts";
import { hasOwnName } from "./own_names.ts";
import { breadcrumbsOf, postAfter, sectionsOf, titleOf } from "./sections.ts";

/** Values by name. Each is worked out from its subject, and from the site or a scope. */
export type Table<Subject, Given = Site> = Readonly<
  Record<string, (subject: Subject, given: Given) => Value | undefined>
>;

/** What a page is about, as the planner knows it. */
export interface PageSubject {
  readonly post?: Post;
  /** The post's position in its category, if it is listed. */
  readonly index?: number;
  readonly list?: ListPage;
  readonly paginated?: { readonly items: readonly Item[] };
  /** The same page in the site's other languages. Each `url` is encoded, and has the base. */
  readonly translations?: readonly { language: Language; url: string; title: string }[];
}

/** The values that are looked up, by what they are about. A feature may add to each table. */
export interface ValueTables {
  readonly site: Table<Site>;
  readonly post: Table<Post>;
  readonly category: Table<Category>;
  readonly list: Table<ListPage>;
  readonly page: Table<PageSubject>;
}

/** A whole attribute that holds a count: `data-type-total="7"`. */
export function countAttribute(name: string, count: number, { settings }: SiteView): Value {
  return html(`${settings["attr-prefix"]}${name}="${count}"`);
}

const valuesOfTags = new WeakMap<Category, Map<Tag, ValueMap>>();

/** A post's tags under a key such as `tags` or `series`, each with the URL of its list. */
export function tagValues(post: Post, key: string, site: Site): ValueMap[] {
  const { category } = post;
  const known = getOrInsert(valuesOfTags, category, () => new Map());
  return tagsOf(post, key).map((tag) =>
    getOrInsert(known, tag, ({ name }) => {
      return { "tag-name": name, "tag-url": url(tagUrl(site, category, tag)), "value": name };
    })
  );
}

const SITE: Table<Site> = {
  "today": ({ now }) => localDay(new Date(now)),
};

/** A date in the form of ISO 8601, with its time and zone if they were written. */
function isoDateTime(date: PostDate | undefined): string | undefined {
  return date?.time ? `${date.day}T${date.time}${date.zone ?? ""}` : date?.day;
}

const POST: Table<Post> = {
  "datetime-iso": ({ document }) => isoDateTime(document.date),
  "updated-datetime-iso": ({ document }) => isoDateTime(document.updated),
  "is-noindex": ({ document }) => asksForNoindex(document) ? "true" : "",
  "images": (post, site) => bundleFiles(post, "images", site),
  "files": (post, site) => bundleFiles(post, "files", site),
};

/** Whether a post's front matter asks search engines to leave it out. */
export function asksForNoindex({ values }: Post["document"]): boolean {
  return readBoolean(values["noindex"] ?? "") || !!values["robots"]?.includes("noindex");
}

const CATEGORY: Table<Category> = {
  "category-title": titleOf,
  "category-description": ({ info }) => info.description,
  "sections": sectionsOf,
  "breadcrumbs": breadcrumbsOf,
};

function pageLink(list: ListPage, number: number, site: Site): Value {
  return number < 1 || number > list.count ? "" : url(listUrl(site, list, number));
}

const pagesBefore = (list: ListPage): number => Math.max(0, list.number - 2);
const pagesAfter = (list: ListPage): number => Math.max(0, list.count - list.number - 1);

const LIST: Table<ListPage> = {
  "this-list": ({ category, tag }, { settings }) => {
    const words = category.directory.replaceAll("/", " ") || category.type;
    return tag ? `${words} ${fieldDirectory(tag, settings)} ${tag.name}` : words;
  },
  "list-title": ({ tag, category }) => tag?.name ?? titleOf(category),
  "items.total": ({ category, tag }) => String(category.lists.get(tag)!.posts.length || ""),
  "tag-name": ({ tag }) => tag?.name,
  "tag-key": ({ tag }) => tag?.field,
  // A list that several categories share lies in none of them.
  "breadcrumbs": ({ category, tag }) =>
    category.lists.get(tag)?.isShared ? new Items([]) : undefined,
  "tag-url": ({ tag, category }, site) => tag && url(tagUrl(site, category, tag)),
  "first-url": (list, site) => pageLink(list, 1, site),
  "last-url": (list, site) => pageLink(list, list.count, site),
  "prev-url": (list, site) => pageLink(list, list.number - 1, site),
  "this-url": (list, site) => pageLink(list, list.number, site),
  "next-url": (list, site) => pageLink(list, list.number + 1, site),
  "prev-n": ({ number }) => number > 1 ? String(number - 1) : "",
  "this-n": ({ number }) => String(number),
  "next-n": ({ number, count }) => number < count ? String(number + 1) : "",
  "last-n": ({ count }) => String(count),
  "prev-extra": (list) => String(pagesBefore(list)),
  "next-extra": (list) => String(pagesAfter(list)),
  "prev-extra-attr": (list, site) => countAttribute("page-prev-extra", pagesBefore(list), site),
  "next-extra-attr": (list, site) => countAttribute("page-next-extra", pagesAfter(list), site),
  "page-numbers": (list, site) =>
    Array.from({ length: list.count }, (_, index) => {
      const number = String(index + 1);
      return { "page-n": number, "href": pageLink(list, index + 1, site), "value": number };
    }),
};

/** The post so many places after the page's own. */
function neighbour({ post, index }: PageSubject, distance: number, site: Site): Post | undefined {
  return post && index !== undefined ? postAfter(post, index, distance, site) : undefined;
}

function linkTo(post: Post | undefined, site: Site): Value | undefined {
  return post && url(postUrl(site, post));
}

const PAGE: Table<PageSubject> = {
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
  "prev-url": (page, site) => linkTo(neighbour(page, -1, site), site),
  "next-url": (page, site) => linkTo(neighbour(page, 1, site), site),
  "prev-title": (page, site) => neighbour(page, -1, site)?.document.title,
  "next-title": (page, site) => neighbour(page, 1, site)?.document.title,
};

/** Released sites rely on these names, so they keep their meaning whatever keys a site has. */
const FIXED_NAMES = new RegExp(
  "^(?:category-(?:title|description)|feed-url|this-list|list-title|tag-(?:name|url)|page-numbers|" +
    "translations|(?:first|last|prev|this|next)-(?:url|n|title|extra|extra-attr))$",
);

/** Whether a name in the tables has lost its built-in meaning to one of the site's own. */
export function hasYielded(name: string, site: Site): boolean {
  return !FIXED_NAMES.test(name) && hasOwnName(site, name);
}

/** Joins tables. Each value is empty on a site that has its own of that name. */
function joined<Subject>(tables: readonly (Table<Subject> | undefined)[]): Table<Subject> {
  const entries = tables.flatMap((table) => Object.entries(table ?? {}));
  return Object.fromEntries(entries.map(([name, valueOf]) => {
    const yielding: typeof valueOf = (it, site) =>
      hasOwnName(site, name) ? undefined : valueOf(it, site);
    return [name, FIXED_NAMES.test(name) ? valueOf : yielding];
  }));
}

/** tino's own tables, with the values that a site's features add to them. */
export function valueTables(added: readonly Partial<ValueTables>[]): ValueTables {
  return {
    site: joined([SITE, ...added.map(({ site }) => site)]),
    post: joined([POST, ...added.map(({ post }) => post)]),
    category: joined([CATEGORY, ...added.map(({ category }) => category)]),
    list: joined([LIST, ...added.map(({ list }) => list)]),
    page: joined([PAGE, ...added.map(({ page }) => page)]),
  };
}

/** The value that a table gives a subject under a name. A subject that is gone has none. */
export function valueIn<Subject, Given>(
  table: Table<Subject, Given>,
  name: string,
  subject: Subject | undefined,
  given: Given,
): Value | undefined {
  return subject && getOwn(table, name)?.(subject, given);
}

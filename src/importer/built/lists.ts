// The published site's lists, later pages, feeds and redirects, in the terms of an old site.
import { commonest } from "../../base/collections.ts";
import { directoryOf, nameOf } from "../../base/paths.ts";
import { withoutIndex } from "../../loader/placement.ts";
import type { OldFeed, OldList, OldPage, OldSite, OldTermList } from "../old/site.ts";
import { asLaterPage } from "./url_forms.ts";
import type { PublishedPage, PublishedSite } from "./published.ts";
import { lettersIn } from "./words.ts";

type Lists = Required<Pick<OldSite, "lists" | "termLists" | "laterPages" | "feeds" | "redirects">>;

const numberOf = ({ url }: PublishedPage): number => asLaterPage(url)!.number;

/** The list that a feed belongs to: the one in its directory, or one of its name. */
function listOfFeed(
  path: string,
  site: PublishedSite,
  termLists: readonly OldTermList[],
): PublishedPage | undefined {
  const file = path.replace(/\/index\.html$/, "");
  const stem = nameOf(file).split(".")[0];
  const isPlain = /^(?:index|feeds?|atom|rss\d?|all)$/.test(stem);
  const named = isPlain
    ? undefined
    : site.pageAt(`/${file.slice(0, -nameOf(file).length)}${stem}`) ??
      site.pageAt(termLists.find(({ term }) => term && lettersIn(term) === lettersIn(stem))?.url);
  return named ?? site.pageAt(`/${directoryOf(file)}/`.replace("//", "/"));
}

/** Whether a file is a feed of posts, which the new site can continue, and not one of comments. */
export function isFeedOfPosts(path: string, site: PublishedSite): boolean {
  const entries = site.feeds.get(path)?.entries;
  const isOfComments = /(?:^|\/)comments\b/.test(path) ||
    entries?.some(({ link }) => link.includes("#comment"));
  return entries !== undefined && !isOfComments && listOfFeed(path, site, [])?.kind !== "post";
}

/** Describes the pages that the new site makes from its posts. */
export function listsOf(
  site: PublishedSite,
  articles: ReadonlyMap<PublishedPage, OldPage>,
  terms: readonly OldTermList[],
  languageOf: (url: string) => string | undefined,
): Lists & Pick<OldSite, "perPage"> {
  const laterOf = site.laterPages();
  const sections = new Set(
    articles.values().filter(({ kind }) => kind === "post").map((it) => it.section),
  );

  /** The section of all the posts on a list. A list by date is of the whole site. */
  function sectionOf(list: PublishedPage): string {
    const shown = site.allEntriesOf(list);
    const names = new Set(shown.flatMap((post) => articles.get(post)?.section ?? []));
    const last = nameOf(list.url.replace(/\/$|\.html?$/, ""));
    if (sections.has(last)) return last;
    return names.size === 1 && !/archive|search|\/\d+\/?$/i.test(list.url) ? [...names][0] : "";
  }

  const feeds: OldFeed[] = [];
  const termFeeds = new Map<string, string[]>(terms.map(({ url }) => [url, []]));
  for (const path of site.feeds.keys().filter((it) => isFeedOfPosts(it, site))) {
    const url = `/${withoutIndex(path)}`;
    const list = listOfFeed(path, site, terms);
    const ofTerm = list && termFeeds.get(list.url);
    const section = list?.kind === "list" ? sectionOf(list) : "";
    if (ofTerm) ofTerm.push(url);
    else feeds.push({ url, section, language: languageOf(url) });
  }

  const lists = site.ofKind("list").filter((page) => !articles.has(page))
    .map((page): OldList => ({
      url: page.url,
      section: sectionOf(page),
      language: languageOf(page.url),
    }));
  const isFirstPage = ({ url, target }: PublishedPage): boolean => {
    const later = asLaterPage(url);
    return later?.number === 1 && later.isSure && later.first === target;
  };
  const redirects = site.ofKind("redirect");
  const firsts = [...laterOf.keys()].flatMap((url) => site.pageAt(url) ?? []);
  // The first page may also show pinned posts, and the last is seldom full.
  const sizes = firsts.toSorted((a, b) => Number(b.kind === "home") - Number(a.kind === "home"))
    .map((first) => {
      const later = laterOf.get(first.url)!.toSorted((a, b) => numberOf(a) - numberOf(b));
      const full = later.slice(0, -1);
      return commonest([...full, first].map(({ entries }) => entries.length || undefined));
    });
  return {
    lists,
    termLists: terms.map((list) => ({
      ...list,
      language: languageOf(list.url),
      feeds: termFeeds.get(list.url),
    })),
    laterPages: [...site.ofKind("later"), ...redirects.filter(isFirstPage)]
      .map((page) => ({ url: page.url, first: page.target!, number: numberOf(page) })),
    perPage: sizes.find(Boolean),
    feeds,
    redirects: redirects.filter((page) => !isFirstPage(page))
      .map(({ url, target }) => ({ url, to: target! })),
  };
}

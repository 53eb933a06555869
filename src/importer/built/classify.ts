// What each published page was: an article, a list, a redirect or a plain file.
import { getOrInsert, memoise } from "../../base/collections.ts";
import { directoryOf } from "../../base/paths.ts";
import { dayInPath } from "../old/dates.ts";
import { Bodies } from "./bodies.ts";
import { dateOf, metaOf, statedDate, Titles } from "./details.ts";
import type { FeedEntry } from "./feeds.ts";
import { type Block, leavesOf, type Link } from "./outline.ts";
import type { PublishedPage, PublishedSite } from "./published.ts";
import { lettersIn, phrasesIn, tally, wordsIn } from "./words.ts";

const TAXONOMY = "tags?|topics?|labels?|categor(?:y|ies|ias?)|kategorien?|authors?|series";

/** Matches the URL of a term's list, by the usual names of taxonomies. */
export const TERM_URL = new RegExp(`/(?<key>${TAXONOMY})/(?<term>.+?)(?:/|\\.html?)?$`, "i");

/** Matches the URL of the page that names all the terms of a taxonomy. */
export const TERMS_URL = new RegExp(`/(?<key>${TAXONOMY})(?:/|\\.html?)?$`, "i");

/** Matches the URL of a list by date, or of a page that a script fills with posts. */
const ARCHIVE_URL =
  /\/(?:archives?|search|(?:19|20)\d\d(?:\/\d\d?){0,2})(?:\/|\/index\.html|\.html)?$/i;

/** Matches the end of a later page's URL, as in `page/2/`, `page2.html`, `2/` and `index2.html`. */
const PAGE_NUMBER =
  /(?:(?<=\/)(?<word>(?:pages?|p|seite|pagina)[-/_]?)|(?<=\/)index)?(?<number>\d{1,4})(?:\/|\.html?)?$/;

/** The number in a later page's URL. */
export function numberOf({ url }: PublishedPage): number {
  return Number(PAGE_NUMBER.exec(url)?.groups!.number);
}

/** A link that leads to a page of the site. */
export interface PageLink extends Link {
  readonly to: PublishedPage;
  readonly leaf: Block;
}

/** Looks at a site's pages together, and gives each its kind, title, date and body. */
export class Survey {
  /** Each page's entry in the site's largest feed that has it. */
  readonly feedEntries = new Map<PublishedPage, FeedEntry>();
  readonly titles: Titles;
  readonly bodies: Bodies;
  private readonly pages: readonly PublishedPage[];
  private readonly linkCounts: ReadonlyMap<string, number>;

  constructor(readonly site: PublishedSite) {
    for (const page of site.pages.values()) this.findRedirect(page);
    this.pages = site.ofKind("file");
    const feeds = [...site.feeds].sort(([a], [b]) => a.split("/").length - b.split("/").length);
    for (const [path, { entries }] of feeds) {
      for (const entry of entries) {
        const page = site.pageAt(site.localUrl(entry.link, `/${path}`));
        if (page && !this.feedEntries.has(page)) this.feedEntries.set(page, entry);
      }
    }
    const outlines = this.pages.map(({ outline }) => outline);
    const open = this.pages.filter((page) => !this.hasListUrl(page));
    const stated = open.filter((page) => this.isStatedArticle(page));
    this.titles = new Titles(outlines);
    this.bodies = new Bodies(outlines, (stated.length > 0 ? stated : open).map((it) => it.outline));
    this.linkCounts = tally(
      this.pages.flatMap((page) => [...new Set(this.linksOf(page).map(keyOf))]),
    );
    for (const page of this.pages) this.describe(page);
    this.classify();
  }

  private findRedirect(page: PublishedPage): void {
    const refresh = /^\d\s*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)/i
      .exec(metaOf(page.outline, "refresh") ?? "")?.[1].trim();
    if (!refresh) return;
    const local = this.site.localUrl(refresh, page.url);
    if (this.site.pageAt(local) === page) return;
    page.kind = "redirect";
    page.target = this.site.pageAt(local)?.url ?? local ?? new URL(refresh, this.site.address).href;
  }

  /** The first page of the list that a URL would be a later page of. */
  private firstOf({ url }: PublishedPage): PublishedPage | undefined {
    const match = PAGE_NUMBER.exec(url);
    if (!match || !match.groups!.word && Number(match.groups!.number) > 999) return undefined;
    const first = this.site.pageAt(url.slice(0, match.index));
    return first ?? (match.groups!.word ? this.site.pageAt("/") : undefined);
  }

  private hasListUrl(page: PublishedPage): boolean {
    const { url } = page;
    const isLater = PAGE_NUMBER.exec(url)?.groups!.word !== undefined;
    return url === "/" || isLater || [TERM_URL, TERMS_URL, ARCHIVE_URL].some((it) => it.test(url));
  }

  private isStatedArticle(page: PublishedPage): boolean {
    return this.feedEntries.has(page) || statedDate(page.outline) !== undefined ||
      dayInPath(page.url) !== undefined;
  }

  /** A page's links to the other pages of the site. */
  readonly linksOf: (page: PublishedPage) => PageLink[] = memoise((page: PublishedPage) =>
    page.outline.leaves.flatMap((leaf) =>
      leaf.links.flatMap((link) => {
        if (link.href.startsWith("#")) return [];
        const found = this.site.pageAt(this.site.localUrl(link.href, page.url));
        const to = found?.kind === "redirect" ? this.site.pageAt(found.target) : found;
        return to && to !== page ? { ...link, to, leaf } : [];
      })
    )
  );

  /** Whether most pages have a link in this place, as they do those of the menu. */
  isFixed(link: PageLink): boolean {
    return this.linkCounts.get(keyOf(link))! >= Math.max(3, this.pages.length * 0.4);
  }

  /** The leaves of a page that are neither its text nor the same on most pages. */
  around({ outline, body }: PublishedPage): Block[] {
    const inside = new Set(body?.blocks.flatMap(leavesOf));
    return outline.leaves.filter((leaf) => !inside.has(leaf) && !this.bodies.isFixed(leaf));
  }

  private describe(page: PublishedPage): void {
    const entry = this.feedEntries.get(page);
    page.title = this.titles.of(page.outline, entry);
    page.body = this.bodies.placeIn(page.outline, page.title);
    // The date beside a link to another post is that post's.
    const near = this.around(page).filter((leaf) =>
      leaf.links.length === 0 || leaf.words > 0 || leaf.times.length > 0
    );
    const opening = page.body.blocks.slice(0, 2).flatMap(leavesOf).slice(0, 3)
      .filter(({ words }) => words < 12);
    page.date = dateOf(page.outline, page.url, entry, [...near, ...opening]);
  }

  /** The articles that a page shows by their titles, or failing that links to. */
  private entriesOf(page: PublishedPage, articles: ReadonlySet<PublishedPage>): PublishedPage[] {
    const all = this.linksOf(page).filter(({ to }) => articles.has(to));
    const varying = all.filter((link) => !this.isFixed(link));
    // A link within a sentence is part of a summary.
    const apart = varying.filter(({ leaf }) => leaf.tag !== "p" || leaf.words < 8);
    const own = apart.length > 0 ? apart : varying;
    const texts = page.outline.leaves.map(({ text }) => lettersIn(text));
    const [leaves, whole] = [new Set(texts), texts.join("\n")];
    const isTitled = ({ to, text }: PageLink): boolean => {
      const title = lettersIn(to.title);
      return lettersIn(text).includes(title) || leaves.has(title) ||
        own.length < 100 && whole.includes(title);
    };
    // On a very small site, every list has the same posts.
    const isSmall = this.pages.length < 20;
    const links = [
      own.filter(isTitled),
      isSmall ? all.filter((it) => it.to.date && isTitled(it)) : [],
    ];
    return [
      ...new Set(
        (isSmall ? links.flat() : links[0].length > 0 ? links[0] : own).map(({ to }) => to),
      ),
    ];
  }

  /** Whether a page has the template's fixed text or styles, as an embedded demo would not. */
  private hasTemplate(page: PublishedPage, assets: ReadonlyMap<string, number>): boolean {
    const often = Math.max(2, this.pages.length * 0.3);
    return page.outline.leaves.some((leaf) => this.bodies.isFixed(leaf)) ||
      this.linksOf(page).some((link) => this.isFixed(link)) ||
      this.assetsOf(page).some((asset) => assets.get(asset)! >= often);
  }

  private assetsOf({ outline, url }: PublishedPage): string[] {
    return outline.assets.flatMap((href) => this.site.localUrl(href, url) ?? []);
  }

  private classify(): void {
    const assets = tally(this.pages.flatMap((page) => this.assetsOf(page)));
    const home = this.site.pageAt("/");
    const fromHome = new Set(home && this.linksOf(home).map(({ to }) => to));
    const own = this.pages.filter((page) =>
      this.hasTemplate(page, assets) || this.hasListUrl(page) || this.feedEntries.has(page) ||
      statedDate(page.outline) || fromHome.has(page) && page.body!.isUsual
    );
    const isSure = (page: PublishedPage): boolean =>
      page.body!.isUsual && page.url !== "/" &&
      (this.hasListUrl(page)
        ? this.feedEntries.has(page) && statedDate(page.outline) !== undefined
        : this.isStatedArticle(page));
    const candidates = new Set(own.filter((page) => isSure(page) || !this.hasListUrl(page)));
    const rest = own.filter((page) => !isSure(page));
    for (const page of own) page.kind = "page";
    for (const page of rest) page.entries = this.entriesOf(page, candidates);
    for (const page of rest) if (this.isList(page)) page.kind = "list";

    const lists = this.site.ofKind("list");
    for (const list of lists) list.entries = list.entries.filter(({ kind }) => kind === "page");
    for (const list of lists) list.kind = this.kindOfList(list);
    for (const list of lists) this.dateEntries(list);
    this.findPosts(lists);
    for (const page of this.pages) {
      if (page.kind !== "post" && page.kind !== "page") continue;
      page.entries = [];
      this.findCopy(page);
    }
  }

  private readonly phrasesOf = memoise(({ outline, body }: PublishedPage) => {
    const texts = body!.blocks.flatMap(leavesOf).map(({ text }) => text);
    const summary = metaOf(outline, "description", "og:description") ?? "";
    return phrasesIn(wordsIn([summary, ...texts].join(" ")));
  });

  /** A list has little to say that the pages on it do not. */
  private isList(page: PublishedPage): boolean {
    const { url, entries, body } = page;
    if (url === "/" || TERMS_URL.test(url) || /\/(?:archives?|search)(?:\/|\.html)?$/i.test(url)) {
      return true;
    }
    const isEmpty = this.bodies.weightOf(page.outline.root) < 30;
    if (this.hasListUrl(page)) return entries.length > 0 || isEmpty || !body!.isUsual;
    const dated = entries.filter(({ date }) => date);
    const isParent = entries.some((entry) => entry.url.startsWith(url));
    if (dated.length === 0 && entries.length < 3 && !isParent || /^\/404\b/.test(url)) return false;
    const isCopied = (leaf: Block): boolean => {
      const phrases = [...phrasesIn(wordsIn(leaf.text).slice(0, 30))];
      return entries.slice(0, 100).some((entry) =>
        phrases.filter((it) => this.phrasesOf(entry).has(it)).length > phrases.length / 3
      );
    };
    const { leaves } = page.outline;
    const isText = (leaf: Block): boolean => leaf.words >= 12 && !this.bodies.isFixed(leaf);
    if (body!.isUsual && page.date && !isParent && !this.firstOf(page)) {
      const texts = body!.blocks.flatMap(leavesOf).filter(isText);
      const isBelowLink = this.linksOf(page).some(({ to, leaf }) =>
        entries.includes(to) && leaves.indexOf(leaf) < leaves.indexOf(texts[0])
      );
      return isBelowLink && texts.every(isCopied);
    }
    const shown = this.linksOf(page).filter((it) => entries.includes(it.to) && !this.isFixed(it));
    const [first, last] = [shown[0], shown.at(-1)].map((link) =>
      leaves.indexOf(link?.leaf ?? leaves[0])
    );
    const count = (some: readonly Block[]): number =>
      some.filter((leaf) => isText(leaf) && !isCopied(leaf)).reduce((sum, it) => sum + it.words, 0);
    // The summaries among its entries may have been written for it alone.
    const among = count(leaves.slice(first, last + 3));
    const beside = count([...leaves.slice(0, first), ...leaves.slice(last + 3)]);
    const hasSummaries = entries.length >= 3 && !body!.isUsual || isParent;
    return hasSummaries ? among < entries.length * 80 && beside < 80 : among + beside < 12;
  }

  private kindOfList(list: PublishedPage): PublishedPage["kind"] {
    if (list.url === "/") return "home";
    const first = this.firstOf(list);
    const isDate = ARCHIVE_URL.test(list.url) || /\/0\d\/?$/.test(list.url);
    if (first && first !== list && first.kind !== "file" && !isDate) {
      list.target = first.url;
      return "later";
    }
    if (TERM_URL.test(list.url)) return "term";
    if (TERMS_URL.test(list.url)) return "terms";
    // A taxonomy by any other name has its lists in one directory, and their posts link back.
    const isLinkedBack = list.entries.length > 0 &&
      list.entries.every((entry) =>
        !entry.url.startsWith(list.url) &&
        this.linksOf(entry).some((link) => link.to === list && !this.isFixed(link))
      );
    return !isDate && isLinkedBack && /^\/[^/]+\/[^/]/.test(list.url) ? "term" : "list";
  }

  /** Gives an article that shows no date the one that stands beside it on a list. */
  private dateEntries(list: PublishedPage): void {
    const entries = new Set(list.entries);
    const links = this.linksOf(list).filter(({ to }) => entries.has(to));
    const shown = new Map<Block, Set<PublishedPage>>();
    for (const { leaf, to } of links) {
      for (let block: Block | undefined = leaf; block; block = block.parent) {
        getOrInsert(shown, block, () => new Set()).add(to);
      }
    }
    for (const { leaf, to } of links.filter((it) => !it.to.date && !this.isFixed(it))) {
      let card = leaf;
      while (card.parent && shown.get(card.parent)!.size === 1) card = card.parent;
      if (shown.get(card)!.size > 1 || !card.parent) continue;
      to.date ??= dateOf(to.outline, to.url, undefined, leavesOf(card));
    }
  }

  /** Posts are the articles that lists or feeds show, and those that lie among them. */
  private findPosts(lists: readonly PublishedPage[]): void {
    const articles = this.site.ofKind("page").filter(({ url }) => !/^\/404\b/.test(url));
    const listed = new Set(lists.flatMap(({ entries }) => entries));
    const inMenu = new Set(
      this.pages.slice(0, 50).concat(lists.slice(0, 5)).flatMap((page) => this.linksOf(page))
        .filter((link) => this.isFixed(link)).map(({ to }) => to),
    );
    const hasDates = [...listed].filter(({ date }) => date).length * 2 >= listed.size;
    const folderOf = ({ url }: PublishedPage): string =>
      directoryOf(url.replace(/\/$/, "")).replace(/\d+/g, "0");
    // Where posts lie in folders, a page at the top is only linked to from the home page.
    const areInFolders = [...listed].filter(folderOf).length > listed.size * 0.8;
    const isElsewhere = new Set(
      lists.flatMap(({ kind, entries }) => kind === "home" ? [] : entries),
    );
    for (const page of articles.filter(({ date }) => date || !hasDates)) {
      if (areInFolders && !folderOf(page) && !isElsewhere.has(page)) continue;
      const isInFeed = this.feedEntries.has(page) && !inMenu.has(page);
      if (listed.has(page) || isInFeed && (listed.size === 0 || folderOf(page))) page.kind = "post";
    }
    const folders = new Set(this.site.ofKind("post").map(folderOf));
    for (const page of articles.filter((it) => it.date && it.body!.isUsual && !inMenu.has(it))) {
      if (folders.has(folderOf(page)) || listed.size === 0) page.kind = "post";
    }
    for (const list of lists) list.entries = list.entries.filter(({ kind }) => kind === "post");
  }

  /** A page that names another with the same title as its true address is a copy of that. */
  private findCopy(page: PublishedPage): void {
    const canonical = metaOf(page.outline, "canonical");
    const original = canonical && this.site.pageAt(this.site.localUrl(canonical, page.url));
    if (!original || original === page || original.title !== page.title) return;
    if (original.kind !== "post" && original.kind !== "page") return;
    page.kind = "redirect";
    page.target = original.url;
  }
}

function keyOf({ leaf, to }: PageLink): string {
  return `${leaf.parent?.parent?.name} ${to.path}`;
}

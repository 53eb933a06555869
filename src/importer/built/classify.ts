// What each published page was: a post, a page, or one of the kinds of list.
import { getOrInsert, memoise, sum } from "../../base/collections.ts";
import { directoryOf } from "../../base/paths.ts";
import { dayInPath } from "../old/dates.ts";
import { dateOf, descriptionOf, statedDate } from "./details.ts";
import { type Block, leavesOf, metaOf } from "./outline.ts";
import { bodyTextsOf, isArticle, type PageKind, type PublishedPage } from "./published.ts";
import type { PageLink, Survey } from "./survey.ts";
import {
  ARCHIVE_URL,
  asLaterPage,
  DATE_URL,
  isListUrl,
  isNotFoundUrl,
  TERM_URL,
  TERMS_URL,
} from "./url_forms.ts";
import { lettersIn, phrasesIn, wordsIn } from "./words.ts";

/** A block with fewer words than this is a label, a date or the like, and no text. */
const SENTENCE = 12;

/** A list's introduction, or its summary of one post, has fewer words than this. */
const PARAGRAPH = 80;

const wordCount = (leaves: readonly Block[]): number => sum(leaves.map(({ words }) => words));

/** The folder of a page's URL, in a form that is the same for all dates. */
function folderOf({ url }: PublishedPage): string {
  return directoryOf(url.replace(/\/$/, "")).replace(/\d+/g, "0");
}

function isNavigation(block: Block | undefined): boolean {
  if (!block || /^(?:main|body)$/.test(block.tag)) return false;
  return /^(?:nav|aside)\b|\.(?:sidebar|pagination|pager|related)/i.test(block.name) ||
    isNavigation(block.parent);
}

/** Tells a site's lists from its articles. */
export class Classifier {
  constructor(private readonly survey: Survey) {}

  /** Gives each page of the survey its kind, and each list its entries. */
  run(): void {
    const { pages, site } = this.survey;
    const rest = pages.filter((page) => !this.isSurelyArticle(page));
    const candidates = new Set(pages).difference(new Set(rest.filter(({ url }) => isListUrl(url))));
    for (const page of pages) page.kind = "page";
    for (const page of rest) page.entries = this.entriesOf(page, candidates);
    const lists = rest.filter((page) => this.isList(page));
    for (const list of lists) list.kind = "list";
    for (const page of rest) {
      page.entries = page.kind === "list" ? page.entries.filter(({ kind }) => kind === "page") : [];
    }
    for (const list of lists) list.kind = this.kindOfList(list);
    for (const list of lists) this.dateEntries(list);
    this.findPosts(lists);
    for (const page of site.ofKind("post", "page")) this.findCopy(page);
    for (const list of lists) list.entries = list.entries.filter(({ kind }) => kind === "post");
  }

  private isSurelyArticle(page: PublishedPage): boolean {
    const { survey } = this;
    if (!page.body!.isUsual || page.url === "/") return false;
    if (!isListUrl(page.url)) {
      return survey.isStatedArticle(page) || dayInPath(page.url) !== undefined;
    }
    return survey.feedEntries.has(page) && statedDate(page.outline) !== undefined;
  }

  /** The articles that a page shows by their titles, or failing that links to. */
  private entriesOf(page: PublishedPage, articles: ReadonlySet<PublishedPage>): PublishedPage[] {
    const { survey } = this;
    const own = survey.linksOf(page)
      .filter((link) => articles.has(link.to) && !isNavigation(link.leaf) && !survey.isFixed(link));
    // A link within a sentence is part of a summary.
    const apart = own.filter(({ leaf }) => leaf.tag !== "p" || leaf.words < 8);
    const texts = new Set(page.outline.leaves.map(({ text }) => lettersIn(text)));
    const isTitled = ({ to, text, leaf }: PageLink): boolean => {
      const title = lettersIn(to.title);
      return texts.has(title) || lettersIn(text).includes(title) ||
        leaf.links.length < 5 && lettersIn(leaf.text).includes(title);
    };
    const links = [apart.filter(isTitled), own.filter(isTitled), apart].find((it) => it.length > 0);
    return [...new Set(links?.map(({ to }) => to))];
  }

  private readonly phrasesOf = memoise((page: PublishedPage) =>
    phrasesIn(wordsIn([descriptionOf(page.outline) ?? "", ...bodyTextsOf(page)].join(" ")))
  );

  /** A page's sentences that neither the template nor its entries have, by where they stand. */
  ownText(page: PublishedPage): Record<"before" | "among" | "after", Block[]> {
    const { entries, outline: { leaves } } = page;
    const shown = new Set(entries);
    const links = this.survey.linksOf(page).filter(({ to, leaf }) =>
      shown.has(to) && !isNavigation(leaf)
    );
    const [first, last] = [links[0], links.at(-1)].map((link) =>
      link ? leaves.indexOf(link.leaf) : leaves.length
    );
    const isOwn = (leaf: Block): boolean => {
      if (leaf.words < SENTENCE || this.survey.bodies.isFixed(leaf) || isNavigation(leaf)) {
        return false;
      }
      const phrases = [...phrasesIn(wordsIn(leaf.text.slice(0, 300)))];
      return !entries.slice(0, 100).some((entry) =>
        phrases.filter((it) => this.phrasesOf(entry).has(it)).length > phrases.length / 3
      );
    };
    // The last entry's date and summary come after its link.
    const own = (start: number, end?: number): Block[] => leaves.slice(start, end).filter(isOwn);
    return { before: own(0, first), among: own(first, last + 3), after: own(last + 3) };
  }

  /** A page is a list if it has little text besides what it quotes from its entries. */
  private isList(page: PublishedPage): boolean {
    const { url, entries, date, body } = page;
    if (url === "/" || isListUrl(url) && entries.length > 0) return true;
    if (isNotFoundUrl(url)) return false;
    const isParent = entries.some((entry) => entry.url.startsWith(url));
    const hasPosts = isParent || entries.length >= 3 || entries.some((entry) => entry.date);
    const hasFeed = this.survey.site.feeds.has(`${url.slice(1)}index.xml`) && !body!.isUsual;
    if (!hasPosts && !isListUrl(url) && !hasFeed) return false;
    const { before, among, after } = this.ownText(page);
    const [beside, within] = [wordCount([...before, ...after]), wordCount(among)];
    if (!hasPosts) {
      return beside < (isListUrl(url) ? PARAGRAPH : SENTENCE) ||
        ARCHIVE_URL.test(url) && !body!.isUsual;
    }
    if (body!.isUsual && date && !isParent && !this.firstOf(page)) {
      // It looks like an article, but so does a list that shows one whole post below its link.
      const { leaves } = page.outline;
      const start = leaves.indexOf(leavesOf(body!.blocks[0] ?? body!.holder)[0]);
      return beside + within === 0 && this.survey.linksOf(page)
        .some(({ to, leaf }) => to === entries[0] && leaves.indexOf(leaf) < start);
    }
    // The summaries among its entries may have been written for it alone.
    const hasSummaries = isParent || entries.length >= 3 && !body!.isUsual;
    if (hasSummaries) return within < entries.length * PARAGRAPH && beside < PARAGRAPH;
    const hasMore = body!.isUsual &&
      body!.blocks.some((it) =>
        leavesOf(it).some(({ tag, hasMedia }) => tag === "pre" || hasMedia)
      );
    return beside + within === 0 && !hasMore;
  }

  /** The first page of the list that a page's URL would make it a later page of. */
  private firstOf({ url }: PublishedPage): PublishedPage | undefined {
    const { site } = this.survey;
    const later = asLaterPage(url);
    const first = later && site.pageAt(later.first);
    if (first?.kind === "redirect") return site.pageAt(first.target);
    return first ?? (later?.isSure ? site.pageAt("/") : undefined);
  }

  private kindOfList(list: PublishedPage): PageKind {
    const { survey } = this;
    const { url, entries } = list;
    if (url === "/") return "home";
    const first = this.firstOf(list);
    const linksTo = (from: readonly PublishedPage[], page: PublishedPage): boolean =>
      from.some((it) => survey.linksOf(it).some(({ to }) => to === page));
    // The tag `html5` is no fifth page of the tag `html`, as its posts show by linking to it.
    const { number = 0, isSure = false } = asLaterPage(url) ?? {};
    const follows = (): boolean =>
      number === 2
        ? linksTo([list, ...entries], first!) || linksTo([first!], list)
        : survey.site.pageAt(url.replace(/\d+(?=\D*$)/, String(number - 1))) !== undefined;
    const isLater = first && first !== list && first.kind !== "file" && first.kind !== "page" &&
      (isSure || entries.length > 0 && !linksTo(entries, list) && follows());
    if (isLater) {
      list.target = first.url;
      return "later";
    }
    if (TERM_URL.test(url)) return "term";
    if (TERMS_URL.test(url)) return "terms";
    if (DATE_URL.test(url) || ARCHIVE_URL.test(url) || !/^\/[^/]+\/[^/]/.test(url)) return "list";
    // A taxonomy by any other name has its lists in one folder, and their posts link back to them.
    const linksBack = (entry: PublishedPage): boolean =>
      !entry.url.startsWith(url) &&
      survey.linksOf(entry).some((link) => link.to === list && !survey.isFixed(link));
    return entries.length > 0 && entries.every(linksBack) ? "term" : "list";
  }

  /** Gives an article that shows no date the one that stands beside it on a list. */
  private dateEntries(list: PublishedPage): void {
    const entries = new Set(list.entries);
    const links = this.survey.linksOf(list).filter(({ to }) => entries.has(to));
    const shown = new Map<Block, Set<PublishedPage>>();
    for (const { leaf, to } of links) {
      for (let block: Block | undefined = leaf; block; block = block.parent) {
        getOrInsert(shown, block, () => new Set()).add(to);
      }
    }
    const undated = links.filter((it) => !it.to.date && !this.survey.isFixed(it));
    for (const { leaf, to, line } of undated) {
      let card = leaf;
      while (card.parent && shown.get(card.parent)!.size === 1) card = card.parent;
      const isAlone = shown.get(card)!.size === 1 && card.parent;
      const near = isAlone ? leavesOf(card) : [{ text: line ?? "", times: [] }];
      to.date ??= dateOf(to.outline, to.url, undefined, near);
    }
  }

  /** Posts are the articles that lists or feeds show, and those that lie among them. */
  private findPosts(lists: readonly PublishedPage[]): void {
    const { survey } = this;
    const articles = survey.site.ofKind("page").filter(({ url }) => !isNotFoundUrl(url));
    const listed = new Set(lists.flatMap(({ entries }) => entries));
    const inMenu = new Set(
      survey.pages.flatMap((page) => survey.linksOf(page).filter((it) => survey.isFixed(it)))
        .map(({ to }) => to),
    );
    const hasDates = [...listed].filter(({ date }) => date).length * 2 >= listed.size;
    // Where posts lie in folders, a page at the top is only linked to from the home page.
    const areInFolders = [...listed].filter(folderOf).length > listed.size * 0.8;
    const isListedElsewhere = new Set(lists.flatMap((it) => it.kind === "home" ? [] : it.entries));
    for (const page of articles.filter(({ date }) => date || !hasDates)) {
      if (areInFolders && !folderOf(page) && (inMenu.has(page) || !isListedElsewhere.has(page))) {
        continue;
      }
      const isInFeed = survey.feedEntries.has(page) && !inMenu.has(page);
      if (listed.has(page) || isInFeed && (listed.size === 0 || folderOf(page))) page.kind = "post";
    }
    const placeOf = (page: PublishedPage): string =>
      `${folderOf(page)} ${page.body!.holder.selector}`;
    const places = new Set(survey.site.ofKind("post").map(placeOf));
    for (const page of articles.filter(({ body }) => body!.isUsual)) {
      const isAmongPosts = places.has(placeOf(page));
      if (listed.has(page) && isAmongPosts && folderOf(page)) page.kind = "post";
      if (page.date && !inMenu.has(page) && (isAmongPosts || listed.size === 0)) page.kind = "post";
    }
  }

  /** Makes a redirect of a page whose canonical link leads to one with the same title and text. */
  private findCopy(page: PublishedPage): void {
    const { site } = this.survey;
    const canonical = page.url === "/404/"
      ? "/404.html"
      : site.localUrl(metaOf(page.outline, "canonical") ?? "", page.url);
    const original = site.pageAt(canonical);
    if (!original || original === page || original.title !== page.title) return;
    if (!isArticle(original)) return;
    const [own, other] = [this.phrasesOf(page), this.phrasesOf(original)];
    if (own.difference(other).size > own.size / 10) return;
    page.kind = "redirect";
    page.target = original.url;
  }
}

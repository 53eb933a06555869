// Compares a site's pages to find which its templates made, and which parts the templates repeat.
import { memoise, tally } from "../../base/collections.ts";
import { dayInPath } from "../old/dates.ts";
import { Bodies } from "./bodies.ts";
import { dateOf, statedDate, Titles } from "./details.ts";
import type { FeedEntry } from "./feeds.ts";
import { type Block, leavesOf, type Link, metaOf } from "./outline.ts";
import type { PublishedPage, PublishedSite } from "./published.ts";
import { isListUrl } from "./url_forms.ts";

/** A link that leads to a page of the site. */
export interface PageLink extends Link {
  readonly to: PublishedPage;
  readonly leaf: Block;
}

/** How many articles are read, with the home page, to learn what the site's templates are. */
const SAMPLES = 8;

const placeOf = ({ leaf }: PageLink): string => `${leaf.parent?.parent?.name} ${leaf.parent?.name}`;
const keyOf = (link: PageLink): string => `${placeOf(link)} ${link.to.path}`;

/** The marks that at least `least` of some pages have. */
function sharedBy(
  pages: readonly PublishedPage[],
  least: number,
  marksOf: (page: PublishedPage) => string[],
): Set<string> {
  const counts = tally(pages.flatMap((page) => [...new Set(marksOf(page))]));
  return new Set(counts.keys().filter((mark) => counts.get(mark)! >= least));
}

/** Finds a site's redirects, and gives each other page its title, date and body. */
export class Survey {
  /** Each page's entry in the feed nearest to the site's root that has it. */
  readonly feedEntries = new Map<PublishedPage, FeedEntry>();
  /** The pages that the site's templates made, as opposed to demos and other plain files. */
  readonly pages: readonly PublishedPage[];
  readonly titles: Titles;
  readonly bodies: Bodies;
  /** How many pages have links in each place, and each link there. */
  private readonly linkCounts: ReadonlyMap<string, number>;
  /** The links that most articles have in the same place. */
  private readonly besideArticles: ReadonlySet<string>;

  constructor(readonly site: PublishedSite) {
    for (const page of site.pages.values()) this.findRedirect(page);
    const rankOf = (path: string): number =>
      path.split("/").length + (path.endsWith(".json") ? 0.5 : 0);
    const feeds = [...site.feeds].sort(([a], [b]) => rankOf(a) - rankOf(b));
    for (const [path, { entries }] of feeds) {
      for (const entry of entries) {
        const page = site.pageAt(site.localUrl(entry.link, `/${path}`));
        if (page && !this.feedEntries.has(page)) this.feedEntries.set(page, entry);
      }
    }
    const all = site.ofKind("file");
    const open = all.filter(({ url }) => !isListUrl(url));
    this.pages = this.withTemplate(all, open.filter((page) => this.isStatedArticle(page)));
    const stated = this.pages.filter((page) =>
      !isListUrl(page.url) && (this.isStatedArticle(page) || dayInPath(page.url))
    );
    const outlines = this.pages.map(({ outline }) => outline);
    const articles = stated.length > 0 ? stated : this.pages.filter(({ url }) => !isListUrl(url));
    this.titles = new Titles(outlines);
    this.bodies = new Bodies(outlines, articles.map(({ outline }) => outline));
    this.linkCounts = tally(this.pages.flatMap((page) => [
      ...new Set(this.linksOf(page).flatMap((link) => [placeOf(link), keyOf(link)])),
    ]));
    const most = Math.max(3, articles.length * 0.7);
    this.besideArticles = sharedBy(articles, most, (page) => this.linksOf(page).map(keyOf));
    for (const page of all) this.describe(page);
  }

  private findRedirect(page: PublishedPage): void {
    const refresh = /^\d\s*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)/i
      .exec(metaOf(page.outline, "refresh") ?? "")?.[1].trim();
    if (!refresh) return;
    const local = this.site.localUrl(refresh, page.url);
    const target = local ?? URL.parse(refresh, this.site.address)?.href;
    if (!target || this.site.pageAt(local) === page) return;
    page.kind = "redirect";
    page.target = this.site.pageAt(local)?.url ?? target;
  }

  /** Whether a page's metadata or a feed says that it is an article. */
  isStatedArticle(page: PublishedPage): boolean {
    return this.feedEntries.has(page) || statedDate(page.outline) !== undefined;
  }

  /** The pages that share their styles or some of their text with the home page or an article. */
  private withTemplate(
    all: readonly PublishedPage[],
    stated: readonly PublishedPage[],
  ): PublishedPage[] {
    const stylesOf = ({ outline, url }: PublishedPage): string[] =>
      (outline.meta.get("stylesheet") ?? []).map((href) => this.site.localUrl(href, url) ?? href);
    const textsOf = ({ outline }: PublishedPage): string[] =>
      outline.leaves.flatMap(({ selector, text }) => text ? `${selector} ${text}` : []);
    const home = all.filter(({ url }) => url === "/");
    // Without any sign of an article, those that the home page links to are the likeliest.
    const linked = home.flatMap((it) => this.linksOf(it).map(({ to }) => to));
    const articles = stated.length > 0 ? stated : linked;
    const pool = articles.length >= 3 || stated.length > 0 ? articles : all;
    const step = Math.ceil(pool.length / SAMPLES);
    const samples = [...new Set([...home, ...pool.filter((_page, at) => at % step === 0)])];
    const least = pool === all && all.length > 2 ? 2 : 1;
    const [styles, texts] = [stylesOf, textsOf].map((marksOf) => sharedBy(samples, least, marksOf));
    const known = new Set([...home, ...articles]);
    return all.filter((page) => {
      const own = stylesOf(page);
      const hasStyles = own.some((style) => styles.has(style) && /^\/(?!\/)/.test(style)) &&
        own.filter((style) => styles.has(style)).length * 2 >= own.length;
      return known.has(page) || hasStyles ||
        new Set(textsOf(page).filter((text) => texts.has(text))).size >= (own.length > 0 ? 2 : 1);
    });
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

  /** Whether a link is one of the template's own, as those of a menu or a sidebar are. */
  isFixed(link: PageLink): boolean {
    const count = this.linkCounts.get(keyOf(link)) ?? 0;
    // On a small site, all lists may well show the same post.
    return this.besideArticles.has(keyOf(link)) ||
      count >= Math.max(link.to.date ? 10 : 3, this.pages.length * 0.4) ||
      count >= 10 && count >= this.linkCounts.get(placeOf(link))! * 0.9;
  }

  /** The leaves of a page that are neither its text nor the same on most pages. */
  around({ outline, body }: PublishedPage): Block[] {
    const inside = new Set(body?.blocks.flatMap(leavesOf));
    return outline.leaves.filter((leaf) => !inside.has(leaf) && !this.bodies.isFixed(leaf));
  }

  private describe(page: PublishedPage): void {
    const entry = this.feedEntries.get(page);
    page.title = this.titles.titleOf(page.outline, entry);
    page.body = this.bodies.placeIn(page.outline, page.title);
    // A date within a link to another post is that post's.
    const near = this.around(page)
      .filter(({ links, words, times }) => links.length === 0 || words > 0 || times.length > 0);
    const opening = page.body.blocks.slice(0, 2).flatMap(leavesOf).slice(0, 3)
      .filter(({ words }) => words < 12);
    page.date = dateOf(page.outline, page.url, entry, [...near, ...opening]);
  }
}

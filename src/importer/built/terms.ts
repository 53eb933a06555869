// The lists of tags and categories, and the terms that they give to posts.
import { commonest, getOrInsert } from "../../base/collections.ts";
import { decodeLeniently } from "../../base/urls.ts";
import { type OldPage, type OldSite, type OldTermList, termsOfPage } from "../old/site.ts";
import type { Survey } from "./survey.ts";
import { TERM_URL, TERMS_URL } from "./url_forms.ts";
import type { PublishedPage } from "./published.ts";
import { lettersIn } from "./words.ts";

/** A term under its key, as in `["tags", "Soup"]`. */
type Term = readonly [key: string, term: string];

/** The key of the front matter for a taxonomy that has this name in URLs. */
function keyFor(name: string): string {
  if (/^(?:tag|label)/i.test(name)) return "tags";
  if (/^[ck]ategor/i.test(name)) return "categories";
  return name.toLowerCase().replace(/^(?:author|topic)$/, "$&s");
}

const termsOf = (page: OldPage): Term[] => termsOfPage(page).map(({ key, name }) => [key, name]);

/** A link's text less the marks and the count that themes put round a tag. */
const bare = (text: string): string => text.replace(/^[#\s]+|\s*\(\d+\)$|,$/g, "");

/** The taxonomies of a published site. */
export class Terms {
  readonly lists: OldTermList[] = [];
  private readonly byPost = new Map<PublishedPage, Term[]>();

  /** `articles` are the posts and pages, by their published pages. */
  constructor(
    private readonly survey: Survey,
    private readonly articles: ReadonlyMap<PublishedPage, OldPage>,
    sources: OldSite | undefined,
  ) {
    const { site } = survey;
    const known = new Map(sources?.termLists?.map((list) => [site.pageAt(list.url), list]));

    for (const page of site.ofKind("term", "terms", "list")) {
      const posts = site.allEntriesOf(page);
      const list = known.get(page) ?? this.listOf(page, posts);
      if (!list) continue;
      page.kind = list.term === undefined ? "terms" : "term";
      this.lists.push({ ...list, url: page.url, feeds: [] });
      for (const post of list.term === undefined ? [] : posts) {
        getOrInsert(this.byPost, post, () => []).push([list.key, list.term!]);
      }
    }
  }

  private listOf(page: PublishedPage, posts: readonly PublishedPage[]): OldTermList | undefined {
    const { url, kind, title = "" } = page;
    if (kind === "terms") return { key: keyFor(TERMS_URL.exec(url)!.groups!.key), url };
    if (kind !== "term") return undefined;
    const parts = url.replace(/\/$|\.html?$/, "").split("/");
    const [slug, key] = [parts.at(-1)!, keyFor(TERM_URL.exec(url)?.groups?.key ?? parts.at(-2)!)];
    const linked = posts.slice(0, 20).flatMap((post) => this.survey.linksOf(post))
      .filter(({ to }) => to === page).map(({ text }) => bare(text)).filter(Boolean);
    const isLikeSlug = (name: string): boolean => lettersIn(name) === lettersIn(slug);
    const shown = commonest(linked.filter(isLikeSlug)) ?? commonest(linked) ??
      [title, bare(title.replace(/^[^:：]*[:：]\s*/, ""))].find(isLikeSlug) ?? slug;
    const typed = posts.flatMap((post) => this.articles.get(post) ?? []).flatMap(termsOf)
      .map(([, term]) => term);
    const term = commonest(typed.filter((it) => it === shown)) ??
      commonest(typed.filter((it) => isLikeSlug(it) || lettersIn(it) === lettersIn(shown)));
    return { key, term: term ?? shown, url };
  }

  /** The tags that a page names, for a site that has no list for each. */
  private statedTags(page: PublishedPage): string[] {
    const { survey } = this;
    const toIndex = survey.linksOf(page).filter(({ to, href }) =>
      to.kind === "terms" && /tag/i.test(to.url) && /[#?]./.test(href)
    );
    const marked = survey.around(page).flatMap(({ links }) => links)
      .filter(({ rel }) => /\btag\b/.test(rel));
    return [
      [...toIndex, ...marked].map(({ text }) => bare(decodeLeniently(text))),
      page.outline.meta.get("article:tag") ?? [],
      survey.feedEntries.get(page)?.tags ?? [],
    ].find((tags) => tags.length > 0)?.filter(Boolean) ?? [];
  }

  /** A post with the terms of every list that showed it. */
  tagged(article: OldPage, page: PublishedPage): OldPage {
    const links = this.survey.linksOf(page).map(({ text }) => lettersIn(text));
    const listed = (this.byPost.get(page) ?? [])
      .toSorted(([, a], [, b]) =>
        links.lastIndexOf(lettersIn(a)) - links.lastIndexOf(lettersIn(b))
      );
    const isListed = (key: string, term: string): boolean =>
      listed.some((it) => it[0] === key && lettersIn(it[1]) === lettersIn(term));
    const hasTagLists = this.lists.some(({ key, term }) => key === "tags" && term !== undefined);
    const stated = hasTagLists || article.tags.length > 0 || article.kind !== "post"
      ? []
      : this.statedTags(page).map((tag): Term => ["tags", tag]);
    // A reader that does not know the generator takes categories for tags.
    const own = [...termsOf(article), ...stated].filter(([key, term]) =>
      isListed(key, term) || key !== "tags" || !listed.some(([other]) => isListed(other, term))
    );
    const isNew = ([key, term]: Term): boolean =>
      !own.some((it) => it[0] === key && lettersIn(it[1]) === lettersIn(term));
    const byKey = Map.groupBy([...own, ...listed.filter(isNew)], ([key]) => key);
    const { tags = [], ...taxonomies } = Object.fromEntries(
      byKey.entries().map(([key, terms]) => [key, [...new Set(terms.map(([, term]) => term))]]),
    );
    return { ...article, tags, taxonomies };
  }
}

// Jekyll makes no lists by itself. These are those of its plugins, its themes and its authors.
import { directoryOf, nameOf } from "../../../base/paths.ts";
import { type Data, listAt, mapAt, merged, switchAt, textAt } from "../../old/data.ts";
import {
  fileOfUrl,
  type OldLaterPage,
  type OldList,
  type OldPage,
  type OldTermList,
  rootedUrl,
  wasPublic,
} from "../../old/site.ts";
import { asTermPage, laterPagesOf, postsByDate, type Term, termsOf } from "../common.ts";
import type { JekyllConfig } from "./config.ts";
import { ownTextOf, type SortedFiles } from "./files.ts";
import { expand, slugify } from "./urls.ts";

/** The keys that Jekyll groups posts by, each with its singular. */
const KEYS = [["tags", "tag"], ["categories", "category"]] as const;

/** Matches the layouts with which themes list all posts, or offer a search. */
const LISTING_LAYOUT = /^(?:archives?|posts|blog|search|year-archive)$/;

/** The lists of a site, and its pages less those that were only lists. */
export class Lists {
  readonly pages: OldPage[] = [];
  readonly lists: OldList[] = [];
  readonly termLists: OldTermList[] = [];
  readonly laterPages: OldLaterPage[] = [];
  /** Absent where no list has later pages. */
  perPage?: number;
  private readonly posts: readonly OldPage[];
  private readonly terms: Readonly<Record<"tags" | "categories", readonly Term[]>>;
  /** The settings of jekyll-paginate-v2, if it is on. */
  private readonly pagination?: Data;

  constructor(private readonly config: JekyllConfig, { pages, listPages }: SortedFiles) {
    this.posts = pages.filter((page) => page.section === "blog" && page.state === "published");
    const [tags, categories] = KEYS.map(([key]) => termsOf(this.posts, key, slugify));
    this.terms = { tags, categories };
    const pagination = mapAt(config.data, "pagination");
    if (switchAt(pagination, "enabled")) this.pagination = pagination;
    this.addArchives();
    this.addPluginTerms();
    this.addNumberedPages([...pages, ...listPages]);
    for (const page of pages) {
      if (!wasPublic(page) || page.section === "blog") this.pages.push(page);
      else this.addPage(page, pages, false);
    }
    for (const page of listPages) this.addPage(page, pages, true);
  }

  /** Takes a page as the list that it is, if it is one. `listsPosts` says that it surely is. */
  private addPage(page: OldPage, all: readonly OldPage[], listsPosts: boolean): void {
    const { url, data } = page;
    const hasWords = !listsPosts && ownTextOf(page) !== "";
    const { key, term } = this.subjectOf(page) ?? {};
    if (switchAt(data, "pagination.enabled")) {
      const section = textAt(data, "pagination.collection")?.replace(/^posts$/, "blog") ?? "blog";
      const listed = term?.pages ?? all.filter((it) => it.section === section && wasPublic(it));
      this.paginate(url, listed.length, mapAt(data, "pagination"));
    }
    const isFilled = !hasWords && page.kind === "page" && url !== "/" &&
      LISTING_LAYOUT.test(textAt(data, "layout") ?? "");
    if (key && (!hasWords || term?.pages.length)) {
      this.termLists.push({ key, term: term?.term, url });
      if (hasWords) this.pages.push(...asTermPage(page));
    } else if (listsPosts || isFilled) this.lists.push({ url, section: "" });
    else this.pages.push(page);
  }

  /** The term whose posts a page lists, or only the key if it lists all that key's terms. */
  private subjectOf({ data, url }: OldPage): { key: string; term?: Term } | undefined {
    const path = fileOfUrl(url).replace(/(?:\/index)?\.html?$/, "");
    const layout = textAt(data, "layout") ?? "";
    for (const [key, one] of KEYS) {
      const mention = new RegExp(`(?:^|[-_/])(?:${key}|${one})(?:$|[-_/]|page|index)`, "i");
      const filter = textAt(data, `pagination.${one}`)?.replace(/^posts$/, "");
      const named = textAt(data, one, `${one}-name`, `${one}_name`, "taxonomy");
      if (filter || mention.test(directoryOf(path)) || named && mention.test(layout)) {
        const titles = [textAt(data, "slug"), textAt(data, "name", "title")];
        const names = [filter, named, ...titles, nameOf(path)].flatMap((name) => name || []);
        const used = names.map((name) => this.terms[key].find((it) => it.slug === slugify(name)));
        return { key, term: used.find(Boolean) ?? { term: names[0], slug: "", pages: [] } };
      }
      if (layout === key || nameOf(path) === key || nameOf(path) === one) return { key };
    }
    return undefined;
  }

  /** The plugin jekyll-archives. */
  private addArchives(): void {
    const settings = mapAt(this.config.data, "jekyll-archives");
    // Its second version has settings for each collection.
    const own = merged(settings, mapAt(settings, "posts"));
    const enabled = listAt(own, "enabled");
    const isOn = (name: string): boolean =>
      enabled.some((it) => [name, "all", "true"].includes(it));
    for (const [key, one] of KEYS.filter(([key]) => isOn(key))) {
      const template = textAt(own, `permalinks.${one}`, `permalinks.${key}`) ?? `/${one}/:name/`;
      for (const { term, slug } of this.terms[key]) {
        this.termLists.push({ key, term, url: expand(template, { name: slug, type: one }) });
      }
    }
    const periods = { year: "/:year/", month: "/:year/:month/", day: "/:year/:month/:day/" };
    for (const [period, usual] of Object.entries(periods).filter(([period]) => isOn(period))) {
      const template = expand(textAt(own, `permalinks.${period}`) ?? usual, { type: period });
      const zone = textAt(this.config.data, "timezone") ?? "UTC";
      for (const url of postsByDate(this.posts, template, zone).keys()) {
        this.lists.push({ url, section: "" });
      }
    }
  }

  /** The lists of jekyll-paginate-v2's `autopages`, of jekyll-tagging, and of Octopress. */
  private addPluginTerms(): void {
    const { data } = this.config;
    for (const [key, one] of this.pagination && switchAt(data, "autopages.enabled") ? KEYS : []) {
      const own = mapAt(data, `autopages.${key}`);
      if (switchAt(own, "enabled") === false) continue;
      const isPlain = (textAt(own, "slugify.mode") ?? "none") === "none";
      const slugOf = (term: string): string => isPlain ? term.toLowerCase() : slugify(term);
      const template = textAt(own, "permalink") ?? `/${one}/:${one.slice(0, 3)}`;
      for (const { term, slug, pages } of termsOf(this.posts, key, slugOf)) {
        const url = rootedUrl(`${expand(template, { tag: slug, cat: slug })}/`);
        this.termLists.push({ key, term, url });
        this.paginate(url, pages.length, {});
      }
    }
    const tagDirectory = textAt(data, "tag_page_dir");
    const ending = textAt(data, "tag_permalink_style", "permalink") === "pretty" ? "/" : ".html";
    for (const { term, slug } of tagDirectory ? this.terms.tags : []) {
      this.termLists.push({
        key: "tags",
        term,
        url: rootedUrl(`${tagDirectory}/${slug}${ending}`),
      });
    }
    const directory = textAt(data, "category_dir");
    for (const { term, slug } of directory ? this.terms.categories : []) {
      const url = rootedUrl(`${directory}/${slug}/`);
      this.termLists.push({ key: "categories", term, url, feeds: [`${url}atom.xml`] });
    }
  }

  /** jekyll-paginate continues only the `index.html` nearest above its `paginate_path`. */
  private addNumberedPages(pages: readonly OldPage[]): void {
    const { data, source } = this.config;
    const perPage = Number(textAt(data, "paginate"));
    const path = rootedUrl(textAt(data, "paginate_path") ?? "page:num");
    const [first] = pages.map(({ document, url }) => ({
      url,
      file: rootedUrl(document.source.slice(source.length)),
    })).filter(({ file }) => nameOf(file) === "index.html" && path.startsWith(file.slice(0, -10)))
      .sort((a, b) => b.file.length - a.file.length);
    if (!first || !(perPage > 0)) return;
    const pattern = rootedUrl(`${path.replace(":num", ":n")}/`);
    this.laterPages.push(...laterPagesOf(first.url, this.posts.length, { perPage, pattern }));
    this.perPage = perPage;
  }

  /** With jekyll-paginate-v2 any page may have later ones, by its `own` settings. */
  private paginate(url: string, count: number, own: Data): void {
    if (!this.pagination) return;
    const settings = merged(this.pagination, own);
    const perPage = Number(textAt(settings, "per_page") ?? 10);
    const pattern = (textAt(settings, "permalink") ?? "page:num/").replace(":num", ":n")
      .replace(/^\//, "").replace(/(?<!\/|\.html)$/, ".html");
    const limit = Number(textAt(settings, "limit")) * perPage || count;
    this.laterPages.push(...laterPagesOf(url, Math.min(count, limit), { perPage, pattern }));
    if (perPage > 0) this.perPage ??= perPage;
  }
}

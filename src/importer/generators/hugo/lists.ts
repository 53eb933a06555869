// The lists that Hugo makes in one language: of the site, its sections, taxonomies and terms.
import { directoryOf, joinPath } from "../../../base/paths.ts";
import { type Data, listAt, mapAt, switchAt, textAt } from "../../old/data.ts";
import {
  type OldFeed,
  type OldLaterPage,
  type OldList,
  type OldPage,
  type OldRedirect,
  type OldTermList,
  rootedUrl,
  wasPublic,
} from "../../old/site.ts";
import { asTermPage, laterPagesOf, splitSection, termsOf } from "../common.ts";
import type { Language } from "./config.ts";
import { taxonomiesOf } from "./content.ts";
import type { Layouts, ListKind } from "./layouts.ts";
import { isHeadless } from "./state.ts";
import { isUgly, urlsOf } from "./urls.ts";

/** The sections that the config puts on the front page. */
export function mainSectionsOf(config: Data): string[] {
  return [...listAt(config, "mainSections"), ...listAt(config, "params.mainSections")];
}

/** A page's path below `content/`, less its extension and language. */
const stemOf = (page: OldPage): string => joinPath(page.section, page.name);

/** The form in which Hugo takes two paths, or two spellings of a term, for the same. */
const keyOf = (path: string): string => path.toLowerCase().replaceAll(" ", "-");

/** The lists of one language, and its pages less those that were only lists. */
export class Lists {
  readonly pages: OldPage[];
  readonly lists: OldList[] = [];
  readonly feeds: OldFeed[] = [];
  readonly termLists: OldTermList[] = [];
  readonly laterPages: OldLaterPage[] = [];
  readonly redirects: OldRedirect[] = [];
  /** Absent where no list has later pages. */
  perPage?: number;
  private readonly config: Data;
  /** The `_index.md` of each directory, by the key of its path. */
  private readonly indexes: Map<string, OldPage>;

  /** `code` is absent for the site's first language. */
  constructor(
    all: readonly OldPage[],
    private readonly language: Language,
    private readonly code: string | undefined,
    private readonly layouts: Layouts,
  ) {
    this.config = language.config;
    const indexes = all.filter((page) => page.kind === "list");
    this.indexes = new Map(indexes.map((page) => [keyOf(directoryOf(stemOf(page))), page]));
    const taxonomies = taxonomiesOf(this.config);
    const isOfTerms = (page: OldPage): boolean => taxonomies.includes(keyOf(page.section));
    const own = all.filter((page) => page.kind !== "list" || !isOfTerms(page));
    this.addSections(own.filter(wasPublic));
    for (const key of taxonomies) this.addTaxonomy(key, own);
    this.pages = [
      ...own.map((page) => this.withTermTitles(page)),
      ...indexes.filter((page) => isOfTerms(page) && page.name !== "_index").flatMap(asTermPage),
    ];
  }

  /** Before 0.73, `taxonomyTerm` meant a taxonomy's own list, and `taxonomy` that of a term. */
  private nameOfKind(kind: ListKind, names: readonly string[]): string {
    if (!names.includes("taxonomyterm")) return kind;
    return kind === "taxonomy" ? "taxonomyterm" : kind === "term" ? "taxonomy" : kind;
  }

  private isOff(kind: ListKind | "rss"): boolean {
    const names = listAt(this.config, "disableKinds").map((name) => name.toLowerCase());
    return names.includes(kind) || kind !== "rss" && names.includes(this.nameOfKind(kind, names));
  }

  /** Each list has a feed, unless `outputs` or `disableKinds` says not. */
  private feedsOf(kind: ListKind, url: string, data?: Data): string[] {
    const { config } = this;
    const kinds = Object.keys(mapAt(config, "outputs")).map((name) => name.toLowerCase());
    const formats =
      [listAt(data, "outputs"), listAt(config, `outputs.${this.nameOfKind(kind, kinds)}`)]
        .find((names) => names.length > 0) ?? ["rss"];
    return formats.flatMap((format) => {
      const type = textAt(config, `outputFormats.${format}.mediaType`) ?? format;
      if (!/rss|atom|feed/i.test(format + type) || /^rss$/i.test(format) && this.isOff("rss")) {
        return [];
      }
      const name = textAt(config, `outputFormats.${format}.baseName`) ?? "index";
      const [suffix = /json/i.test(type) ? "json" : "xml"] = listAt(
        mapAt(config, "mediaTypes")[type],
        "suffixes",
      );
      const path = textAt(config, `outputFormats.${format}.path`) ?? "";
      const file = textAt(config, "rssURI") ?? `${name}.${suffix}`;
      const { prefix } = this.language;
      const below = url.replace(/\.html$/, "").slice(
        url.startsWith(`${prefix}/`) ? prefix.length : 0,
      );
      return rootedUrl(`${prefix}/${path}/${below}/${file}`);
    });
  }

  private addLaterPages(kind: ListKind, name: string, url: string, count: number): void {
    const { config } = this;
    if (!this.layouts.paginates(kind, name)) return;
    const given = Number(textAt(config, "pagination.pagerSize", "paginate") ?? 10);
    // New versions ignore the key `paginate`, and show 10.
    const isHeeded = textAt(config, "pagination.pagerSize") || (this.language.version ?? 128) < 128;
    const perPage = isHeeded ? given : Math.min(given, 10);
    const folder = textAt(config, "pagination.path", "paginatePath") ?? "page";
    const pattern = `${folder}/:n${isUgly(config, name) ? ".html" : "/"}`;
    const from = switchAt(config, "pagination.disableAliases") ? 2 : 1;
    const isAssumed = this.layouts.missing.length > 0;
    const pages = laterPagesOf(url, count, { perPage, pattern, from });
    this.laterPages.push(...pages.map((page) => ({ ...page, isAssumed })));
    if (kind !== "taxonomy" && given > 0) this.perPage = given;
  }

  private addSections(pages: readonly OldPage[]): void {
    const { config, code: language } = this;
    const regular = pages.filter((page) => page.kind !== "list" && page.state === "published");
    const main = regular.filter((page) => mainSectionsOf(config).includes(page.section));
    const home = `${this.language.prefix}/`;
    const feeds = this.feedsOf("home", home, this.indexes.get("")?.data);
    this.feeds.push(...feeds.map((url) => ({ url, section: "", language })));
    this.addLaterPages("home", "", home, main.length || regular.length);

    // A folder at the top is a section, and a deeper one if it has an `_index.md`.
    const directories = new Set(pages.flatMap((page) => {
      const stem = stemOf(page);
      const top = splitSection(stem).section;
      return [top, page.kind === "list" ? directoryOf(stem) : ""].filter(Boolean);
    }));
    const withPosts = new Set(pages.filter((it) => it.kind === "post").map((it) => it.section));
    for (const directory of this.isOff("section") ? [] : directories) {
      const index = this.indexes.get(keyOf(directory));
      if (index && !wasPublic(index) || taxonomiesOf(config).includes(keyOf(directory))) continue;
      const [top] = directory.split("/");
      const parts = { kind: "section", folders: [], name: top, sections: [top], data: {} } as const;
      const [url, ...older] = index ? [index.url] : urlsOf(parts, this.language);
      this.redirects.push(...older.map((other) => ({ url: other, to: url })));
      const section = withPosts.has(top) ? top : "";
      if (section === directory) this.lists.push({ url, section, language });
      else if (!index) this.redirects.push({ url, to: home });
      const feeds = this.feedsOf("section", url, index?.data);
      this.feeds.push(...feeds.map((url) => ({ url, section, language })));
      const count = regular.filter((page) => stemOf(page).startsWith(`${directory}/`)).length;
      this.addLaterPages("section", top, url, count);
    }
  }

  private addTaxonomy(key: string, pages: readonly OldPage[]): void {
    // Even a page that is on no list gives its terms a list.
    const shown = pages.filter(wasPublic).map((page) => ({ ...page, state: "published" as const }));
    const terms = termsOf(shown, key, keyOf);
    // A site that uses no categories has an empty list of them all the same.
    if (!this.isOff("taxonomy")) this.addTermList(key, undefined, terms.length);
    if (this.isOff("term") || isHeadless(mapAt(this.indexes.get(key)?.data, "cascade"))) return;
    for (const { term, pages } of terms) this.addTermList(key, term, pages.length);
    // A term that no post has is still a page. With no words of its own, it was an empty list.
    const used = new Set(terms.map(({ slug }) => `${key}/${slug}`));
    for (const [path, index] of this.indexes) {
      if (!path.startsWith(`${key}/`) || used.has(path) || asTermPage(index).length > 0) continue;
      this.addTermList(key, path.slice(key.length + 1), 0);
    }
  }

  private addTermList(key: string, term: string | undefined, count: number): void {
    const index = this.indexes.get(keyOf(joinPath(key, term ?? "")));
    if (index && !wasPublic(index)) return;
    const kind = term === undefined ? "taxonomy" : "term";
    const folders = term === undefined ? [] : [key];
    const [url, ...others] = index
      ? [index.url, ...index.aliases]
      : urlsOf({ kind, folders, name: term ?? key, sections: [key], data: {} }, this.language);
    const feeds = this.feedsOf(kind, url, index?.data);
    const title = term && this.titleOf(key, term);
    this.termLists.push({ key, term: title, url, language: this.code, feeds });
    this.redirects.push(...others.map((other) => ({ url: other, to: url })));
    this.addLaterPages(kind, key, url, count);
  }

  /** Readers saw a term by the title in its `_index.md`, such as "C#" for `csharp`. */
  private titleOf(key: string, term: string): string {
    const index = this.indexes.get(keyOf(`${key}/${term}`));
    return index && !switchAt(index.data, "draft") && index.title || term;
  }

  private withTermTitles(page: OldPage): OldPage {
    const titles = (key: string, terms: readonly string[]): string[] =>
      terms.map((term) => this.titleOf(key, term));
    const taxonomies = Object.entries(page.taxonomies ?? {})
      .map(([key, terms]) => [key, titles(key, terms)]);
    return { ...page, tags: titles("tags", page.tags), taxonomies: Object.fromEntries(taxonomies) };
  }
}

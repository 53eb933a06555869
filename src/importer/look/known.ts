// What tino will know of the posts and their tags, which is what a template can show.
import { getOrInsert } from "../../base/collections.ts";
import { UNSETTLED } from "../../base/disk.ts";
import { caseFold } from "../../base/paths.ts";
import { orderOf } from "../../loader/dates.ts";
import { type Document, readDocument } from "../../loader/document.ts";
import type { PublishedSite } from "../built/published.ts";
import { type OldPage, type OldSite, termsOfPage, wasPublic } from "../old/site.ts";
import { listPageUrls } from "../project/list_pages.ts";
import type { Project } from "../project/project.ts";
import { lettersOf } from "./nodes.ts";

/** A post or a page of the new project. */
export interface Post {
  readonly page: OldPage;
  /** Its file in the project, and that file's text. */
  readonly path: string;
  readonly text: string;
  /** The part of the text that follows the front matter. */
  readonly body: string;
  readonly document: Document;
  /** The keys that its front matter is to get. */
  readonly keys: Map<string, string>;
  readonly terms: Term[];
  /** The last words of its excerpt, where lists showed one of several paragraphs. */
  excerptEnd?: string;
}

/** A tag, a category or the like, which had a list. */
export interface Term {
  readonly key: string;
  readonly name: string;
  /** Empty for an entry of a list in front matter that had no page. */
  readonly url: string;
  readonly posts: Post[];
}

const letters = new WeakMap<Post, string>();

/** The letters of a post's body, less its addresses and tags. Excerpts are looked for there. */
export function bodyLettersOf(post: Post): string {
  const markup = /\]\([^)\n]*\)|<[^<>]*>|&#?\w+;/g;
  return getOrInsert(letters, post, ({ body }) => lettersOf(body.replace(markup, "")));
}

/** The posts, pages and terms of the site's first language. */
export class Known {
  /** Newest first. */
  readonly posts: readonly Post[];
  readonly pages: readonly Post[];
  readonly postsAndPages: readonly Post[];
  readonly terms: readonly Term[];
  private readonly byUrl: ReadonlyMap<string, Post>;
  private readonly termsByUrl: ReadonlyMap<string, Term>;
  private readonly urlsByFile = new Map<string | undefined, string>();
  private readonly sections: ReadonlyMap<string, readonly Post[]>;

  private constructor(
    readonly site: OldSite,
    readonly project: Project,
    private readonly published: PublishedSite,
    all: readonly Post[],
  ) {
    const time = ({ document: { date } }: Post): number => date ? orderOf(date) : 0;
    this.posts = all.filter(({ page }) => page.kind === "post" && page.state === "published")
      .sort((a, b) => time(b) - time(a));
    this.pages = all.filter(({ page }) => page.kind === "page");
    this.postsAndPages = [...this.posts, ...this.pages];
    this.byUrl = new Map(this.posts.map((post) => [post.page.url, post]));
    this.sections = Map.groupBy(this.posts, ({ page }) => page.section);
    this.terms = this.readTerms();
    this.termsByUrl = new Map(this.terms.map((term) => [term.url, term]));

    const laterPages = site.laterPages ?? [];
    const places = [...all.map(({ page }) => page), ...this.terms, ...site.lists ?? []];
    for (const { url } of [...laterPages, ...places, { url: "/" }]) {
      this.urlsByFile.set(published.fileAt(url), url);
    }
    for (const { url, first, number } of laterPages) {
      if (number === 1) this.urlsByFile.set(published.fileAt(url), first);
    }
    this.urlsByFile.delete(undefined);
  }

  /** Reads the project's posts as tino will. */
  static async read(site: OldSite, project: Project, published: PublishedSite): Promise<Known> {
    const all: Post[] = [];
    for (const { page, path } of project.layout.placed) {
      if (!wasPublic(page) || page.kind === "list" || page.language) continue;
      const file = project.files.get(path);
      const text = typeof file === "string"
        ? file.replaceAll("\r\n", "\n")
        : page.document.head + page.document.body;
      const facts = { stamp: UNSETTLED, hash: "" };
      const document = await readDocument({ path, text, warnings: [] }, facts);
      const body = text.slice(document.cache.bodyStart);
      all.push({ page, path, text, body, document, keys: new Map(), terms: [] });
    }
    return new Known(site, project, published, all);
  }

  private readTerms(): Term[] {
    const terms = new Map<string, Term>();
    for (const { key, term, url, language } of this.site.termLists ?? []) {
      if (!term || language) continue;
      terms.set(`${key}/${caseFold(term)}`, { key, name: term, url, posts: [] });
    }
    for (const post of this.posts) {
      const own = termsOfPage(post.page)
        .flatMap(({ key, name }) => terms.get(`${key}/${caseFold(name)}`) ?? []);
      for (const term of new Set(own)) {
        term.posts.push(post);
        post.terms.push(term);
      }
    }
    return [...terms.values()].filter(({ posts }) => posts.length > 0);
  }

  /** The one URL of a page that links may spell in several ways. */
  canonical(url: string): string {
    return this.urlsByFile.get(this.published.fileAt(url)) ?? url;
  }

  postAt(url: string): Post | undefined {
    return this.byUrl.get(url);
  }

  termAt(url: string): Term | undefined {
    return this.termsByUrl.get(url);
  }

  /** The posts of a section, newest first. */
  postsOf(section: string): readonly Post[] {
    return this.sections.get(section) ?? [];
  }

  /** The URLs of a list's pages, in their order. */
  pagesOf(first: string): string[] {
    const later = (this.site.laterPages ?? []).filter((it) => it.first === first && it.number > 1);
    return [first, ...later.sort((a, b) => a.number - b.number).map(({ url }) => url)];
  }

  /** The tags from `<html>` down to the text of a post's old page, if it had a page. */
  textPathOf({ page }: Post): string | undefined {
    let path: string | undefined;
    for (let it = this.published.pageAt(page.url)?.body?.holder; it; it = it.parent) {
      path = `${it.tag} ${path ?? ""}`;
    }
    return path;
  }

  get archiveUrl(): string {
    return listPageUrls(this.site, this.project.layout).get("archive")!;
  }

  /** Where the old site's root redirected to, if it did. */
  get frontPageTarget(): string | undefined {
    const { kind, target } = this.published.pageAt("/") ?? {};
    return kind === "redirect" && target ? this.canonical(target) : undefined;
  }

  /** The language in which the new site shows dates. */
  get language(): string {
    return this.site.values[0].language ?? "en";
  }
}

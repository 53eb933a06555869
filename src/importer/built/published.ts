// The old site's pages and files, as they were served.
import type { Element, ElementContent, Root } from "hast";
import { once } from "../../base/collections.ts";
import type { OnProgress } from "../../base/diagnostics.ts";
import { HTML } from "../../base/paths.ts";
import { belowBase, decodeLeniently, encodePath, hostOf } from "../../base/urls.ts";
import { parseHtml } from "../html/tree.ts";
import { fileOfUrl } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";
import { decoded, isWebUrl } from "../urls.ts";
import { locate } from "./address.ts";
import type { BodyPlace } from "./bodies.ts";
import { type Feed, readFeed, readSitemap } from "./feeds.ts";
import { leavesOf, metaOf, nodeOf, type Outline, outlineOf } from "./outline.ts";

/** Matches the parts of tino's own search index. Nothing links to them, and any edit renames them. */
export const SEARCH_PART = /^search\/(?:terms|text)\/.*\.json$/;

/**
 * What a page was. `term` is the list of one tag or the like, `terms` names all of them, `later` is
 * a later page of any list, and a `file` was not made by the site's templates.
 */
export type PageKind =
  | "post"
  | "page"
  | "home"
  | "list"
  | "term"
  | "terms"
  | "later"
  | "redirect"
  | "file";

/** An HTML file of the site. `Survey` and `Classifier` fill in the fields that can change. */
export interface PublishedPage {
  readonly path: string;
  /** Decoded, and from the site's base. */
  readonly url: string;
  readonly outline: Outline;
  kind: PageKind;
  title?: string;
  date?: string;
  hasSource?: boolean;
  body?: BodyPlace;
  /** For a list, the articles that it shows. */
  entries: readonly PublishedPage[];
  /** Where a redirect leads, or the first page of a later page's list. */
  target?: string;
}

/** A page, parsed. The `nodes` are those children of the `element` that are its text. */
export interface ParsedPage {
  readonly root: Root;
  readonly body?: { readonly element: Element; readonly nodes: ElementContent[] };
}

const FEED_OR_SITEMAP = /\.(?:xml|rss|atom)$|(?:^|\/)(?:feed|rss|atom|(?:feed|index)\.json)$/i;

/** Whether a page is a post or a page of text, as opposed to a list, a redirect or a file. */
export function isArticle({ kind }: PublishedPage): boolean {
  return kind === "post" || kind === "page";
}

/** The texts of the paragraphs and other leaves of a page's body. */
export function bodyTextsOf({ body }: PublishedPage): string[] {
  return body!.blocks.flatMap(leavesOf).map(({ text }) => text);
}

/** A page's URL, in the form that it gives for itself: `/a.html` may have been served as `/a`. */
function urlOf(path: string, outline: Outline): string {
  const url = `/${path}`.replace(/(?<=\/)index\.html?$/, "");
  const bare = url.replace(/\.html$/, "");
  return decodeLeniently(metaOf(outline, "canonical") ?? "").endsWith(bare) ? bare : url;
}

/** A published site. Its tree starts at the site's base. */
export class PublishedSite {
  /** By their paths. */
  readonly pages = new Map<string, PublishedPage>();
  readonly feeds = new Map<string, Feed>();
  /** With a slash at its end. Its host is an example if the site names none. */
  readonly address: URL;
  /** The same as text, and only the base path if the site names no host. */
  readonly statedAddress: string;
  /** The later pages of each list, by its URL. Call it only once the pages have their kinds. */
  readonly laterPages = once(() => Map.groupBy(this.ofKind("later"), ({ target }) => target));
  private readonly hosts: ReadonlySet<string>;

  /** `known` are addresses that the site has by other accounts, such as that of its config. */
  constructor(
    readonly tree: Tree,
    known: readonly (string | undefined)[] = [],
    onProgress?: OnProgress,
  ) {
    const paths = tree.below("").filter((path) => !/(?:^|\/)\./.test(path));
    const listed: string[][] = [];
    for (const path of paths.filter((it) => FEED_OR_SITEMAP.test(it))) {
      const text = this.textOf(path);
      const feed = readFeed(text);
      if (feed) this.feeds.set(path, feed);
      listed.push(feed?.entries.map(({ link }) => link) ?? readSitemap(text));
    }
    const outlines = new Map<string, Outline>();
    const documents = paths.filter((path) => HTML.test(path));
    for (const [done, path] of documents.entries()) {
      onProgress?.("Reading the old pages", done, documents.length);
      const text = this.textOf(path);
      // A copy of a hosted blog has the feed of `/feed/` in `feed/index.html`.
      const feed = /^\s*<(?:\?xml|rss|feed)/.test(text) ? readFeed(text) : undefined;
      if (feed) this.feeds.set(path, feed);
      else outlines.set(path, outlineOf(parseHtml(text)));
    }
    for (const [path, outline] of outlines) {
      this.pages.set(path, { path, url: urlOf(path, outline), outline, kind: "file", entries: [] });
    }
    const { address, hosts } = locate(tree, outlines, listed.flat(), known);
    this.statedAddress = address;
    this.address = new URL(address, "https://example.com/");
    this.hosts = hosts;
  }

  /** A file's text, as a browser would show it. Some generators write stray NUL bytes. */
  textOf(path: string): string {
    return this.tree.text(path) ||
      new TextDecoder().decode(this.tree.bytes(path)).replaceAll("\0", "");
  }

  /** The path of the file that was served for a decoded URL from the site's base. */
  fileAt(url: string): string | undefined {
    const paths = [url.slice(1), fileOfUrl(url), fileOfUrl(`${url}/`), `${url.slice(1)}index.htm`];
    return this.tree.first(...paths, ...paths.map((path) => path.normalize("NFD")));
  }

  /** The page that was served for a URL. */
  pageAt(url: string | undefined): PublishedPage | undefined {
    return url === undefined ? undefined : this.pages.get(this.fileAt(url) ?? "");
  }

  /** What the page at a URL was. */
  kindOf(url: string): PageKind | undefined {
    return this.pageAt(url)?.kind;
  }

  /** The pages of some kinds. */
  ofKind(...kinds: PageKind[]): PublishedPage[] {
    return this.pages.values().filter(({ kind }) => kinds.includes(kind)).toArray();
  }

  /** The articles on a list and on its later pages. */
  allEntriesOf(list: PublishedPage): PublishedPage[] {
    return [list, ...this.laterPages().get(list.url) ?? []].flatMap(({ entries }) => entries);
  }

  /** The URL that a link on the page `from` leads to, or nothing if that is outside the site. */
  localUrl(href: string, from: string): string | undefined {
    const here = `https://here.invalid${this.address.pathname}${encodePath(from.slice(1))}`;
    const url = URL.parse(href, here);
    if (!isWebUrl(url)) return undefined;
    const isOwn = url.host === "here.invalid" || this.hosts.has(hostOf(url));
    const path = url.pathname.replace(/\/{2,}/g, "/");
    const base = this.address.pathname;
    const below = isOwn ? belowBase(`${path}/` === base ? base : path, base) : undefined;
    return below === undefined ? undefined : decoded(`/${below}`);
  }

  /** Parses the page at a URL afresh, so the caller may change it. */
  read(url: string): ParsedPage | undefined {
    const page = this.pageAt(url);
    if (!page) return undefined;
    const root = parseHtml(this.textOf(page.path));
    const element = page.body && nodeOf(page.body.holder, root);
    if (element?.type !== "element") return { root };
    const { holder, blocks } = page.body!;
    if (holder.children.length === 0) {
      return { root, body: { element, nodes: [...element.children] } };
    }
    // The outline leaves out scripts and styles, which belong to the text beside them.
    const before = holder.children[holder.children.indexOf(blocks[0]) - 1];
    const after = holder.children[holder.children.indexOf(blocks.at(-1)!) + 1];
    const nodes = element.children.slice(before ? before.index + 1 : 0, after?.index);
    return { root, body: { element, nodes: blocks.length > 0 ? nodes : [] } };
  }
}

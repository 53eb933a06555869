// An old site as each generator's reader describes it. Nothing here knows how tino lays it out.
import type { MarkdownExtra } from "../../base/settings.ts";
import type { Data } from "./data.ts";
import type { OldDocument } from "./document.ts";
import { FEED_FILE } from "../../base/paths.ts";

/** A file that the old site published as it is. */
export interface OldFile {
  /** Its path in the old site's directory. */
  readonly source: string;
  /** Where it was served, from the site's base, or for a bundle's file from its page. */
  readonly path: string;
  /** What to write in place of the source's bytes. */
  readonly text?: string;
  /** Reads the file, if it lies outside the old site's directory. `source` then only names it. */
  readonly bytes?: () => Uint8Array;
}

/** A post, a page, or the text and title of a list. */
export interface OldPage {
  readonly document: OldDocument;
  /** Its front matter, over the defaults that the config gives it. */
  readonly data: Data;
  /** A `list` describes its section, or the home page if it has no section. */
  readonly kind: "post" | "page" | "list";
  /** Empty for a page that stands alone. */
  readonly section: string;
  /** Its path within the section, less extension and language: `soup`, or `trip/index`. */
  readonly name: string;
  /** Decoded, and from the site's base: `/2024/03/soup/`. */
  readonly url: string;
  /** A `scheduled` page is held back only by a date to come. */
  readonly state: "published" | "unlisted" | "scheduled" | "draft";
  /** Absent for the site's first language. */
  readonly language?: string;
  readonly title?: string;
  /** As it was written, in the front matter or the path. */
  readonly date?: string;
  readonly tags: readonly string[];
  /** Other keys that had a list for each of their values, such as `series`. */
  readonly taxonomies?: Readonly<Record<string, readonly string[]>>;
  /** URLs that redirected to it. */
  readonly aliases: readonly string[];
  /** The files in its own directory. */
  readonly bundle?: readonly OldFile[];
  /** Further keys for its new front matter, such as `guid`, `authors` or `image`. */
  readonly keys?: Data;
  /**
   * For a post of a blog that is too large for memory, gives the whole new file from its front
   * matter. Its `document` then has no body.
   */
  readonly complete?: (head: string) => string;
}

/** The list of one tag, category, author or the like. */
export interface OldTermList {
  /** `tags`, or a key of the pages' `taxonomies`. */
  readonly key: string;
  /** As the pages spell it. Absent for the page that lists all the terms of the key. */
  readonly term?: string;
  readonly url: string;
  readonly language?: string;
  /** The URLs of its feeds. */
  readonly feeds?: readonly string[];
}

/** The second or a later page of a list, as in `/tags/soup/page/2/`. */
export interface OldLaterPage {
  readonly url: string;
  /** The URL of the list's first page. */
  readonly first: string;
  /** Some generators also serve a page 1, which redirects to the first. */
  readonly number: number;
  /** Whether the template that would have made it was not seen, so that it may never have been. */
  readonly isAssumed?: boolean;
}

/** An old URL that only leads to another. `to` is an old URL too, or a whole address. */
export interface OldRedirect {
  readonly url: string;
  readonly to: string;
}

/** One sentence of the report, about the import as a whole. */
export interface Finding {
  readonly text: string;
  /** Whether the author must see to it before the new site takes the old one's place. */
  readonly blocksDeploy?: boolean;
}

/** How a note ends that no longer holds once the old design is kept. */
export const LOST_SCRIPT = "needs a script, which stayed with the old theme";

/** A feed of one section, or of the whole site if `section` is empty. */
export interface OldFeed {
  readonly url: string;
  readonly section: string;
  readonly language?: string;
}

/** A page that only listed posts or tags. One without a section was of the whole site. */
export interface OldList {
  readonly url: string;
  readonly section: string;
  readonly language?: string;
}

/** An entry of the site's menu. */
export interface MenuEntry {
  readonly title: string;
  readonly href: string;
}

/** What a site says of itself in one language. */
export interface SiteValues {
  /** A code such as `de`. */
  readonly language?: string;
  readonly title?: string;
  readonly description?: string;
  readonly author?: string;
  readonly menu?: readonly MenuEntry[];
}

/** All that is known of the old site. */
export interface OldSite {
  /** The generator's name, for the report. */
  readonly generator: string;
  /**
   * How its URLs are known: from the generator's rules, from an export that states them, from its
   * published pages, or only by a guess.
   */
  readonly urlsFrom?: "rules" | "export" | "pages" | "guess";
  /** The public address with its base path, or the path alone. */
  readonly address: string;
  /** For each language, the one at the root first. */
  readonly values: readonly SiteValues[];
  readonly extras: readonly MarkdownExtra[];
  readonly pages: readonly OldPage[];
  readonly files: readonly OldFile[];
  readonly feeds: readonly OldFeed[];
  /** Files that posts embed by name. Their paths are from `content/`. */
  readonly attachments?: readonly OldFile[];
  /** Files of the theme or of its asset pipeline. They come along only if a post links to them. */
  readonly spareFiles?: readonly OldFile[];
  readonly lists?: readonly OldList[];
  readonly termLists?: readonly OldTermList[];
  readonly laterPages?: readonly OldLaterPage[];
  /** How many posts a page of a list showed. */
  readonly perPage?: number;
  /** Pages that cannot come along, such as those that were programs. */
  readonly lostPages?: readonly { readonly source: string; readonly url: string }[];
  readonly redirects?: readonly OldRedirect[];
  /** Files to write as they are, such as data, by their paths in the new project. */
  readonly projectFiles?: ReadonlyMap<string, string | Uint8Array>;
  /** A line of template for the front page, with a script that follows URLs such as `/?p=123`. */
  readonly frontPageScript?: string;
  readonly findings?: readonly Finding[];
  /** Where the home page was, if not at the root. */
  readonly homeUrl?: string;
  /** The sections on the front page, where the config names them. */
  readonly mainSections?: readonly string[];
  /** The source that a link names, where the generator had its own way to find it. */
  readonly findSource?: (link: string, from: OldPage) => string | undefined;
}

/** A URL path with one slash at its start, and none doubled. */
export function rootedUrl(path: string): string {
  return `/${path}`.replace(/\/{2,}/g, "/");
}

/** The file that a static host serves for a URL: `/a/` is `a/index.html`, and `/a` is `a.html`. */
export function fileOfUrl(url: string): string {
  if (url.endsWith("/")) return `${url.slice(1)}index.html`;
  return /\.html?$/i.test(url) ? url.slice(1) : `${url.slice(1)}.html`;
}

/**
 * The path, with a slash at its start, of the file that stands for a feed's URL. No host serves XML
 * as `/feed/` unasked, but some serve `/feed/index.xml` there, and the others can redirect to it.
 */
export function feedFileOf(url: string): string | undefined {
  if (FEED_FILE.test(url)) return url;
  return /\?|\.\w+$/.test(url) ? undefined : url.replace(/\/?$/, "/index.xml");
}

/** A page's tags, and its values of the other keys that work as tags do. */
export function termsOfPage({ tags, taxonomies }: OldPage): { key: string; name: string }[] {
  return Object.entries({ ...taxonomies, tags })
    .flatMap(([key, names]) => names.map((name) => ({ key, name })));
}

/** Where a file of a bundle is served, given the URL of the bundle's page. */
export function outputInBundle(url: string, file: OldFile): string {
  return `${url.replace(/\/(?:index\.html)?$|\.html$/, "")}/${file.path}`.slice(1);
}

/** A site's address with a final slash. One that has none gets the starter's example. */
export function addressOf({ address }: OldSite): URL {
  const withScheme = address.replace(/^(?=[\w-]+\.[\w.-]+(?:\/|$))/, "https://");
  const example = "https://example.com/";
  return URL.parse(withScheme.replace(/\/?$/, "/"), example) ?? new URL(example);
}

/** Whether visitors of the old site could see a page. */
export function wasPublic(page: OldPage): boolean {
  return page.state === "published" || page.state === "unlisted";
}

/** A path less its extension. */
export function withoutExtension(path: string): string {
  return path.replace(/(?<=[^/])\.[^./]+$/, "");
}

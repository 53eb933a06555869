// Rules that several generators' sites share.
import { decodeHTML } from "entities/decode";
import { getOwn } from "../../base/collections.ts";
import { joinPath, nameOf } from "../../base/paths.ts";
import type { MarkdownExtra } from "../../base/settings.ts";
import { encodePath } from "../../base/urls.ts";
import { type Data, textAt } from "../old/data.ts";
import { clockOf, padded } from "../old/dates.ts";
import type { Finding, MenuEntry, OldFile, OldLaterPage, OldPage } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";

const BUILD_FILE = new RegExp(
  String.raw`^(?:(?:Gem|Rake|Make|Docker|Proc|Guard|Vagrant|Cake|Just)file|Gemfile\.lock|` +
    String.raw`(?:gulp|grunt)file.*|package(?:-lock)?\.json|yarn\.lock|pnpm-.*|bower\.json|` +
    String.raw`deno\.(?:json|lock)|[jt]sconfig\.json|netlify\.toml|vercel\.json|config\.ru|` +
    String.raw`docker-compose.*|flake\.(?:nix|lock)|[^/]*\.(?:gemspec|Rproj|config\.[cm]?[jt]s))$`,
  "i",
);
const STYLE_SOURCE = /\.(?:s[ac]ss|less|styl|coffee)$/i;

/** Matches the files about a repository that lie at its top, and are no part of its site. */
export const REPOSITORY_DOCUMENT =
  /^(?:readme|licen[cs]e|copying|changelog|code[_-]of[_-]conduct|contributing|security|issue_template|pull_request_template|agents|claude)(?:\.\w+)?$/i;

/** Matches the pages that are in a language which tino cannot read. */
export const OTHER_MARKUP =
  /\.(?:rst|ad|adoc|asciidoc|org|textile|pandoc|pdc|mmark|ejs|pug|jade|swig)$/i;

const HOST_CONFIG =
  /^(?:netlify\.toml|vercel\.json|\.gitlab-ci\.yml|\.travis\.yml|\.(?:github\/workflows|circleci)\/.*)$/;

/** The files by which a host knows to build a site from its repository. */
export function hostConfigsIn(tree: Tree): string[] {
  return tree.below("").filter((path) => HOST_CONFIG.test(path));
}

/** Whether a file only served to build the site, although the generator may have copied it. */
export function isBuildFile(path: string): boolean {
  return BUILD_FILE.test(path) || STYLE_SOURCE.test(nameOf(path));
}

/** Whether a path has a name in it that starts with a dot. */
export function isHidden(path: string): boolean {
  return /(?:^|\/)\./.test(path);
}

/** The files below a directory, served by their paths from it. */
export function filesBelow(tree: Tree, directory: string): OldFile[] {
  return tree.below(directory).map((path) => ({ source: `${directory}/${path}`, path }));
}

/** The Markdown extras that are on. */
export function extrasAmong(all: Partial<Record<MarkdownExtra, unknown>>): MarkdownExtra[] {
  return (Object.keys(all) as MarkdownExtra[]).filter((extra) => all[extra]);
}

/** Menu entries under any of the keys that themes use for them. */
export function menuOf(entries: readonly Data[]): MenuEntry[] {
  return entries.flatMap((entry) => {
    const title = textAt(entry, "name", "title", "text", "label")?.replace(/<[^>]*>/g, "").trim();
    const href = textAt(entry, "url", "href", "link", "path", "pageRef");
    return title && href ? [{ title, href }] : [];
  });
}

/** Takes a listed language off the end of a name, as in `soup.de`. */
export function splitLanguage(
  stem: string,
  languages: readonly string[],
): { stem: string; language?: string } {
  const language = languages.find((code) => stem.toLowerCase().endsWith(`.${code.toLowerCase()}`));
  return language ? { stem: stem.slice(0, -language.length - 1), language } : { stem };
}

/** A path below `content/` as its section and the rest. A bundle at the top has no section. */
export function splitSection(stem: string): { section: string; name: string } {
  const [first, ...rest] = stem.split("/");
  const isAtTop = rest.length === 0 || rest.join("/") === "index";
  return isAtTop ? { section: "", name: stem } : { section: first, name: rest.join("/") };
}

/** Text without the accents on its letters. */
export function withoutAccents(text: string): string {
  return text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").normalize();
}

/** A tag, category or the like that had a list. */
export interface Term {
  /** As the first page that has it spells it. */
  readonly term: string;
  readonly slug: string;
  /** The pages on its list. */
  readonly pages: readonly OldPage[];
}

/**
 * The terms that published pages have under `tags`, or under a key of their `taxonomies`. Spellings
 * with the same slug are one term. Give it the pages of one language.
 */
export function termsOf(
  pages: readonly OldPage[],
  key: string,
  slugOf: (term: string) => string,
): Term[] {
  const uses = pages.filter((page) => page.state === "published").flatMap((page) =>
    (key === "tags" ? page.tags : getOwn(page.taxonomies ?? {}, key) ?? [])
      .map((term) => ({ term, page }))
  );
  return [...Map.groupBy(uses, ({ term }) => slugOf(term))].filter(([slug]) => slug !== "")
    .map(([slug, all]) => ({
      term: all[0].term,
      slug,
      pages: [...new Set(all.map(({ page }) => page))],
    }));
}

/**
 * The later pages of the list at `first`, which has `count` posts. In the `pattern`, `:n` is the
 * page's number. A pattern with no slash at its start is read from the list's own directory.
 * Give 1 as `from` where the generator also served a page 1.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const pages = laterPagesOf("/blog/", 11, { perPage: 10, pattern: "page/:n/" });
 * deepStrictEqual(pages, [{ url: "/blog/page/2/", first: "/blog/", number: 2 }]);
 * ```
 */
export function laterPagesOf(
  first: string,
  count: number,
  { perPage, pattern, from = 2 }: { perPage: number; pattern: string; from?: 1 | 2 },
): OldLaterPage[] {
  if (!(perPage > 0)) return [];
  const directory = first.replace(/(?:\/index\.html|\.html|\/)?$/, "/");
  const last = Math.max(1, Math.ceil(count / perPage));
  return Array.from({ length: last - from + 1 }, (_, index) => {
    const path = pattern.replace(":n", String(from + index));
    return { url: path.startsWith("/") ? path : directory + path, first, number: from + index };
  });
}

/**
 * The page with the id that it had in feeds, where that is not the id that tino would give it.
 * `address` is the site's.
 */
export function withGuid(page: OldPage, address: string, id?: string): OldPage {
  const base = address.replace(/\/$/, "");
  const guid = id ?? base + encodeURI(page.url.toWellFormed());
  const isUsual = guid === base + encodePath(page.url.replace(/(?<=\/)index\.html$/, ""));
  // With no host, the id that the old site was built with is not known.
  const isKnown = /^[a-z]+:/i.test(guid);
  if (isUsual || !isKnown || page.kind !== "post" || page.state === "draft") return page;
  return { ...page, keys: { ...page.keys, guid } };
}

const PICTURE_NAME = /\.(?:avif|gif|jpe?g|png|svg|webp)\b/i;
const COVER_NAMES = [
  /^feature|featured?\./i,
  /^cover|[-_]cover\./i,
  /^(?:thumb(?:nail)?|hero|banner)\./i,
];

/** Unless the front matter names a picture, themes take a bundle's `featured.*` or `cover.*`. */
export function withCover(page: OldPage): OldPage {
  if (PICTURE_NAME.test(page.document.block.replace(/(?:^|\s)#.*/gm, ""))) return page;
  const pictures = (page.bundle ?? []).map(({ path }) => path).filter((it) =>
    PICTURE_NAME.test(it)
  );
  const [cover] = COVER_NAMES.flatMap((name) => pictures.filter((path) => name.test(nameOf(path))));
  return cover ? { ...page, keys: { ...page.keys, image: encodePath(cover) } } : page;
}

/** The language that a template gives the `<html>` tag in so many letters. */
export function languageIn(templates: readonly string[]): string | undefined {
  return templates.map((text) => /<html\b[^>]*\slang=["']?([a-z]{2,3}(?:-\w+)?)["'\s>]/i.exec(text))
    .find(Boolean)?.[1];
}

const NAVIGATION_LINK =
  /<a\s[^>]*?href=(["'])(?<href>(?:\{\{.*?\}\}|(?!\1).)*)\1[^>]*>(?<text>[^]*?)<\/a\s*>/g;

/**
 * The menu that a template spells out in a `<nav>`, for a site whose config has none.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const menu = menuIn([`<nav><a href="/a/">A</a> <a href="{{ '/cv/' | url }}"><b>CV</b></a></nav>`]);
 * deepStrictEqual(menu, [{ title: "A", href: "/a/" }, { title: "CV", href: "/cv/" }]);
 * ```
 */
export function menuIn(templates: readonly string[]): MenuEntry[] {
  const blocks = templates.flatMap((text) =>
    text.replace(/<!--[^]*?-->|\{#[^]*?#\}|\{%-?\s*comment[^]*?endcomment\s*-?%\}/g, "")
      .match(/<nav\b[^]*?<\/nav\s*>/g) ?? []
  );
  const menus = blocks.map((block) =>
    [...block.matchAll(NAVIGATION_LINK)].flatMap(({ groups }) => {
      const title = decodeHTML(groups!.text.replace(/<[^>]*>/g, "")).replace(/\s+/g, " ").trim();
      const href = groups!.href.replace(/\{\{[^}]*?(["'])(.*?)\1[^}]*\}\}/, "$2")
        .replace(/\{\{-?\s*[\w.$]*(?:base_?url|site\.url)\b[^}]*\}\}\/?/gi, "/")
        .replace(/^\/{2,}(?![\w-]+\.\w+\.?\w*\/)/, "/");
      return /^[^{}]{1,30}$/.test(title) && /^[^{}#][^{}]*$/.test(href) ? [{ title, href }] : [];
    })
  );
  return menus.find((menu) => menu.length > 1) ?? [];
}

/** Says that some code which tino does not run, or cannot see, may have published more URLs. */
export function unseenPages(what: string, names: readonly string[]): Finding[] {
  if (names.length === 0) return [];
  const text = `${what} may have published URLs that tino does not know of: ${names.join(", ")}. ` +
    "To keep those too, import with --built and the old site's output folder.";
  return [{ text }];
}

/**
 * The posts of each year, month or day, by the path that a template such as `/:year/:month/` gives.
 * `zone` is the site's time zone.
 */
export function postsByDate(
  posts: readonly OldPage[],
  template: string,
  zone?: string,
): Map<string, OldPage[]> {
  const dated = posts.filter((post) => post.state === "published" && post.date);
  dated.sort((a, b) => Temporal.PlainDateTime.compare(clockOf(a.date)!, clockOf(b.date)!));
  return Map.groupBy(dated, ({ date }) => {
    const clock = clockOf(date, zone)!;
    return template.replace(/:(year|month|day)/g, (_all, part: "year") => padded(clock[part]));
  });
}

/**
 * The page that described a term, as a plain page at the URL of the term's list, which will show
 * its text. One with no words gives nothing.
 */
export function asTermPage(page: OldPage): OldPage[] {
  const { document, data, section } = page;
  const body = document.body.trim() ? document.body : textAt(data, "description", "bio");
  const name = joinPath(section, page.name).replace(/\/_index$/, "");
  return body
    ? [{ ...page, document: { ...document, body }, kind: "page", section: "", name }]
    : [];
}

// The starter, fitted to an imported site. Only this file knows what the starter's files are.
import { nameOf } from "../../base/paths.ts";
import { type MarkdownExtra, readSetting } from "../../base/settings.ts";
import { encodePath } from "../../base/urls.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import { withoutIndex } from "../../loader/placement.ts";
import { textAt } from "../old/data.ts";
import { addressOf, fileOfUrl, type MenuEntry, type OldSite } from "../old/site.ts";
import type { Types } from "./categories.ts";
import { yamlLines } from "./head.ts";
import type { ProjectLayout } from "./layout.ts";
import { menuFor } from "./menu.ts";
import { freeName } from "./sections.ts";
import { listPageUrls } from "./list_pages.ts";
import { translationOf, wordsIn } from "./words.ts";

/** The starter's files, by their paths in a project. */
export type Starter = ReadonlyMap<string, Uint8Array>;

/** What is known of the imported site, to adapt the starter to it. */
export interface Fitting {
  readonly site: OldSite;
  readonly layout: ProjectLayout;
  readonly types: Types;
  readonly extras: readonly MarkdownExtra[];
}

const HOME = "static/index.html";
const MENU = "data/menu.yaml";
const WORDS = "data/words.yaml";
const LAYOUT = "partials/layout.html";
const DETAILS = "partials/details.html";
const TEXT = /\.(?:html|css|js|ya?ml|txt)$/;
const TEMPLATE = /^static\/all\.(?:page|list)\.html$/;

const LONGEST_HEADLINE = 70;
/** Shows on the first page of a tag's list what `data/terms.yaml` says of that tag. */
const TERM_TEXT = `<== if tag-name <== if this-n = 1
<== each data.terms where name = (tag-name)
<== if key = (tag-key) <div class="prose about"><== text(markdown)</div> <== /if
<== /each
<== /if <== /if
`;
/** Matches the name that tino gives a file under `bust-style=hash`. It cannot give that one twice. */
const BUSTED = /_[\da-f]{12}\.(?:css|m?js)$/;
const ICON = "assets/icon.svg";

/** The names of the starter's partials. */
export function partialsOf(starter: Starter): Set<string> {
  return new Set(starter.keys().filter((path) => path.startsWith("partials/")).map(nameOf));
}

function metaTag(name: string, value: string, language?: string): string {
  const attribute = language ? ` lang="${language}"` : "";
  return `<tino-meta name="${name}"${attribute} content="${
    escapeHtml(value.replace(/\s+/g, " "))
  }">`;
}

function languageCode(text: string | undefined): string | undefined {
  const code = text?.replaceAll("_", "-");
  return code && "setting" in readSetting("languages", code) ? code : undefined;
}

/** The front page with the old site's values in place of the starter's. */
function withValues(html: string, { site, layout, extras }: Fitting): string {
  const [first, ...others] = site.values;
  const home = layout.placed.find(({ path }) => path === "content/_index.md")?.page;
  const homeTitle = /^(?:home|index|welcome)\b/i.test(home?.title ?? "") ? undefined : home?.title;
  const language = languageCode(first.language) ?? "en";
  const values = {
    "title": first.title ?? homeTitle ?? first.author ?? (URL.parse(site.address)?.host || "Blog"),
    "description": first.description ?? textAt(home?.data, "description") ?? "",
    "author": first.author ?? "",
    "language": language,
    "url": addressOf(site).href,
    "tino:markdown": [...new Set([...extras, "anchors"])].join(" "),
    "tino:bust-style": layout.copies.keys().some((path) => BUSTED.test(path)) ? "time" : "hash",
    "tino:languages": others.length > 0
      ? site.values.map((it) => it.language).join(" ")
      : undefined,
  };
  // A long description would make a headline of several lines.
  if (values.description.length > LONGEST_HEADLINE) {
    html = html.replace(
      /^<h1 class="lede">.*/m,
      '<h1 class="lede"><== site.title</h1><p class="about"><== site.description</p>',
    );
  }
  const added = others.flatMap((other) =>
    (["title", "description"] as const).filter((key) => other[key] && other[key] !== first[key])
      .map((key) => metaTag(key, other[key]!, other.language))
  );
  for (const [name, value] of Object.entries(values)) {
    const own = new RegExp(`^([ \\t]*)<tino-meta name="${name}" .*\\n`, "m");
    if (own.test(html)) {
      html = html.replace(
        own,
        (_line, margin) => value === undefined ? "" : `${margin}${metaTag(name, value)}\n`,
      );
    } else if (value) added.unshift(metaTag(name, value));
  }
  return html.replace(
    /^([ \t]*)<tino-meta .*\n(?![^]*<tino-meta )/m,
    (line, margin) => line + added.map((tag) => `${margin}${tag}\n`).join(""),
  );
}

/** The URL path of a file of `static/`, without a slash at its start. */
const urlOf = (output: string): string => encodePath(withoutIndex(output));

/**
 * The new output path of each starter file that must move: either the old site uses its URL, or the
 * old site had the same kind of page elsewhere. An empty path means that the file is dropped.
 */
function movesOf(
  starter: Starter,
  layout: ProjectLayout,
  listPages: ReadonlyMap<string, string>,
): Map<string, string> {
  const moves = new Map<string, string>();
  for (const path of starter.keys().filter((it) => it.startsWith("static/") && it !== HOME)) {
    const output = path.slice("static/".length);
    const listPage = listPages.get(output.replace("/index.html", ""));
    if (listPage) moves.set(output, fileOfUrl(listPage));
    else if (!layout.isTaken(output)) continue;
    else if (/^(?:404\.html|robots\.txt)$/.test(output)) moves.set(output, "");
    else {
      const [, stem, ending] = /^(.*?)((?:\/index)?\.\w+)$/.exec(output)!;
      moves.set(output, freeName([stem], (it) => layout.isTaken(it + ending)) + ending);
    }
  }
  return moves;
}

/** A template whose lists have as many posts on a page as the old ones had. */
function withOldPaging(text: string, path: string, { perPage, laterPages = [] }: OldSite): string {
  if (path !== HOME) return perPage ? text.replace("each items 10", `each items ${perPage}`) : text;
  if (!laterPages.some(({ first }) => first === "/")) return text;
  return text.replace("each all 5", `each all ${perPage ?? 10} paged`)
    .replace(/^<h1 class="lede"[^]*?<== \/each\n/m, "<== if this-n = 1\n$&<== /if\n")
    .replace(/^<p class="pager">.*/m, "<== pager.html");
}

/** The line under a post's title, with links to the lists of its other keys before its tags. */
function withOtherKeys(details: string, keys: readonly string[]): string {
  const shown = keys.filter((key) => key !== "tags" && !/^authors?$/.test(key));
  return details.replace(
    /^ *<== each tags\n[^]*?<== \/each\n/m,
    (loop) => shown.map((key) => loop.replace("tags", key)).join("") + loop,
  );
}

/** The starter's page of all tags, made over for another key. */
function indexOfKey(page: string, key: string): string {
  const title = key.charAt(0).toUpperCase() + key.slice(1);
  const ofKey = page.replace(/(?<=<== each [\w-]+\.)tags/, key);
  return key === "categories"
    ? ofKey.replaceAll("words.tags", "words.categories")
    : ofKey.replace("=data.words.tags", `=${JSON.stringify(title)}`)
      .replace("<== data.words.tags", escapeHtml(title));
}

/** The template of a JSON Feed of the posts of a type. */
function jsonFeedOf(type: string): string {
  return `{
  "version": "https://jsonfeed.org/version/1.1",
  "title": "<== site.title",
  "home_page_url": "==>",
  "feed_url": "<== page-url(absolute)",
  "items": [
    <== each ${type} 20
    {
      "id": "<== href(absolute)",
      "url": "<== href(absolute)",
      "title": "<== title",
      <== if date "date_published": "<== date(rfc3339)", <== /if
      "content_html": "<== body"
    }<== unless is-last , <== /unless
    <== /each
  ]
}
`;
}

function menuText(entries: readonly MenuEntry[]): string {
  return entries.map((entry) =>
    yamlLines({ ...entry }).replace(/^/, "- ").replace(/\n(?=.)/g, "\n  ")
  ).join("");
}

/** The starter less its sample posts, for the imported site's sections, languages and URLs. */
export function adaptStarter(starter: Starter, fitting: Fitting): Map<string, string | Uint8Array> {
  const { site, layout, types } = fitting;
  const listPages = listPageUrls(site, layout);
  const moves = movesOf(starter, layout, listPages);
  const listed = layout.sections.find((section) => section.isMain)!.directory;

  const icon = ["svg", "png", "ico"].map((it) => `favicon.${it}`).find((it) => layout.isTaken(it));
  const references = new Map([
    ["blog/", `${encodePath(listed)}/`],
    ...Array.from(moves, ([from, to]) => [urlOf(from), urlOf(to || from)] as const),
    ...icon ? [[ICON, icon] as const] : [],
  ]);

  function adapted(text: string, type: string): string {
    return text.replace(/(?<===>|href: \/)[^\s"]+/g, (url) => references.get(url) ?? url)
      .replace(/(?<=<== (?:each |if |unless )?)all(?![\w-])/g, type);
  }

  const files = new Map<string, string | Uint8Array>();
  for (const [path, bytes] of starter) {
    const move = path.startsWith("static/") ? moves.get(path.slice("static/".length)) : undefined;
    if (path.startsWith("content/") || move === "" || icon && path === `static/${ICON}`) continue;
    const isTemplate = TEMPLATE.test(path);
    const target = move ? `static/${move}` : isTemplate ? path.replace("all", types.all) : path;
    const original = withOldPaging(new TextDecoder().decode(bytes), path, site);
    const text = adapted(original, isTemplate ? types.all : types.main);
    files.set(target, !TEXT.test(path) ? bytes : path === HOME ? withValues(text, fitting) : text);
  }
  const script = site.frontPageScript ? `${site.frontPageScript}\n` : "";
  files.set(HOME, String(files.get(HOME)).replace(/^(?=<== \/layout\.html)/m, () => script));

  for (const { url, section, language } of site.feeds) {
    if (language || !url.endsWith(".json")) continue;
    const type = layout.sections.find(({ name }) => name === section)?.directory ?? types.main;
    files.set(`static${url.replace(/json$/, "template.json")}`, jsonFeedOf(type));
  }

  if (layout.termPages.size > 0) {
    const path = `static/${types.all}.list.html`;
    files.set(
      path,
      String(files.get(path)).replace(/^(?=<== each items)/m, "<== term-text.html\n"),
    );
    files.set("partials/term-text.html", TERM_TEXT);
  }

  const { keys } = layout.terms;
  files.set(DETAILS, withOtherKeys(String(files.get(DETAILS)), keys));
  const tagIndex = String(files.get(`static/${fileOfUrl(listPages.get("tags")!)}`));
  for (const key of keys.filter((it) => it !== "tags" && listPages.has(it))) {
    files.set(`static/${fileOfUrl(listPages.get(key)!)}`, indexOfKey(tagIndex, key));
  }

  // The footer of a site with no tags leads to its categories, or else has no such link.
  if (!keys.includes("tags")) {
    const url = keys.includes("categories") && urlOf(fileOfUrl(listPages.get("categories")!));
    const link = url ? `$1<a href="==>${url}"><== data.words.categories</a>\n` : "";
    files.set(LAYOUT, String(files.get(LAYOUT)).replace(/^( *)<a .*words\.tags<.*\n/m, link));
  }
  const english = String(files.get(WORDS));
  for (const [at, { language, menu = [] }] of site.values.entries()) {
    const inLanguage = (path: string): string =>
      at === 0 ? path : path.replace(".", `.${language}.`);
    const translation = translationOf(language);
    if (translation) files.set(inLanguage(WORDS), translation);
    else if (at > 0) files.set(inLanguage(WORDS), english);
    const words = wordsIn(language);
    const starters = ["archive", "search"]
      .map((name) => ({ title: textAt(words, name)!, href: encodePath(listPages.get(name)!) }));
    const entries = menuFor(site, layout, at === 0 ? undefined : language, menu, starters);
    files.set(inLanguage(MENU), menuText(entries));
  }
  return files;
}

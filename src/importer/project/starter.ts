// The starter, fitted to an imported site. Only this file knows what the starter's files are.
import { nameOf } from "../../base/paths.ts";
import { type MarkdownExtra, readSetting } from "../../base/settings.ts";
import { encodePath } from "../../base/urls.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import { withoutIndex } from "../../loader/placement.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import { starterWord, starterWords } from "../../loader/starter.ts";
import { textAt } from "../old/data.ts";
import { addressOf, fileOfUrl, type MenuEntry, type OldSite } from "../old/site.ts";
import { freePath } from "../urls.ts";
import type { Types } from "./categories.ts";
import { yamlLines } from "./head.ts";
import type { ProjectLayout } from "./layout.ts";
import { menuFor } from "./menu.ts";
import { listPageUrls } from "./list_pages.ts";

/** The starter's files, by their paths in a project. */
export type Starter = ReadonlyMap<string, Uint8Array>;

/** What is known of the imported site, to adapt the starter to it. */
export interface Fitting {
  readonly site: OldSite;
  readonly layout: ProjectLayout;
  readonly types: Types;
  readonly extras: readonly MarkdownExtra[];
}

/** The partial that wraps every page. */
export const LAYOUT = "partials/layout.html";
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
/** Matches the suffix that tino gives a file's name under `bust-style=hash`. */
const HASH_SUFFIX = /_[\da-f]{12}(?=\.(?:css|m?js)$)/;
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

/**
 * Pages that tino itself published have each asset under its plain name and its hashed one. Both
 * are copied, so the new site would clash with the copy if it hashed the plain one again.
 */
function bustStyleFor({ copies }: ProjectLayout): string {
  const hasHashedCopy = copies.keys()
    .some((path) => HASH_SUFFIX.test(path) && copies.has(path.replace(HASH_SUFFIX, "")));
  return hasHashedCopy ? "time" : "hash";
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
    "tino:bust-style": bustStyleFor(layout),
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
  for (
    const path of starter.keys().filter((it) => it.startsWith("static/") && it !== PROJECT_FILE)
  ) {
    const output = path.slice("static/".length);
    const listPage = listPages.get(output.replace("/index.html", ""));
    if (listPage) moves.set(output, fileOfUrl(listPage));
    else if (!layout.isTaken(output)) continue;
    else if (/^(?:404\.html|robots\.txt)$/.test(output)) moves.set(output, "");
    else moves.set(output, freePath(output, (it) => layout.isTaken(it)));
  }
  return moves;
}

/** A template whose lists have as many posts on a page as the old ones had. */
function withOldPaging(text: string, path: string, { perPage, laterPages = [] }: OldSite): string {
  if (path !== PROJECT_FILE) {
    return perPage ? text.replace("each items 10", `each items ${perPage}`) : text;
  }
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

/** The front page's template with the script that an exported blog needs there, if it has one. */
export function withFrontPageScript(template: string, { frontPageScript }: OldSite): string {
  if (!frontPageScript) return template;
  return template.replace(/^(?=<== \/layout\.html)/m, () => `${frontPageScript}\n`);
}

/** The starter less its sample posts, for the imported site's sections, languages and URLs. */
export function adaptStarter(starter: Starter, fitting: Fitting): Map<string, string | Uint8Array> {
  const { site, layout, types } = fitting;
  const listPages = listPageUrls(site, layout);
  const moves = movesOf(starter, layout, listPages);
  const shown = layout.sections.filter((section) => !layout.privateSections.has(section));
  const listed = (shown.find((section) => section.isMain) ?? shown[0]).directory;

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
    files.set(
      target,
      !TEXT.test(path) ? bytes : path === PROJECT_FILE ? withValues(text, fitting) : text,
    );
  }
  const edit = (path: string, change: (text: string) => string) =>
    files.set(path, change(String(files.get(path))));
  edit(PROJECT_FILE, (text) => withFrontPageScript(text, site));

  for (const { url, section, language } of site.feeds) {
    if (!url.endsWith(".json")) continue;
    const type = layout.directoryOfSection(section) ?? types.main;
    // A template without a language in its name would be made once for each language.
    const code = site.values.length > 1 ? `${language ?? site.values[0].language}.` : "";
    const path = language ? url.replace(`/${language}/`, "/") : url;
    files.set(`static${path.replace(/json$/, `template.${code}json`)}`, jsonFeedOf(type));
  }

  if (layout.termPages.size > 0) {
    const list = `static/${types.all}.list.html`;
    edit(list, (text) => text.replace(/^(?=<== each items)/m, "<== term-text.html\n"));
    files.set("partials/term-text.html", TERM_TEXT);
  }

  const { keys } = layout.terms;
  edit(DETAILS, (text) => withOtherKeys(text, keys));
  const tagIndex = String(files.get(`static/${fileOfUrl(listPages.get("tags")!)}`));
  for (const key of keys.filter((it) => it !== "tags" && listPages.has(it))) {
    files.set(`static/${fileOfUrl(listPages.get(key)!)}`, indexOfKey(tagIndex, key));
  }

  // The footer of a site with no tags leads to its categories, or else has no such link.
  if (!keys.includes("tags")) {
    const url = keys.includes("categories") && urlOf(fileOfUrl(listPages.get("categories")!));
    const link = url ? `$1<a href="==>${url}"><== data.words.categories</a>\n` : "";
    edit(LAYOUT, (text) => text.replace(/^( *)<a .*words\.tags<.*\n/m, link));
  }

  for (const [at, { language, menu = [] }] of site.values.entries()) {
    const suffix = at === 0 ? "" : `.${language}`;
    files.set(`data/words${suffix}.yaml`, starterWords(language).text);
    const starters = ["archive", "search"]
      .map((name) => ({
        title: starterWord(name, language),
        href: encodePath(listPages.get(name)!),
      }));
    const entries = menuFor(site, layout, at === 0 ? undefined : language, menu, starters);
    files.set(`data/menu${suffix}.yaml`, menuText(entries));
  }
  return files;
}

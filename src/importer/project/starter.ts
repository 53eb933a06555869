// The starter, fitted to an imported site. Only this file knows what the starter's files are.
import { nameOf } from "../../base/paths.ts";
import { type MarkdownExtra, readSetting } from "../../base/settings.ts";
import { encodePath } from "../../base/urls.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import { withoutIndex } from "../../loader/placement.ts";
import { mapsAt, parse, textAt } from "../old/data.ts";
import { addressOf, fileOfUrl, type MenuEntry, type OldSite } from "../old/site.ts";
import { menuOf } from "../generators/common.ts";
import type { Types } from "./categories.ts";
import { yamlLines } from "./head.ts";
import type { ProjectLayout } from "./layout.ts";
import { menuFor } from "./menu.ts";
import { freeName } from "./sections.ts";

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
const TEXT = /\.(?:html|css|js|ya?ml|txt)$/;
const TEMPLATE = /^static\/all\.(?:page|list)\.html$/;

const ICON = "assets/icon.svg";

/** For each of these pages of the starter, matches the URL that an old site may have for it. */
const LIST_PAGES: Readonly<Record<string, RegExp>> = {
  "archive/index.html": /archive/i,
  "tags/index.html": /\/(?:tags?|tag-\w+|categories)(?:\/|\.html)?$/i,
  "search/index.html": /search/i,
};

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
    "author": first.author,
    "language": language,
    "url": addressOf(site).href,
    "tino:markdown": [...new Set([...extras, "anchors"])].join(" "),
    "tino:languages": others.length > 0
      ? site.values.map((it) => it.language).join(" ")
      : undefined,
  };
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
function movesOf(starter: Starter, { layout }: Fitting): Map<string, string> {
  const moves = new Map<string, string>();
  for (const path of starter.keys().filter((it) => it.startsWith("static/") && it !== HOME)) {
    const output = path.slice("static/".length);
    const old = unusedListPaths(layout).filter((file) =>
      LIST_PAGES[output]?.test(`/${withoutIndex(file)}`)
    );
    if (old.includes(output)) continue;
    if (old.length > 0) moves.set(output, old[0]);
    else if (!layout.isTaken(output)) continue;
    else if (/^(?:404\.html|robots\.txt)$/.test(output)) moves.set(output, "");
    else {
      const [, stem, ending] = /^(.*?)((?:\/index)?\.\w+)$/.exec(output)!;
      moves.set(output, freeName([stem], (it) => layout.isTaken(it + ending)) + ending);
    }
  }
  return moves;
}

/**
 * The output paths of the old site's site-wide lists, such as its archive, that no file has taken.
 */
function unusedListPaths(layout: ProjectLayout): string[] {
  return layout.lists.filter(({ section, language }) => !section && !language)
    .map(({ url }) => fileOfUrl(url))
    .filter((output) => output !== "index.html" && !layout.isTaken(output));
}

function redirectTo(url: string): string {
  return `<!doctype html>\n<meta name="robots" content="noindex">\n` +
    `<meta http-equiv="refresh" content="0; url===>${url}">\n<a href="==>${url}">Moved</a>\n`;
}

function menuText(entries: readonly MenuEntry[]): string {
  return entries.map((entry) =>
    yamlLines({ ...entry }).replace(/^/, "- ").replace(/\n(?=.)/g, "\n  ")
  ).join("");
}

/** The starter less its sample posts, for the imported site's sections, languages and URLs. */
export function adaptStarter(starter: Starter, fitting: Fitting): Map<string, string | Uint8Array> {
  const { site, layout, types } = fitting;
  const moves = movesOf(starter, fitting);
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
    const text = adapted(new TextDecoder().decode(bytes), isTemplate ? types.all : types.main);
    files.set(target, !TEXT.test(path) ? bytes : path === HOME ? withValues(text, fitting) : text);
  }

  const own = menuOf(mapsAt({ menu: parse(String(files.get(MENU) ?? ""), "yaml") }, "menu"));
  const starterMenu = own.filter(({ href }) => files.has(`static/${fileOfUrl(href)}`));
  for (const output of unusedListPaths(layout).filter((it) => !files.has(`static/${it}`))) {
    const page = Object.keys(LIST_PAGES).find((it) =>
      LIST_PAGES[it].test(`/${withoutIndex(output)}`)
    );
    const url = page ? urlOf(moves.get(page) ?? page) : references.get("blog/")!;
    files.set(`static/${output}`, redirectTo(url));
  }
  for (const [at, { language, menu = [] }] of site.values.entries()) {
    const entries = menuFor(site, layout, at === 0 ? undefined : language, menu, starterMenu);
    files.set(at === 0 ? MENU : MENU.replace(".", `.${language}.`), menuText(entries));
  }
  return files;
}

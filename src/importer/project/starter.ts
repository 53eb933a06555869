// The starter, fitted to an imported site. Only this file knows what the starter's files are.
import { nameOf } from "../../base/paths.ts";
import { type MarkdownExtra, readSetting } from "../../base/settings.ts";
import { encodePath, isLocal } from "../../base/urls.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import { mapsAt, parse } from "../old/data.ts";
import { fileOfUrl, type MenuEntry, type OldSite } from "../old/site.ts";
import { menuOf } from "../generators/common.ts";
import type { Types } from "./categories.ts";
import { yamlLines } from "./head.ts";
import type { Layout } from "./layout.ts";
import { menuFor } from "./menu.ts";
import { freeName } from "./sections.ts";

/** The starter's files, by their paths in a project. */
export type Starter = ReadonlyMap<string, Uint8Array>;

/** What the starter is fitted to. */
export interface Fitting {
  readonly site: OldSite;
  readonly layout: Layout;
  readonly types: Types;
  readonly extras: readonly MarkdownExtra[];
}

const HOME = "static/index.html";
const MENU = "data/menu.yaml";
const TEXT = /\.(?:html|css|js|ya?ml|txt)$/;
const TEMPLATE = /^static\/blog\.(?:page|list)\.html$/;

/** Matches the URLs that old sites have for what these pages of the starter show. */
const LIST_PAGES: Readonly<Record<string, RegExp>> = {
  "archive.html": /archive/i,
  "tags.html": /\btags?\b|categor/i,
  "search.html": /search/i,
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
function withValues(html: string, { site, extras }: Fitting): string {
  const [first, ...others] = site.values;
  const address = URL.parse(site.address, "https://example.com")?.href ?? "https://example.com/";
  const language = languageCode(first.language) ?? "en";
  const values = {
    "title": first.title ?? first.author ?? (URL.parse(site.address)?.host || "Blog"),
    "description": first.description ?? "",
    "author": first.author,
    "language": language,
    "url": address.replace(/\/?$/, "/"),
    "tino:markdown": extras.join(" "),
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

/** New places for the starter's files: away from the old site's URLs, or onto those of its lists. */
function movesOf(starter: Starter, { site, layout }: Fitting): Map<string, string> {
  const moves = new Map<string, string>();
  for (const path of starter.keys().filter((it) => it.startsWith("static/") && it !== HOME)) {
    const output = path.slice("static/".length);
    const oldUrl = site.listUrls?.find((url) =>
      LIST_PAGES[output]?.test(url) && !layout.isTaken(fileOfUrl(url)) &&
      !layout.sections.some(({ directory }) => url === `/${directory}/`)
    );
    if (oldUrl) moves.set(output, fileOfUrl(oldUrl));
    else if (layout.isTaken(output)) {
      // Hosts look for these under their own names, so the old site's take their place.
      if (/^(?:404\.html|robots\.txt)$/.test(output)) moves.set(output, "");
      else {
        const [, stem, extension] = /^(.*)(\.\w+)$/.exec(output)!;
        moves.set(
          output,
          freeName([`${stem}-2`], (it) => layout.isTaken(it + extension)) + extension,
        );
      }
    }
  }
  return moves;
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

  function adapted(text: string, type: string): string {
    for (const [from, to] of moves) {
      const reference = new RegExp(`(?<===>|["\\s]/)${RegExp.escape(from)}`, "g");
      if (to) {
        text = text.replace(reference, () => encodePath(to.replace(/(?<=\/)index\.html$/, "")));
      }
    }
    return text.replace(
      /(?<===>|"\/)blog\/(index\.xml)?/g,
      (_all, feed) => feed ?? `${encodePath(listed)}/`,
    )
      .replace(/(?<=<== (?:each |if |unless )?)blog(?![\w-])(?!\.item\b)/g, type)
      .replace(/(?<=<== )blog(?=\.item\b)/g, `${type}:blog`);
  }

  const files = new Map<string, string | Uint8Array>();
  for (const [path, bytes] of starter) {
    const move = path.startsWith("static/") ? moves.get(path.slice("static/".length)) : undefined;
    if (path.startsWith("content/") || move === "") continue;
    const isTemplate = TEMPLATE.test(path);
    const target = move ? `static/${move}` : isTemplate ? path.replace("blog", types.all) : path;
    const text = adapted(new TextDecoder().decode(bytes), isTemplate ? types.all : types.main);
    files.set(target, !TEXT.test(path) ? bytes : path === HOME ? withValues(text, fitting) : text);
  }

  const starterMenu = menuOf(mapsAt({ menu: parse(String(files.get(MENU) ?? ""), "yaml") }, "menu"))
    .filter(({ href }) =>
      isLocal(href) && files.has(`static/${fileOfUrl(href.replace(/^==>|^\/?/, "/"))}`)
    );
  for (const [at, { language, menu = [] }] of site.values.entries()) {
    const entries = menuFor(site, layout, at === 0 ? undefined : language, menu, starterMenu);
    files.set(at === 0 ? MENU : MENU.replace(".", `.${language}.`), menuText(entries));
  }
  return files;
}

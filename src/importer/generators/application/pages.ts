// Which Markdown files of an application were pages, and where.
import { ancestorsOf, joinPath, nameOf } from "../../../base/paths.ts";
import { readPage } from "../../mdx/mdx.ts";
import { type Data, listAt, merged, switchAt, textAt } from "../../old/data.ts";
import { isAhead } from "../../old/dates.ts";
import type { OldDocument } from "../../old/document.ts";
import { literalsOf, stringsAt } from "../../old/scripts.ts";
import { type OldPage, withoutExtension } from "../../old/site.ts";
import { cleanPath, globTest } from "../../old/tree.ts";
import { REPOSITORY_DOCUMENT, splitSection } from "../common.ts";
import {
  aliasesOf,
  dateOf,
  holdingFolder,
  holdingKey,
  isShowingKey,
  keysOf,
} from "../folder/keys.ts";
import type { Application } from "./code.ts";
import { isPage, PAGE_TEXT, type Route } from "./routes.ts";

/** A Markdown file that may have been a page. Its `url` is empty until that is worked out. */
export interface FoundPage {
  readonly page: OldPage;
  /** Why it is taken for a draft. */
  readonly draftReason?: string;
}

/** Matches the directories above a collection, which say nothing of what it holds. */
const WRAPPERS =
  /^(?:(?:src|app|lib|_?contents?|_?data|markdown|mdx?|collections|public|static)\/)*/;
const NO_PAGES = /^(?:assets|components?|layouts?|templates?|styles|scripts|server|images|i18n)$/;

/** A test for the files that the config leaves out. */
function exclusionOf(app: Application): (path: string) => boolean {
  const globs = [
    ...app.literalsAfter(/\.ignore(?=\()/, [app.config]).flat(),
    ...["srcExclude", "exclude", "ignore"].flatMap((key) => stringsAt(app.config, key) ?? []),
    // A collection's glob may leave files out, as in `["**/*.md", "!notes/**"]`.
    ...app.literalsAfter(/\b(?:pattern|patterns|pagePatterns):/).flat()
      .flatMap((glob) => /^!(.+)/.exec(`${glob}`)?.[1] ?? []),
  ].filter((glob) => typeof glob === "string").map(cleanPath);
  return globTest(globs.map((glob) => `**/${glob}`));
}

/** Lume hands the keys of a `_data` file down to all the pages below it. */
function inheritedBy({ tree, framework }: Application, source: string): Data {
  if (framework.name !== "Lume") return {};
  const layers = ancestorsOf(source).slice(1).concat("").reverse().map((directory) => {
    const names = ["yml", "yaml", "json", "toml", "ts", "js"].map((it) => `_data.${it}`);
    const path = tree.first(...names.map((name) => joinPath(directory, name)));
    return /\.[jt]s$/.test(path ?? "") ? literalsOf(tree.text(path)) : tree.config(path);
  });
  return merged(...layers);
}

/** The keys that the code wants to be true before it shows a page. */
function requiredKeys(app: Application, documents: readonly OldDocument[]): string[] {
  const keys = new Set(documents.flatMap(({ data }) => Object.keys(data).filter(isShowingKey)));
  return [...keys].filter((key) => {
    const name = RegExp.escape(key);
    const isOn = String.raw`\.${name}\s*(?:[)&;,\n]|===?\s*true)|\b${name}:\s*\{\s*eq:\s*true`;
    const isOnByDefault = String.raw`\b${name}:[^\n]*default\W+true`;
    const isUsed = documents.some(({ data }) => switchAt(data, key));
    return isUsed && app.has(new RegExp(isOn)) && !app.has(new RegExp(isOnByDefault));
  });
}

/** A page's section and name, and the URL that its file's place gives it, if it does. */
function placeOf(app: Application, source: string, route?: Route): { stem: string; url: string } {
  const { root, framework } = app;
  if (route) {
    const isIndex = /^(?:index|\+?page)\./.test(nameOf(source)) && route.pattern !== "";
    return {
      stem: (route.pattern.slice(1) || "index") + (isIndex ? "/index" : ""),
      url: route.pattern || "/",
    };
  }
  const stem = withoutExtension(source).replace(/(?<=^|\/)readme$/i, "index");
  if (framework.servesMarkdown) return { stem: stem.slice(root ? root.length + 1 : 0), url: "" };
  const [wrappers] = WRAPPERS.exec(stem)!;
  const inside = stem.slice(wrappers.length).replace(/^_(?=[^/]+\/)/, "");
  // Gatsby's own tutorial names a post's file as its directory.
  return {
    stem: inside.replace(/(?<=\/([^/]+)\/)\1$/, framework.name === "Gatsby" ? "index" : "$&"),
    url: "",
  };
}

/** The page of code that only frames a text, and names it as in `getEntry("spec", "about")`. */
function routeNaming(
  source: string,
  app: Application,
  routes: readonly Route[],
): Route | undefined {
  const [directory, name] = withoutExtension(source).split("/").slice(-2).map(RegExp.escape);
  const naming = new RegExp(`${directory}(?:/|\\W[^;\\n]*["'\`])${name}(?:\\.\\w+)?["'\`]`, "i");
  return routes.find((route) =>
    /^[^:]+$/.test(route.pattern) && isPage(route) &&
    naming.test(app.scripts.get(route.source) ?? "") &&
    // One with routes below it is a list, which the text only introduces.
    !routes.some(({ pattern }) => pattern.startsWith(`${route.pattern}/`))
  );
}

/** The title of a page whose code gave it one: its heading, or else the end of its URL. */
function titleOf(body: string, url: string): string | undefined {
  const words = /^\s*# +([^\n*_`<{[]+)\n/.exec(body)?.[1].trim() ??
    nameOf(url).replaceAll("-", " ");
  return words.replace(/^./, (letter) => letter.toUpperCase()) || undefined;
}

function tagsOf(app: Application, data: Data): string[] {
  const key = ["tags", "tag", "keywords"].find((it) =>
    listAt(data, it).length > 0 &&
    (it !== "keywords" || app.has(/\.keywords\b[^]*\btag\b|\btag\b[^]*\.keywords\b/))
  );
  return key ? listAt(data, key, /,/) : [];
}

/** Reads the Markdown files that may have been pages. */
export async function findPages(
  app: Application,
  routes: readonly Route[],
  now: number,
): Promise<FoundPage[]> {
  const { tree, framework, root } = app;
  const isExcluded = exclusionOf(app);
  const routeOf = new Map(routes.map((route) => [route.source, route]));
  const free = new Set(routes);
  const documents: OldDocument[] = [];
  for (const source of app.sources.filter((it) => PAGE_TEXT.test(it) && !isExcluded(it))) {
    const { stem } = placeOf(app, source);
    const isPlaced = routeOf.has(source) || framework.servesMarkdown ||
      framework.name === "Docusaurus" && /^(?:blog|docs)\//.test(source);
    const isOutside = root !== "" && !source.startsWith(`${root}/`) ||
      framework.servesMarkdown && app.isServed(source) ||
      /(?:^|\/)[_.]/.test(stem.replace(/_drafts?\//, "")) ||
      !isPlaced && (!source.includes("/") || NO_PAGES.test(stem.split("/")[0]));
    const isAboutCode = REPOSITORY_DOCUMENT.test(source) && framework.name !== "VuePress";
    const document = isOutside || isAboutCode ? undefined : await readPage(tree, source);
    if (!document) continue;
    const route = isPlaced || dateOf(document.data, stem)
      ? undefined
      : routeNaming(source, app, [...free]);
    if (route && free.delete(route)) routeOf.set(source, route);
    // A date in its name is not enough, since the parts of a page have such names too.
    const hasKeys = textAt(document.data, "title", "date") ?? dateOf(document.data, "");
    if (isPlaced || route || hasKeys || document.isUnreadable) documents.push(document);
  }
  const required = requiredKeys(app, documents);

  return documents.map((document) => {
    const { source } = document;
    const data = merged(inheritedBy(app, source), document.data);
    const { stem, url } = placeOf(app, source, routeOf.get(source));
    const date = dateOf(data, stem);
    const lacking = required.find((key) => date && textAt(data, key) === undefined);
    const draftReason = holdingKey(data) ?? holdingFolder(source) ??
      (textAt(data, "url") === "false" ? "url: false" : lacking && `no ${lacking}: true`);
    const isUnlisted = switchAt(data, "unlisted") || switchAt(data, "listed") === false;
    const shown = isAhead(date, now) ? "scheduled" : isUnlisted ? "unlisted" : "published";
    // Gatsby's slug is often a whole path, and tino's is only the end of one.
    const slug = textAt(document.data, "slug")?.replace(/\/$/, "").replace(/.*\//, "");
    const page: OldPage = {
      document: slug ? { ...document, data: { ...document.data, slug } } : document,
      data,
      kind: "post",
      ...splitSection(stem),
      url,
      state: draftReason ? "draft" : shown,
      title: textAt(data, "title") ?? (url ? titleOf(document.body, url) : undefined),
      date,
      tags: tagsOf(app, data),
      taxonomies: {
        categories: ["categories", "category"].flatMap((key) => listAt(data, key, /,/)),
      },
      aliases: aliasesOf(data),
      keys: keysOf(data),
    };
    return { page, draftReason };
  });
}

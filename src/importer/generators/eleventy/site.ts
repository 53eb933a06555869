// An Eleventy site, as far as its data files and the plain strings of its config tell.
import { byFrequency } from "../../../base/collections.ts";
import { joinPath } from "../../../base/paths.ts";
import { encodePath } from "../../../base/urls.ts";
import { readPage } from "../../mdx/mdx.ts";
import { mapsAt, textAt } from "../../old/data.ts";
import { stringAt } from "../../old/scripts.ts";
import { type MenuEntry, type OldPage, rootedUrl, wasPublic } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { isBuildFile, menuOf, REPOSITORY_DOCUMENT, splitSection } from "../common.ts";
import { outsideBundles, withBundles } from "../folder/files.ts";
import { draftFindings, extrasIn } from "../folder/keys.ts";
import {
  bestLinkedPattern,
  expand,
  ownLinks,
  urlValuesOf,
  USUAL_PATTERNS,
} from "../folder/linked_urls.ts";
import type { Reader } from "../generator.ts";
import { convert, templateOf } from "./bodies.ts";
import { type Config, isEleventy, readConfig, TEMPLATE } from "./config.ts";
import { isText, Lists } from "./lists.ts";
import { liquidFor, readTemplate, type Template } from "./pages.ts";

const CODE_OR_DATA = /\.(?:[cm]?js|ts|json|css|ya?ml|toml)$/i;
const TEMPLATE_LINK = /(?<=\]\(|href=")[^\s")]+\.(?:njk|liquid)(?=[")#])/g;
const LANGUAGE = /^[a-z]{2}(?:-[a-z]{2,4})?$/i;

/** What the site's data files say under any of some keys. */
function siteTexts({ data }: Config, ...keys: string[]): string[] {
  return ["metadata", "site", "meta", "settings", "config"]
    .flatMap((file) => keys.flatMap((key) => textAt(data, `${file}.${key}`) ?? []));
}

function addressOf(config: Config): string {
  const [url] = siteTexts(config, "url", "siteUrl", "baseUrl", "domain", "author.website")
    .flatMap((text) => URL.parse(text) ?? []).filter(({ hostname }) => /\.[a-z]/.test(hostname));
  return (url?.origin ?? "") +
    rootedUrl(config.pathPrefix.replace(/^\/$/, "") || (url?.pathname ?? "/"));
}

/** Where the permalinks could not be worked out, the site's own links tell. The author hears so. */
function withGuesses(tree: Tree, all: readonly Template[], address: string): Template[] {
  const links = ownLinks(all.map(({ page }) => page), address);
  const urls = new Map<Template, string>();
  const guessed = all.filter(({ guess, page }) => guess && wasPublic(page) && isText(page));
  for (const [source, group] of Map.groupBy(guessed, ({ guess }) => guess!.source)) {
    const open = group.filter(({ permalink }) => !permalink);
    const values = open.map(({ page }) => urlValuesOf(page));
    const { pattern, hits } = bestLinkedPattern(USUAL_PATTERNS, values, links);
    if (hits > 0) open.forEach((read, at) => urls.set(read, expand(`${pattern}/`, values[at])));
    const how = hits > 0 ? `: ${pattern}/, as the site's own links suggest` : "";
    tree.note(source, `${group[0].guess!.reason}, so the URLs are a guess${how}`, {
      hint: "compare a few with the old site, and mend permalink in the category's _index.md",
      fold: group[0].guess!.reason,
    });
  }
  return all.map((read) => ({
    ...read,
    page: { ...read.page, url: urls.get(read) ?? read.page.url },
  }));
}

/** The site's languages, its own first. A language counts if it has a directory or a URL's start. */
function languagesOf(all: readonly Template[], config: Config): string[] {
  const byUse = byFrequency(
    all.map(({ page }) => languageOf(page)).filter((it) => it !== undefined),
  );
  const named = [
    stringAt(config.script, "defaultLanguage"),
    ...siteTexts(config, "language", "lang", "locale"),
  ];
  const own = named.find((it) => LANGUAGE.test(it ?? ""));
  return [...new Set([...own ? [own] : [], ...byUse.map(([code]) => code)])];
}

function languageOf({ data, url, document }: OldPage): string | undefined {
  const code = textAt(data, "lang", "locale", "language") ?? "";
  return LANGUAGE.test(code) && `/${document.source}${url}`.includes(`/${code}/`)
    ? code
    : undefined;
}

/** A page without the directories that only say what kind it is, or what language. */
function placed(page: OldPage, own: string | undefined): OldPage {
  const code = languageOf(page);
  const names = joinPath(page.section, page.name).split("/");
  const kept = names.filter((name, at) => name !== code || at === names.length - 1);
  const isPage = /^_?pages$/.test(kept[0]) && kept.length > 1;
  const place = isPage
    ? { section: "", name: kept.slice(1).join("/") }
    : splitSection(kept.join("/"));
  return {
    ...page,
    ...place,
    url: page.url === `/${own}/404.html` ? "/404.html" : page.url,
    kind: place.section ? "post" : "page",
    language: code === own ? undefined : code,
  };
}

/** The menu that the navigation plugin makes, or else the one in a data file. */
function menuFor(
  all: readonly Template[],
  { data }: Config,
  code: string | undefined,
  isOwn: boolean,
): MenuEntry[] {
  const order = ({ data }: OldPage): number =>
    Number(textAt(data, "eleventyNavigation.order") ?? 0);
  const entries = all.map(({ page }) => page)
    .filter((page) =>
      wasPublic(page) && page.language === (isOwn ? undefined : code) &&
      !textAt(page.data, "eleventyNavigation.parent")
    )
    .sort((a, b) => order(a) - order(b))
    .map(({ data, url }) => ({
      title: textAt(data, "eleventyNavigation.title", "eleventyNavigation.key"),
      url,
    }));
  const keys = ["navigation", "nav", "menu"].flatMap((file) => [`${file}.${code}`, file]).flatMap((
    file,
  ) => ["", ".top", ".items", ".main"].map((key) => file + key));
  return [entries, ...keys.map((key) => mapsAt(data, key))].map(menuOf).find((menu) =>
    menu.length > 0
  ) ?? [];
}

/** Reads a site that has Eleventy's config, or has it among its packages. */
export const readEleventy: Reader = async (tree) => {
  if (!isEleventy(tree)) return undefined;
  const config = readConfig(tree);
  const { input, script } = config;
  const liquid = liquidFor(config);
  const address = addressOf(config);
  const paths = tree.below(input).map((path) => ({ source: joinPath(input, path), path }))
    .filter(({ source }) => !config.isLeftOut(source) && !isBuildFile(source));
  const copied = new Set(config.copied.map(({ source }) => source));
  const read: Template[] = [];
  for (const { source } of paths.filter(({ path }) => TEMPLATE.test(path))) {
    const document = await readPage(tree, source);
    const isNoPage = (REPOSITORY_DOCUMENT.test(source) || copied.has(source)) && !document?.head;
    if (document && !isNoPage) read.push(await readTemplate(tree, document, config, liquid));
  }
  const languages = languagesOf(read, config);
  const all = withGuesses(tree, read, address).map((it) => ({
    ...it,
    page: placed(it.page, languages[0]),
  }));
  const texts = all.filter(({ page }) => isText(page));
  const linkable = paths.filter(({ path }) => !TEMPLATE.test(path) && !CODE_OR_DATA.test(path));
  const pages = withBundles(texts.map(({ page }) => page), linkable.map(({ source }) => source));

  const lists = new Lists(pages, config, liquid, address);
  for (const it of all) {
    if (!isText(it.page)) lists.add(it);
    else if (wasPublic(it.page)) lists.addLaterPages(it);
  }
  const feedPath = stringAt(script, "outputPath");
  const [title] = siteTexts(config, "title", "name", "siteName");
  const [description] = siteTexts(config, "description", "siteDescription");
  const [author] = siteTexts(config, "author", "author.name", "authorName");
  const home = all.find(({ page }) => page.url === `/${languages[0]}/`)?.page;
  return {
    generator: "Eleventy",
    urlsFrom: texts.some(({ guess, page }) => guess && wasPublic(page)) ? "guess" : "rules",
    address,
    // A site that names no language still has its values.
    values: [languages[0], ...languages.slice(1)].map((language, at) => ({
      language,
      title,
      description,
      author,
      menu: menuFor(all, config, language, at === 0),
    })),
    extras: extrasIn(script),
    pages: pages.map((page) =>
      page.document === home?.document
        ? { ...page, kind: "list", section: "", name: "_index" }
        : page
    ),
    files: [...outsideBundles(config.copied, pages), ...lists.files].filter(({ source }) =>
      !isBuildFile(source)
    ),
    // Plugins publish the pictures that pages show, wherever those lie.
    spareFiles: outsideBundles(linkable, pages),
    feeds: [...feedPath ? [{ url: rootedUrl(feedPath), section: "" }] : [], ...lists.feeds],
    lists: lists.lists,
    termLists: lists.termLists,
    laterPages: lists.laterPages,
    perPage: lists.perPage,
    homeUrl: home?.url,
    lostPages: lists.lost,
    findings: draftFindings(texts.map(({ draftReason }) => draftReason)),
    findSource: (link) =>
      tree.first(...[input, ""].map((top) => joinPath(top, link.replace(/^\.?\//, "")))),
    // A plugin lets a link name the template of a list, which is no file of the new site.
    convert: (body) =>
      convert(body, tree, config, liquid).replace(TEMPLATE_LINK, (link) => {
        const found = all.find(({ page }) =>
          page.document.source === joinPath(input, link.replace(/^\.?\//, ""))
        );
        return found && wasPublic(found.page) ? encodePath(found.page.url) : link;
      }),
    templateOf: (name) => templateOf(name, tree, config),
  };
};

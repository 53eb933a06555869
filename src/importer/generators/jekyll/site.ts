// Jekyll, with its common plugins and those that GitHub Pages turns on.
import { directoryOf, joinPath } from "../../../base/paths.ts";
import type { MarkdownExtra } from "../../../base/settings.ts";
import { type Data, isMap, listAt, mapAt, mapsAt, switchAt, textAt } from "../../old/data.ts";
import type { Finding, MenuEntry, OldPage } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { extrasAmong, languageIn, menuIn, menuOf, unseenPages } from "../common.ts";
import type { Reader, Reading } from "../generator.ts";
import { withoutLocalFiles } from "../privacy.ts";
import { JekyllConfig } from "./config.ts";
import { readFeeds } from "./feeds.ts";
import { SortedFiles } from "./files.ts";
import { Lists } from "./lists.ts";
import { JekyllTags } from "./tags.ts";

const CONFIG_NAMES = ["_config.yml", "_config.yaml", "_config.toml"];

/** The plugins whose pages tino works out, and the common ones that make none. */
const KNOWN_PLUGINS = new Set(
  ("admin archives avatar coffeescript commonmark commonmark-ghpages compose default-layout " +
    "diagrams email-protect feed figure gist github-metadata include-cache jemoji katex " +
    "last-modified-at link-attributes mentions minifier optional-front-matter paginate " +
    "paginate-v2 readme-index redirect-from relative-links remote-theme sass-converter seo-tag " +
    "sitemap spaceship tabs tagging target-blank titles-from-headings toc twitter-plugin watch " +
    "github-pages").split(" "),
);

/** The pages that a theme puts in its menu: Chirpy's tabs, al-folio's `nav`, minima's list. */
function menuOfPages(config: JekyllConfig, pages: readonly OldPage[]): MenuEntry[] {
  const named = [...listAt(config.data, "header_pages"), ...listAt(config.data, "minima.nav_pages")]
    .flatMap((path) => pages.filter((it) => it.document.source === joinPath(config.source, path)));
  const orderOf = ({ data }: OldPage): number => Number(textAt(data, "order", "nav_order") ?? 0);
  const marked = pages
    .filter(({ data, document }) => switchAt(data, "nav") || document.source.includes("_tabs/"))
    .sort((a, b) => orderOf(a) - orderOf(b));
  return [...named, ...marked].filter((page) => page.state === "published")
    .flatMap(({ data, title, url }) =>
      menuOf(
        switchAt(data, "dropdown")
          ? mapsAt(data, "children").map((child) => ({ ...child, url: textAt(child, "permalink") }))
          : [{ title, url }],
      )
    );
}

/** Some themes' menu is a map from titles to links, or to lists of more such maps. */
function menuOfMap(links: Data): MenuEntry[] {
  return Object.entries(links).flatMap(([title, href]) =>
    typeof href === "string" ? [{ title, href }] : [href].flat().filter(isMap).flatMap(menuOfMap)
  );
}

function menuOfSite(
  config: JekyllConfig,
  pages: readonly OldPage[],
  templates: string[],
): MenuEntry[] {
  const all = { ...config.data, data: config.dataFiles };
  const keys = "data.navigation.main data.navigation data.menu data.nav navigation menu nav";
  return [
    ...keys.split(" ").map((key) => menuOf(mapsAt(all, key))),
    ...["navbar-links", "nav", "navigation"].map((key) => menuOfMap(mapAt(all, key))),
    menuOfPages(config, pages),
  ].find((menu) => menu.length > 0) ?? menuIn(templates);
}

function extrasOf(config: JekyllConfig): MarkdownExtra[] {
  const { data } = config;
  const converter = textAt(data, "markdown")?.toLowerCase() ?? "kramdown";
  const options = [...listAt(data, "redcarpet.extensions"), ...listAt(data, "commonmark.options")];
  const isKramdown = /^(?:kramdown|maruku)$/.test(converter);
  return extrasAmong({
    "smart-quotes": true,
    "emoji": config.uses("jemoji"),
    "definitions": isKramdown,
    "mark": !isKramdown && options.includes("highlight"),
    "breaks": isKramdown
      ? switchAt(data, "kramdown.hard_wrap")
      : converter === "gfm" || options.some((it) => /^hard_?(?:wrap|breaks)$/i.test(it)),
  });
}

/** Without lists of their own, the categories that a post names are best shown among its tags. */
function withCategoriesAsTags({ taxonomies, ...page }: OldPage): OldPage {
  const folders = page.document.source.split("_posts/")[0].split("/");
  const named = taxonomies?.categories.filter((name) => !folders.includes(name)) ?? [];
  return { ...page, tags: [...page.tags, ...named] };
}

function findingsOf(tree: Tree, config: JekyllConfig): Finding[] {
  const gems = [...listAt(config.data, "plugins"), ...listAt(config.data, "gems")]
    .filter((name) => !KNOWN_PLUGINS.has(name.replace(/^jekyll[-/]/, "")));
  const own = tree.below(config.source).filter((path) => /^_?plugins\/.*\.rb$/.test(path))
    .filter((path) =>
      /<\s*(?:Jekyll::)?(?:Generator|Page)\b/.test(tree.text(joinPath(config.source, path)))
    );
  return unseenPages("A plugin", [...gems, ...own]);
}

/** Reads a site that has a `_config.yml` or a `_posts` folder, at its top or in `docs/`. */
export const readJekyll: Reader = async (tree, now) => {
  const configFile = tree.first(...CONFIG_NAMES, ...CONFIG_NAMES.map((name) => `docs/${name}`));
  if (!configFile && tree.below("_posts").length === 0) return undefined;
  const config = new JekyllConfig(tree, tree.config(configFile), directoryOf(configFile ?? ""));
  const { data, source } = config;
  const sorted = new SortedFiles(tree, config, now);
  for (const path of tree.below(source)) await sorted.add(path);

  const lists = new Lists(config, sorted);
  const { pages: all, feeds, termLists } = readFeeds(config, sorted.feeds, lists);
  const pages = termLists.some(({ key }) => key === "categories")
    ? all
    : all.map(withCategoriesAsTags);
  const templates = tree.below(source).filter((path) =>
    /^_(?:layouts|includes)\/.*\.html$/.test(path)
  )
    .map((path) => tree.text(joinPath(source, path)));
  const { convert, templateOf } = new JekyllTags(tree, config, pages, now);
  const site: Reading = {
    generator: "Jekyll",
    // These plugins put each language in a directory, by rules of their own.
    urlsFrom: config.uses("polyglot") || config.uses("multiple-languages") ? "guess" : "rules",
    address: `${config.origin}${config.base}/`,
    values: [{
      language: textAt(data, "lang", "locale", "language") ??
        textAt(config.defaultsFor("_posts/", "posts"), "lang") ?? languageIn(templates),
      title: textAt(data, "title", "name"),
      description: textAt(data, "description", "tagline", "subtitle"),
      author: textAt(data, "author", "author.name", "owner.name", "social.name"),
      menu: menuOfSite(config, [...sorted.pages, ...sorted.listPages], templates),
    }],
    extras: extrasOf(config),
    pages,
    files: sorted.files,
    spareFiles: sorted.spareFiles,
    feeds,
    lists: lists.lists,
    termLists,
    laterPages: lists.laterPages,
    perPage: lists.perPage,
    redirects: sorted.redirects,
    findings: findingsOf(tree, config),
    mainSections: ["blog"],
    convert,
    templateOf,
    escapedMaths: "all but $$",
  };
  return withoutLocalFiles(site, tree, config.isGitHubPages || undefined);
};

// Hugo, in its old and its new layouts.
import { joinPath, MARKDOWN } from "../../../base/paths.ts";
import type { MarkdownExtra } from "../../../base/settings.ts";
import { type Data, listAt, mapsAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import {
  type MenuEntry,
  type OldFeed,
  type OldFile,
  type OldPage,
  rootedUrl,
  type SiteValues,
  wasPublic,
} from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { menuOf } from "../common.ts";
import type { Reader } from "../generator.ts";
import { ignoredBy, type Language, languagesOf, mountsOf, readConfig } from "./config.ts";
import { readContent } from "./content.ts";
import { HugoShortcodes } from "./shortcodes.ts";
import { urlize } from "./urls.ts";

function themesOf(config: Data): string[] {
  const modules = mapsAt(config, "module.imports").map((module) => textAt(module, "path") ?? "");
  return [...listAt(config, "theme"), ...modules].flatMap((name) => [
    `${textAt(config, "themesDir") ?? "themes"}/${name}`,
    `_vendor/${name}`,
  ]);
}

function menuOfLanguage({ config, prefix }: Language, pages: readonly OldPage[]): MenuEntry[] {
  const inPages = pages.filter((page) => page.state === "published").flatMap((page) => {
    const menus = valueAt(page.data, "menu") ?? valueAt(page.data, "menus");
    const isInMain = [menus].flat().includes("main") || valueAt(menus, "main") !== undefined;
    const name = textAt(menus, "main.name") ?? page.title;
    return isInMain ? [{ name, url: page.url, weight: textAt(menus, "main.weight") }] : [];
  });
  const entries = [...mapsAt(config, "menu.main"), ...mapsAt(config, "menus.main"), ...inPages];
  const weightOf = (entry: Data): number => Number(textAt(entry, "weight") ?? 0);
  return menuOf(entries.sort((a, b) => weightOf(a) - weightOf(b))).map(({ title, href }) => ({
    title,
    href: /^\/|:/.test(href) ? href : `${prefix}/${href}`,
  }));
}

function valuesOf(language: Language, isAlone: boolean, pages: readonly OldPage[]): SiteValues {
  const { config, code } = language;
  return {
    language: isAlone ? textAt(config, "languageCode", "locale") ?? code : code,
    title: textAt(config, "title", "params.title"),
    description: textAt(config, "params.description", "description", "params.subtitle"),
    author: textAt(config, "params.author", "params.author.name", "author.name", "author"),
    menu: menuOfLanguage(language, pages),
  };
}

function sectionsOf(pages: readonly OldPage[]): string[] {
  const posts = pages.filter((page) => page.kind === "post" && wasPublic(page));
  return [...new Set(posts.map((post) => post.section))];
}

function listUrlOf(
  section: string,
  { config, prefix }: Language,
  pages: readonly OldPage[],
): string {
  const list = pages.find((page) => page.section === section && page.name === "_index");
  return list?.url ?? rootedUrl(`${prefix}/${urlize(section, config)}/`);
}

/** The home page and each section have a feed, unless `outputs` or `disableKinds` says not. */
function feedsOf(language: Language, pages: readonly OldPage[]): OldFeed[] {
  const { config } = language;
  const fileNames = (kind: string): string[] => {
    const given = listAt(config, `outputs.${kind}`);
    const isOff = listAt(config, "disableKinds").some((it) => it.toLowerCase() === "rss");
    const formats = given.length > 0 ? given : ["rss"];
    return formats.filter((format) => /rss|atom/i.test(format) && !isOff).map((format) => {
      const name = textAt(config, `outputFormats.${format}.baseName`) ?? "index";
      const file = textAt(config, "rssURI") ?? `${name}.xml`;
      return joinPath(textAt(config, `outputFormats.${format}.path`) ?? "", file);
    });
  };
  return ["", ...sectionsOf(pages)].flatMap((section) => {
    const directory = listUrlOf(section, language, pages).replace(/\.html$/, "");
    return fileNames(section ? "section" : "home")
      .map((file) => ({ url: rootedUrl(`${directory}/${file}`), section }));
  });
}

function extrasOf(config: Data): MarkdownExtra[] {
  const extensions = valueAt(config, "markup.goldmark.extensions");
  const extras: MarkdownExtra[] = [];
  const hasStraightQuotes = switchAt(extensions, "typographer") === false ||
    switchAt(extensions, "typographer.disable");
  if (!hasStraightQuotes) extras.push("smart-quotes");
  if (switchAt(config, "enableEmoji")) extras.push("emoji");
  if (switchAt(extensions, "passthrough.enable")) extras.push("math");
  return extras;
}

function filesBelow(tree: Tree, directory: string, target = ""): OldFile[] {
  return tree.below(directory)
    .map((path) => ({ source: joinPath(directory, path), path: joinPath(target, path) }));
}

/** Reads a site that has a config of Hugo's. */
export const readHugo: Reader = async (tree, now) => {
  const config = readConfig(tree);
  const ownKeys = ["baseURL", "theme", "languageCode", "contentDir", "permalinks", "module"];
  const isHugo = tree.first("hugo.toml", "hugo.yaml", "hugo.yml", "hugo.json") ||
    ownKeys.some((key) => valueAt(config, key) !== undefined) ||
    ["layouts", "archetypes"].some((directory) => tree.below(directory).length > 0);
  if (!config || !isHugo) return undefined;

  const all = languagesOf(config);
  const { pages, files } = await readContent(tree, config, all, now);
  const codeOf = (language: Language): string | undefined =>
    language === all[0] ? undefined : language.code;
  const pagesIn = (language: Language): OldPage[] =>
    pages.filter((page) => page.language === codeOf(language));
  const languages = all.filter((it) => it === all[0] || !it.isDisabled && pagesIn(it).length > 0);
  const themes = themesOf(config);
  const isIgnored = ignoredBy(tree, config);
  const statics = mountsOf("static", config, all)
    .flatMap((mount) => filesBelow(tree, mount.source, mount.target))
    .filter(({ source }) => !isIgnored(source.replaceAll("/.", "/")));
  const { convert, templateOf, find } = new HugoShortcodes(tree, config, pages, themes);
  const extras = extrasOf(config);
  return {
    generator: "Hugo",
    address: textAt(all[0].config, "baseURL") ?? "/",
    values: languages.map((it) => valuesOf(it, languages.length === 1, pagesIn(it))),
    extras,
    pages,
    files: [...statics, ...files],
    spareFiles: [textAt(config, "assetDir") ?? "assets", ...themes.map((it) => `${it}/static`)]
      .flatMap((directory) => filesBelow(tree, directory)),
    feeds: languages.flatMap((language) =>
      feedsOf(language, pagesIn(language)).map((feed) => ({ ...feed, language: codeOf(language) }))
    ),
    lists: languages.flatMap((language) =>
      sectionsOf(pagesIn(language)).map((section) => ({
        url: listUrlOf(section, language, pagesIn(language)),
        section,
        language: codeOf(language),
      }))
    ),
    homeUrl: `${all[0].prefix}/`,
    mainSections: [...listAt(config, "mainSections"), ...listAt(config, "params.mainSections")],
    findSource: (link, from) => MARKDOWN.test(link) ? find(link, from)?.document.source : undefined,
    convert,
    templateOf,
    escapedMaths: extras.includes("math") ? "none" : "all",
  };
};

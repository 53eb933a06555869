// Hugo, in its old and its new layouts.
import { MARKDOWN } from "../../../base/paths.ts";
import type { MarkdownExtra } from "../../../base/settings.ts";
import { type Data, listAt, mapAt, mapsAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import {
  type Finding,
  type MenuEntry,
  type OldPage,
  type SiteValues,
  wasPublic,
} from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import {
  extrasAmong,
  filesBelow,
  languageIn,
  menuIn,
  menuOf,
  unseenPages,
  withGuid,
} from "../common.ts";
import type { Reader, Reading } from "../generator.ts";
import { withoutLocalFiles } from "../privacy.ts";
import { directoryFor, type Language, languagesOf, readConfig, versionOf } from "./config.ts";
import { readContent } from "./content.ts";
import { Layouts } from "./layouts.ts";
import { Lists, mainSectionsOf } from "./lists.ts";
import { ignoreFilesTest, mountedFiles } from "./mounts.ts";
import { HugoShortcodes } from "./shortcodes.ts";

function menuOfLanguage({ config, prefix }: Language, pages: readonly OldPage[]): MenuEntry[] {
  const shown = pages.filter((page) => page.state === "published");
  const inPages = shown.flatMap((page) => {
    const menus = valueAt(page.data, "menu") ?? valueAt(page.data, "menus");
    const isInMain = [menus].flat().includes("main") || valueAt(menus, "main") !== undefined;
    const name = textAt(menus, "main.name") ?? page.title;
    return isInMain ? [{ name, url: page.url, weight: textAt(menus, "main.weight") }] : [];
  });
  const comparable = (path: string): string =>
    path.replace(/\.md$/, "").replace(/^\/|\/?(?:\b_?index)?$/g, "").toLowerCase();
  const inConfig = ["menu.main", "menus.main"].flatMap((key) => mapsAt(config, key)).map(
    (entry) => {
      const reference = textAt(entry, "pageRef");
      const page = reference &&
        shown.find((it) => comparable(`${it.section}/${it.name}`) === comparable(reference));
      return page ? { title: page.title, ...entry, url: page.url } : entry;
    },
  );
  // On a front page made of widgets, as Academic's is, `#posts` showed the section `post`.
  const sectionAt = (href: string): string | undefined => {
    const section = shown.find(({ section }) => [`#${section}`, `#${section}s`].includes(href))
      ?.section;
    return section && `${prefix}/${section}/`;
  };
  const weightOf = (entry: Data): number => Number(textAt(entry, "weight") ?? 0);
  const entries = [...inConfig, ...inPages].sort((a, b) => weightOf(a) - weightOf(b));
  return menuOf(entries).map(({ title, href }) => ({
    title,
    href: sectionAt(href) ?? (/^\/|:/.test(href) ? href : `${prefix}/${href}`),
  }));
}

/** Many sites keep the `languageCode` of the config that they began with, though it is wrong. */
function languageOfLoneSite({ config, code }: Language, layouts: Layouts): string {
  const locale = textAt(config, "locale", "languageCode");
  if (code !== "en") return locale?.toLowerCase().startsWith(code.slice(0, 2)) ? locale : code;
  return locale ?? languageIn(layouts.own) ?? code;
}

function valuesOf(language: Language, pages: readonly OldPage[], layouts: Layouts): SiteValues {
  const { config, code } = language;
  const menu = menuOfLanguage(language, pages);
  return {
    language: code,
    title: textAt(config, "title", "params.title"),
    description: textAt(config, "params.description", "description", "params.subtitle"),
    author: textAt(config, "params.author", "params.author.name", "author.name", "author"),
    menu: menu.length > 0 ? menu : menuIn(layouts.own),
  };
}

function extrasOf(config: Data): MarkdownExtra[] {
  const extensions = valueAt(config, "markup.goldmark.extensions");
  const hasStraightQuotes = switchAt(extensions, "typographer") === false ||
    switchAt(extensions, "typographer.disable");
  return extrasAmong({
    "smart-quotes": !hasStraightQuotes,
    "emoji": switchAt(config, "enableEmoji"),
    "math": switchAt(extensions, "passthrough.enable"),
    "definitions": switchAt(extensions, "definitionList") !== false,
    "mark": switchAt(extensions, "extras.mark.enable"),
    "breaks": switchAt(config, "markup.goldmark.renderer.hardWraps") ||
      listAt(config, "blackfriday.extensions").includes("hardLineBreak"),
  });
}

/** Translations often name the same alias. It stays with the first page that has it. */
function withoutSharedAliases(pages: readonly OldPage[]): OldPage[] {
  const taken = new Set(pages.filter(wasPublic).map((page) => page.url));
  return pages.map((page) => {
    if (!wasPublic(page)) return page;
    const keyOf = (alias: string): string => alias.replace(/(?<!\.html|\/)$/, "/");
    const aliases = page.aliases.filter((alias) => !taken.has(keyOf(alias)));
    for (const alias of aliases) taken.add(keyOf(alias));
    return { ...page, aliases };
  });
}

/** What the site published that tino cannot work out. */
function findingsOf(tree: Tree, languages: readonly Language[], layouts: Layouts): Finding[] {
  const [{ config }] = languages;
  const hosts = languages.filter((it) => textAt(it.config, "baseURL") !== textAt(config, "baseURL"))
    .map(({ code, config }) => ({
      text: `Redirect ${textAt(config, "baseURL")} to /${code}/, where that language is now`,
      blocksDeploy: true,
    }));
  const adapters = tree.below("").filter((path) =>
    /(?:^|\/)_content\.(?:\w+\.)?gotmpl$/.test(path)
  );
  const formats = Object.keys(mapAt(config, "outputs"))
    .flatMap((kind) => listAt(config, `outputs.${kind}`))
    .filter((format) => !/html|rss|atom|feed|headers|redirects/i.test(format));
  return [
    ...hosts,
    ...unseenPages("A theme or module that is not among the old site's files", layouts.missing),
    ...unseenPages("A content adapter", adapters),
    ...formats.length === 0 ? [] : [{
      text: `Hugo also wrote pages as ${
        [...new Set(formats)].join(", ")
      }, and the new site does not.`,
    }],
  ];
}

/** Reads a site that has a config of Hugo's. */
export const readHugo: Reader = async (tree, now) => {
  const config = readConfig(tree);
  const ownKeys = ["baseURL", "theme", "languageCode", "contentDir", "permalinks", "module"];
  const isHugo = tree.first("hugo.toml", "hugo.yaml", "hugo.yml", "hugo.json") ||
    ownKeys.some((key) => valueAt(config, key) !== undefined) ||
    ["layouts", "archetypes"].some((directory) => tree.below(directory).length > 0);
  if (!config || !isHugo) return undefined;

  const all = languagesOf(config, versionOf(tree));
  const content = await readContent(tree, config, all, now);
  const codeOf = (language: Language): string | undefined =>
    language === all[0] ? undefined : language.code;
  const pagesIn = (language: Language): OldPage[] =>
    content.pages.filter((page) => page.language === codeOf(language));
  const languages = all.filter((it) => it === all[0] || !it.isDisabled && pagesIn(it).length > 0);
  const layouts = new Layouts(tree, config);
  const allLists = all.map((it) => new Lists(pagesIn(it), it, codeOf(it), layouts));
  const shown = languages.map((it) => allLists[all.indexOf(it)]);
  const address = textAt(all[0].config, "baseURL") ?? "/";
  const pages = withoutSharedAliases(allLists.flatMap((it) => it.pages))
    .map((page) => withGuid(page, address));
  const values = languages.map((it) => valuesOf(it, pagesIn(it), layouts));
  const isIgnored = ignoreFilesTest(tree, config);
  const statics = mountedFiles(tree, "static", config, all)
    .filter(({ source }) => !isIgnored(source.replaceAll("/.", "/")));
  const { convert, templateOf, find } = new HugoShortcodes(tree, config, pages, layouts);
  const extras = extrasOf(config);
  // Some sites copy `assets/` to their output by hand, and link to it there.
  const text = pages.map(({ document }) => document.body).join("\n");
  const assets = filesBelow(tree, directoryFor("asset", config))
    .map((file) => text.includes(`/${file.source}`) ? { ...file, path: file.source } : file);
  return withoutLocalFiles<Reading>({
    generator: "Hugo",
    urlsFrom: "rules",
    address,
    values: values.length > 1
      ? values
      : [{ ...values[0], language: languageOfLoneSite(all[0], layouts) }],
    extras,
    pages,
    files: [...statics, ...content.files],
    spareFiles: [
      ...assets,
      ...layouts.themes.flatMap((theme) => filesBelow(tree, `${theme}/static`)),
      ...content.spareFiles,
    ],
    feeds: shown.flatMap((it) => it.feeds),
    lists: shown.flatMap((it) => it.lists),
    termLists: shown.flatMap((it) => it.termLists),
    laterPages: shown.flatMap((it) => it.laterPages),
    perPage: shown[0].perPage,
    redirects: [
      ...shown.flatMap((it) => it.redirects),
      ...all.filter((it) => !it.isDisabled).length > 1 && !all[0].prefix
        ? [{ url: `/${all[0].code}/`, to: "/" }]
        : [],
    ],
    findings: findingsOf(tree, languages, layouts),
    homeUrl: `${all[0].prefix}/`,
    mainSections: mainSectionsOf(config),
    findSource: (link, from) => MARKDOWN.test(link) ? find(link, from)?.document.source : undefined,
    convert,
    templateOf,
    escapedMaths: extras.includes("math") ? "none" : "all",
  }, tree);
};

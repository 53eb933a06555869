// Zola.
import unidecode from "unidecode";
import { ancestorsOf, directoryOf, nameOf } from "../../../base/paths.ts";
import type { MarkdownExtra } from "../../../base/settings.ts";
import { type Data, listAt, mapAt, mapsAt, switchAt, textAt } from "../../old/data.ts";
import { dayInPath, isDate } from "../../old/dates.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import { type OldFeed, type OldFile, type OldPage, rootedUrl } from "../../old/site.ts";
import { globTest, type Tree } from "../../old/tree.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { isHidden, menuOf, splitLanguage, splitSection } from "../common.ts";
import type { Reader } from "../generator.ts";
import { convertShortcodes } from "./shortcodes.ts";

const DATED_NAME =
  /^(?<date>\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?)(?:\s?[_-](?<slug>.+))?/;

function slugify(text: string, config: Data): string {
  const strategy = textAt(config, "slugify.paths") ?? "on";
  if (strategy === "off") return text;
  if (strategy === "safe") return text.replace(/[ .]+$/, "").replace(/[<>:"/\\|?*]/g, "");
  return unidecode(text).toLowerCase().replace(/[^a-z\d]+/g, "-").replace(/^-|-$/g, "");
}

function pageOf(document: OldDocument, config: Data, isInDraft: boolean): OldPage {
  const { data, source } = document;
  const others = Object.keys(mapAt(config, "languages"));
  const first = textAt(config, "default_language") ?? "en";
  const named = splitLanguage(source.slice("content/".length, -".md".length), [first, ...others]);
  const language = named.language === first ? undefined : named.language;
  const isList = nameOf(named.stem) === "_index";
  const folders = named.stem.replace(/(?:^|\/)_?index$/, "").split("/");
  const name = folders.pop()!;
  const dated = DATED_NAME.exec(name)?.groups;
  const bareName = switchAt(config, "slugify.paths_keep_dates") ? name : dated?.slug ?? name;
  const last = isList ? name : slugify(textAt(data, "slug") ?? bareName, config);
  const url = rootedUrl(`${textAt(data, "path") ?? [language, ...folders, last].join("/")}/`);
  const { tags: _tags, categories: _categories, ...taxonomies } = mapAt(data, "taxonomies");
  const isHeld = isInDraft || switchAt(data, "draft") ||
    !isList && switchAt(data, "render") === false;
  const place = splitSection(named.stem);
  return {
    document,
    data,
    kind: isList ? "list" : place.section ? "post" : "page",
    ...place,
    url,
    state: isHeld ? "draft" : switchAt(data, "hidden") ? "unlisted" : "published",
    language,
    title: textAt(data, "title"),
    date: [textAt(data, "date"), dated?.date, dayInPath(url)].find(isDate),
    tags: [...listAt(data, "taxonomies.tags"), ...listAt(data, "taxonomies.categories")],
    taxonomies: Object.fromEntries(
      Object.keys(taxonomies).map((it) => [it, listAt(taxonomies, it)]),
    ),
    aliases: listAt(data, "aliases").map(rootedUrl),
  };
}

async function readContent(
  tree: Tree,
  config: Data,
): Promise<{ pages: OldPage[]; files: OldFile[] }> {
  // Zola matches these against whole paths, and its `*` crosses slashes.
  const isIgnored = globTest(listAt(config, "ignored_content").map((glob) => `**/${glob}`));
  const sources = tree.below("content").map((path) => `content/${path}`)
    .filter((source) => !isHidden(source) && !isIgnored(source));
  const documents = [];
  for (const source of sources.filter((it) => it.endsWith(".md"))) {
    documents.push(await readDocument(tree, source) ?? []);
  }
  const directoriesOf = (all: OldDocument[], name: RegExp): Set<string> =>
    new Set(all.filter((it) => name.test(it.source)).map((it) => directoryOf(it.source)));
  const drafts = documents.flat().filter((document) => switchAt(document.data, "draft"));
  const draftSections = directoriesOf(drafts, /\/_index\.md$/);
  const isInDraft = (source: string): boolean =>
    ancestorsOf(source).some((it) => draftSections.has(it));
  const bundles = directoriesOf(documents.flat(), /\/.*\/index(?:\.[\w-]+)?\.md$/);
  const assets = Map.groupBy(
    sources.filter((source) => !source.endsWith(".md")),
    (source) => ancestorsOf(directoryOf(source)).find((it) => bundles.has(it)) ?? "content",
  );
  const filesOf = (directory: string): OldFile[] =>
    (assets.get(directory) ?? []).map((source) => ({
      source,
      path: source.slice(directory.length + 1),
    }));

  const pages = documents.flat().map((document) => {
    const page = pageOf(document, config, isInDraft(document.source));
    return page.name.endsWith("/index")
      ? { ...page, bundle: filesOf(directoryOf(document.source)) }
      : page;
  });
  return { pages, files: filesOf("content").filter((file) => !isInDraft(file.source)) };
}

function hasFeed(data: Data): boolean {
  return ["generate_feeds", "generate_feed", "generate_rss"].some((key) => switchAt(data, key));
}

function feedsOf(config: Data, pages: readonly OldPage[], languages: string[]): OldFeed[] {
  const given = [...listAt(config, "feed_filenames"), ...listAt(config, "feed_filename")];
  const usual = switchAt(config, "generate_rss") ? "rss.xml" : "atom.xml";
  const lists = [
    ...hasFeed(config) ? [{ url: "/", section: "", language: undefined }] : [],
    ...languages.filter((code) => hasFeed(mapAt(config, `languages.${code}`)))
      .map((language) => ({ url: `/${language}/`, section: "", language })),
    ...pages.filter((page) => page.kind === "list" && page.state !== "draft" && hasFeed(page.data)),
  ];
  return lists.flatMap(({ url, section, language }) =>
    (given.length > 0 ? given : [usual]).filter((name) => !name.endsWith(".json")).map((name) => ({
      url: url + name,
      section,
      language,
    }))
  );
}

function hasOwnTopFeed(pages: readonly OldPage[]): boolean {
  const top = pages.find((page) => page.kind === "list" && !page.section);
  const isTransparent = pages.some((page) => switchAt(page.data, "transparent"));
  return top !== undefined && hasFeed(top.data) && !isTransparent;
}

function extrasOf(config: Data): MarkdownExtra[] {
  const anchors = textAt(config, "markdown.insert_anchor_links") ?? "none";
  return [
    ...switchAt(config, "markdown.smart_punctuation") ? ["smart-quotes" as const] : [],
    ...switchAt(config, "markdown.render_emoji") ? ["emoji" as const] : [],
    ...anchors === "none" ? [] : ["anchors" as const],
  ];
}

/** Reads a site whose config has Zola's `base_url`. */
export const readZola: Reader = async (tree) => {
  const config = tree.config(tree.first("zola.toml", "config.toml"));
  const address = textAt(config, "base_url");
  if (!address) return undefined;
  const { pages, files } = await readContent(tree, config);
  for (const name of listAt(config, "feed_filenames").filter((it) => it.endsWith(".json"))) {
    tree.note(`templates/${name}`, "left behind: tino writes no feeds in JSON");
  }
  const languages = [...new Set(pages.flatMap((page) => page.language ?? []))];
  const theme = `themes/${textAt(config, "theme")}`;
  const filesBelow = (directory: string): OldFile[] =>
    tree.below(directory).map((path) => ({ source: `${directory}/${path}`, path }));
  const isIgnored = globTest(listAt(config, "ignored_static").map((glob) => `**/${glob}`));

  function templateOf(name: string): OldTemplate | undefined {
    const paths = ["html", "md"].map((extension) => `templates/shortcodes/${name}.${extension}`);
    const source = tree.first(...paths, ...paths.map((path) => `${theme}/${path}`));
    const constants = { "config.base_url": address!.replace(/\/$/, "") };
    return source ? { source, text: tree.text(source), dialect: "tera", constants } : undefined;
  }

  const menus = ["menu", "menu_items", "main_menu", "nav", "navbar"]
    .flatMap((key) => menuOf(mapsAt(config, `extra.${key}`)));
  return {
    generator: "Zola",
    address,
    values: [
      {
        language: textAt(config, "default_language") ?? "en",
        title: textAt(config, "title"),
        description: textAt(config, "description"),
        author: textAt(config, "author", "extra.author"),
        menu: menus.map(({ title, href }) => ({
          title,
          href: href.replace("$BASE_URL", "") || "/",
        })),
      },
      ...languages.map((language) => ({
        language,
        title: textAt(config, `languages.${language}.title`),
        description: textAt(config, `languages.${language}.description`),
      })),
    ],
    extras: extrasOf(config),
    pages,
    files: [...filesBelow("static").filter((file) => !isIgnored(file.source)), ...files],
    spareFiles: filesBelow(`${theme}/static`),
    feeds: feedsOf(config, pages, languages),
    // The top section's own feed, of the posts directly in it, replaces that of the whole site.
    mainSections: hasOwnTopFeed(pages) ? ["blog"] : [],
    findSource: (link) => tree.first(link.replace(/^[@.]\//, "content/")),
    convert: (body) => convertShortcodes(body, templateOf),
    templateOf,
    escapedMaths: "all",
  };
};

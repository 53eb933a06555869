// An Obsidian vault, with or without Quartz. Quartz's config is a program, so it is only searched.
import { ancestorsOf, directoryOf, joinPath, nameOf } from "../../base/paths.ts";
import type { MarkdownExtra } from "../../base/settings.ts";
import { decodeLeniently, encodePath, resolvePath } from "../../base/urls.ts";
import type { Body } from "../bodies/body.ts";
import { keepCode } from "../bodies/code.ts";
import { listAt, mapsAt, switchAt, textAt } from "../old/data.ts";
import { dayInPath, isDate } from "../old/dates.ts";
import { type OldDocument, readDocument } from "../old/document.ts";
import { stringAt, stringsAt, withoutComments } from "../old/scripts.ts";
import { type OldList, type OldPage, rootedUrl, wasPublic, withoutExtension } from "../old/site.ts";
import { globTest, ignoreTest, type Tree } from "../old/tree.ts";
import { isHidden, splitSection } from "./common.ts";
import { isEleventy } from "./folder/eleventy.ts";
import type { Reader } from "./generator.ts";

/** What decides how a vault is published. */
interface Vault {
  readonly home: string;
  readonly isQuartz: boolean;
  /** Early versions of Quartz put an alias into its note's folder. */
  readonly hasRelativeAliases?: boolean;
  readonly ignored: readonly string[];
  /** A setting of Quartz. */
  readonly setting: (name: string) => string | undefined;
  /** Whether a plugin of Quartz is on. */
  readonly uses: (plugin: string) => boolean;
}

function quartzVault(tree: Tree): Vault | undefined {
  const hasRelativeAliases = tree.text("quartz/plugins/emitters/aliases.ts").includes("join(dir");
  const vault = { home: "content", isQuartz: true, hasRelativeAliases };
  const yamlFile = tree.first("quartz.config.yaml", "quartz.config.default.yaml");
  if (yamlFile) {
    const config = tree.config(yamlFile);
    const plugins = mapsAt(config, "plugins").filter((it) => switchAt(it, "enabled") !== false)
      .map((plugin) => textAt(plugin, "source")?.replaceAll("-", "")).join();
    return {
      ...vault,
      ignored: listAt(config, "configuration.ignorePatterns"),
      setting: (name) => textAt(config, `configuration.${name}`),
      uses: (plugin) => plugins.includes(plugin.toLowerCase()),
    };
  }
  if (!tree.has("quartz.config.ts")) return undefined;
  const text = withoutComments(tree.text("quartz.config.ts"));
  return {
    ...vault,
    ignored: stringsAt(text, "ignorePatterns") ?? [],
    setting: (name) => stringAt(text, name),
    uses: (plugin) => new RegExp(`Plugin\\.${plugin}\\w*\\(`).test(text),
  };
}

function plainVault(tree: Tree): Vault | undefined {
  if (tree.below(".obsidian").length === 0 && (isEleventy(tree) || !hasWikilinks(tree))) {
    return undefined;
  }
  const ignored = [
    ...listAt(tree.config(".obsidian/app.json"), "userIgnoreFilters"),
    ...listAt(tree.config(".obsidian/templates.json"), "folder"),
    ...listAt(tree.config(".obsidian/plugins/templater-obsidian/data.json"), "templates_folder"),
    "{P,p}rivate",
    "{T,t}emplates",
  ];
  return { home: "", isQuartz: false, ignored, setting: () => undefined, uses: () => false };
}

/** Vaults are often shared without their `.obsidian` folder. */
function hasWikilinks(tree: Tree): boolean {
  const notes = tree.below("").filter((path) => path.endsWith(".md"));
  const names = new Set(
    tree.below("").flatMap((path) => [nameOf(path), nameOf(path).slice(0, -3)]),
  );
  return notes.some((path) =>
    tree.text(path).matchAll(/\[\[([^\]|#\n]+)/g).some((match) => names.has(nameOf(match[1])))
  );
}

/** A path as Quartz puts it into a URL. */
function slugOf(path: string): string {
  return path.replace(/\s/g, "-").replaceAll("&", "-and-").replaceAll("%", "-percent")
    .replace(/[?#]/g, "");
}

function pageOf(document: OldDocument, stem: string, vault: Vault, isPublished: boolean): OldPage {
  const { data } = document;
  const isList = /(?:^|\/)_?index$/.test(stem);
  const listName = stem.replace(/_?index$/, "_index");
  // Notes in `tags/` describe Quartz's tag pages.
  const isOfTag = vault.isQuartz && stem.startsWith("tags/") && !isList;
  const place = isOfTag ? { section: "", name: stem } : splitSection(isList ? listName : stem);
  const ownUrl = rootedUrl(slugOf(isList ? `${directoryOf(stem)}/` : stem));
  // A permalink is a note's address in Obsidian Publish, and one more alias in Quartz.
  const permalink = listAt(data, "permalink").map(rootedUrl);
  const names = [...listAt(data, "aliases", /,/), ...listAt(data, "alias", /,/)];
  const aliasUrl = (name: string): string => {
    const from = vault.hasRelativeAliases || name.startsWith(".") ? ownUrl.slice(1) : "";
    return `/${resolvePath(encodePath(slugOf(name)), from)}`;
  };
  const dates = ["date", "created", "published", "publishDate"].map((key) => textAt(data, key));
  return {
    document,
    data,
    kind: isList ? "list" : place.section ? "post" : "page",
    ...place,
    url: vault.isQuartz ? ownUrl : permalink[0] ?? ownUrl,
    state: !isPublished ? "draft" : switchAt(data, "unlisted") ? "unlisted" : "published",
    title: textAt(data, "title") ?? (isList ? undefined : nameOf(stem)),
    date: [...dates, dayInPath(stem)].find(isDate),
    tags: [...listAt(data, "tags", /,|\s+(?=#)/), ...listAt(data, "tag", /,/)]
      .map((tag) => tag.replace(/^#/, "")),
    aliases: vault.isQuartz ? [...names.map(aliasUrl), ...permalink] : [],
  };
}

/** Quartz makes a list of each folder. */
function folderLists(pages: readonly OldPage[]): OldList[] {
  const posts = pages.filter((page) => page.kind === "post" && wasPublic(page));
  const lists = posts.flatMap(({ url, section }) =>
    ancestorsOf(url.slice(1)).slice(1).map((folder) =>
      [folder, { url: `/${folder}/`, section }] as const
    )
  );
  return [...new Map(lists).values()];
}

const WIKILINK = /(?<=(?<!!)\[\[)(?<name>[^\]|#\\\n]+)(?<heading>#[^\]|\\\n]*)?(?<label>\\?\|)?/g;

/** Drops comments, and spells out block ids and highlights. */
function withoutObsidian(body: Body): string {
  return keepCode(body.page.document.body, body, { tags: /%%[^]*?%%/ })
    .replace(/%%[^]*?(?:%%|$)/g, "")
    .replace(/(?<![=<\w])==(?=[^\s=>])([^=\n]*[^\s=])==(?!=)/g, "<mark>$1</mark>")
    .replace(/(?:^|[ \t])\^([A-Za-z\d-]+)[ \t]*$/gm, (id, name, at: number, text: string) => {
      const isInFormula = text.slice(0, at).split("$$").length % 2 === 0;
      return isInFormula ? id : ` <span id="${name}"></span>`;
    });
}

/** Spells out links that go by a note's alias, and the text of those whose folder Quartz hid. */
function withPlainWikilinks(
  text: string,
  byAlias: ReadonlyMap<string, string>,
  isQuartz: boolean,
): string {
  return text.replace(WIKILINK, (all, name: string, heading = "", label, at: number) => {
    const target = byAlias.get(name.trim().toLowerCase());
    const hidesFolder = isQuartz && !label && !heading && /\/./.test(name);
    if (!target && !hidesFolder) return all;
    const isInTable = text[text.lastIndexOf("\n", at) + 1] === "|";
    return (target ?? name) + heading + (label ?? (isInTable ? "\\|" : "|") + nameOf(name));
  });
}

/** Reads a site that has Quartz's config, or is a vault. */
export const readVault: Reader = async (tree) => {
  const vault = quartzVault(tree) ?? plainVault(tree);
  if (!vault) return undefined;
  const { home, isQuartz, setting, uses } = vault;
  const isIgnored = globTest(vault.ignored);
  const isUntracked = ignoreTest(tree.text(joinPath(home, ".gitignore")));
  const paths = tree.below(home)
    .filter((path) => !isHidden(path) && !isIgnored(path) && !isUntracked(path));
  const notes = [];
  for (const path of paths.filter((it) => it.endsWith(".md"))) {
    const document = await readDocument(tree, joinPath(home, path));
    if (document) notes.push({ document, stem: withoutExtension(path) });
  }
  const isChosen = ({ data }: OldDocument): boolean | undefined =>
    switchAt(data, "publish") ?? switchAt(data, "dg-publish");
  const isSelective = isQuartz
    ? uses("ExplicitPublish")
    : notes.some((it) => isChosen(it.document));
  const pages = notes.map(({ document, stem }) => {
    const isWanted = isChosen(document) ?? !isSelective;
    return pageOf(document, stem, vault, isWanted && !switchAt(document.data, "draft"));
  });

  // A vault holds much that no published note shows. Only Quartz published that too.
  const shown = decodeLeniently(
    pages.filter(wasPublic).map(({ document }) => document.head + document.body).join("\n"),
  ).replace(/%%[^]*?%%/g, "").toLowerCase();
  const attachments = paths.filter((path) => !path.endsWith(".md"))
    .filter((path) => isQuartz && !isSelective || shown.includes(nameOf(path).toLowerCase()))
    .map((path) => ({ source: joinPath(home, path), path }));

  const byName = new Map<string, string>();
  for (const path of paths.toSorted((a, b) => b.length - a.length)) {
    const key = slugOf(path).replace(/\.md$/, "").toLowerCase();
    byName.set(nameOf(key), joinPath(home, path)).set(key, joinPath(home, path));
  }
  const byAlias = new Map(
    pages.filter(wasPublic).flatMap((page) =>
      listAt(page.data, "aliases", /,/).map((alias) => alias.toLowerCase())
        .filter((alias) => !byName.has(slugOf(alias)))
        .map((alias) => [alias, joinPath(page.section, page.name)] as const)
    ),
  );
  const extras: MarkdownExtra[] = ["wikilinks"];
  if (!isQuartz || uses("Latex")) extras.push("math");
  if (uses("GitHubFlavoredMarkdown")) extras.push("smart-quotes", "anchors");
  const domain = setting("baseUrl")?.replace(/^https?:\/\//, "");
  return {
    generator: isQuartz ? "Quartz" : "Obsidian",
    address: domain ? `https://${domain}` : "/",
    values: [{ language: setting("locale"), title: setting("pageTitle") }],
    extras,
    pages,
    files: tree.below("quartz/static")
      .map((path) => ({ source: `quartz/static/${path}`, path: `static/${path}` })),
    attachments,
    lists: isQuartz ? folderLists(pages) : [],
    feeds: isQuartz ? [{ url: `/${setting("rssSlug") ?? "index"}.xml`, section: "" }] : [],
    findSource: (link) => byName.get(slugOf(link).replace(/^\.?\/|\.md$|\/$/g, "").toLowerCase()),
    convert: (body) => withPlainWikilinks(withoutObsidian(body), byAlias, isQuartz),
  };
};

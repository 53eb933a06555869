// Zola.
import type { MarkdownExtra } from "../../../base/settings.ts";
import { type Data, mapAt, mapsAt, switchAt, textAt } from "../../old/data.ts";
import type { MenuEntry } from "../../old/site.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { extrasAmong, filesBelow, languageIn, menuIn, menuOf, withGuid } from "../common.ts";
import type { Reader, Reading } from "../generator.ts";
import { withoutLocalFiles } from "../privacy.ts";
import { ignoredBy, readContent } from "./content.ts";
import { feedNames, readLists } from "./lists.ts";
import { convertShortcodes } from "./shortcodes.ts";

function extrasOf(config: Data): MarkdownExtra[] {
  return extrasAmong({
    "smart-quotes": switchAt(config, "markdown.smart_punctuation"),
    "emoji": switchAt(config, "markdown.render_emoji"),
    "anchors": (textAt(config, "markdown.insert_anchor_links") ?? "none") !== "none",
    "definitions": switchAt(config, "markdown.definition_list"),
  });
}

/** Each theme has a key of its own for the menu, such as `menu` or `even_menu`. */
function menuOfSite(config: Data, templates: readonly string[]): MenuEntry[] {
  const menus = Object.keys(mapAt(config, "extra")).filter((key) => /menu|nav/.test(key))
    .filter((key) => !/footer|social/.test(key))
    .flatMap((key) => [`extra.${key}`, `extra.${key}.links`])
    .map((path) => menuOf(mapsAt(config, path)));
  return (menus.find((menu) => menu.length > 0) ?? menuIn(templates)).map(({ title, href }) => ({
    title,
    href: href.replace("$BASE_URL", "").replace(/^@\/|(?:_?index)?\.md$/g, "") || "/",
  }));
}

/** Reads a site whose config has Zola's `base_url`. */
export const readZola: Reader = async (tree) => {
  const config = tree.config(tree.first("zola.toml", "config.toml"));
  const address = textAt(config, "base_url");
  if (!address) return undefined;
  const theme = `themes/${textAt(config, "theme")}`;
  const content = await readContent(tree, config);
  const feedFiles = feedNames(config).filter((name) => {
    const source = tree.first(`templates/${name}`, `${theme}/templates/${name}`);
    const isFeed = !name.endsWith(".json") || tree.text(source).includes("jsonfeed.org");
    if (!isFeed) tree.note(source ?? `templates/${name}`, "left behind: it is a template");
    return isFeed;
  });
  const lists = readLists(config, content.pages, feedFiles);
  const base = address.replace(/\/$/, "");
  const languages = [...new Set(content.pages.flatMap((page) => page.language ?? []))];
  const isIgnored = ignoredBy(config, "ignored_static");
  const templates = tree.below("templates").map((path) => tree.text(`templates/${path}`));

  function templateOf(name: string): OldTemplate | undefined {
    const paths = ["html", "md"].map((extension) => `templates/shortcodes/${name}.${extension}`);
    const source = tree.first(...paths, ...paths.map((path) => `${theme}/${path}`));
    const constants = { "config.base_url": base };
    return source ? { source, text: tree.text(source), dialect: "tera", constants } : undefined;
  }

  return withoutLocalFiles<Reading>({
    generator: "Zola",
    urlsFrom: "rules",
    address,
    values: [
      {
        language: textAt(config, "default_language") ??
          (languages.length > 0 ? undefined : languageIn(templates)) ?? "en",
        title: textAt(config, "title"),
        description: textAt(config, "description"),
        // Feeds want an author as `ada@example.com (Ada)`.
        author: textAt(config, "author", "extra.author")?.replace(/^\S+@\S+ \((.+)\)$/, "$1"),
        menu: menuOfSite(config, templates),
      },
      ...languages.map((language) => ({
        language,
        title: textAt(config, `languages.${language}.title`),
        description: textAt(config, `languages.${language}.description`),
      })),
    ],
    extras: extrasOf(config),
    ...lists,
    // Zola does not escape a URL.
    pages: lists.pages.map((page) => withGuid(page, base, base + page.url)),
    files: [
      ...filesBelow(tree, "static").filter((file) => !isIgnored(file.source)),
      ...content.files,
    ],
    spareFiles: [...filesBelow(tree, `${theme}/static`), ...content.spareFiles],
    findSource: (link) => tree.first(link.replace(/^[@.]\//, "content/")),
    convert: (body) => convertShortcodes(body, templateOf, { tree, config }),
    templateOf,
    escapedMaths: "all",
  }, tree);
};

// The little of Obsidian's Markdown that tino does not read as it is.
import { joinPath, nameOf } from "../../../base/paths.ts";
import { encodePath } from "../../../base/urls.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { linkTarget } from "../../bodies/embeds.ts";
import { listAt } from "../../old/data.ts";
import { type OldPage, type OldSite, wasPublic } from "../../old/site.ts";
import { slugOf, type Vault } from "./vault.ts";

const WIKILINK = /(!?)\[\[([^\]|#\\\n]+)(#[^\]|\\\n]*)?(?:(\\?\|)([^\]\n]*))?\]\]/g;
const NOT_PROSE =
  /^ *(`{3,}|~{3,})[^]*?^ *\1|`[^`\n]+`|%%[^]*?%%|\$\$[^]*?\$\$|<[^<>]+>|\[\[.*?\]\]/gm;

/**
 * The tags that a note has in its text.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(tagsIn("# Soup\n#food/hot, as in #12 and `#code`"), ["food/hot"]);
 * ```
 */
export function tagsIn(text: string): string[] {
  const tags = text.replace(NOT_PROSE, "").match(
    /(?<=(?:^| )#)[-_\p{L}\p{M}\d]+(?:\/[-_\p{L}\p{M}\d]+)*/gmu,
  );
  return tags?.filter((tag) => !/^[\d/]+$/.test(tag)) ?? [];
}

/** Drops comments, and spells out the ids of blocks that are too short for tino to know. */
export function withoutObsidian(body: Body): string {
  return keepCode(body.page.document.body, body, { tags: /%%[^]*?%%/ })
    .replace(/%%[^]*?(?:%%|$)/g, "")
    .replace(/(?:^|[ \t])\^([A-Za-z\d-]{1,3})[ \t]*$/gm, (id, name, at: number, text: string) => {
      const isInFormula = text.slice(0, at).split("$$").length % 2 === 0;
      return isInFormula ? id : ` <span id="${name}"></span>`;
    });
}

/** The form in which the names that Quartz takes for the same file are equal. */
export function keyOf(name: string): string {
  return slugOf(name.trim()).replace(/^\.?\/|\.md$|\/$/g, "").toLowerCase();
}

/** The names by which a link may mean a file: `a/b.md` and `b.md`. */
function endingsOf(path: string): string[] {
  return path.split("/").map((_name, at, names) => names.slice(at).join("/"));
}

/** Where the wikilinks lead that tino would not follow as they are. */
export class Wikilinks {
  /** By the old name in lower case: a name that tino finds, or the URL of a list. */
  private readonly targets = new Map<string, string>();

  constructor(
    { pages, attachments = [], lists = [], termLists = [] }: Pick<
      OldSite,
      "pages" | "attachments" | "lists" | "termLists"
    >,
    private readonly vault: Vault,
  ) {
    // A section's new directory has the name that Quartz gave its list.
    const pathOf = ({ section, name }: OldPage): string =>
      joinPath(vault.quartz ? slugOf(section, vault) : section, name);
    for (const { url } of [...lists, ...termLists]) this.targets.set(keyOf(url), url);
    for (const page of pages.filter(wasPublic)) {
      const target = page.kind === "list" ? page.url : pathOf(page);
      for (const alias of listAt(page.data, "aliases", /,/)) this.targets.set(keyOf(alias), target);
      if (page.kind !== "list") continue;
      // A bare `index` is the home page, and not that of some folder.
      const names = endingsOf(page.document.source).filter((it) =>
        !page.section || !/^_?index\.md$/.test(it)
      );
      for (const name of [...names, page.url]) this.targets.set(keyOf(name), target);
    }
    for (const { source, path } of attachments) {
      if (source.toLowerCase().endsWith(path.toLowerCase())) continue;
      for (const name of endingsOf(source)) this.targets.set(keyOf(name), path);
    }
    // A note's own name wins over an alias or a folder of that name.
    for (const page of pages.filter(({ kind }) => kind !== "list")) {
      for (const name of endingsOf(page.document.source)) this.targets.delete(keyOf(name));
      const old = joinPath(page.section, page.name);
      if (old.toLowerCase() !== pathOf(page).toLowerCase()) {
        this.targets.set(keyOf(old), pathOf(page));
      }
    }
  }

  /** A text with those links spelt out, and with a label for each whose folder Quartz hid. */
  inText(text: string): string {
    return text.replace(
      WIKILINK,
      (all, bang, name: string, heading = "", bar, label, at: number) => {
        const target = this.targets.get(keyOf(name));
        const shown = label ?? nameOf(name.replace(/\/$/, ""));
        if (target?.startsWith("/")) {
          const id = heading.trim().replaceAll(" ", "-").toLowerCase();
          return `[${shown}](${linkTarget(encodePath(target))}${id})`;
        }
        const hidesFolder = this.vault.quartz && !heading && /\/./.test(name);
        if (!target && !hidesFolder) return all;
        const isInTable = text[text.lastIndexOf("\n", at) + 1] === "|";
        const end = bang && !bar ? "" : (bar ?? (isInTable ? "\\|" : "|")) + shown;
        return `${bang}[[${target ?? name}${heading}${end}]]`;
      },
    );
  }
}

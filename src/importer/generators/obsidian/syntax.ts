// The little of Obsidian's Markdown that tino does not read as it is.
import { nameOf } from "../../../base/paths.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";

const WIKILINK = /(?<=\[\[)(?<name>[^\]|#\\\n]+)(?<heading>#[^\]|\\\n]*)?(?<label>\\?\|)?/g;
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

/**
 * Spells out the wikilinks for which `renamed` gives a new name, and the text of those whose folder
 * Quartz hid.
 */
export function withPlainWikilinks(
  text: string,
  renamed: (name: string) => string | undefined,
  isQuartz: boolean,
): string {
  return text.replace(WIKILINK, (all, name: string, heading = "", label, at: number) => {
    const target = renamed(name.trim());
    if (text[at - 3] === "!") return (target ?? name) + heading + (label ?? "");
    const hidesFolder = isQuartz && !label && !heading && /\/./.test(name);
    if (!target && !hidesFolder) return all;
    const isInTable = text[text.lastIndexOf("\n", at) + 1] === "|";
    return (target ?? name) + heading + (label ?? (isInTable ? "\\|" : "|") + nameOf(name));
  });
}

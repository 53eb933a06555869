// Finds the heading that `[[note#Use#Linux]]` means. A link needs the answer without its target
// being rendered, so the headings are read from the lines of the Markdown, and not by the parser.
import { plainText } from "../html/text.ts";
import { HeadingIds, slugOf } from "./ids.ts";
import type { Heading } from "./toc.ts";

const FENCE_OR_COMMENT =
  /^[ \t>]*(?<fence>`{3,}(?!.*`)|~{3,})[^]*?\n[ \t>]*\k<fence>|`[^`\n]+`|<!--[^]*?-->/gm;
const HEADING =
  /^(?: {0,3}(?:>|[-+*] |\d+[.)] ))* {0,3}(?<hashes>#{1,6})[ \t]+(?<line>.*)|^(?<underlined>[^\s#>*+-].*)\n {0,3}(?<underline>=+|-+)[ \t]*$/gm;
const ATTRIBUTE_LIST = /\{ ?[:.#][^{}]*\}\s*$/;
const MARKUP =
  /`(?<code>[^`]*)`|!\[[^\]]*\]\([^)]*\)|\[\^[^\]]*\]|\[\[[^\]|]*\||\](?:\([^)]*\)|\[[^\]]*\])|<\/?[a-z][^<>]*>|(?<![\p{L}\d_])_+|_+(?![\p{L}\d_])/giu;

function headingsOf(markdown: string): Heading[] {
  const ids = new HeadingIds();
  // A code span is matched only so that no comment starts inside it.
  const prose = markdown.replace(FENCE_OR_COMMENT, (found) => /^`[^`]/.test(found) ? found : "");
  return Array.from(prose.matchAll(HEADING), ({ groups }) => {
    const { hashes, line, underlined, underline } = groups!;
    const typed = line?.replace(/\s#+\s*$/, "") ?? underlined;
    const givenId = /#([^\s}]+)/.exec(ATTRIBUTE_LIST.exec(typed)?.[0] ?? "")?.[1];
    const words = typed.replace(ATTRIBUTE_LIST, "").replace(MARKUP, "$<code>");
    const text = plainText(words.replaceAll("<", "&lt;")).trim();
    const depth = hashes?.length ?? (underline.startsWith("=") ? 1 : 2);
    return { depth, text, id: ids.take(text, givenId) };
  });
}

/**
 * The id of the first heading that has the last name of a path, and that stands below headings
 * with the other names, in their order.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const markdown = "# Install\n## Linux\n# Use\n## Linux";
 * deepStrictEqual(idOfHeadingPath(markdown, ["Use", "Linux"]), "linux-1");
 * ```
 */
export function idOfHeadingPath(markdown: string, path: readonly string[]): string | undefined {
  const wanted = path.map(slugOf);
  /** The headings of the sections that are open, each with how many names are matched so far. */
  const open: { depth: number; matched: number }[] = [];
  for (const { depth, text, id } of headingsOf(markdown)) {
    while (open.length > 0 && open.at(-1)!.depth >= depth) open.pop();
    let matched = open.at(-1)?.matched ?? 0;
    if (slugOf(text) === wanted[matched]) matched++;
    if (matched === wanted.length) return id;
    open.push({ depth, matched });
  }
  return undefined;
}

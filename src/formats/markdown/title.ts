// A post may open with its title as a heading, which a page that prints the title would show twice.
import { plainText } from "../html/text.ts";

const FIRST_HEADING = /<h(?<depth>[1-6])(?<attributes>\s[^<>]*)?>(?<content>[^]*?)<\/h\1>\n?/i;
const IMAGE_OR_ID = /<img\s[^<>]*>|\sid="[^"]*"/gi;

/** What stays the same when a title gets curly quotes, or is made into an id. */
function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "") || text;
}

/** The id is made of the words as they were typed, with the names of emoji and the TeX of maths. */
function saysTitle(heading: string, id: string, title: string): boolean {
  return [plainText(heading), id].map(lettersOf).includes(lettersOf(title));
}

/**
 * A body's HTML without its first heading, if that says the title and is no section: it has the top
 * level, or no words stand before it. Its ids stay, since links may lead to them, as do its images.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const html = '<h1 id="soup">Soup</h1>\n<p>Hot.</p>';
 * deepStrictEqual(withoutTitle(html, "Soup"), '<span id="soup"></span><p>Hot.</p>');
 * ```
 */
export function withoutTitle(html: string, title: string): string {
  const heading = FIRST_HEADING.exec(html);
  if (!heading) return html;
  const { depth, attributes = "", content } = heading.groups!;
  const before = html.slice(0, heading.index);
  const id = /\sid="([^"]*)"/.exec(attributes)?.[1] ?? "";
  if (!saysTitle(content, id, title) || depth !== "1" && plainText(before) !== "") return html;
  const kept = (heading[0].match(IMAGE_OR_ID) ?? [])
    .map((part) => part.startsWith("<") ? part : `<span${part}></span>`);
  return before + kept.join("") + html.slice(heading.index + heading[0].length);
}

const FIRST_ENTRY = /^<ul><li><a href="#(?<id>[^"]*)">(?<label>[^]*?)<\/a>/;

/**
 * A table of contents without its first entry, if that says the title. Those below it move up.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const toc = '<ul><li><a href="#soup">Soup</a><ul><li>Leeks</li></ul></li><li>Stock</li></ul>';
 * deepStrictEqual(tocWithoutTitle(toc, "Soup"), "<ul><li>Leeks</li><li>Stock</li></ul>");
 * ```
 */
export function tocWithoutTitle(toc: string, title: string): string {
  const entry = FIRST_ENTRY.exec(toc);
  if (!entry || !saysTitle(entry.groups!.label, entry.groups!.id, title)) return toc;
  const rest = toc.slice(entry[0].length);
  let open = 1;
  const end = rest.matchAll(/<\/?li>/g).find(([tag]) => (open += tag === "<li>" ? 1 : -1) === 0)!;
  const below = rest.slice(0, end.index).replace(/^<ul>|<\/ul>$/g, "");
  const after = rest.slice(end.index + end[0].length);
  return below === "" && after === "</ul>" ? "" : `<ul>${below}${after}`;
}

// A post may open with its title as a heading, which a page that prints the title would show twice.
import { plainText } from "../html/text.ts";

const FIRST_HEADING = /<h(?<depth>[1-6])(?<attributes>\s[^<>]*)?>(?<content>[^]*?)<\/h\1>\n?/i;
const IMAGE_OR_ID = /<img\s[^<>]*>|\sid="[^"]*"/gi;

/** What stays the same when a title gets curly quotes, or is made into an id. */
function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "") || text;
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
  // The id is made of the words as they were typed, with the names of emoji and the TeX of maths.
  const id = /\sid="([^"]*)"/.exec(attributes)?.[1] ?? "";
  const saysTitle = [plainText(content), id].map(lettersOf).includes(lettersOf(title));
  if (!saysTitle || depth !== "1" && plainText(before) !== "") return html;
  const kept = (heading[0].match(IMAGE_OR_ID) ?? [])
    .map((part) => part.startsWith("<") ? part : `<span${part}></span>`);
  return before + kept.join("") + html.slice(heading.index + heading[0].length);
}

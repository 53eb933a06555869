// Generators make the ids of headings by different rules, so a link to one may need a new fragment.
import unidecode from "unidecode";
import type { MarkdownExtra } from "../../base/settings.ts";
import { decodeLeniently } from "../../base/urls.ts";
import { renderMarkdown } from "../../formats/markdown/render.ts";
import { type Body, withoutMarks } from "../bodies/body.ts";

const HEADING = /^[ >]*#{1,6}[ \t].*|^.+\n[=-]{2,} *$/gm;

/** The ids that tino gives a body's headings and footnotes, and those of its elements. */
export async function idsIn(
  text: string,
  body: Body,
  extras: readonly MarkdownExtra[],
): Promise<string[]> {
  const headings = (text.match(HEADING) ?? []).map((line) => withoutMarks(body.restore(line)));
  const options = { minify: false, extras, language: "", flowTag: "<==" };
  const { html } = await renderMarkdown(headings.join("\n\n"), options);
  const all = [...html, text].filter((part) => typeof part === "string").join("");
  const notes = Array.from(
    text.matchAll(/\[\^([^\]\s]+)\](?!:)/g),
    (match) => `footnote-${match[1]}`,
  );
  const ids = Array.from(
    all.matchAll(/\s(?:id|name)="([^"]+)"/g),
    (match) => decodeLeniently(match[1]),
  );
  return [...new Set([...ids, ...notes])];
}

/** What the rules agree on. Zola writes every letter in ASCII, and Hexo spells out `&amp;`. */
function lettersOf(id: string): string {
  const words = id.replace(/-(?:amp|quot|lt|gt|39|x27|x2F|x3D)(?=-|$)/g, "");
  return unidecode(words).toLowerCase().replace(/[^a-z\d]/g, "");
}

/**
 * The id that an old fragment meant, if any.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(matchingId("what-s-new", ["intro", "whats-new"]), "whats-new");
 * ```
 */
export function matchingId(fragment: string, ids: readonly string[]): string | undefined {
  if (ids.includes(fragment)) return fragment;
  const letters = lettersOf(fragment);
  if (letters === "") return undefined;
  const note = /^fn:?(.+)/.exec(fragment)?.[1];
  const notes = ids.filter((id) => id.startsWith("footnote-"));
  // kramdown drops the digits at a heading's start, and Zola names the emoji at its end.
  return ids.find((id) => lettersOf(id) === letters) ??
    ids.find((id) => lettersOf(id).replace(/^\d+/, "") === letters) ??
    ids.find((id) => /.-\p{M}*$/u.test(id) && letters.startsWith(lettersOf(id))) ??
    (note && (notes.find((id) => id === `footnote-${note}`) ?? notes[Number(note) - 1]));
}

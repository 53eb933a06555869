import { decodeLeniently } from "../../base/urls.ts";

const TAG = /<[a-z][^<>]*>/gi;
const ID = /\sid="([^"]+)"/g;
const MENTION =
  /(?<lead>\s(?:id|for|aria-(?:describedby|labelledby))="|\s(?:xlink:)?href="#|url\(#)(?<id>[^")]+)/g;
/** The heading of the footnotes, which a section of a note lacks. */
const FOOTNOTE_LABEL = ' aria-describedby="footnote-label"';

/**
 * Embedded HTML with ids that neither its host nor another embed has. A link to a part of the note
 * that is not shown, such as the footnote of a section, leads to the note's page at `url`.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(
 *   withEmbeddedIds('<a id="a" href="#a"></a><a href="#b"></a>', 2, "/note.html"),
 *   '<a id="a--embed-2" href="#a--embed-2"></a><a href="/note.html#b"></a>',
 * );
 * ```
 */
export function withEmbeddedIds(html: string, number: number, url: string): string {
  const tags = html.match(TAG)?.join("") ?? "";
  const ids = new Set(Array.from(tags.matchAll(ID), ([, id]) => id));
  return html.replace(TAG, (tag) => {
    const kept = ids.has("footnote-label") ? tag : tag.replace(FOOTNOTE_LABEL, "");
    return kept.replace(MENTION, (found, lead, id) => {
      // A link may spell the id with escapes, as a browser's address bar does.
      if (ids.has(id) || ids.has(decodeLeniently(id))) return `${found}--embed-${number}`;
      return lead === ' href="#' && /^<a\s/i.test(tag) ? ` href="${url}#${id}` : found;
    });
  });
}

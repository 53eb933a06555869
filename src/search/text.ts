// The text of a post as a reader sees it.
import { decodeHTML } from "entities/decode";
import { attributeText, type OpenTag, scanHtml } from "../formats/html/scan.ts";
import { normalize } from "./browser/words.js";

/** A post's text, with each paragraph, cell or line of code on a line. */
export interface PostText {
  readonly text: string;
  /** The headings again, by themselves. */
  readonly headings: string;
}

/** Elements whose content is not shown, or repeats what is: TeX, a reading aid, a list of links. */
const UNREAD = /^(?:script|style|template|iframe|noscript|textarea|title|annotation|r[tp]|nav)$/;
/** Attributes that hide an element, or show it to be one that tino adds to what was written. */
const UNREAD_ATTRIBUTE = /^(?:hidden|data-footnote-(?:back)?ref)$/;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const HEADING = /^h[1-6]$/;
/** Elements that can stand inside a word. Any other ends the line. */
const INLINE = new Set(
  ("a abbr b bdi bdo cite code data del dfn em font i ins kbd mark q ruby s samp small span " +
    "strong sub sup time tt u var wbr math semantics mrow mi mn mo ms mtext msub msup msubsup")
    .split(" "),
);

function isUnread(tag: OpenTag, html: string): boolean {
  if (UNREAD.test(tag.name)) return true;
  return tag.attributes.some(({ name }) =>
    UNREAD_ATTRIBUTE.test(name) ||
    name === "aria-hidden" && attributeText(html, tag, name) === "true" ||
    name === "id" && attributeText(html, tag, name) === "footnote-label"
  );
}

function tidy(text: string): string {
  // Lone spaces, which are most of the white space, are left unmatched.
  const spaced = text.replace(/\s{2,}|[^\S \n]/g, (space) => space.includes("\n") ? "\n" : " ");
  return normalize(spaced).trim();
}

/**
 * The text of some HTML, without its comments and whatever else a page does not show.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(textOf("<h2>Tea</h2><!-- no --><p>Milk &amp;\n<b>s</b>ugar"), {
 *   text: "Tea\nMilk & sugar",
 *   headings: "Tea",
 * });
 * ```
 */
export function textOf(html: string): PostText {
  let [text, headings] = ["", ""];
  let [inHeading, inPre] = [false, false];
  /** The element that is being passed over, and how many of its name are open. */
  let unread: { readonly name: string; depth: number } | undefined;
  for (const token of scanHtml(html)) {
    if (token.kind === "text" && !unread) {
      const written = html.slice(token.start, token.end);
      const decoded = written.includes("&") ? decodeHTML(written) : written;
      const piece = inPre ? decoded : decoded.replaceAll("\n", " ");
      text += piece;
      if (inHeading) headings += piece;
    }
    if (token.kind !== "open" && token.kind !== "close") continue;
    const { name } = token;
    const isOpen = token.kind === "open";
    const isEmpty = isOpen && (VOID.test(name) || html[token.end - 2] === "/");
    if (unread) {
      if (name === unread.name && !isEmpty) unread.depth += isOpen ? 1 : -1;
      if (unread.depth === 0) unread = undefined;
    } else if (isOpen && !isEmpty && isUnread(token, html)) {
      unread = { name, depth: 1 };
    } else if (!INLINE.has(name)) {
      text += "\n";
      if (inHeading) headings += "\n";
      if (HEADING.test(name)) inHeading = isOpen;
      if (name === "pre") inPre = isOpen;
    }
  }
  return { text: tidy(text), headings: tidy(headings) };
}

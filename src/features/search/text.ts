// The text of a post as a reader sees it.
import { decodeHTML } from "entities/decode";
import { type OpenTag, scanHtml } from "../../formats/html/scan.ts";
import type { Fragment } from "../../formats/markdown/body.ts";
import { normalize } from "./browser/words.js";
import { htmlOf, partialsIn, type PrintedNames } from "./calls.ts";

/** A post's text, with each paragraph, item or cell on a line. */
export interface PostText {
  readonly text: string;
  /** The headings again, by themselves. */
  readonly headings: string;
}

/** The text of a post's body, and the partials that it calls. */
export interface BodyText extends PostText {
  readonly partials: readonly string[];
}

/** Elements whose content is not shown, or repeats what is: TeX, a reading aid, a list of links. */
const UNREAD = "script|style|template|iframe|noscript|textarea|title|annotation|rt|rp|nav";
/** Attributes that hide an element, or show it to be one that tino adds to what was written. */
const UNREAD_ATTRIBUTES = [
  "hidden",
  "aria-hidden=true",
  "data-footnote-ref",
  "data-footnote-backref",
  "id=footnote-label",
  "class=toc",
];
/** A quick test for posts that may have a comment or such an element. Only those are parsed. */
const MAY_HAVE_UNREAD = new RegExp(
  `<(?:[!?]|(?:${UNREAD})\\b)|hidden[\\s/=>]|-footnote-|class="toc"`,
  "i",
);
const IS_UNREAD = new RegExp(`^(?:${UNREAD})$`);
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** Elements that can stand inside a word. Any other ends the line. */
const INLINE =
  "span|code|a|em|strong|abbr|b|bdi|bdo|cite|data|del|dfn|font|i|ins|kbd|mark|q|ruby|" +
  "s|samp|small|sub|sup|time|tt|u|var|wbr|math|semantics|mrow|mi|mn|mo|ms|mtext|msub|msup|msubsup";
const REST_OF_TAG = `(?:="[^"]*"|='[^']*'|[^<>=]|=(?!["']))*>`;
const INLINE_TAG = new RegExp(`</?(?:${INLINE})(?=[\\s/>])${REST_OF_TAG}`, "gi");
const OTHER_TAGS = new RegExp(` ?(?:</?[a-z]${REST_OF_TAG} ?)+`, "gi");
const HEADING = /<h[1-6]\b(?:[^<]|<(?!\/?h[1-6]\b))*/gi;

function isUnread({ name, attributes }: OpenTag, html: string): boolean {
  return IS_UNREAD.test(name) ||
    attributes.some(({ name, start, end }) =>
      UNREAD_ATTRIBUTES.includes(name) ||
      UNREAD_ATTRIBUTES.includes(`${name}=${html.slice(start, end)}`)
    );
}

/** HTML without its comments and the elements that are not read. */
function withoutUnread(html: string): string {
  let kept = "";
  /** The element that is being skipped, and how many elements of its name are open. */
  let unread: { readonly name: string; depth: number } | undefined;
  for (const token of scanHtml(html)) {
    const written = html.slice(token.start, token.end);
    const opens = token.kind === "open" && !VOID.test(token.name) && !written.endsWith("/>");
    if (unread) {
      if (opens && token.name === unread.name) unread.depth++;
      if (token.kind === "close" && token.name === unread.name) unread.depth--;
      if (unread.depth === 0) unread = undefined;
    } else if (opens && isUnread(token, html)) unread = { name: token.name, depth: 1 };
    else if (token.kind !== "comment" && token.kind !== "other") kept += written;
  }
  return kept;
}

/** The text of HTML that has nothing to leave out. Patterns are far quicker at it than a parser. */
function linesOf(html: string): string {
  // The pattern skips single spaces, which are most of the white space and need no change.
  const spaced = html.replace(INLINE_TAG, "").replace(/[^\S ]\s*| \s+/g, " ");
  return normalize(decodeHTML(spaced.replace(OTHER_TAGS, "\n"))).trim();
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
  const read = MAY_HAVE_UNREAD.test(html) ? withoutUnread(html) : html;
  return { text: linesOf(read), headings: linesOf(read.match(HEADING)?.join("") ?? "") };
}

/** The text of a rendered body, with what its partials print of their arguments. */
export function bodyTextOf(body: Fragment, printedBy: PrintedNames): BodyText {
  return { ...textOf(htmlOf(body, printedBy)), partials: [...new Set(partialsIn(body))] };
}

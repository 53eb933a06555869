import { decodeHTML, decodeHTMLAttribute } from "entities/decode";

const COMMENT = /<!--(?:-?>|[^]*?(?:--!?>|$))/;
const SCRIPT_OR_STYLE = /<(?<name>script|style)[\s>][^]*?(?:<\/\k<name>\s*>|$)/;
const FOOTNOTE_MARK = /<sup><a id=.*?<\/sup>/;
const TAG = /<(?:[^<>"]|"[^<"]*")*>|<[^<>]*>/;
const MARKUP = new RegExp(
  [COMMENT, SCRIPT_OR_STYLE, FOOTNOTE_MARK, TAG].map((pattern) => pattern.source).join("|"),
  "gi",
);
const FORMULAS = /<math [^<>]*?alttext="(?<text>[^"<>]*)"[^]*?<\/math>/g;

/** Some HTML without its tags, comments, scripts, styles and footnote marks. Entities stay. */
export function withoutMarkup(html: string): string {
  return html.includes("<") ? html.replace(FORMULAS, "$<text>").replace(MARKUP, "") : html;
}

/**
 * The words that a reader sees of some inline HTML. A formula is its `alttext`.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(plainText("<b>Salt</b> &amp; oil <!-- or > butter -->"), "Salt & oil");
 * ```
 */
export function plainText(html: string): string {
  const text = withoutMarkup(html);
  return (text.includes("&") ? decodeHTML(text) : text).trim();
}

/** An attribute's value as a browser reads it. */
export function unescapeAttribute(value: string): string {
  return value.includes("&") ? decodeHTMLAttribute(value) : value;
}

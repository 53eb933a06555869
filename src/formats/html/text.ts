import { decodeHTML, decodeHTMLAttribute } from "entities/decode";

const FORMULA = /<math [^<>]*?alttext="(?<text>[^"<>]*)"[^]*?<\/math>/g;
const FOOTNOTE_MARK_OR_TAG = /<sup><a id=.*?<\/sup>|<[^<>]*>/g;

/** The words of some inline HTML, without its footnote marks. A formula is its `alttext`. */
export function plainText(html: string): string {
  const text = html.includes("<")
    ? html.replace(FORMULA, "$<text>").replace(FOOTNOTE_MARK_OR_TAG, "")
    : html;
  return (text.includes("&") ? decodeHTML(text) : text).trim();
}

/** An attribute's value as a browser reads it. */
export function unescapeAttribute(value: string): string {
  return value.includes("&") ? decodeHTMLAttribute(value) : value;
}

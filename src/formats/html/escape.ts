/** The kinds of place where a value can stand in a page. */
export type EscapeContext =
  /** Between tags. */
  | "text"
  /** Inside a tag, where an attribute's name could stand. */
  | "tag"
  | "attribute"
  /** In a `<script>` that holds JSON. */
  | "json"
  /** In any other `<script>`. */
  | "script"
  /** In CSS, but in no string and no `url()`. */
  | "style"
  | "css string"
  | "css url"
  /** After `name=` in a URL's query. */
  | "parameter";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  "\r": "&#13;",
  "\0": "",
};

const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

const entity = (character: string): string => ENTITIES[character];
const unicodeEscape = (character: string): string =>
  "\\u" + character.charCodeAt(0).toString(16).padStart(4, "0");

// The space ends the escape, and is no part of the text.
const cssEscape = (character: string): string => `\\${character.charCodeAt(0).toString(16)} `;

/** Text for an element or a quoted attribute. */
export function escapeHtml(text: string): string {
  return /[&<>"'\r\0]/.test(text) ? text.replace(/[&<>"'\r\0]/g, entity) : text;
}

/** Text that may hold character references already, for a quoted attribute. */
export function escapeKeepingEntities(text: string): string {
  return text.replace(/[<>"']|&(?!#?\w+;)/g, entity);
}

/** Text for XML, less the characters that XML forbids. */
export function escapeXml(text: string): string {
  const whole = text.isWellFormed() ? text : text.replace(/\p{Surrogate}/gu, "");
  return escapeHtml(whole.replace(NOT_XML, ""));
}

/** Text for one parameter of a query. The result needs no further escaping anywhere. */
export function encodeParameter(text: string): string {
  return encodeURIComponent(text.toWellFormed())
    .replace(/[!'()*]/g, (character) => "%" + character.charCodeAt(0).toString(16).toUpperCase());
}

/** Inside a tag, text may name attributes, as `hidden` does, but never give one a value. */
function plainWords(text: string): string {
  return text.replace(/[^\s=]*\s*=\s*(?:"[^"]*"?|'[^']*'?|\S*)|\S*["'<>/&\0]\S*/g, "");
}

/**
 * Escapes a value so that the parser of its place reads it back as the same text. Where places
 * nest, as a script's string does in an attribute, escape for the inner one first. `isHtml` says
 * that the value is markup, which stays markup between tags and inside them.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(escapeFor("text", "Q&A <1>", false), "Q&amp;A &lt;1&gt;");
 * deepStrictEqual(escapeFor("parameter", "Q&A #1", false), "Q%26A%20%231");
 * deepStrictEqual(escapeFor("script", "Bob's", false), "Bob\\u0027s");
 * deepStrictEqual(escapeFor("css url", "a(1).png", false), "a\\28 1\\29 .png");
 * deepStrictEqual(escapeFor("tag", "hidden onclick=go()", false), "hidden ");
 * ```
 */
export function escapeFor(context: EscapeContext, value: string, isHtml: boolean): string {
  switch (context) {
    case "text":
      return isHtml ? value : escapeHtml(value);
    case "tag":
      return isHtml ? value : plainWords(value);
    case "attribute":
      return isHtml ? escapeKeepingEntities(value) : escapeHtml(value);
    case "json":
      return JSON.stringify(value).slice(1, -1).replace(/[<>\u2028\u2029]/g, unicodeEscape);
    case "script":
      // A script may put the value between any of its three kinds of quote.
      return escapeFor("json", value, isHtml).replace(/['`]|\$(?=\{)/g, unicodeEscape);
    case "style":
      // The value may be meant as CSS, such as a list of fonts, so it must only not end the
      // element.
      return value.replaceAll("<", cssEscape);
    case "css string":
      return value.replace(/["'\\<\0-\x1f]/g, cssEscape);
    case "css url":
      return value.replace(/["'\\<\0- ()\x7f]/g, cssEscape);
    case "parameter":
      return encodeParameter(value);
  }
}

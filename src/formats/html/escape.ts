/** The kinds of place where a value can stand in a page. */
export type EscapeContext = "text" | "tag" | "attribute" | "json" | "script" | "style";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  "\r": "&#13;",
  "\0": "",
};

const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Surrogate}/gu;

const entity = (character: string): string => ENTITIES[character];
const unicodeEscape = (character: string): string =>
  "\\u" + character.charCodeAt(0).toString(16).padStart(4, "0");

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
  return escapeHtml(text.replace(NOT_XML, ""));
}

/** A value for the place where it stands. `isHtml` says that it is markup already. */
export function escapeFor(context: EscapeContext, value: string, isHtml: boolean): string {
  switch (context) {
    case "json":
      return JSON.stringify(value).slice(1, -1).replace(/[<>\u2028\u2029]/g, unicodeEscape);
    case "script":
      // A script may put the value between any of its three kinds of quote.
      return escapeFor("json", value, isHtml).replace(/['`]|\$(?=\{)/g, unicodeEscape);
    case "style":
      return value.replaceAll("<", "\\3c ");
    case "attribute":
      return isHtml ? escapeKeepingEntities(value) : escapeHtml(value);
    default:
      return isHtml ? value : escapeHtml(value);
  }
}

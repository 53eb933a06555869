// Finds the URLs in HTML: in attributes, and in inline style sheets and scripts.
import { cssReferences } from "../css.ts";
import { jsReferences } from "../js/imports.ts";
import type { EscapeContext } from "./escape.ts";
import { type Reference, type Role, shifted } from "./reference.ts";
import { type Attribute, attributeText, type HtmlToken, type OpenTag, type Span } from "./scan.ts";

const URL_ATTRIBUTES = new Set(
  ["href", "xlink:href", "src", "poster", "cite", "background", "action", "formaction"],
);
const SRCSET_CANDIDATE = /(?<url>[^\s,]\S*?)(?:,+(?=\s|$)|(?=\s|$)[^,]*)/dg;
const REFRESH_TARGET = /^[\d.\s]*[;,]\s*url\s*=\s*['"]?(?<url>[^'"]+)/dgi;
const MAPPED_MODULE = /"(?<url>(?:\.{0,2}\/|\0)[^"]*)"/dg;

function roleOf(tag: OpenTag, attribute: string): Role {
  if (tag.attributes.some(({ name }) => name === "integrity")) return "plain";
  if (tag.name === "base" || attribute.endsWith("action")) return "endpoint";
  const isImage = tag.name === "img" || attribute === "poster" || attribute.endsWith("srcset");
  return isImage ? "image" : "link";
}

/** The place of the group `url` in each match of a pattern. */
function matches(text: string, pattern: RegExp, role: Role): Reference[] {
  return Array.from(text.matchAll(pattern), ({ indices }) => {
    const [start, end] = indices!.groups!.url;
    return { start, end, role };
  });
}

/** A span as a CSS or JS lexer needs it: the NULs that mark directives must look like letters. */
function codeIn(html: string, { start, end }: Span): string {
  return html.slice(start, end).replaceAll("\0", "_");
}

function referencesInValue(html: string, tag: OpenTag, attribute: Attribute): Reference[] {
  const { name } = attribute;
  const value = html.slice(attribute.start, attribute.end);
  if (URL_ATTRIBUTES.has(name) || name === "data" && tag.name === "object") {
    const [start, end] = [value.length - value.trimStart().length, value.trimEnd().length];
    return start < end ? [{ start, end, role: roleOf(tag, name) }] : [];
  }
  if (name === "srcset" || name === "imagesrcset") {
    return matches(value, SRCSET_CANDIDATE, roleOf(tag, name));
  }
  if (name === "style") {
    // Each `&quot;` becomes a quote and five spaces, so that no offset moves.
    const css = codeIn(html, attribute).replace(/&quot;(?<text>.*?)&quot;/g, '     "$<text>"     ');
    return cssReferences(css);
  }
  const isRefresh = name === "content" &&
    /^refresh$/i.test(attributeText(html, tag, "http-equiv")!);
  return isRefresh ? matches(value, REFRESH_TARGET, "link") : [];
}

/** The URLs in one attribute of a tag. */
export function attributeReferences(html: string, tag: OpenTag, attribute: Attribute): Reference[] {
  return shifted(referencesInValue(html, tag, attribute), attribute.start);
}

function scriptType(html: string, tag: OpenTag): string {
  return attributeText(html, tag, "type")?.trim().toLowerCase() ?? "";
}

/** What the content of a `script`, a `style`, a `title` or the like is. */
export function contextIn(html: string, tag: OpenTag): EscapeContext {
  if (tag.name !== "script") return tag.name === "style" ? "style" : "text";
  return /json|importmap|speculationrules/.test(scriptType(html, tag)) ? "json" : "script";
}

/** The URLs in the content of an inline style sheet, script or import map. */
export function contentReferences(html: string, tag: OpenTag, content: Span): Reference[] {
  const find = (): Reference[] => {
    if (tag.name === "style") return cssReferences(codeIn(html, content));
    if (tag.name !== "script") return [];
    const type = scriptType(html, tag);
    const text = html.slice(content.start, content.end);
    if (type === "importmap") return matches(text, MAPPED_MODULE, "mapped");
    if (!/^(?:module|.*javascript|)$/.test(type)) return [];
    return jsReferences(codeIn(html, content), (start) => text[start] === "\0");
  };
  return shifted(find(), content.start);
}

/**
 * Finds the URLs in a token of any kind.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { scanHtml } from "./scan.ts";
 * const html = '<img src="a.png" alt="A">';
 * const [tag] = scanHtml(html);
 * deepStrictEqual(tokenReferences(html, tag), [{ start: 10, end: 15, role: "image" }]);
 * ```
 */
export function tokenReferences(html: string, token: HtmlToken): Reference[] {
  if (token.kind === "open") {
    return token.attributes.flatMap((attribute) => attributeReferences(html, token, attribute));
  }
  return token.kind === "text" && token.rawIn ? contentReferences(html, token.rawIn, token) : [];
}

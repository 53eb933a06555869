// Finds the URLs in HTML: in attributes, and in inline style sheets and scripts.
import { cssReferences } from "../css.ts";
import { jsReferences } from "../js/imports.ts";
import type { EscapeContext } from "./escape.ts";
import { type Reference, type Role, shifted } from "./reference.ts";
import { type Attribute, attributeText, type HtmlToken, type OpenTag, type Span } from "./scan.ts";

/** The attributes that hold a URL on any element. */
const URL_ATTRIBUTES = new Set(["href", "xlink:href", "src", "srcset", "imagesrcset"]);
/** The attributes that hold a URL on these elements. On others they may hold anything. */
const URL_ATTRIBUTE_OWNERS = new Map([
  ["action", ["form"]],
  ["background", ["body", "table", "thead", "tbody", "tfoot", "tr", "td", "th"]],
  ["cite", ["blockquote", "q", "ins", "del"]],
  ["formaction", ["button", "input"]],
  ["poster", ["video"]],
]);
/** The attributes in which lazy loaders and galleries commonly keep a URL. */
const DATA_URL_ATTRIBUTE =
  /^data-(?:.*-)?(?:src|srcset|href|url|poster|bg|background|image|img|thumb|thumbnail|original|full)$/;
/** The names of the `<meta>` tags whose URL is read by the sites that show a preview of a link. */
const PREVIEW_URL =
  /^(?:og:url|og:(?:image|video|audio)(?::(?:secure_)?url)?|twitter:(?:url|image(?::src)?|player(?::stream)?))$/i;
const MICRODATA_URL = /^(?:url|image|logo|thumbnailUrl|contentUrl)$/;

const SRCSET_CANDIDATE = /(?<url>[^\s,]\S*?)(?:,+(?=\s|$)|(?=\s|$)[^,]*)/dg;
// A delay, which a directive may give, and then the URL. Browsers do not need the `url=`.
const REFRESH_TARGET =
  /^\s*[^\s;,]*(?:\s*[;,]|\s)\s*(?:url\s*=\s*)?(?:['"]|&quot;|&#39;)?(?<url>(?:(?!&quot;|&#39;)[^'"])*)/dgi;
const MAPPED_MODULE = /"(?<url>(?:\.{0,2}\/|\0)[^"]*)"(?<colon>\s*:)?/dg;

/** Whether a tag is a `<meta>` that sends the visitor on, or loads the page again. */
export function isRefresh(html: string, tag: OpenTag): boolean {
  return /^refresh$/i.test(attributeText(html, tag, "http-equiv") ?? "");
}

function isPreviewUrl(html: string, tag: OpenTag): boolean {
  const textOf = (name: string): string => attributeText(html, tag, name)?.trim() ?? "";
  return PREVIEW_URL.test(textOf("property")) || PREVIEW_URL.test(textOf("name")) ||
    MICRODATA_URL.test(textOf("itemprop"));
}

/** The role of the URLs in an attribute; `undefined` if it holds none. */
function roleOf(html: string, tag: OpenTag, { name, start }: Attribute): Role | undefined {
  if (name === "content") {
    return tag.name === "meta" && isPreviewUrl(html, tag) ? "absolute" : undefined;
  }
  if (DATA_URL_ATTRIBUTE.test(name)) return "optional";
  const owners = URL_ATTRIBUTE_OWNERS.get(name);
  const isObjectData = name === "data" && tag.name === "object";
  if (!URL_ATTRIBUTES.has(name) && !owners && !isObjectData) return undefined;
  // `<my-card cite="Smith 2020">` holds no URL, though `<my-form action="/send">` plainly does.
  if (owners && !owners.includes(tag.name) && html[start] !== "/") return "optional";

  if (tag.attributes.some((other) => other.name === "integrity")) return "plain";
  if (tag.name === "base" || name.endsWith("action")) return "endpoint";
  const isImage = tag.name === "img" || name === "poster" || name.endsWith("srcset");
  return isImage ? "image" : "link";
}

/** The place of the group `url` in each match of a pattern. */
function matches(text: string, pattern: RegExp, role: Role): Reference[] {
  return Array.from(text.matchAll(pattern), ({ indices, groups }): Reference => {
    const [start, end] = indices!.groups!.url;
    // In an import map, what a colon follows is a key.
    return { start, end, role: groups!.colon ? "map-key" : role };
  }).filter(({ start, end }) => start < end);
}

/** A span as a CSS or JS lexer needs it: the NULs that mark directives must look like letters. */
function codeIn(html: string, { start, end }: Span): string {
  return html.slice(start, end).replaceAll("\0", "_");
}

function referencesInValue(html: string, tag: OpenTag, attribute: Attribute): Reference[] {
  const { name } = attribute;
  const value = html.slice(attribute.start, attribute.end);
  if (name === "style") {
    // Each `&quot;` becomes a quote and five spaces, so that no offset moves.
    const css = codeIn(html, attribute).replace(/&quot;(?<text>.*?)&quot;/g, '     "$<text>"     ');
    return cssReferences(css);
  }
  if (name === "content" && isRefresh(html, tag)) return matches(value, REFRESH_TARGET, "link");
  const role = roleOf(html, tag, attribute);
  if (!role) return [];
  if (name.endsWith("srcset")) return matches(value, SRCSET_CANDIDATE, role);
  const start = value.length - value.trimStart().length;
  const end = value.trimEnd().length;
  return start < end ? [{ start, end, role }] : [];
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

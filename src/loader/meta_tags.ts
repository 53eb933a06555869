import { attributeText, type OpenTag, scanHtml } from "../formats/html/scan.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import type { Settings } from "../base/settings.ts";

/** One `<tino-meta>` tag, opening or closing. */
export interface MetaTag {
  readonly at: number;
  /** What to leave out of the page: the tag, and its line if nothing else is on it. */
  readonly span: readonly [start: number, end: number];
  readonly closing?: boolean;
  readonly name?: string;
  readonly value?: string;
  /** Its `lang` attribute. */
  readonly language?: string;
}

function attributeOf(html: string, tag: OpenTag, name: string): string | undefined {
  const text = attributeText(html, tag, name.toLowerCase());
  return text && unescapeAttribute(text);
}

function withLine(html: string, start: number, end: number): [number, number] {
  const lineStart = html.lastIndexOf("\n", start) + 1;
  const after = /^[ \t]*(?:\n|$)/.exec(html.slice(end));
  const alone = after && html.slice(lineStart, start).trim() === "";
  return alone ? [lineStart, end + after[0].length] : [start, end];
}

/** Finds the meta tags of an HTML file. */
export function findMetaTags(html: string, settings: Settings): MetaTag[] {
  const name = settings["meta-tag"].toLowerCase();
  const tokens = scanHtml(html);
  const tags: MetaTag[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token.kind !== "open" && token.kind !== "close" || token.name !== name) continue;
    const next = tokens[index + 1];
    const end = next?.kind === "close" && next.name === name ? tokens[++index].end : token.end;
    const place = { at: token.start, span: withLine(html, token.start, end) };
    tags.push(
      token.kind === "close" ? { ...place, closing: true } : {
        ...place,
        name: attributeOf(html, token, settings["meta-key-attr"]),
        value: attributeOf(html, token, settings["meta-value-attr"]),
        language: attributeOf(html, token, "lang"),
      },
    );
  }
  return tags;
}

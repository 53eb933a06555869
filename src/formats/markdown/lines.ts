// A body's paragraphs, line by line, for finding its intro and its first image.
import type { Token } from "marked";
import { escapeKeepingEntities } from "../html/escape.ts";
import type { Summary } from "./body.ts";
import { playerOfUrl } from "./players.ts";
import { type AnyToken, childrenOf } from "./tree.ts";

/** The inline tokens of one line of the source. */
export type Line = AnyToken[];

const CONTAINERS = new Set([
  "blockquote",
  "callout",
  "definition",
  "definitions",
  "list",
  "list_item",
]);
const LONE_IMAGE_TAG = /^[ \t]*<img\s[^<]*?\bsrc=(?<url>"[^"]+"|'[^']+'|[^\s>]+)[^<]*>[ \t]*$/im;
const COMMENTS = /<!--[^]*?(?:-->|$)/g;

/** Each paragraph and raw block in turn, those in lists and quotations included. */
export function* paragraphs(tokens: readonly AnyToken[]): Generator<AnyToken> {
  for (const token of tokens) {
    if (CONTAINERS.has(token.type)) yield* paragraphs(childrenOf(token)!);
    else if (["paragraph", "text", "html"].includes(token.type)) yield token;
  }
}

/** A paragraph by source line. Emphasis or a link that wraps stays whole, on its first line. */
export function linesOf(paragraph: AnyToken): Line[] {
  if (paragraph.type === "html") return [[paragraph]];
  const lines: Line[] = [[]];
  for (const token of paragraph.tokens as AnyToken[]) {
    if (token.type === "br") lines.push([]);
    else if (token.type === "text" && token.text.includes("\n")) {
      for (const [index, text] of token.text.split("\n").entries()) {
        if (index > 0) lines.push([]);
        if (text !== "") lines.at(-1)!.push({ ...token, raw: text, text });
      }
    } else if (token.type !== "checkbox") lines.at(-1)!.push(token);
  }
  return lines;
}

function isPlayer({ type, href, tokens }: AnyToken): boolean {
  if (type === "link") return tokens!.length === 1 && isPlayer(tokens![0]);
  return type === "optional-player" || type === "image" && playerOfUrl(href) !== undefined;
}

/** Whether a token is an image or a player, linked or not. */
export function isMedia(token: AnyToken): boolean {
  return isPlayer(token) || !!imageOf(token);
}

/** Whether a line has images or players, and nothing else. */
export function isOnlyMedia(line: readonly Token[]): boolean {
  return line.some(isMedia) && line.every((token) => isBlank(token) || isMedia(token));
}

/** The image that a token is, or that it links. */
function imageOf(token: AnyToken): Summary["image"] {
  if (token.type === "image") return escapeKeepingEntities(token.href);
  if (token.type === "link") return imageOn(token.tokens!);
  if (token.type === "optional-image") return token.link;
  if (token.type !== "html") return undefined;
  const url = LONE_IMAGE_TAG.exec(token.raw.replace(COMMENTS, ""))?.groups?.url;
  return url && escapeKeepingEntities(url.replace(/^["']|["']$/g, ""));
}

/** Whether a token shows nothing by itself. */
export function isBlank({ type, raw }: Token): boolean {
  const isInlineComment = type === "html" && raw.replace(COMMENTS, "").trim() === "";
  return raw.trim() === "" || isInlineComment || type === "nothing" || type === "footnote-mark";
}

/** The first image of a line that has nothing but images and players, linked or not. */
function imageOn(line: readonly Token[]): Summary["image"] {
  const images = line.filter((token) => !isBlank(token) && !isPlayer(token)).map(imageOf);
  return images.every(Boolean) ? images[0] : undefined;
}

/** The first image on a line of its own. */
export function firstImage(tokens: readonly Token[]): Summary["image"] {
  for (const paragraph of paragraphs(tokens)) {
    const image = linesOf(paragraph).map(imageOn).find(Boolean);
    if (image) return image;
  }
  return undefined;
}

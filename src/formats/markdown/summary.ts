// Finds what a list shows of a post: its intro and its first image.
import type { Token, Tokens } from "marked";
import { isDisplayPlaceholder } from "./maths/placeholders.ts";

const SENTENCE_END = /[.!?…。！？؟।]["'”’»」)\]*_]*\s*$/;
const ABBREVIATION = /\b(?:e\.g|i\.e|cf|vs|Mrs?|Ms|Dr|Prof|St)\.\s*$/;
const LONE_IMAGE_TAG = /^[ \t]*<img\s[^<]*?\bsrc=(?<url>"[^"]+"|'[^']+'|[^\s>]+)[^<]*>[ \t]*$/im;
const HTML_PARAGRAPH = /^\s*<p(?:\s[^>]*)?>(?<content>[^]*?)<\/p>/i;

/** The inline tokens of one line of the source. */
type Line = Token[];

/** Inline tokens by source line. Emphasis or a link that wraps stays whole, on its first line. */
function linesOf(tokens: readonly Token[]): Line[] {
  const lines: Line[] = [[]];
  for (const token of tokens) {
    if (token.type === "br") lines.push([]);
    else if (token.type === "text") {
      for (const [index, text] of (token as Tokens.Text).text.split("\n").entries()) {
        if (index > 0) lines.push([]);
        if (text !== "") lines.at(-1)!.push({ ...token, raw: text, text });
      }
    } else if (token.type !== "footnoteRef" && token.type !== "checkbox") lines.at(-1)!.push(token);
  }
  return lines;
}

/** The lines of each paragraph in turn, those in lists and quotations included. */
function* paragraphs(tokens: readonly Token[]): Generator<Line[]> {
  for (const token of tokens as Tokens.Generic[]) {
    if (token.type === "paragraph" || token.type === "text") yield linesOf(token.tokens ?? []);
    else if (token.type === "list") yield* paragraphs(token.items);
    else if (token.type === "html") yield [[token]];
    else if (["blockquote", "alert", "list_item"].includes(token.type)) {
      yield* paragraphs(token.tokens ?? []);
    }
  }
}

/** The URL of the image that a token is, or that it links. */
function imageOf(token: Token): string | undefined {
  if (token.type === "image") return token.href;
  if (token.type === "link") return imageOn(token.tokens ?? []);
  if (token.type !== "html") return undefined;
  return LONE_IMAGE_TAG.exec(token.raw)?.groups?.url.replace(/^["']|["']$/g, "");
}

/** The image of a line that has nothing but images, linked or not. */
function imageOn(line: readonly Token[]): string | undefined {
  const images = line.filter((token) => token.raw.trim() !== "").map(imageOf);
  return images.every(Boolean) ? images[0] : undefined;
}

/** The first image on a line of its own. */
export function firstImage(tokens: readonly Token[]): string | undefined {
  for (const lines of paragraphs(tokens)) {
    const image = lines.map(imageOn).find(Boolean);
    if (image) return image;
  }
  return undefined;
}

/** A raw `<p>` with words in it is prose too. Any other raw block is layout. */
function proseOf(block: Tokens.HTML): Line {
  const text = HTML_PARAGRAPH.exec(block.raw)?.groups?.content.replace(/<[^<>]*>/g, "").trim();
  return text ? [{ type: "text", raw: text, text }] : [];
}

function endsSentence(line: Line): boolean {
  const last = line.findLast((token) => token.type !== "html") as Tokens.Generic | undefined;
  const ending = (last?.text ?? "").slice(-20);
  return SENTENCE_END.test(ending) && !ABBREVIATION.test(ending);
}

/** The inline tokens of the first line of prose, run on to the end of a sentence. */
export function introTokens(tokens: readonly Token[]): Token[] {
  for (const lines of paragraphs(tokens)) {
    const intro: Token[] = [];
    for (const tokensOfLine of lines) {
      const [first] = tokensOfLine;
      const line = first?.type === "html" && first.block
        ? proseOf(first as Tokens.HTML)
        : tokensOfLine;
      const hasWords = line.some((token) =>
        token.type !== "html" && token.raw.trim() !== "" && !isDisplayPlaceholder(token.raw)
      );
      if (imageOn(line) || (!hasWords && intro.length === 0)) continue;
      if (intro.length > 0) intro.push({ type: "text", raw: " ", text: " " });
      for (const token of line) intro.push(token);
      if (endsSentence(line)) break;
    }
    if (intro.length > 0) return intro;
  }
  return [];
}

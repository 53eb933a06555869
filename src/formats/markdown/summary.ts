import type { Token, Tokens } from "marked";

const SENTENCE_END = /[.!?…。！？؟।]["'”’»」)\]*_]*\s*$/;
const ABBREVIATION = /\b(?:e\.g|i\.e|cf|vs|Mrs?|Ms|Dr|Prof|St)\.\s*$/;
const LONE_IMAGE_TAG = /^[ \t]*<img\s[^<]*?\bsrc=(?:"([^"]+)"|'([^']+)'|([^\s>]+))[^<]*>[ \t]*$/im;
const HTML_PARAGRAPH = /^\s*<p(?:\s[^>]*)?>([^]*?)<\/p>/i;
const WORDS_A_MINUTE = 200;
const UNSPACED_CHARACTERS_A_WORD = 2;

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

/** The image of a line that has nothing but images, linked or not. */
function imageOn(line: readonly Token[]): string | undefined {
  const images = line.filter((token) => token.raw.trim() !== "").map((token) =>
    token.type === "image"
      ? token.href
      : token.type === "link"
      ? imageOn(token.tokens ?? [])
      : token.type === "html" && LONE_IMAGE_TAG.exec(token.raw)?.slice(1).join("")
  );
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
  const text = HTML_PARAGRAPH.exec(block.raw)?.[1].replace(/<[^<>]*>/g, "").trim();
  return text ? [{ type: "text", raw: text, text }] : [];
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
      const hasWords = line.some((token) => token.type !== "html" && token.raw.trim() !== "");
      if (imageOn(line) || !hasWords && intro.length === 0) continue;
      if (intro.length > 0) intro.push({ type: "text", raw: " ", text: " " });
      for (const token of line) intro.push(token);
      const last = line.findLast((token) => token.type !== "html") as Tokens.Generic | undefined;
      const ending = (last?.text ?? "").slice(-20);
      if (SENTENCE_END.test(ending) && !ABBREVIATION.test(ending)) break;
    }
    if (intro.length > 0) return intro;
  }
  return [];
}

const ENCODER = new TextEncoder();
const scratch = new Uint8Array(64 * 1024);

/** Whole minutes to read a text, at least one. Chinese and Japanese have no spaces to count. */
export function readingMinutes(text: string): number {
  let [words, unspaced, afterSpace] = [0, 0, 1];
  // Over bytes and without branches, this is several times as fast as over characters.
  for (let rest = text; rest !== "";) {
    const { read, written } = ENCODER.encodeInto(rest, scratch);
    for (let at = 0; at < written; at++) {
      const byte = scratch[at];
      const isSpace = (byte - 33) >>> 31;
      words += afterSpace & ~isSpace;
      // Kana and ideographs start with a byte from E3 to E9.
      unspaced += (0xe2 - byte & byte - 0xea) >>> 31;
      afterSpace = isSpace;
    }
    rest = rest.slice(read);
  }
  return Math.max(1, Math.round((words + unspaced / UNSPACED_CHARACTERS_A_WORD) / WORDS_A_MINUTE));
}

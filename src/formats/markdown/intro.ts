// What a list shows of a post's text: the intro, which is its first line of prose, and the excerpt,
// which is all that comes before `<!--more-->`.
import type { Token } from "marked";
import { withoutMarkup } from "../html/text.ts";
import { isBlank, isMedia, isOnlyMedia, type Line, linesOf, paragraphs } from "./lines.ts";
import { isDisplayPlaceholder } from "./maths/placeholders.ts";
import type { BodyRenderer } from "./renderer.ts";
import type { AnyToken } from "./tree.ts";
import { wordsOf } from "./words.ts";

const SENTENCE_END = /[.!?…。！？؟।][\s"'”’“‘»«」』)\]*_]*$/;
const ABBREVIATION = /\b(?:e\.g|i\.e|cf|vs|Mrs?|Ms|Dr|Prof|St)\.$/;
const COMMENTS = /<!--(?:-?>|[^]*?(?:-->|$))/g;
const MORE = /^<!--\s*more\s*-->$/i;
const HTML_PARAGRAPH = /^\s*<p(?<attributes>\s[^>]*)?>(?<content>[^]*?)(?<closer><\/p>|$)/i;
const CAPTION_TAG = /^<(?:cite|em|i|small|sub|sup)[\s>]/i;
/** Chinese and Japanese, where a line break between two characters is no space. */
const UNSPACED = "[\\u3000-\\u30ff\\u3400-\\u9fff\\uff00-\\uffef]";
const TAGS = "(?:<[^<>]*>|\\0\\d+\\0)*";
const UNSPACED_BREAKS = new RegExp(`[\\r\\n](?<=${UNSPACED}${TAGS}.)(?=${TAGS}${UNSPACED})`, "gs");
/** Stands between two lines until it is known whether a space belongs there. No source has one. */
const LINE_BREAK: Token = { type: "text", raw: "\r", text: "\r" };

/** The HTML before `<!--more-->`; `undefined` if it has no such marker. */
export function beforeMore(html: string): string | undefined {
  if (!html.includes("<!--")) return undefined;
  const marker = html.matchAll(COMMENTS).find(([comment]) => MORE.test(comment));
  return marker && html.slice(0, marker.index).trimEnd();
}

function hasMore(token: AnyToken): boolean {
  if (token.type === "html") return beforeMore(token.text) !== undefined;
  return token.tokens?.some(hasMore) ?? false;
}

/** A raw `<p>` with words in it is prose too. Any other raw block is layout. */
function proseOf(block: AnyToken): Line {
  const opening = beforeMore(block.text);
  const parts = HTML_PARAGRAPH.exec((opening ?? block.text).replace(COMMENTS, ""))?.groups;
  const isWhole = parts && (parts.closer !== "" || opening !== undefined);
  const text = isWhole ? withoutMarkup(parts.content).trim() : "";
  return text === "" ? [] : [{ type: "text", raw: text, text }];
}

function hasWords(token: Token): boolean {
  const words = wordsOf([token]);
  return words !== "" && !isDisplayPlaceholder(words);
}

function endsSentence(line: Line): boolean {
  const ending = wordsOf(line.slice(-4)).slice(-20);
  return SENTENCE_END.test(ending) && !ABBREVIATION.test(ending);
}

/** Whether a line is wholly in italics or small print, but for any images. */
function isStyledAsCaption(line: Line): boolean {
  const shown = line.filter((token) => !isBlank(token) && !isMedia(token));
  if (shown.length === 1) return shown[0].type === "em";
  return shown.length > 1 && CAPTION_TAG.test(shown[0].raw) && shown.at(-1)!.type === "html";
}

/**
 * Tells captions from prose. It keeps state, so it must be called for each block and line in order.
 */
class CaptionFinder {
  private inFigure = false;
  private afterImage = false;

  isCaptionBlock({ type, text }: AnyToken): boolean {
    if (type !== "html") return this.inFigure;
    const lastFigureTag = text.match(/<\/?figure\b/gi)?.at(-1);
    if (lastFigureTag) this.inFigure = !lastFigureTag.includes("/");
    const attributes = HTML_PARAGRAPH.exec(text)?.groups?.attributes ?? "";
    return this.inFigure || /caption/i.test(attributes);
  }

  isCaptionLine(line: Line): boolean {
    if (line.every(isBlank)) return false;
    const hasImage = line.some(isMedia);
    const isCaption = (this.afterImage || hasImage) && isStyledAsCaption(line);
    this.afterImage = hasImage && !isCaption;
    return isCaption;
  }
}

/** The first of some lines, and those after it up to the end of a sentence. */
function sentenceFrom(lines: readonly Line[]): Token[] {
  const tokens: Token[] = [];
  for (const line of lines.filter((line) => !isOnlyMedia(line))) {
    if (tokens.length > 0) tokens.push(LINE_BREAK);
    for (const token of line) tokens.push(token);
    if (line === lines.at(-1) || endsSentence(line) || line.some(hasMore)) break;
  }
  return tokens;
}

/** A caption, or the text that a partial call wraps, is the intro only of a body with no other. */
function introTokens(tokens: readonly Token[]): Token[] {
  const captions = new CaptionFinder();
  let lastResort: Token[] | undefined;
  for (const paragraph of paragraphs(tokens)) {
    const isAside = captions.isCaptionBlock(paragraph) || paragraph.isWrapped;
    const lines = linesOf(paragraph);
    for (const [index, line] of lines.entries()) {
      const isCaption = captions.isCaptionLine(line);
      const prose = paragraph.type === "html" ? proseOf(paragraph) : line;
      if (prose.some(hasWords)) {
        const sentence = (): Token[] => sentenceFrom([prose, ...lines.slice(index + 1)]);
        if (!isAside && !isCaption) return sentence();
        lastResort ??= sentence();
      }
      if (line.some(hasMore)) return lastResort ?? [];
    }
  }
  return lastResort ?? [];
}

/** The inline HTML of the intro, whose elements may be left open. Empty if there is no prose. */
export function introHtml(tokens: readonly Token[], renderer: BodyRenderer): string {
  const html = renderer.parser.parseInline(introTokens(tokens));
  const joined = html.replace(UNSPACED_BREAKS, "").replaceAll("\r", " ").trim();
  return beforeMore(joined) ?? joined;
}

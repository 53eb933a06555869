const WORDS_A_MINUTE = 200;
const SPACE = 0x20;
/** Elements whose text nobody reads as words. */
const UNREAD = /<(?<name>script|style|svg|template)[\s>][^]*?(?:<\/\k<name>\s*>|$)/;
const MARKUP = new RegExp(`<!--[^]*?(?:-->|$)|${UNREAD.source}|<[a-z/][^>]*>`, "gi");

/** Scripts that put no space between words, with the usual length of a word in characters. */
const UNSPACED = [
  // Chinese and Japanese
  { pattern: /[\u3000-\u9fff]+/g, wordLength: 2 },
  // Thai, Lao, Tibetan, Burmese and Khmer
  { pattern: /[\u0e00-\u109f\u1780-\u17ff]+/g, wordLength: 5 },
];
const ANY_UNSPACED = /[\u0e00-\u109f\u1780-\u17ff\u3000-\u9fff]/;

function wordCount(text: string): number {
  let words = 0;
  let afterSpace = true;
  for (let at = 0; at < text.length; at++) {
    const isSpace = text.charCodeAt(at) <= SPACE;
    if (afterSpace && !isSpace) words++;
    afterSpace = isSpace;
  }
  for (const { pattern, wordLength } of ANY_UNSPACED.test(text) ? UNSPACED : []) {
    words += (text.length - text.replace(pattern, "").length) / wordLength;
  }
  return words;
}

/**
 * Whole minutes to read a body, at least one, given its HTML and the code that is not in that yet.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(readingMinutes(`<p>${"word ".repeat(400)}</p>`, ["code ".repeat(200)]), 3);
 * ```
 */
export function readingMinutes(html: string, codeTexts: readonly string[]): number {
  let words = wordCount(html.replace(MARKUP, ""));
  for (const code of codeTexts) words += wordCount(code);
  return Math.max(1, Math.round(words / WORDS_A_MINUTE));
}

import { encodeIntoSharedBuffer } from "../../base/text.ts";

const WORDS_A_MINUTE = 200;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
/**
 * For each byte, 0 if it is white space and 1 if not. A table is faster here than a comparison,
 * whose branch the processor cannot predict.
 */
const IS_IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) => byte > 0x20 ? 1 : 0);
/** Comments, and the elements whose text nobody reads as words. */
const UNREAD = /<!--[^]*?-->|<(?<name>script|style|svg|template)[\s>][^]*?(?:<\/\k<name>\s*>|$)/gi;

/** Scripts that put no space between words, with the usual length of a word in characters. */
const UNSPACED = [
  // Thai, Lao, Tibetan, Burmese and Khmer
  { characters: /[\u0e00-\u109f\u1780-\u17ff]+/g, wordLength: 5 },
  // Chinese and Japanese
  { characters: /[\u3000-\u9fff]+/g, wordLength: 2 },
];
const ANY_UNSPACED = /[\u0e00-\u17ff\u3000-\u9fff]/;

/**
 * Counts the places where a word starts or ends. It runs for every post, so it works on bytes,
 * which is the fastest way.
 */
function wordEdges(bytes: Uint8Array, hasTags: boolean): number {
  const { length } = bytes;
  const tagStart = hasTags ? LESS_THAN : -1;
  let edges = 0;
  let wasInWord = 0;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at];
    if (byte === tagStart) {
      while (at < length && bytes[at] !== GREATER_THAN) at++;
      continue;
    }
    const isInWord = IS_IN_WORD[byte];
    edges += isInWord ^ wasInWord;
    wasInWord = isInWord;
  }
  return edges;
}

/** How many words a text has. In a script without spaces it is an estimate, with a fraction. */
export function wordCount(text: string, hasTags: boolean): number {
  let words = wordEdges(encodeIntoSharedBuffer(text), hasTags) / 2;
  if (!ANY_UNSPACED.test(text)) return words;
  const shown = hasTags ? text.replace(/<[^<>]*>/g, "") : text;
  for (const { characters, wordLength } of UNSPACED) {
    words += (shown.length - shown.replace(characters, "").length) / wordLength;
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
export function readingMinutes(
  html: string,
  codeTexts: readonly string[],
  hasRawHtml = false,
): number {
  let words = wordCount(hasRawHtml ? html.replace(UNREAD, "") : html, true);
  for (const code of codeTexts) words += wordCount(code, false);
  return Math.max(1, Math.round(words / WORDS_A_MINUTE));
}

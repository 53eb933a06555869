const WORDS_A_MINUTE = 200;
const SPACE = 0x20;
const TAG = { start: 0x3c, end: 0x3e };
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

const ENCODER = new TextEncoder();
/** Serves every text that fits, since a new array costs as much as the counting. */
const scratch = new Uint8Array(256 * 1024);

function bytesOf(text: string): Uint8Array {
  const { read, written } = ENCODER.encodeInto(text, scratch);
  return read === text.length ? scratch.subarray(0, written) : ENCODER.encode(text);
}

/** Every post pays for this. It is quickest to count the two edges of each word, over bytes. */
function spacedWords(bytes: Uint8Array, hasTags: boolean): number {
  let edges = 0;
  let wasInWord = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === TAG.start && hasTags) {
      while (at < bytes.length && bytes[at] !== TAG.end) at++;
      continue;
    }
    const isInWord = Number(bytes[at] > SPACE);
    edges += Number(isInWord !== wasInWord);
    wasInWord = isInWord;
  }
  return edges / 2;
}

function wordCount(text: string, hasTags: boolean): number {
  let words = spacedWords(bytesOf(text), hasTags);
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

const WORDS_A_MINUTE = 200;
/** Chinese and Japanese have no spaces to count, so their characters are counted. */
const UNSPACED_CHARACTERS_A_WORD = 2;
const SPACE = 0x20;
/** Kana and the common ideographs. */
const UNSPACED = { first: 0x3000, last: 0x9fff };

/**
 * Whole minutes to read a text, at least one.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(readingMinutes("word ".repeat(600)), 3);
 * ```
 */
export function readingMinutes(text: string): number {
  let words = 0;
  let afterSpace = true;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isSpace = code <= SPACE;
    if (afterSpace && !isSpace) words++;
    if (code >= UNSPACED.first && code <= UNSPACED.last) words += 1 / UNSPACED_CHARACTERS_A_WORD;
    afterSpace = isSpace;
  }
  return Math.max(1, Math.round(words / WORDS_A_MINUTE));
}

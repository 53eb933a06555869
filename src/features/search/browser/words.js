// @ts-check
// Cuts text into the terms of the index. The build and the browser both run this file. It uses no
// dictionary and no locale, so they agree wherever the site was built and whoever reads it.

// Scripts that put no spaces between words. Korean has spaces, but joins particles to its words.
const KATAKANA = "\u30a1-\u30fa\u30fc-\u30ff";
const CJK = "\u3005-\u3007\u3041-\u3096\u3400-\u4dbf\u4e00-\u9fff\uac00-\ud7a3\u{20000}-\u{323af}";
const SOUTHEAST_ASIAN = "\u0e01-\u0e3a\u0e40-\u0e4e\u0e81-\u0ece\u1000-\u103f\u1780-\u17d3";
const UNSPACED = KATAKANA + CJK + SOUTHEAST_ASIAN;

/** Unicode counts these two apostrophes as letters, but people type `'` for them. */
const LETTER_APOSTROPHES = "\u02bb\u02bc";
const LETTER = `[^\\P{L}${UNSPACED}${LETTER_APOSTROPHES}]`;
/**
 * The zero-width joiner and the direction marks. They affect how a word looks, so they stay in it.
 */
const INVISIBLE = "\u200d-\u200f";
/** A word of a script with spaces. `snake_case`, `1.10`, `C++` and `C#` are each one word. */
const SPACED_WORD = `(?:\\d\\.(?=\\d)|[\\w\\p{N}]|${LETTER})` +
  `(?:[a-zA-Z_]|\\d\\.(?=\\d)|[\\p{N}\\p{M}${INVISIBLE}]|${LETTER})*(?:\\+\\+|#(?![a-zA-Z]))?`;
const WORD = new RegExp(`[${KATAKANA}]+|[${CJK}]+|[${SOUTHEAST_ASIAN}]+|${SPACED_WORD}`, "gu");
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, "u");
const STARTS_SOUTHEAST_ASIAN = new RegExp(`^[${SOUTHEAST_ASIAN}]`, "u");
const JOINER_IN_UNSPACED = new RegExp(`[\u200c\u200d](?=[${UNSPACED}])`, "gu");

/** Hyphens, apostrophes, Catalan's dot, their Hebrew forms, and Persian's zero-width non-joiner. */
const CONNECTORS = "-\u2010\u2011'\u2018\u2019\u00b7\u05be\u05f3\u05f4\u200c" + LETTER_APOSTROPHES;
/** A longer chain of words is a phrase or a file name, which nobody types as one word. */
const MOST_JOINED_WORDS = 3;
/** A word this short belongs to the next even within a longer chain: `e-mail-address`. */
const LONGEST_PARTICLE = 2;

/** Accents, the vowel points of Hebrew and Arabic, Arabic's stretching stroke, and `INVISIBLE`. */
const OPTIONAL_MARKS =
  /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\ufe00-\ufe0f]|[\u0640\u200d-\u200f]/g;
/**
 * Letters that Unicode does not take apart, though readers type them as plain ones.
 * @type {Record<string, string>}
 */
const PLAIN_LETTERS = {
  "ß": "ss",
  "æ": "ae",
  "œ": "oe",
  "ø": "o",
  "ł": "l",
  "đ": "d",
  "ð": "d",
  "þ": "th",
  "ı": "i",
  "ς": "σ",
};
/** A longer word is a hash or an encoded file, and only its start is indexed. */
const LONGEST_TERM = 40;

/**
 * Removes invisible break marks and unifies Unicode forms, without changing how the text reads.
 * @param {string} text
 */
export function normalize(text) {
  if (!/[^\0-\x7f]/.test(text)) return text;
  return text.replace(/[\u00ad\u200b\u2060]/g, "").replace(JOINER_IN_UNSPACED, "").normalize("NFC")
    .replace(/[\uff66-\uff9f]+/g, (halfWidth) => halfWidth.normalize("NFKC"));
}

/**
 * A word without its case and accents.
 * @param {string} word
 */
export function fold(word) {
  if (/^[ -~]*$/.test(word)) return word.toLowerCase();
  return word.normalize("NFKD").toLowerCase().replace(OPTIONAL_MARKS, "")
    .replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[letter] ?? letter).normalize("NFC");
}

/**
 * The words of a normalized text, as written. A run of an unspaced script counts as one.
 * @param {string} text
 * @returns {string[]}
 */
export function wordsIn(text) {
  return text.match(WORD) ?? [];
}

/**
 * The same words as `wordsIn`, each with its offset.
 * @param {string} text
 */
export function locateWords(text) {
  // This is quicker than `matchAll`, which copies the pattern at each call.
  let end = 0;
  return wordsIn(text).map((word) => {
    const start = text.indexOf(word, end);
    end = start + word.length;
    return { word, start };
  });
}

/**
 * Whether a word is a run of a script that has no spaces.
 * @param {string} word
 */
export function isUnspaced(word) {
  return word.charCodeAt(0) >= 0x0e00 && STARTS_UNSPACED.test(word);
}

/**
 * How many characters of an unspaced run make one term. Thai and similar scripts are alphabets,
 * so they need more than Chinese does to tell words apart.
 * @param {string} run
 */
function gramLength(run) {
  return STARTS_SOUTHEAST_ASIAN.test(run) ? 4 : 2;
}

/**
 * The term that starts at each character of a run. The last ones are cut short by its end.
 * @param {string} run
 */
function gramsOf(run) {
  const characters = [...run];
  const length = gramLength(run);
  return characters.map((_, at) => characters.slice(at, at + length).join(""));
}

/**
 * The term for the whole of a spaced word. Empty if it has only underscores.
 * @param {string} word
 */
function wholeTerm(word) {
  const start = word.length > LONGEST_TERM ? [...word].slice(0, LONGEST_TERM).join("") : word;
  // A sign such as ⑴ folds into more than letters and digits.
  const term = fold(start).replace(/[^\w.+#\u0080-\uffff]/g, "");
  return term.includes("_") ? term.replace(/^_+|_+$/g, "") : term;
}

/**
 * The terms under which a word of a post is found: itself, and its parts.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(termsOf("Crème"), ["creme"]);
 * deepStrictEqual(termsOf("snake_case"), ["snake_case", "snake", "case"]);
 * deepStrictEqual(termsOf("v1.10.2"), ["v1.10.2", "v", "1.10.2", "1.10"]);
 * deepStrictEqual(termsOf("東京都"), ["東京", "京都", "都"]);
 * ```
 * @param {string} word
 * @returns {string[]}
 */
export function termsOf(word) {
  if (isUnspaced(word)) return gramsOf(word);
  const whole = wholeTerm(word);
  // C++ and C# are not C, but `count++` is a use of `count`.
  if (!/[_.]|..(?:\+\+|#)/.test(whole)) return whole ? [whole] : [];
  const parts = whole.split(/[_+#]|(\d+(?:\.\d+)+)/).filter(Boolean);
  const minorVersion = /\d+\.\d+(?=\.)/.exec(whole) ?? [];
  return [...new Set([whole, ...parts, ...minorVersion])];
}

/**
 * Neighbouring words as one term, and where they are in their text.
 * @typedef {{ term: string, start: number, end: number }} Compound
 */

/**
 * The words of a normalized text that hyphens or apostrophes connect, written as one word. A post
 * is found under these terms as well as under those of the separate words.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const compounds = compoundsIn("O'Brien's e-mail of 2024-03-05");
 * deepStrictEqual(compounds.map(({ term }) => term), ["obriens", "obrien", "email"]);
 * ```
 * @param {string} text
 * @returns {Compound[]}
 */
export function compoundsIn(text) {
  /** @type {{ word: string, start: number }[][]} */
  const chains = [];
  let end = -Infinity;
  for (const { word, start } of locateWords(text)) {
    if (isUnspaced(word)) continue;
    // Two numbers are a range or a date.
    const isConnected = start === end + 1 && CONNECTORS.includes(text[end]) &&
      !/\d.\d/.test(text.slice(end - 1, start + 1));
    if (!isConnected) chains.push([]);
    chains[chains.length - 1].push({ word, start });
    end = start + word.length;
  }
  return chains.filter((chain) => chain.length > 1).flatMap((chain) => {
    const groups = chain.length <= MOST_JOINED_WORDS ? [chain] : [];
    for (let at = 0; chain.length > 2 && at + 1 < chain.length; at++) {
      if (chain[at].word.length <= LONGEST_PARTICLE) groups.push(chain.slice(at, at + 2));
    }
    return groups.map((words) => {
      const last = words[words.length - 1];
      const term = wholeTerm(words.map(({ word }) => word).join(""));
      return { term, start: words[0].start, end: last.start + last.word.length };
    }).filter(({ term }) => term !== "");
  });
}

/**
 * @typedef {object} QueryTerm
 * @property {string} term
 * @property {boolean} isPrefix Whether any term that starts with it will do.
 * @property {QueryTerm[]} [compounds] These will do in its place: `email` for the `e` of `e-mail`.
 */

/**
 * The terms that a post must have to match a query.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(queryTerms("C++ Café"), [
 *   { term: "c++", isPrefix: false },
 *   { term: "cafe", isPrefix: true },
 * ]);
 * ```
 * @param {string} query
 * @returns {QueryTerm[]}
 */
export function queryTerms(query) {
  const text = normalize(query);
  const words = locateWords(text);
  const lastStart = words.at(-1)?.start ?? 0;
  const allCompounds = compoundsIn(text);
  /** @type {QueryTerm[]} */
  const terms = words.flatMap(({ word, start }) => {
    if (!isUnspaced(word)) {
      const compounds = allCompounds.filter((it) => it.start <= start && start < it.end)
        .map(({ term, end }) => ({ term, isPrefix: end > lastStart }));
      const own = { term: wholeTerm(word), isPrefix: start === lastStart };
      return compounds.length > 0 ? { ...own, compounds } : own;
    }
    const wholeGrams = [...word].length - gramLength(word) + 1;
    if (wholeGrams < 1) return { term: word, isPrefix: true };
    return gramsOf(word).slice(0, wholeGrams).map((term) => ({ term, isPrefix: false }));
  });
  return terms.filter(({ term }, at) => term && terms.findIndex((it) => it.term === term) === at);
}

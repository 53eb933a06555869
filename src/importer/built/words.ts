// Comparing texts by their words, whatever their punctuation, case and script.

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]|[[\p{L}\p{N}\p{M}]--[${UNSPACED}]]+`, "gv");

/** Unrelated texts seldom have this many words in a row in common. */
const PHRASE_LENGTH = 4;

/**
 * A text's words in lower case. In a script without spaces, each character is one.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(wordsIn("It’s 汤, Ada!"), ["it", "s", "汤", "ada"]);
 * ```
 */
export function wordsIn(text: string): string[] {
  return text.normalize("NFKC").toLowerCase().match(WORD) ?? [];
}

/** A text's letters and digits, by which two spellings of a title or a tag are equal. */
export function lettersIn(text: string | undefined): string {
  return wordsIn(text ?? "").join("") || (text ?? "").trim();
}

function hashOf(word: string): number {
  let hash = 0;
  for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  return hash;
}

/** A number for each run of a few words. Texts that share many of them have a common source. */
export function phrasesIn(words: readonly string[]): Set<number> {
  const hashes = words.map(hashOf);
  const phrases = new Set<number>();
  for (let start = 0; start + PHRASE_LENGTH <= hashes.length; start++) {
    let phrase = 0;
    for (let at = start; at < start + PHRASE_LENGTH; at++) {
      phrase = Math.imul(phrase ^ phrase >>> 15, 0x2c1b3c6d) + hashes[at] | 0;
    }
    phrases.add(phrase >> 1);
  }
  return phrases;
}

/** Matches what an author types and no reader sees: scripts, tags of any kind, and addresses. */
const MARKUP = new RegExp(
  [
    String
      .raw`<!--[^]*?-->|<(script|style)\b[^]*?</\1>|\{[{%][^\n]*?[}%]\}|</?[a-z][^<>]*>|&#?\w+;`,
    String.raw`\]\([^()\s]*(?: "[^"\n]*")?\)|\]\[[^\]\n]*\]`,
  ].join("|"),
  "gi",
);

/**
 * The words of Markdown or HTML as it was typed.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const typed = "{% tip %}Hot [soup](a.md)<script>stir()</script>";
 * deepStrictEqual(wordsInSource(typed), ["hot", "soup"]);
 * ```
 */
export function wordsInSource(text: string): string[] {
  return wordsIn(text.replace(MARKUP, " "));
}

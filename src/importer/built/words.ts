// Comparing texts by their words, whatever their punctuation, case and script.
import type { Finding } from "../old/site.ts";

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]|[[\p{L}\p{N}\p{M}]--[${UNSPACED}]]+`, "gv");

/** So many words in a row seldom meet by chance. */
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

/** How often each value occurs. */
export function tally<T>(values: Iterable<T>): Map<T, number> {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** The value that occurs most often, and of equals the first. */
export function commonest<T>(values: Iterable<T | undefined>): T | undefined {
  const counts = tally(values);
  counts.delete(undefined);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/** The first few of some names, and how many more there are. */
export function someOf(names: readonly string[]): string {
  const named = names.slice(0, 3).join(", ");
  return names.length > 3 ? `${named} and ${names.length - 3} more` : named;
}

/** A sentence of the report that names some things, if there are any. */
export function namedAs(what: string, names: readonly string[]): Finding[] {
  return names.length > 0 ? [{ text: `${what}: ${someOf(names)}` }] : [];
}

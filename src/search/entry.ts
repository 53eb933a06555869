// What one post adds to the index.
import { packUsage, type Usage } from "./browser/format.js";
import { isUnspaced, normalize, termsOf, wordsIn } from "./browser/words.js";
import { textOf } from "./text.ts";

/** What is indexed of a post's front matter. */
export interface FrontMatter {
  readonly title: string;
  readonly tags: readonly string[];
}

/** A post, ready to be indexed. It depends on no other post. */
export interface Entry {
  /** Its text in parts, of which a result needs one. There is always a first. */
  readonly passages: readonly string[];
  /** Its number of words. */
  readonly length: number;
  readonly terms: readonly string[];
  /** For each term, its packed `Usage`. */
  readonly usages: readonly number[];
}

/** Holds most posts whole, and compresses to about 3 kB. */
const PASSAGE_BYTES = 8000;
/** How many uses in the text one in a heading counts for, beside itself. */
const HEADING_WEIGHT = 3;
const TAG_WEIGHT = 14;

const ENCODER = new TextEncoder();
const passageBuffer = new Uint8Array(PASSAGE_BYTES);

/** Cuts a text at line ends, or in a very long line between words. */
function passagesOf(text: string): string[] {
  const passages = [];
  for (;;) {
    const fits = ENCODER.encodeInto(text, passageBuffer).read;
    if (fits === text.length) return [...passages, text];
    const ends = ["\n", " ", "。"].map((mark) => text.lastIndexOf(mark, fits - 1) + 1);
    const end = ends.find((it) => it > fits / 2) ?? fits;
    passages.push(text.slice(0, end).trimEnd());
    text = text.slice(end);
  }
}

/** About how many words these are. One of an unspaced script has some two characters. */
function countOf(words: readonly string[]): number {
  return words.reduce((sum, word) => sum + (isUnspaced(word) ? Math.ceil(word.length / 2) : 1), 0);
}

/** Makes the entry of a post from its front matter and the HTML of its body. */
export function entryOf({ title, tags }: FrontMatter, html: string): Entry {
  const usages = new Map<string, Usage>();
  // Words repeat, and looking one up is quicker than folding it again.
  const byWord = new Map<string, Usage[]>();
  function usagesOf(word: string, passage: number): Usage[] {
    let found = byWord.get(word);
    if (found) return found;
    found = termsOf(word).map((term) => {
      const usage = usages.get(term) ?? { count: 0, titleLength: 0, passage };
      usages.set(term, usage);
      return usage;
    });
    byWord.set(word, found);
    return found;
  }
  function count(text: string, weight: number, passage: number): number {
    const words = wordsIn(text);
    for (const word of words) {
      for (const usage of usagesOf(word, passage)) usage.count += weight;
    }
    return countOf(words);
  }

  const { text, headings } = textOf(html);
  const passages = passagesOf(text);
  let length = 0;
  for (const [number, passage] of passages.entries()) length += count(passage, 1, number);
  count(headings, HEADING_WEIGHT, 0);
  count(normalize(tags.join("\n")), TAG_WEIGHT, 0);
  const titleWords = wordsIn(normalize(title));
  const titleLength = countOf(titleWords);
  for (const usage of titleWords.flatMap((word) => usagesOf(word, 0))) {
    usage.titleLength = titleLength;
  }
  return {
    passages,
    length,
    terms: [...usages.keys()],
    usages: Array.from(usages.values(), packUsage),
  };
}

import { packUsage } from "./browser/format.js";
import { compoundsIn, isUnspaced, termsOf, wordsIn } from "./browser/words.js";
import type { Vocabulary } from "./vocabulary.ts";

const UNUSED = -1;

/** Matches a piece that is surely one word, and its own term. */
const PLAIN_WORD = /^[a-z\d]{1,40}$/;

const compoundTermsIn = (text: string): string[] => compoundsIn(text).map(({ term }) => term);

/** The terms in a piece that is more than one plain word, such as `e-mail` or `Crème`. */
interface Parts {
  readonly terms: readonly number[];
  /** Roughly how many words the piece has. */
  readonly length: number;
}

/**
 * Counts the terms of one post after another. Posts share most of their words, so each piece of
 * text is folded once, and all else is arrays of numbers.
 */
export class TermCounter {
  /** By number in the vocabulary: nothing for a plain word, else its parts once those are known. */
  private readonly parts: (Parts | "unknown" | undefined)[] = [];
  /** By the same number: how often the current post uses the term, and in which passage first. */
  private readonly counts: number[] = [];
  private readonly firstPassages: number[] = [];
  /** The terms that the current post uses. */
  private used: number[] = [];

  constructor(private readonly vocabulary: Vocabulary) {}

  /** Counts each term of a text `weight` times, and gives about how many words the text has. */
  add(text: string, weight: number, passage: number): number {
    const pieces = this.vocabulary.numbersIn(text);
    this.growArrays();
    let length = 0;
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index];
      const parts = this.parts[piece];
      if (parts === undefined) {
        this.count(piece, weight, passage);
        length++;
        continue;
      }
      const { terms, length: words } = parts === "unknown" ? this.splitPiece(piece) : parts;
      for (let at = 0; at < terms.length; at++) this.count(terms[at], weight, passage);
      length += words;
    }
    return length;
  }

  /** Adds the title and ends the post. Gives each term's number, followed by its packed `Usage`. */
  finish(title: string): Int32Array {
    const { counts, firstPassages, used, vocabulary } = this;
    const length = this.add(title, 0, 0);
    const titleTerms = [...wordsIn(title).flatMap(termsOf), ...compoundTermsIn(title)];
    const inTitle = new Set(titleTerms.map((it) => vocabulary.numberOf(it)));
    const uses = new Int32Array(2 * used.length);
    for (let index = 0; index < used.length; index++) {
      const term = used[index];
      const titleLength = inTitle.has(term) ? length : 0;
      uses[2 * index] = term;
      uses[2 * index + 1] = packUsage({
        count: counts[term],
        titleLength,
        passage: firstPassages[term],
      });
      counts[term] = 0;
      firstPassages[term] = UNUSED;
    }
    this.used = [];
    return uses;
  }

  private count(term: number, weight: number, passage: number): void {
    this.counts[term] += weight;
    if (this.firstPassages[term] !== UNUSED) return;
    this.firstPassages[term] = passage;
    this.used.push(term);
  }

  /** Extends the arrays to cover the texts that the vocabulary has gained. */
  private growArrays(): void {
    const { texts } = this.vocabulary;
    for (let number = this.parts.length; number < texts.length; number++) {
      this.parts.push(PLAIN_WORD.test(texts[number]) ? undefined : "unknown");
      this.counts.push(0);
      this.firstPassages.push(UNUSED);
    }
  }

  private splitPiece(piece: number): Parts {
    const { vocabulary } = this;
    const terms: number[] = [];
    let length = 0;
    const text = vocabulary.texts[piece];
    const words = wordsIn(text);
    for (const word of words) {
      for (const term of termsOf(word)) terms.push(vocabulary.numberOf(term));
      // A word of an unspaced script has some two characters.
      length += isUnspaced(word) ? Math.ceil(word.length / 2) : 1;
    }
    if (words.length > 1) {
      for (const term of compoundTermsIn(text)) terms.push(vocabulary.numberOf(term));
    }
    this.growArrays();
    return this.parts[piece] = { terms, length };
  }
}

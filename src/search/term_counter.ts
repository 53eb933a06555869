import { packUsage } from "./browser/format.js";
import { isUnspaced, termsOf, wordsIn } from "./browser/words.js";
import { Vocabulary } from "./vocabulary.ts";

const UNUSED = -1;

/**
 * Counts the terms of one post after another. Posts share most of their words, so each piece of
 * text is folded once, and all else is arrays of numbers.
 */
export class TermCounter {
  private readonly pieces = new Vocabulary();
  /** The numbers of the terms of each piece in turn. */
  private readonly pieceTerms: number[] = [];
  /** By piece: where its terms start in `pieceTerms`, and about how many words it has. */
  private readonly pieceStarts = [0];
  private readonly pieceWords: number[] = [];

  private readonly terms = new Vocabulary();
  /** By term, for the post in hand: how often it is used, and in which passage first. */
  private readonly counts: number[] = [];
  private readonly firstPassages: number[] = [];
  /** The terms of the post in hand. */
  private used: number[] = [];

  /** A measure of the memory that it holds. */
  get size(): number {
    return this.pieceTerms.length + this.pieceWords.length;
  }

  /** Counts each term of a text `weight` times, and gives about how many words the text has. */
  add(text: string, weight: number, passage: number): number {
    const numbers = this.pieces.numbersIn(text);
    const { pieceTerms, pieceStarts, pieceWords, counts, firstPassages, used } = this;
    for (const piece of this.pieces.pieces.slice(pieceWords.length)) this.learn(piece);
    let length = 0;
    for (let index = 0; index < numbers.length; index++) {
      const piece = numbers[index];
      length += pieceWords[piece];
      for (let at = pieceStarts[piece]; at < pieceStarts[piece + 1]; at++) {
        const term = pieceTerms[at];
        counts[term] += weight;
        if (firstPassages[term] !== UNUSED) continue;
        firstPassages[term] = passage;
        used.push(term);
      }
    }
    return length;
  }

  /** Ends the post with its title, and gives its terms, each with its packed `Usage`. */
  finish(title: string): { terms: string; usages: number[] } {
    const { counts, firstPassages, used } = this;
    const length = this.add(title, 0, 0);
    const inTitle = new Set(this.terms.numbersIn(wordsIn(title).flatMap(termsOf).join(" ")));
    const usages = used.map((term) => {
      const titleLength = inTitle.has(term) ? length : 0;
      const usage = packUsage({ count: counts[term], titleLength, passage: firstPassages[term] });
      counts[term] = 0;
      firstPassages[term] = UNUSED;
      return usage;
    });
    this.used = [];
    return { terms: used.map((term) => this.terms.pieces[term]).join(" "), usages };
  }

  private learn(piece: string): void {
    let length = 0;
    for (const word of wordsIn(piece)) {
      this.terms.numbersIn(termsOf(word).join(" ")).forEach((term) => this.pieceTerms.push(term));
      // A word of an unspaced script has some two characters.
      length += isUnspaced(word) ? Math.ceil(word.length / 2) : 1;
    }
    this.pieceStarts.push(this.pieceTerms.length);
    this.pieceWords.push(length);
    while (this.counts.length < this.terms.pieces.length) {
      this.counts.push(0);
      this.firstPassages.push(UNUSED);
    }
  }
}

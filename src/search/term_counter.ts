import { packUsage, type Usage } from "./browser/format.js";
import { isUnspaced, termsOf, wordsIn } from "./browser/words.js";
import { Vocabulary } from "./vocabulary.ts";

interface Tally extends Usage {
  readonly term: string;
  /** Whether the post in hand has the term. */
  isUsed: boolean;
}

/** A piece of text, as `Vocabulary` cuts it. */
interface Piece {
  readonly tallies: readonly Tally[];
  readonly words: number;
}

/** Counts the terms of one post after another. Posts share most words, and each is folded once. */
export class TermCounter {
  /** How many terms its pieces have in all, as a measure of its memory. */
  size = 0;
  private readonly vocabulary = new Vocabulary();
  private readonly pieces: Piece[] = [];
  private readonly tallies = new Map<string, Tally>();
  private used: Tally[] = [];
  /** How often each piece is in the text in hand. All 0 between texts. */
  private repeats = new Int32Array(0);

  /** Counts each term of a text `weight` times, and gives about how many words the text has. */
  add(text: string, weight: number, passage: number): number {
    const numbers = this.vocabulary.numbersIn(text);
    const { pieces, used } = this;
    while (pieces.length < this.vocabulary.pieces.length) {
      pieces.push(this.pieceOf(this.vocabulary.pieces[pieces.length]));
    }
    if (this.repeats.length < pieces.length) this.repeats = new Int32Array(pieces.length * 2);
    const { repeats } = this;
    for (let at = 0; at < numbers.length; at++) repeats[numbers[at]]++;

    let length = 0;
    for (let at = 0; at < numbers.length; at++) {
      const times = repeats[numbers[at]];
      if (times === 0) continue;
      repeats[numbers[at]] = 0;
      const { tallies, words } = pieces[numbers[at]];
      length += words * times;
      for (const tally of tallies) {
        tally.count += weight * times;
        if (tally.isUsed) continue;
        tally.isUsed = true;
        tally.passage = passage;
        used.push(tally);
      }
    }
    return length;
  }

  /** Notes which terms are in the title. */
  addTitle(title: string): void {
    const length = this.add(title, 0, 0);
    for (const term of wordsIn(title).flatMap(termsOf)) this.tallyOf(term).titleLength = length;
  }

  /** Gives the post's terms, each with its packed `Usage`, and starts on the next post. */
  finish(): { terms: string; usages: number[] } {
    const terms = this.used.map((tally) => tally.term).join(" ");
    const usages = this.used.map(packUsage);
    for (const tally of this.used) {
      tally.isUsed = false;
      tally.count = 0;
      tally.titleLength = 0;
    }
    this.used = [];
    return { terms, usages };
  }

  private pieceOf(text: string): Piece {
    const tallies = [];
    let words = 0;
    for (const word of wordsIn(text)) {
      for (const term of termsOf(word)) tallies.push(this.tallyOf(term));
      // A word of an unspaced script has some two characters.
      words += isUnspaced(word) ? Math.ceil(word.length / 2) : 1;
    }
    this.size += tallies.length + 1;
    return { tallies, words };
  }

  private tallyOf(term: string): Tally {
    let tally = this.tallies.get(term);
    if (!tally) {
      tally = { term, isUsed: false, count: 0, titleLength: 0, passage: 0 };
      this.tallies.set(term, tally);
    }
    return tally;
  }
}

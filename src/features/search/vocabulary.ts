// Looking words up is most of the time that indexing takes. A `Map` needs each cut out as a string
// first, which takes several times as long as hashing it where it stands.

/** By ASCII code, that of the character in lower case, or 0 if it separates words. */
const FOLDED = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[\w+#]/.test(character) ? character.toLowerCase().charCodeAt(0) : 0;
});
const SPACE = 0x20;
const FULL_STOP = 0x2e;
const HYPHEN = 0x2d;
const APOSTROPHE = 0x27;
const SEED = 0x2545f491;

// The two halves of a hash. The multipliers are MurmurHash3's.
const nextLow = (low: number, code: number): number =>
  Math.imul(low ^ low >>> 15 ^ code, 0x85ebca6b);
const nextHigh = (high: number, code: number): number =>
  Math.imul((high ^ high >>> 13) + code, 0xc2b2ae35);

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
const isSeparator = (code: number): boolean => code < FOLDED.length && FOLDED[code] === 0;

/** Whether the ASCII mark at an offset holds its neighbours together: `1.5`, `e-mail`, `it's`. */
function connects(text: string, at: number): boolean {
  const mark = text.charCodeAt(at);
  if (mark === HYPHEN || mark === APOSTROPHE) return !isSeparator(text.charCodeAt(at + 1));
  return mark === FULL_STOP && isDigit(text.charCodeAt(at - 1)) && isDigit(text.charCodeAt(at + 1));
}

function lowerAscii(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}

/**
 * Gives each term and each piece of text a number, from 0 up. A piece is the text between ASCII
 * spaces and punctuation, with its ASCII letters in lower case. Most pieces are one term, and
 * none holds only part of a word.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const vocabulary = new Vocabulary();
 * deepStrictEqual([...vocabulary.numbersIn("To be, or not to be 1.5.")], [0, 1, 2, 3, 0, 1, 4]);
 * deepStrictEqual(vocabulary.texts, ["to", "be", "or", "not", "1.5"]);
 * ```
 */
export class Vocabulary {
  /** By number. */
  readonly texts: string[] = [];
  /** A hash table with linear probing. A slot holds a number plus one, or 0 while it is empty. */
  private slots = new Int32Array(4096);
  /** The two halves of each text's hash. Texts with the same 64-bit hash count as equal. */
  private hashes = new Int32Array(this.slots.length);
  private numbers = new Int32Array(0);

  /** The number of each piece of a text, in order. The next call overwrites them. */
  numbersIn(text: string): Int32Array {
    const { length } = text;
    if (this.numbers.length < length) this.numbers = new Int32Array(length * 2);
    const { numbers } = this;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const start = at;
      let low = SEED;
      let high = SEED;
      for (; at < length; at++) {
        const typed = text.charCodeAt(at);
        let code = typed < FOLDED.length ? FOLDED[typed] : typed;
        if (code === 0) {
          if (typed === SPACE || at === start || at + 1 === length || !connects(text, at)) break;
          code = typed;
        }
        low = nextLow(low, code);
        high = nextHigh(high, code);
      }
      if (at === start) continue;
      const known = this.slots[this.slotOf(low, high)] - 1;
      numbers[count++] = known >= 0
        ? known
        : this.add(lowerAscii(text.slice(start, at)), low, high);
    }
    return numbers.subarray(0, count);
  }

  /** The number of a term. */
  numberOf(term: string): number {
    let low = SEED;
    let high = SEED;
    for (let at = 0; at < term.length; at++) {
      low = nextLow(low, term.charCodeAt(at));
      high = nextHigh(high, term.charCodeAt(at));
    }
    const known = this.slots[this.slotOf(low, high)] - 1;
    return known >= 0 ? known : this.add(term, low, high);
  }

  /** The slot that has a hash, or the empty one where it belongs. */
  private slotOf(low: number, high: number): number {
    const { slots, hashes } = this;
    const mask = slots.length - 1;
    for (let slot = (low ^ low >>> 16) & mask;; slot = (slot + 1) & mask) {
      const number = slots[slot] - 1;
      if (number < 0 || hashes[2 * number] === low && hashes[2 * number + 1] === high) return slot;
    }
  }

  private add(text: string, low: number, high: number): number {
    const number = this.texts.length;
    if (2 * number === this.slots.length) this.grow();
    this.texts.push(text);
    this.hashes[2 * number] = low;
    this.hashes[2 * number + 1] = high;
    this.slots[this.slotOf(low, high)] = number + 1;
    return number;
  }

  private grow(): void {
    const { hashes } = this;
    this.slots = new Int32Array(this.slots.length * 2);
    this.hashes = new Int32Array(this.slots.length);
    this.hashes.set(hashes);
    for (let number = 0; number < this.texts.length; number++) {
      this.slots[this.slotOf(hashes[2 * number], hashes[2 * number + 1])] = number + 1;
    }
  }
}

// Looking words up is most of the time that indexing takes. A `Map` needs each cut out as a string
// first, which takes several times as long as hashing it where it stands.

/** By ASCII code, 1 for the characters that are in no word or term. */
const IS_SEPARATOR = Uint8Array.from(
  { length: 128 },
  (_, code) => /[\w.+#]/.test(String.fromCharCode(code)) ? 0 : 1,
);
/** A slot holds the two halves of a piece's hash, and its number plus one, or 0 while empty. */
const SLOT = 3;
const SEED = 0x2545f491;

/**
 * Numbers the pieces of texts, from 0 up. A piece is what stands between ASCII spaces and marks, so
 * it holds whole words.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const vocabulary = new Vocabulary();
 * deepStrictEqual([...vocabulary.numbersIn("to be, or not to be")], [0, 1, 2, 3, 0, 1]);
 * deepStrictEqual(vocabulary.pieces, ["to", "be", "or", "not"]);
 * ```
 */
export class Vocabulary {
  /** By number. */
  readonly pieces: string[] = [];
  /** A hash table with linear probing. As elsewhere in tino, 64 bits of hash stand for a text. */
  private slots = new Int32Array(1024 * SLOT);
  private numbers = new Int32Array(0);

  /** The number of each piece of a text, in order. The next call overwrites them. */
  numbersIn(text: string): Int32Array {
    if (this.numbers.length < text.length) this.numbers = new Int32Array(text.length * 2);
    let count = 0;
    let start = 0;
    let low = SEED;
    let high = SEED;
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      if (code >= 128 || IS_SEPARATOR[code] === 0) {
        // The multipliers are MurmurHash3's.
        low = Math.imul(low ^ low >>> 15 ^ code, 0x85ebca6b);
        high = Math.imul((high ^ high >>> 13) + code, 0xc2b2ae35);
        continue;
      }
      if (at > start) {
        const slot = this.slotOf(low, high);
        const number = this.slots[slot + 2] - 1;
        this.numbers[count++] = number >= 0 ? number : this.add(text.slice(start, at), low, high);
      }
      start = at + 1;
      low = high = SEED;
    }
    return this.numbers.subarray(0, count);
  }

  /** The offset of the slot that has a hash, or of the empty one where it belongs. */
  private slotOf(low: number, high: number): number {
    const { slots } = this;
    let slot = (low >>> 4) * SLOT % slots.length;
    while (slots[slot + 2] !== 0 && (slots[slot] !== low || slots[slot + 1] !== high)) {
      slot = (slot + SLOT) % slots.length;
    }
    return slot;
  }

  private put(low: number, high: number, numberPlusOne: number): void {
    const slot = this.slotOf(low, high);
    this.slots[slot] = low;
    this.slots[slot + 1] = high;
    this.slots[slot + 2] = numberPlusOne;
  }

  private add(piece: string, low: number, high: number): number {
    this.put(low, high, this.pieces.push(piece));
    const old = this.slots;
    if (this.pieces.length * SLOT * 2 > old.length) {
      this.slots = new Int32Array(old.length * 4);
      for (let slot = 0; slot < old.length; slot += SLOT) {
        if (old[slot + 2] !== 0) this.put(old[slot], old[slot + 1], old[slot + 2]);
      }
    }
    return this.pieces.length - 1;
  }
}

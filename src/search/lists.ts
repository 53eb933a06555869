// The inverted index: for each term, the list of the posts that have it.
import { decodeList, encodeList } from "./browser/format.js";
import type { Entry } from "./entry.ts";
import { Vocabulary } from "./vocabulary.ts";

/** The encoded list of each term. */
export type Lists = Map<string, string>;

/** Two decoded lists as one. No id may be in both. */
function merge(a: readonly number[], b: Int32Array): number[] {
  const merged = [];
  let [inA, inB] = [0, 0];
  while (inA < a.length || inB < b.length) {
    if (inB === b.length || a[inA] < b[inB]) merged.push(a[inA++], a[inA++]);
    else merged.push(b[inB++], b[inB++]);
  }
  return merged;
}

/** Changes to the lists, which are gathered first so that each list is written once. */
export class ListChanges {
  private readonly terms = new Vocabulary();
  private readonly posts: { id: number; terms: Int32Array; usages: readonly number[] }[] = [];

  /** Adds a post. They must come by rising id. */
  add(id: number, { terms, usages }: Entry): void {
    this.posts.push({ id, terms: this.terms.numbersIn(terms).slice(), usages });
  }

  /** The decoded list of each term of the added posts. A counting sort lays them in one array. */
  private added(): Map<string, Int32Array> {
    const { pieces } = this.terms;
    const next = new Int32Array(pieces.length + 1);
    for (const { terms } of this.posts) {
      for (let at = 0; at < terms.length; at++) next[terms[at] + 1] += 2;
    }
    for (let term = 1; term < next.length; term++) next[term] += next[term - 1];
    const starts = next.slice();
    const pairs = new Int32Array(starts[pieces.length]);
    for (const { id, terms, usages } of this.posts) {
      for (let at = 0; at < terms.length; at++) {
        pairs[next[terms[at]]++] = id;
        pairs[next[terms[at]]++] = usages[at];
      }
    }
    const lists = new Map<string, Int32Array>();
    pieces.forEach((term, number) => lists.set(term, pairs.subarray(starts[number], next[number])));
    return lists;
  }

  /** Lists with the added posts, and of the earlier ones only those whose ids are `kept`. */
  applyTo(earlier: Iterable<readonly [string, string]>, kept: ReadonlySet<number>): Lists {
    const additions = this.added();
    const lists: Lists = new Map();
    for (const [term, list] of earlier) {
      const before = decodeList(list);
      const staying = [];
      for (let at = 0; at < before.length; at += 2) {
        if (kept.has(before[at])) staying.push(before[at], before[at + 1]);
      }
      const added = additions.get(term);
      if (added) lists.set(term, encodeList(merge(staying, added)));
      else if (staying.length === before.length) lists.set(term, list);
      else if (staying.length > 0) lists.set(term, encodeList(staying));
      additions.delete(term);
    }
    additions.forEach((pairs, term) => lists.set(term, encodeList(pairs)));
    return lists;
  }
}

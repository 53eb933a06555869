// The inverted index: for each term, the list of the posts that have it.
import { decodeList, encodeList } from "./browser/format.js";
import type { Entry } from "./entry.ts";

/** The encoded list of each term. */
export type Lists = Map<string, string>;

/** Two decoded lists as one. No id may be in both. */
function merge(a: readonly number[], b: readonly number[]): number[] {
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
  private readonly added = new Map<string, number[]>();

  /** Adds a post. They must come by rising id. */
  add(id: number, { terms, usages }: Entry): void {
    for (let at = 0; at < terms.length; at++) {
      const pairs = this.added.get(terms[at]);
      if (pairs) pairs.push(id, usages[at]);
      else this.added.set(terms[at], [id, usages[at]]);
    }
  }

  /** Lists with the added posts, and of the earlier ones only those whose ids are `kept`. */
  applyTo(earlier: Iterable<readonly [string, string]>, kept: ReadonlySet<number>): Lists {
    const lists: Lists = new Map();
    for (const [term, list] of earlier) {
      const before = decodeList(list);
      const staying = [];
      for (let at = 0; at < before.length; at += 2) {
        if (kept.has(before[at])) staying.push(before[at], before[at + 1]);
      }
      const added = this.added.get(term);
      if (!added && staying.length === before.length) lists.set(term, list);
      else if (added || staying.length > 0) {
        lists.set(term, encodeList(merge(staying, added ?? [])));
      }
    }
    for (const [term, pairs] of this.added) {
      if (!lists.has(term)) lists.set(term, encodeList(pairs));
    }
    return lists;
  }
}

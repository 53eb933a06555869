// The inverted index: for each term, the list of the posts that have it.
import { decodeList, encodeList } from "./browser/format.js";
import type { Vocabulary } from "./vocabulary.ts";

/** Terms in order, and in the same order the encoded list of each. */
export interface Lists {
  readonly terms: readonly string[];
  readonly lists: readonly string[];
  /** For some prefixes, the union of the lists of all the terms that start with each. */
  readonly unions?: ReadonlyMap<string, string>;
}

/** A post's id, and the `uses` of its entry. */
export interface NewPost {
  readonly id: number;
  readonly uses: Int32Array;
}

/** The lists of some posts, whose terms are numbered by a vocabulary. */
export function listsOf(posts: readonly NewPost[], vocabulary: Vocabulary): Lists {
  // This is a counting sort. It counts each term's posts to learn where its list starts in one
  // shared array, and then fills the lists in. `next` has the next free place of each.
  const { texts } = vocabulary;
  const next = new Int32Array(texts.length + 1);
  posts.forEach(({ uses }) => {
    for (let at = 0; at < uses.length; at += 2) next[uses[at] + 1] += 2;
  });
  const terms = texts.filter((_, number) => next[number + 1] > 0).sort();
  for (let number = 1; number < next.length; number++) next[number] += next[number - 1];
  const starts = next.slice();
  const pairs = new Int32Array(starts[texts.length]);
  posts.toSorted((a, b) => a.id - b.id).forEach(({ id, uses }) => {
    for (let at = 0; at < uses.length; at += 2) {
      pairs[next[uses[at]]++] = id;
      pairs[next[uses[at]]++] = uses[at + 1];
    }
  });
  const lists = terms.map((term) => {
    const number = vocabulary.numberOf(term);
    return encodeList(pairs, starts[number], next[number]);
  });
  return { terms, lists };
}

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

/** An earlier list with only the posts whose ids are `kept`, and with those of another list. */
function amendList(earlier: string, kept: ReadonlySet<number>, added: string): string {
  const before = decodeList(earlier);
  const staying = [];
  for (let at = 0; at < before.length; at += 2) {
    if (kept.has(before[at])) staying.push(before[at], before[at + 1]);
  }
  if (added === "" && staying.length === before.length) return earlier;
  return encodeList(merge(staying, decodeList(added)));
}

/**
 * Earlier lists with only the posts whose ids are `kept`, and with those of other lists. It keeps the
 * unions that still hold.
 */
export function amendLists(earlier: Lists, kept: ReadonlySet<number>, added: Lists): Lists {
  const [terms, lists]: string[][] = [[], []];
  const unions = new Map(earlier.unions);
  let next = 0;
  function put(term: string, list: string, before = ""): void {
    for (let end = 1; list !== before && end <= term.length; end++) {
      unions.delete(term.slice(0, end));
    }
    if (list === "") return;
    terms.push(term);
    lists.push(list);
  }
  earlier.terms.forEach((term, index) => {
    for (; added.terms[next] < term; next++) put(added.terms[next], added.lists[next]);
    const more = added.terms[next] === term ? added.lists[next++] : "";
    put(term, amendList(earlier.lists[index], kept, more), earlier.lists[index]);
  });
  for (; next < added.terms.length; next++) put(added.terms[next], added.lists[next]);
  return { terms, lists, unions };
}

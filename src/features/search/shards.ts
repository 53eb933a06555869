// Cuts the lists into files. Where a cut falls depends only on the terms round it, so a shard that
// grows too large is split without moving the bounds of any other.
import { decodeList, encodeList, packUsage, unpackUsage } from "./browser/format.js";
import type { Lists } from "./lists.ts";

/** The terms from `start` up to the start of the next shard. `json` is a `Shard`. */
export interface ShardFile {
  readonly start: string;
  readonly json: string;
}

/** The most characters in a shard of several terms. It compresses to under half. */
const SHARD_SIZE = 10_000;
/** The quotes, the colon and the comma round each term and its list. */
const JSON_OVERHEAD = 6;

function commonLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/**
 * Where to cut a range of sorted terms: at the highest bit in which its first and last differ, as
 * in a binary trie. `depth` is the number of characters that they all share.
 */
function cutOf(terms: readonly string[], from: number, to: number): { at: number; depth: number } {
  const depth = commonLength(terms[from], terms[to - 1]);
  const codeAt = (index: number): number =>
    depth < terms[index].length ? terms[index].charCodeAt(depth) : 0;
  const bit = 31 - Math.clz32(codeAt(from) ^ codeAt(to - 1));
  let [before, at] = [from, to - 1];
  while (at - before > 1) {
    const middle = (before + at) >> 1;
    if (codeAt(middle) >> bit === codeAt(from) >> bit) before = middle;
    else at = middle;
  }
  return { at, depth };
}

/** Merges lists into one. It drops the counts, so that most edits leave the result unchanged. */
function unionOf(lists: readonly string[], idLimit: number): string {
  const titleLengths = new Uint8Array(idLimit);
  const firstPassages = new Int32Array(idLimit).fill(-1);
  for (const list of lists) {
    const pairs = decodeList(list);
    for (let at = 0; at < pairs.length; at += 2) {
      const id = pairs[at];
      const { titleLength, passage } = unpackUsage(pairs[at + 1]);
      titleLengths[id] ||= titleLength;
      if (firstPassages[id] < 0 || passage < firstPassages[id]) firstPassages[id] = passage;
    }
  }
  const pairs: number[] = [];
  for (let id = 0; id < idLimit; id++) {
    const passage = firstPassages[id];
    if (passage >= 0) {
      pairs.push(id, packUsage({ count: 1, titleLength: titleLengths[id], passage }));
    }
  }
  return encodeList(pairs);
}

/** A member of a shard's JSON. No term and no list holds a character that must be escaped. */
const memberOf = (term: string, list: string): string => `"${term}":"${list}"`;

/**
 * The shards of some lists, whose ids are below a limit, in order. There is at least one. It also
 * gives the unions that they hold, which the next build may use again.
 */
export function shardsOf(
  { terms, lists, unions: known }: Lists,
  idLimit: number,
): { shards: ShardFile[]; unions: Map<string, string> } {
  const sizeBefore = new Float64Array(terms.length + 1);
  terms.forEach((term, index) => {
    sizeBefore[index + 1] = sizeBefore[index] + term.length + lists[index].length + JSON_OVERHEAD;
  });
  const shards: { start: string; members: string[] }[] = [];

  /** The prefixes whose terms are in several shards, each with the range of those terms. */
  const spread = new Map<string, readonly [from: number, to: number]>();
  function split(from: number, to: number, start: string): void {
    if (to - from <= 1 || sizeBefore[to] - sizeBefore[from] <= SHARD_SIZE) {
      const own = terms.slice(from, to).map((term, index) => memberOf(term, lists[from + index]));
      shards.push({ start, members: [own.join(",")] });
      return;
    }
    const { at, depth } = cutOf(terms, from, to);
    for (let length = 1; length <= depth; length++) {
      const prefix = terms[from].slice(0, length);
      if (!spread.has(prefix)) spread.set(prefix, [from, to]);
    }
    split(from, at, start);
    split(at, to, terms[at].slice(0, depth + 1));
  }
  split(0, terms.length, "");

  const unions = new Map<string, string>();
  for (const [prefix, [from, to]] of spread) {
    const union = known?.get(prefix) ?? unionOf(lists.slice(from, to), idLimit);
    unions.set(prefix, union);
    shards.findLast(({ start }) => start <= prefix)!.members.push(memberOf(`${prefix}*`, union));
  }
  const files = shards.map(({ start, members }) => ({ start, json: `{${members.join(",")}}` }));
  return { shards: files, unions };
}

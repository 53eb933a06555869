// @ts-check
// The files of the index, which the build writes and the browser reads. All are JSON, because that
// is what every host compresses.
//
//   search/index.json                    a `Root`: which manifest is current for each language
//   search/terms/<language>/<hash>.json  a `Manifest`, or a `Shard`
//   search/text/<language>/<id>-<n>.json a `Passage`: part n of the text of the post with that id

/** Changes whenever a script could not read the index of another version. */
export const FORMAT = 1;

/**
 * @typedef {object} Root
 * @property {number} format
 * @property {[language: string, manifest: string][]} languages The site's first comes first.
 */

/**
 * @typedef {object} Manifest
 * @property {string} passages The URL of the passages' directory, relative to the manifest.
 * @property {string} version Changes with any passage, since those are not named by content.
 * @property {string} lengths A list that gives each post's number of words, as a `lengthLevel`.
 * @property {string[]} starts In order: each shard has the terms from its start up to the next.
 * @property {string[]} shards The hash that names each.
 */

/**
 * For each term, the list of the posts that have it. Where the terms with some prefix fill more
 * than one shard, `<prefix>*` lists all their posts, so that no prefix needs a second shard.
 * @typedef {Record<string, string>} Shard
 */

/** @typedef {{ url: string, title: string, text: string }} Passage */

/**
 * The shard in which a term would be.
 * @param {readonly string[]} starts
 * @param {string} term
 */
export function shardIndex(starts, term) {
  let index = starts.length - 1;
  while (starts[index] > term) index--;
  return index;
}

/** Counts are rounded down to these. Finer ones would rank no better, and change with each edit. */
const COUNTS = [0, 1, 2, 3, 5, 8, 14, 28];
/** The number of words in a title is rounded down to these. */
const TITLE_LENGTHS = [0, 1, 2, 3, 4, 6, 8, 12];
const LEVELS = 8;

/**
 * How one post uses one term.
 * @typedef {object} Usage
 * @property {number} count How often, outside the title. Headings and tags count several times.
 * @property {number} titleLength The words in the title, if the term is one of them. Else 0.
 * @property {number} passage The first passage that has the term.
 */

/**
 * @param {number} number
 * @param {number[]} levels
 */
function levelOf(number, levels) {
  let level = 0;
  while (level + 1 < LEVELS && levels[level + 1] <= number) level++;
  return level;
}

/**
 * A usage as one number, which is small in the common cases.
 * @param {Usage} usage
 */
export function packUsage({ count, titleLength, passage }) {
  return (passage * LEVELS + levelOf(titleLength, TITLE_LENGTHS)) * LEVELS + levelOf(count, COUNTS);
}

/**
 * The usage that `packUsage` made a number of.
 * @param {number} packed
 * @returns {Usage}
 */
export function unpackUsage(packed) {
  return {
    count: COUNTS[packed % LEVELS],
    titleLength: TITLE_LENGTHS[Math.floor(packed / LEVELS) % LEVELS],
    passage: Math.floor(packed / (LEVELS * LEVELS)),
  };
}

/** How many levels of a post's length there are for each doubling of it. */
export const LEVELS_PER_DOUBLING = 3;

/**
 * A number of words, rounded on a logarithmic scale.
 * @param {number} words
 */
export function lengthLevel(words) {
  return Math.round(Math.log2(words + 1) * LEVELS_PER_DOUBLING);
}

// A list is pairs of a post's id and a number, by rising id. Each id is written as the step from
// the one before. Numbers are in base 32, lowest digit first, and the last digit of each comes from
// another range of characters than the rest. Neither range needs escaping in JSON.
const BASE = 32;
const LAST_DIGIT = "_".charCodeAt(0);
const OTHER_DIGIT = "<".charCodeAt(0);
/** How many characters go to one call of `fromCharCode`. Too many would overflow the stack. */
const MOST_ARGUMENTS = 4096;

/**
 * Writes a list, given as id, number, id, number and so on.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(encodeList([2, 1, 3, 40]), "a``D`");
 * deepStrictEqual(decodeList("a``D`"), [2, 1, 3, 40]);
 * ```
 * @param {ArrayLike<number>} pairs
 * @param {number} start Where in `pairs` the list starts.
 * @param {number} end
 */
export function encodeList(pairs, start = 0, end = pairs.length) {
  let list = "";
  const codes = [];
  for (let at = start; at < end; at++) {
    const isStep = (at - start) % 2 === 0 && at > start;
    let number = isStep ? pairs[at] - pairs[at - 2] : pairs[at];
    for (; number >= BASE; number = Math.floor(number / BASE)) {
      codes.push(OTHER_DIGIT + number % BASE);
    }
    codes.push(LAST_DIGIT + number);
    if (codes.length >= MOST_ARGUMENTS) list += String.fromCharCode(...codes.splice(0));
  }
  return list + String.fromCharCode(...codes);
}

/**
 * Reads a list.
 * @param {string} list
 * @returns {number[]}
 */
export function decodeList(list) {
  /** @type {number[]} */
  const pairs = [];
  let [id, number, place] = [0, 0, 1];
  for (let at = 0; at < list.length; at++) {
    const code = list.charCodeAt(at);
    if (code < LAST_DIGIT) {
      number += (code - OTHER_DIGIT) * place;
      place *= BASE;
      continue;
    }
    number += (code - LAST_DIGIT) * place;
    const isId = pairs.length % 2 === 0;
    if (isId) id += number;
    pairs.push(isId ? id : number);
    number = 0;
    place = 1;
  }
  return pairs;
}

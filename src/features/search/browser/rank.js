// @ts-check
// Finds the posts that match a query, and orders them by BM25 with a bonus for titles.
import { decodeList, unpackUsage } from "./format.js";
import { formsOf } from "./plurals.js";

/** @import { IndexReader } from "./index_reader.js" */
/** @import { QueryTerm } from "./words.js" */

/** BM25's k1: how long repeating a word goes on adding to the score. */
const SATURATION = 1.2;
/** BM25's b: how much a long post is marked down. */
const LENGTH_PENALTY = 0.75;
/** The score for a match in the title. Uses in the text can reach only `SATURATION + 1`. */
const TITLE_BONUS = 3;
/** What another form, such as a plural, is worth beside the word as it was typed. */
const OTHER_FORM = 0.7;
/** What a longer word that starts with the typed one is worth. */
const COMPLETION = 0.4;

/**
 * The lists of the terms that satisfy one term of a query, each with its worth, the best first.
 * @param {IndexReader} index
 * @param {QueryTerm} queryTerm
 */
async function listsFor(index, queryTerm) {
  const wanted = [queryTerm, ...queryTerm.compounds ?? []];
  const [own, ...others] = await Promise.all(wanted.map((it) => listsOfForms(index, it)));
  const joined = others.flat().map(({ list, worth }) => ({
    list,
    worth: Math.min(worth, OTHER_FORM),
  }));
  return [...own, ...joined].sort((a, b) => b.worth - a.worth);
}

/**
 * The lists of a term, of its other forms, and of its completions if it is a prefix.
 * @param {IndexReader} index
 * @param {QueryTerm} queryTerm
 */
async function listsOfForms(index, { term, isPrefix }) {
  const forms = formsOf(term, index.language);
  const shards = await Promise.all(forms.map((form) => index.shard(form)));
  const lists = forms.flatMap((form, at) => {
    // A post may well have the word `constructor`.
    if (typeof shards[at][form] !== "string") return [];
    return { list: shards[at][form], worth: form === term ? 1 : OTHER_FORM };
  });
  if (!isPrefix) return lists;
  const [shard] = shards;
  const completions = shard[`${term}*`]
    ? [`${term}*`]
    : Object.keys(shard).filter((other) => other.startsWith(term) && !forms.includes(other));
  return [...lists, ...completions.map((other) => ({ list: shard[other], worth: COMPLETION }))];
}

/**
 * How well one post matches one term of a query.
 * @typedef {object} TermMatch
 * @property {number} count How often the post uses any form, with lesser forms counting less.
 * @property {number} inTitle The worth of the best form in the title, or 0 if it has none.
 * @property {number} titleLength
 * @property {number} worth The worth of the best form that the post has.
 * @property {number} passage The first passage that has that form.
 */

/**
 * The posts that match one term of a query, and the term's rarity, which is BM25's IDF.
 * @param {IndexReader} index
 * @param {QueryTerm} queryTerm
 */
async function matchTerm(index, queryTerm) {
  /** @type {Map<number, TermMatch>} */
  const posts = new Map();
  let withWholeWord = 0;
  // The lists come by falling worth, so a post's first is its best.
  for (const { list, worth } of await listsFor(index, queryTerm)) {
    const pairs = decodeList(list);
    for (let at = 0; at < pairs.length; at += 2) {
      const { count, titleLength, passage } = unpackUsage(pairs[at + 1]);
      const match = posts.get(pairs[at]) ?? { count: 0, inTitle: 0, titleLength, worth, passage };
      posts.set(pairs[at], match);
      match.count += count * worth / match.worth;
      if (titleLength > 0 && match.inTitle === 0) {
        match.inTitle = worth;
        match.titleLength = titleLength;
      }
    }
    if (worth > COMPLETION) withWholeWord = posts.size;
  }
  const having = withWholeWord || posts.size;
  return { posts, rarity: Math.log(1 + (index.lengths.size - having + 0.5) / (having + 0.5)) };
}

/**
 * The posts that match every term, best first, each with the passage to quote from.
 * @param {IndexReader} index
 * @param {QueryTerm[]} terms
 * @returns {Promise<{ id: number, passage: number, score: number }[]>}
 */
export async function rank(index, terms) {
  const matches = await Promise.all(terms.map((term) => matchTerm(index, term)));
  matches.sort((a, b) => b.rarity - a.rarity);
  const lengths = [...index.lengths.values()];
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / lengths.length;
  const totalRarity = matches.reduce((sum, { rarity }) => sum + rarity, 0);

  const ranked = [];
  for (const [id, length] of index.lengths) {
    if (!matches.every(({ posts }) => posts.has(id))) continue;
    const damping = SATURATION * (1 - LENGTH_PENALTY + LENGTH_PENALTY * length / meanLength);
    let [text, shareOfQuery, shareOfTitle, passage] = [0, 0, 0, -1];
    for (const { posts, rarity } of matches) {
      const match = /** @type {TermMatch} */ (posts.get(id));
      const weight = rarity / totalRarity;
      text += weight * match.worth * match.count * (SATURATION + 1) / (match.count + damping);
      shareOfQuery += weight * match.inTitle;
      if (match.inTitle > 0) shareOfTitle += match.inTitle / match.titleLength;
      if (passage < 0 && match.count > 0) passage = match.passage;
    }
    // A title with all of the query is likely what the reader wants. One with a word of it is not.
    const title = TITLE_BONUS * shareOfQuery ** 3 * (1 + Math.min(shareOfTitle, 1));
    ranked.push({ id, passage: Math.max(passage, 0), score: text + title });
  }
  return ranked.sort((a, b) => b.score - a.score);
}

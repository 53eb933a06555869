// @ts-check
/// <reference lib="dom" />
// Answers queries. These files are joined into `search/search.js`, beside the index.
import { excerptOf, matchesIn } from "./excerpt.js";
import { withIndex } from "./index_reader.js";
import { rank } from "./rank.js";
import { queryTerms } from "./words.js";

/** @import { Match } from "./excerpt.js" */
/** @typedef {{ url: string, title: string, excerpt: string }} Result All three are plain text. */

/**
 * @typedef {object} SearchOptions
 * @property {number} [limit] The most results to give. Each costs a request.
 * @property {string} [language] Whose index to search, if not the page's.
 */

/**
 * @typedef {object} Answer
 * @property {Result[]} results The best ones.
 * @property {number} total How many posts match in all.
 * @property {(text: string) => Match[]} findMatches Finds the query's words in a text.
 */

/**
 * Searches the index.
 * @param {string} query
 * @param {SearchOptions} options
 * @returns {Promise<Answer>}
 */
export async function runQuery(query, { limit = 10, language } = {}) {
  const terms = queryTerms(query);
  if (terms.length === 0) return { results: [], total: 0, findMatches: () => [] };
  const wanted = language ?? globalThis.document?.documentElement.lang ?? "";
  // URLs start from this script's own, so that the site can be served under any path.
  return await withIndex(new URL("index.json", import.meta.url), wanted, async (index) => {
    /** @param {string} text */
    const findMatches = (text) => matchesIn(text, terms, index.language);
    const ranked = await rank(index, terms);
    const results = await Promise.all(
      ranked.slice(0, limit).map(async ({ id, passage }) => {
        const { url, title, text } = await index.passage(id, passage);
        const { pathname } = new URL(`../${url}`, import.meta.url);
        return { url: pathname, title, excerpt: excerptOf(text, findMatches(text)) };
      }),
    );
    return { results, total: ranked.length, findMatches };
  });
}

/**
 * The posts that have all the words of a query, best first.
 * @param {string} query
 * @param {SearchOptions} [options]
 * @returns {Promise<Result[]>}
 */
export async function search(query, options) {
  return (await runQuery(String(query ?? ""), options)).results;
}

// @ts-check
// Finds the words of a query in a post's text, to quote and to mark them.
import { formsOf } from "./plurals.js";
import { compoundsIn, isUnspaced, locateWords, termsOf } from "./words.js";

/** @import { QueryTerm } from "./words.js" */
/** @typedef {{ start: number, end: number, term: string }} Match */

const EXCERPT_LENGTH = 180;
/** How much of an excerpt may come before its first match. */
const LEAD_IN = 50;

/**
 * Where a query's terms are in a text, in order. Those of an unspaced script can overlap.
 * @param {string} text
 * @param {QueryTerm[]} terms
 * @param {string} language
 * @returns {Match[]}
 */
export function matchesIn(text, terms, language) {
  const wanted = terms.flatMap((it) => [it, ...it.compounds ?? []]).map(({ term, isPrefix }) => {
    const forms = formsOf(term, language);
    /** @param {string} found */
    const accepts = (found) => forms.includes(found) || isPrefix && found.startsWith(term);
    return { term, accepts };
  });
  /** @type {Match[]} */
  const matches = [];
  for (const { word, start } of locateWords(text)) {
    const found = termsOf(word);
    for (const { term, accepts } of wanted) {
      if (isUnspaced(word)) {
        for (let at = word.indexOf(term); at >= 0; at = word.indexOf(term, at + 1)) {
          matches.push({ start: start + at, end: start + at + term.length, term });
        }
      } else if (found.some(accepts)) matches.push({ start, end: start + word.length, term });
    }
  }
  for (const { term: found, start, end } of compoundsIn(text)) {
    for (const { term, accepts } of wanted) {
      // A prefix that the first word satisfies by itself marks only that word.
      const isMarked = () => matches.some((it) => it.start === start && it.term === term);
      if (accepts(found) && !isMarked()) matches.push({ start, end, term });
    }
  }
  return matches.sort((a, b) => a.start - b.start);
}

/**
 * The offset of the match that has the most different terms soon after it, and of those the one
 * that has them closest together.
 * @param {Match[]} matches
 */
function bestStart(matches) {
  let best = { start: 0, terms: 0, span: 0 };
  for (const [index, { start }] of matches.entries()) {
    const seen = new Set();
    for (let at = index; matches[at]?.end <= start + EXCERPT_LENGTH - LEAD_IN; at++) {
      const [terms, span] = [seen.add(matches[at].term).size, matches[at].start - start];
      if (terms > best.terms || terms === best.terms && span < best.span) {
        best = { start, terms, span };
      }
    }
  }
  return best.start;
}

/**
 * A line or two of a text round its best matches, or its beginning if it has none. It is cut at
 * spaces where there are any.
 * @param {string} text
 * @param {Match[]} matches
 */
export function excerptOf(text, matches) {
  const first = bestStart(matches);
  const lineStart = text.lastIndexOf("\n", first) + 1;
  const startsLine = first - lineStart <= LEAD_IN;
  let start = startsLine ? lineStart : first - LEAD_IN;
  if (!startsLine) start += text.slice(start, first).indexOf(" ") + 1;
  let excerpt = text.slice(start, start + EXCERPT_LENGTH).replaceAll("\n", " ");
  const isCutShort = start + EXCERPT_LENGTH < text.length;
  if (isCutShort) excerpt = excerpt.replace(/ \S{0,20}$/, "");
  // A cut can fall between the two halves of an emoji.
  excerpt = excerpt.replace(/\p{Surrogate}/gu, "");
  const endsSentence = !isCutShort || /[.!?。]$/.test(excerpt);
  return (startsLine ? "" : "…") + excerpt + (endsSentence ? "" : "…");
}

// Queries drawn from built pages by seeded rules. Each should find the page that it came from.
import { textOf } from "../../src/features/search/text.ts";
import { seededNumbers } from "./posts.ts";

/** What to type, and the path of the page to find. */
export interface Query {
  readonly text: string;
  readonly path: string;
}

interface Page {
  readonly title: string[];
  readonly body: string[];
}

type Rule = (page: Page, below: (limit: number) => number) => string[];

const adjacent = (words: string[], count: number, below: (limit: number) => number): string[] =>
  words.slice(below(Math.max(words.length - count + 1, 1))).slice(0, count);

/** The ways to draw a query, by name. */
export const RULES: Readonly<Record<string, Rule>> = {
  "a whole title": ({ title }) => title,
  "two adjacent words of a title": ({ title }, below) => adjacent(title, 2, below),
  "three adjacent words of a body": ({ body }, below) => adjacent(body, 3, below),
  "two long words from anywhere in a body": ({ body }, below) => {
    const long = body.filter((word) => word.length >= 6);
    return [...adjacent(long, 1, below), ...adjacent(long, 1, below)];
  },
};

/** The words between spaces, less the punctuation round them. Neither engine's rule is used. */
function wordsOf(text: string): string[] {
  return text.split(/\s+/)
    .map((word) => word.replace(/^\p{P}+|\p{P}+$/gu, ""))
    .filter((word) => /^[\p{L}\p{N}][\p{L}\p{N}.'’_-]*$/u.test(word));
}

/** Draws queries by a rule from the pages at some paths of a built site. */
export function drawQueries(site: string, paths: string[], rule: Rule, count: number): Query[] {
  const below = seededNumbers(1);
  return Array.from({ length: count }, () => {
    const path = paths[below(paths.length)];
    const [title, ...body] = textOf(Deno.readTextFileSync(site + path)).text.split("\n");
    const page = { title: wordsOf(title), body: wordsOf(body.join(" ")) };
    return { text: rule(page, below).join(" "), path };
  }).filter(({ text }) => text !== "");
}

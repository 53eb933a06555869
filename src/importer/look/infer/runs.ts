// Finds runs of nodes that repeat for each post, tag, year or page number.
import { commonest } from "../../../base/collections.ts";
import type { Known, Post } from "../known.ts";
import {
  cached,
  classesOf,
  descendants,
  lettersOf,
  linksOf,
  type Node,
  wordsOf,
} from "../nodes.ts";
import { fit } from "./align.ts";
import { datesIn } from "./dates.ts";
import type { Scope, Seen } from "./scope.ts";

/** Neighbouring nodes that belong to one thing, from `start` up to `end`. */
export interface Span<T> {
  readonly owner: T;
  start: number;
  end: number;
}

/** What nodes in the same place of each pass have in common. */
export function shapeOf(node: Node): string {
  if (node.name === "#text") return node.text.length <= 5 ? node.text : "#text";
  return `${node.name}.${classesOf(node)[0] ?? ""}`;
}

/** Tells which posts a node presents: it links to them, and has their titles. */
export function postFinder(known: Known): (node: Node) => readonly Post[] {
  const linksIn: (node: Node) => { post: Post; path: string }[] = cached((it) => {
    const post = it.link === undefined ? undefined : known.postAt(it.link);
    return (post ? [{ post, path: "" }] : it.children.flatMap(linksIn))
      .map(({ post, path }) => ({ post, path: `${it.name} ${path}` }));
  });
  return cached((it) => {
    if (linksIn(it).length === 0) return [];
    const letters = lettersOf(wordsOf(it));
    const titled = linksIn(it).filter(({ post }) =>
      letters.includes(lettersOf(post.document.title).slice(0, 10)) ||
      post.text.includes('title: ""')
    );
    // An excerpt may link to other posts, but not from where a list has its links.
    const [first] = titled;
    const paths = titled.filter(({ post }) => post === first.post).map(({ path }) => path);
    const posts = titled.filter(({ path }) => paths.includes(path)).map(({ post }) => post);
    return [...new Set(posts)];
  });
}

/**
 * The runs in a list of nodes. A run holds the nodes that have owners, as long as they are alike
 * and what lies between them `isGap`.
 */
export function runsIn<T>(
  nodes: readonly Node[],
  ownerOf: (node: Node) => T | undefined,
  isGap: (between: readonly Node[], a: T, b: T) => boolean,
): Span<T>[][] {
  const runs: Span<T>[][] = [];
  for (const [at, it] of nodes.entries()) {
    const owner = ownerOf(it);
    if (owner === undefined) continue;
    const last = runs.at(-1)?.at(-1);
    const isNear = last && isGap(nodes.slice(last.end, at), last.owner, owner);
    const span = { owner, start: at, end: at + 1 };
    if (isNear && last.owner === owner) last.end = at + 1;
    else if (isNear && fit(nodes[last.start], it) > 0.3) runs.at(-1)!.push(span);
    else runs.push([span]);
  }
  return runs;
}

/**
 * Widens each span of some runs to its whole pass. What lies between two spans belongs to the later
 * one as far as the first span has the same before it, and otherwise to the earlier.
 */
export function widen<T>(
  runs: readonly Seen<{ nodes: readonly Node[]; spans: Span<T>[] }>[],
): void {
  const gaps = runs.flatMap(({ it: { nodes, spans } }) =>
    spans.slice(1).map(({ start }, at) => nodes.slice(spans[at].end, start).map(shapeOf))
  );
  const usual = commonest(gaps.map((gap) => gap.join("\0")))?.split("\0") ?? [];
  const leadOf = (nodes: readonly Node[], { start }: Span<T>, limit = 0): number => {
    let count = 0;
    while (start - count > limit && shapeOf(nodes[start - count - 1]) === usual.at(-count - 1)) {
      count++;
    }
    return count;
  };
  const lead = commonest(runs.map(({ it }) => leadOf(it.nodes, it.spans[0]))) ?? 0;
  const tails = gaps.map((gap) => gap.slice(0, Math.max(0, gap.length - lead)));
  const trailing = new Set(tails.flat());
  const longest = tails.reduce((most, { length }) => Math.max(most, length), 0);

  for (const { it: { nodes, spans } } of runs) {
    for (const [at, span] of spans.entries()) {
      span.start -= Math.min(lead, leadOf(nodes, span, spans[at - 1]?.end));
      if (at > 0) spans[at - 1].end = span.start;
    }
    const last = spans.at(-1)!;
    const limit = Math.min(nodes.length, last.end + longest);
    while (last.end < limit && trailing.has(shapeOf(nodes[last.end]))) last.end++;
  }
}

/** `2024` for a year, and `2024-03` for a month. */
export function periodOf({ document }: Post, unit: "year" | "month"): string | undefined {
  return document.date?.day.slice(0, unit === "year" ? 4 : 7);
}

/** Whether a text names the year or the month of a post, and no day. */
export function namesPeriod(
  text: string,
  post: Post,
  unit: "year" | "month",
  known: Known,
): boolean {
  const { date } = post.document;
  if (!date || text.length > 24) return false;
  const words = text.replace(/\s*\(\d+\)$/, "");
  if (unit === "year") {
    return words.replace(/^\P{N}{0,3}|\P{N}{0,3}$/gu, "") === periodOf(post, unit);
  }
  const [year, month] = date.day.split("-");
  return new RegExp(`^${year}\\D{1,3}0?${+month}\\D{0,2}$`).test(words) ||
    datesIn(words.replace(year, "").trim(), "", date, known.language)
      .some(({ directives }) => directives.some((it) => /"M+"/.test(it)));
}

/** The texts of some nodes that lie outside the single posts that they present. */
export function labelsIn(
  nodes: readonly Node[],
  postsIn: (node: Node) => readonly Post[],
): string[] {
  return nodes.flatMap((it) => {
    const { length } = postsIn(it);
    if (length > 0) return length > 1 ? labelsIn(it.children, postsIn) : [];
    return descendants([it]).filter(({ name }) => name === "#text").map(({ text }) => text);
  });
}

/** The number of the list's page that a node shows, as a link or as the current one. */
export function pageNumberOf(node: Node, { list }: Scope): number | undefined {
  const number = Number(/^\D{0,6}?(\d+)(?: ?\(\D+\))?$/.exec(wordsOf(node))?.[1]);
  const [link] = linksOf(node);
  const isPage = list && (number === list.number || link && link === list.urls[number - 1]);
  return isPage ? number : undefined;
}

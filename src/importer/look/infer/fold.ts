// Replaces runs of nodes by loops, on all the pages at once.
import { getOrInsert } from "../../../base/collections.ts";
import { type Node, node } from "../nodes.ts";
import { runsIn, shapeOf, type Span, widen } from "./runs.ts";
import type { Scope, Seen, Subject } from "./scope.ts";

/** One page's passes through a loop. Its `text` opens the block, as in `each tags`. */
export interface Loop extends Node {
  readonly passes: readonly { readonly subject?: Subject; readonly nodes: readonly Node[] }[];
}

/** What each page has in one place. */
export type Lists = readonly Seen<readonly Node[]>[];

/** A run among the nodes of one page. */
export type Run<T> = Seen<{ readonly nodes: readonly Node[]; readonly spans: Span<T>[] }>;

/** How to find one kind of loop. */
export interface Kind<T> {
  readonly ownerOf: (node: Node, scope: Scope) => T | undefined;
  readonly isGap: (between: readonly Node[], a: T, b: T) => boolean;
  /** The loop's opening words, if these runs, which are in the same place on each page, are one. */
  readonly sourceOf: (runs: readonly Run<T>[]) => string | undefined;
  readonly subjectOf: (owner: T, nodes: readonly Node[]) => Subject;
  readonly keyOf?: (owner: T) => string;
}

/** What each pass of a run is about. */
export const ownersOf = <T>({ it }: Run<T>): T[] => it.spans.map(({ owner }) => owner);

/** The most passes that any of some runs has. */
export const longest = <T>(runs: readonly Run<T>[]): number =>
  runs.reduce((most, { it }) => Math.max(most, it.spans.length), 0);

/** The lists, with a loop in place of each run of one kind. */
export function fold<T>(lists: Lists, kind: Kind<T>): Lists {
  const runs = lists.flatMap(({ it: nodes, scope }) =>
    runsIn(nodes, (it) => kind.ownerOf(it, scope), kind.isGap)
      .map((spans): Run<T> => ({ it: { nodes, spans }, scope }))
  );
  const places = Map.groupBy(runs, ({ it: { nodes, spans: [{ start, owner }] } }) => {
    return `${kind.keyOf?.(owner)} ${nodes[start].name}`;
  });
  const loops = new Map<readonly Node[], { start: number; end: number; loop: Loop }[]>();
  for (const all of places.values()) {
    // A lone link beside a run of them is a run of one only if it has the same form.
    const shapes = new Set(
      all.flatMap(({ it: { nodes, spans } }) =>
        spans.length > 1 ? spans.map(({ start }) => shapeOf(nodes[start])) : []
      ),
    );
    const alike = all.filter(({ it: { nodes, spans } }) =>
      shapes.size === 0 || shapes.has(shapeOf(nodes[spans[0].start]))
    );
    const examples = alike.map(({ it }) => it.nodes[it.spans[0].start]);
    widen(alike);
    const text = kind.sourceOf(alike);
    for (const [at, { it: { nodes, spans } }] of text ? alike.entries() : []) {
      const passes = spans.map(({ owner, start, end }) => {
        const pass = nodes.slice(start, end);
        return { subject: kind.subjectOf(owner, pass), nodes: pass };
      });
      const loop = { ...node("#loop", { text, children: [examples[at]] }), passes };
      const [start, end] = [spans[0].start, spans.at(-1)!.end];
      getOrInsert(loops, nodes, () => []).push({ start, end, loop });
    }
  }
  return lists.map(({ it, scope }) => {
    const nodes = [...it];
    let limit = nodes.length;
    for (const { start, end, loop } of loops.get(it)?.toSorted((a, b) => b.start - a.start) ?? []) {
      nodes.splice(start, Math.min(end, limit) - start, loop);
      limit = start;
    }
    return { it: nodes, scope };
  });
}

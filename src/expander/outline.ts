// What a tree has in it, whether or not a page goes on to run it. This serves warnings and the
// cutting of lists into pages. It says nothing of what a page depends on, which is recorded
// instead.
import { getOrInsert } from "../base/collections.ts";
import type { Template } from "../loader/site.ts";
import {
  type Block,
  type Directive,
  type LoopBlock,
  selectionOf,
  type Tree,
  type ValueName,
} from "./tree.ts";

/** What a tree has in it. */
export interface Outline {
  /** The names that it reads of its own post or list, leaving out loops over other posts. */
  readonly names: ReadonlySet<string>;
  /** Every name in it, those inside loops over posts too. */
  readonly namesAnywhere: ReadonlySet<string>;
  /** The loops that are not inside a loop over posts, in the order of the page. */
  readonly loops: readonly LoopBlock[];
  /** Whether it has a value such as `blog.extra` anywhere. */
  readonly countsExtra: boolean;
  /** Its own file, and every partial in it. */
  readonly templates: readonly Template[];
}

/** The names that a directive itself reads. */
export function namesIn(directive: Directive): ValueName[] {
  if (directive.kind !== "block") return directive.kind === "value" ? [directive.subject] : [];
  const { condition, loop, args = [] } = directive;
  return [
    ...condition ? [condition.subject] : [],
    ...[condition?.reference ?? [], loop?.where?.reference ?? []].flat(),
    ...loop?.source.kind === "list" ? [loop.source.subject] : [],
    ...args.flatMap(({ value }) => typeof value === "string" ? [] : value),
  ];
}

/** Visits each directive once, in the order of the page. `entered` gets the trees on the way. */
function* directivesOf(
  root: Tree,
  enters: (block: Block) => boolean,
  entered = new Set<Tree>(),
): Generator<Directive> {
  const pending: (Tree | Directive)[] = [root];
  for (let next; (next = pending.pop());) {
    if ("nodes" in next) {
      if (entered.has(next)) continue;
      entered.add(next);
      for (const { directive } of next.nodes.toReversed()) if (directive) pending.push(directive);
      continue;
    }
    yield next;
    if (next.kind !== "block") continue;
    // What a call wraps is read where the call stands, even if its partial places it in a loop.
    if (next.wrapped) pending.push(next.wrapped);
    if (next.otherwise) pending.push(next.otherwise);
    if (enters(next)) pending.push(next.body);
  }
}

const known = new WeakMap<Tree, Outline>();

/** The outline of a page's tree, or of an item's. */
export function outlineOf(tree: Tree): Outline {
  return getOrInsert(known, tree, () => {
    const trees = new Set<Tree>();
    const own = [...directivesOf(tree, (block) => !block.loop || !selectionOf(block.loop))];
    const all = [...directivesOf(tree, () => true, trees)];
    const subjects = all.flatMap(namesIn);
    const ofThePage = subjects.flatMap(({ name }) => /^page\.(.+)/.exec(name)?.[1] ?? []);
    const blocks = all.filter((directive) => directive.kind === "block");
    const arrangedBy = blocks.flatMap(({ loop }) =>
      [loop?.where?.subject ?? [], loop?.sort?.by ?? []].flat()
    );
    return {
      names: new Set([...own.flatMap(namesIn).map(({ name }) => name), ...ofThePage]),
      loops: own.filter((it): it is LoopBlock => it.kind === "block" && !!it.loop),
      namesAnywhere: new Set([
        ...[...subjects, ...arrangedBy].map(({ name }) => name),
        ...ofThePage,
      ]),
      countsExtra: subjects.some(({ tally }) => tally?.of === "extra"),
      templates: [...new Set(Array.from(trees, ({ template }) => template))],
    };
  });
}

/** Whether a partial that wraps nothing has `<== inner` outside every condition and call. */
export function alwaysPlacesInner(partial: Tree): boolean {
  return directivesOf(partial, (block) => !block.condition && !block.args)
    .some((directive) => directive.kind === "value" && directive.subject.name === "inner");
}

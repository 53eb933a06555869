import { getOrInsert } from "../base/collections.ts";
import type { Template } from "../loader/site.ts";
import type { Block, Directive, LoopBlock, Tally, Tree, ValueName } from "./tree.ts";

/** What a tree reads. The planner learns from it what a page depends on, without making it. */
export interface Reads {
  /** The names read of the current post or list, which leaves out those read of other posts. */
  readonly names: ReadonlySet<string>;
  /** The loops that are not inside a loop over posts, in the order of the page. */
  readonly loops: readonly LoopBlock[];
  /** The rest count what is inside loops over posts too. */
  readonly namesAnywhere: ReadonlySet<string>;
  readonly tallies: readonly Tally[];
  readonly templates: readonly Template[];
  readonly dataFiles: readonly string[];
  readonly placesInner: boolean;
}

/** Whether a block's body is given once for each of some posts. */
export function isOverPosts({ loop }: Block): boolean {
  return loop?.source.kind === "posts" || loop?.source.kind === "posts of a group";
}

/** The names that a directive itself reads. */
export function namesIn(directive: Directive): ValueName[] {
  if (directive.kind !== "block") return directive.kind === "value" ? [directive.subject] : [];
  const { condition, loop, args = [] } = directive;
  return [
    ...condition ? [condition.subject] : [],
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

const known = new WeakMap<Tree, Reads>();

/** What a page's tree, or an item's, reads. */
export function readsOf(tree: Tree): Reads {
  return getOrInsert(known, tree, () => {
    const trees = new Set<Tree>();
    const own = [...directivesOf(tree, (block) => !isOverPosts(block))];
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
      tallies: subjects.flatMap(({ tally }) => tally ?? []),
      templates: [...new Set(Array.from(trees, ({ template }) => template))],
      dataFiles: [...new Set(subjects.flatMap(({ data }) => data?.file.sources ?? []))],
      placesInner: blocks.some((block) => block.isInner),
    };
  });
}

/** Whether a partial that wraps nothing has `<== inner` outside every condition and call. */
export function alwaysPlacesInner(partial: Tree): boolean {
  return directivesOf(partial, (block) => !block.condition && !block.args)
    .some((directive) => directive.kind === "value" && directive.subject.name === "inner");
}

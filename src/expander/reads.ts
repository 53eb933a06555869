import { getOrInsert } from "../base/collections.ts";
import type { Template } from "../loader/site.ts";
import type { ItemInclusion, Tally, Tree } from "./tree.ts";

/** What a tree reads. */
export interface Reads {
  /** The values read of the current post or list, which leaves out those read inside items. */
  readonly names: ReadonlySet<string>;
  /** The item inclusions that are not inside another, in the order of the page. */
  readonly items: readonly ItemInclusion[];
  /** The rest count the items' reading too. */
  readonly namesAnywhere: ReadonlySet<string>;
  readonly tallies: readonly Tally[];
  readonly templates: readonly Template[];
}

/** Visits each directive once, in the order of the page. */
function collect(root: Tree, intoItems: boolean): Omit<Reads, "namesAnywhere"> {
  const names = new Set<string>();
  const items: ItemInclusion[] = [];
  const tallies: Tally[] = [];
  const seen = new Set([root]);
  for (const pending = root.nodes.toReversed(); pending.length > 0;) {
    const { directive } = pending.pop()!;
    if (!directive || directive.kind === "root") continue;
    const name = directive.kind === "value" ? directive : directive.condition;
    if (name) names.add(name.key);
    if (name?.tally) tallies.push(name.tally);
    if (directive.kind === "value") continue;
    const isItems = directive.repeat.by === "items";
    if (isItems) items.push(directive as ItemInclusion);
    if (seen.has(directive.body) || isItems && !intoItems) continue;
    seen.add(directive.body);
    for (const node of directive.body.nodes.toReversed()) pending.push(node);
  }
  return { names, items, tallies, templates: Array.from(seen, (tree) => tree.template) };
}

const known = new WeakMap<Tree, Reads>();

/** What a page's tree, or an item's, reads. */
export function readsOf(tree: Tree): Reads {
  return getOrInsert(known, tree, () => {
    const { names, items } = collect(tree, false);
    const { names: namesAnywhere, tallies, templates } = collect(tree, true);
    return { names, items, namesAnywhere, tallies, templates };
  });
}

// Whether a block's body is given, how often, and with which values in sight.
import { fail } from "../base/diagnostics.ts";
import { MAX_LOOP_PASSES } from "../base/limits.ts";
import { rowsOf } from "./data_rows.ts";
import { type Item, itemsIn, type Value } from "./item.ts";
import {
  arrange,
  arrangeRows,
  firstPosts,
  lateNames,
  limitOf,
  meets,
  selectPosts,
} from "./loops.ts";
import { enter, type Scope } from "./scope.ts";
import type { Block, Loop, LoopBlock } from "./tree.ts";
import { originOf, originsIn, structuredValueOf, valueOf } from "./values.ts";

/** Whether a block has no condition, or one that holds. */
export function isWanted({ condition }: Block, scope: Scope): boolean {
  if (!condition) return true;
  return meets(structuredValueOf(condition.subject, scope), condition, scope.context.site);
}

/** The scope of a block's body, apart from any loop: with a call's arguments, or its caller's. */
export function scopeInside({ args, isInner, location }: Block, scope: Scope): Scope {
  if (isInner) return scope.caller!;
  if (!args) return scope;
  const values = Object.fromEntries(args.map(({ name, value }) => {
    return [name, typeof value === "string" ? value : structuredValueOf(value, scope)];
  }));
  const call: Item = {
    values,
    originOf(name, text) {
      const given = args.find((argument) => `${name}.`.startsWith(`${argument.name}.`))?.value;
      if (typeof given === "object") return originOf(given, text, scope);
      return { location };
    },
  };
  return enter(scope, call, undefined, scope);
}

function candidates(loop: Loop, scope: Scope): readonly Item[] {
  const { source } = loop;
  const { site } = scope.context;
  switch (source.kind) {
    case "posts":
      return selectPosts(loop, source.selection, scope.post, site).map((post) => ({ post }));
    case "posts of a group": {
      let frame = scope.frame!;
      while (!frame.item.posts) frame = frame.parent!;
      return firstPosts(loop, frame.item.posts, site).map((post) => ({ post }));
    }
    case "groups":
      return arrangeRows(loop, source.groups, site);
    case "list": {
      const { subject } = source;
      const rows = subject.data
        ? rowsOf(subject, site)
        : itemsIn(structuredValueOf(subject, scope), originsIn(subject, scope));
      return arrangeRows(loop, rows, site);
    }
  }
}

function itemsOf(block: LoopBlock, scope: Scope): readonly Item[] {
  const { loop } = block;
  const { paginated } = scope.page;
  if (block === paginated?.block && !scope.inItem) return paginated.items;
  let items = candidates(loop, scope);
  if (lateNames(loop).length > 0) {
    const pass = { index: 0, count: items.length, isInclusion: false };
    const lateValue = (item: Item, name: string): Value =>
      valueOf({ name }, enter(scope, item, pass));
    items = arrange(loop, items, scope.context.site, lateValue);
  }
  return items.slice(0, limitOf(loop));
}

/** A scope for each pass of a block's loop. */
export function passesOf(block: LoopBlock, scope: Scope): Scope[] {
  const items = itemsOf(block, scope);
  scope.state.loopPasses += items.length;
  if (scope.state.loopPasses > MAX_LOOP_PASSES) {
    fail(`the loops of this page go through more than the limit of ${MAX_LOOP_PASSES} items`, {
      ...block.location(),
      hint: "give the inner loops a count",
    });
  }
  const { isInclusion } = block.loop;
  return items.map((item, index) => {
    if (item.post || item.isData) scope.context.log.items.add(item.post ?? item);
    // Arguments are read for each item, so that `blog:card.html(text=title) 3` passes each title.
    return scopeInside(block, enter(scope, item, { index, count: items.length, isInclusion }));
  });
}

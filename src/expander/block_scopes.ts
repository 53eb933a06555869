// Decides whether a block's body is run, how often, and which values it can see.
import { fail } from "../base/diagnostics.ts";
import { MAX_LOOP_PASSES } from "../base/limits.ts";
import { type Item, itemsIn, type Value } from "./item.ts";
import { arrange, type Arrangement, arrangeRows, limitOf, meets, type PostQuery } from "./loops.ts";
import { enter, lookUpData, type Scope } from "./scope.ts";
import type { Block, LoopBlock, LoopSource } from "./tree.ts";
import { originOf, originsIn, structuredValueOf, valueOf } from "./values.ts";

/** Whether a block has no condition, or one that holds. */
export function isWanted({ condition }: Block, scope: Scope): boolean {
  if (!condition) return true;
  return meets(structuredValueOf(condition.subject, scope), condition, scope.context.site);
}

/**
 * The scope in which a block's body runs. A call adds its arguments, and `inner` goes back to the
 * scope of the call that wraps it. Loops are left to `passesOf`.
 */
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

function lookUpPosts(query: PostQuery, { context }: Scope): Item[] {
  return context.lookUp("posts", JSON.stringify(query), context.log).map((post) => ({ post }));
}

/** The items of a loop's source, as `how` arranges them. There may be more than `limit`. */
function sourceItems(
  source: LoopSource,
  how: Arrangement,
  limit: number,
  scope: Scope,
): readonly Item[] {
  const { context, post } = scope;
  // JSON cannot hold infinity.
  const atMost = (count: number): number | undefined => count < Infinity ? count : undefined;
  switch (source.kind) {
    case "posts": {
      const { tagIndex, ...selection } = source.selection;
      if (tagIndex === undefined) {
        return lookUpPosts({ selection, ...how, limit: atMost(limit) }, scope);
      }
      const tagName = post?.tags[tagIndex]?.name;
      if (tagName === undefined) return [];
      // All the posts with this tag ask the same question, and each then leaves itself out.
      const query = { selection: { ...selection, tagName }, ...how, limit: atMost(limit + 1) };
      return lookUpPosts(query, scope).filter((item) => item.post !== post);
    }
    case "posts of a group": {
      let frame = scope.frame!;
      while (frame.item.group === undefined) frame = frame.parent!;
      const { selection, key } = source.of;
      const group = { key, name: frame.item.group };
      return lookUpPosts({ selection, group, ...how, limit: atMost(limit) }, scope);
    }
    case "groups": {
      const subject = `${source.key} ${JSON.stringify(source.selection)}`;
      return arrangeRows(how, context.lookUp("groups", subject, context.log), context.site);
    }
    case "list": {
      const { subject } = source;
      const rows = subject.isData
        ? lookUpData("rows", subject.name, scope).content
        : itemsIn(structuredValueOf(subject, scope), originsIn(subject, scope));
      return arrangeRows(how, rows, context.site);
    }
  }
}

function itemsOf(block: LoopBlock, scope: Scope): readonly Item[] {
  const { loop, loop: { source, where, sort } } = block;
  const { paginated } = scope.state;
  if (block === paginated?.block && !scope.inItem) return paginated.items;
  const limit = limitOf(loop);
  if (!loop.lateNames) return sourceItems(source, { where, sort }, limit, scope).slice(0, limit);
  const items = sourceItems(source, {}, Infinity, scope);
  const pass = { index: 0, count: items.length, isInclusion: false };
  const lateValue = (item: Item, name: string): Value =>
    valueOf({ name }, enter(scope, item, pass));
  return arrange(loop, items, scope.context.site, lateValue).slice(0, limit);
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

// Decides whether a block's body is run, how often, and which values it can see.
import { type Diagnostic, fail } from "../base/diagnostics.ts";
import { MAX_LOOP_PASSES } from "../base/limits.ts";
import { readDate } from "../loader/dates.ts";
import { meets, withRightSide } from "./conditions.ts";
import { type Item, Items, itemsIn, textOf, type Value } from "./item.ts";
import {
  arrange,
  type Arrangement,
  arrangeRows,
  comparisonWarning,
  limitOf,
  type PostQuery,
} from "./loops.ts";
import { enter, lookUpData, type Scope } from "./scope.ts";
import type { Block, Condition, LoopBlock, LoopSource } from "./tree.ts";
import { originOf, originsIn, structuredValueOf, valueOf } from "./values.ts";

/** A condition with the value on its right read, at the place where the block stands. */
function resolved(condition: Condition, scope: Scope): Condition {
  const { reference } = condition;
  return reference ? withRightSide(condition, valueOf(reference, scope)) : condition;
}

/** Whether a block has no condition, or one that holds. */
export function isWanted(block: Block, scope: Scope): boolean {
  if (!block.condition) return true;
  const { site, log } = scope.context;
  const condition = resolved(block.condition, scope);
  const value = structuredValueOf(condition.subject, scope);
  const fault = comparisonWarning(value, condition);
  if (fault) log.warnings.push({ ...fault, ...block.location() });
  return meets(value, condition, site);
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

/** The items of a loop's source, as `how` arranges them. There may be more than `limit`. */
function sourceItems(
  source: LoopSource,
  how: Arrangement,
  limit: number,
  scope: Scope,
  report: Diagnostic[],
): readonly Item[] {
  const { context: { site, lookUp, log }, post } = scope;
  function lookUpPosts(query: PostQuery, most: number): Item[] {
    // JSON cannot hold infinity.
    const json = JSON.stringify({ ...query, ...how, limit: most < Infinity ? most : undefined });
    const { posts, warnings } = lookUp("posts", json, log);
    report.push(...warnings.slice(0, 1));
    return posts.map((post) => ({ post }));
  }
  switch (source.kind) {
    case "posts": {
      const { tagIndex, ...selection } = source.selection;
      if (tagIndex === undefined) return lookUpPosts({ selection }, limit);
      const tagName = post?.tags[tagIndex]?.name;
      if (tagName === undefined) return [];
      // All the posts with this tag ask the same question, and each then leaves itself out.
      return lookUpPosts({ selection: { ...selection, tagName } }, limit + 1)
        .filter((item) => item.post !== post);
    }
    case "posts of a group": {
      let frame = scope.frame!;
      while (frame.item.group === undefined) frame = frame.parent!;
      const { selection, key } = source.of;
      return lookUpPosts({ selection, group: { key, name: frame.item.group } }, limit);
    }
    case "groups": {
      const subject = `${source.key} ${JSON.stringify(source.selection)}`;
      return arrangeRows(how, lookUp("groups", subject, log), site, report);
    }
    case "list": {
      const { subject } = source;
      const items = subject.isData
        ? lookUpData("rows", subject.name, scope).content
        : itemsIn(structuredValueOf(subject, scope), originsIn(subject, scope));
      return items[0]?.post
        ? arrangeInScope(how, items, scope, report)
        : arrangeRows(how, items, site, report);
    }
  }
}

/** Filters and sorts items by any of their values, each read as it would be inside the loop. */
function arrangeInScope(
  how: Arrangement,
  items: readonly Item[],
  scope: Scope,
  report: Diagnostic[],
): readonly Item[] {
  const pass = { index: 0, count: items.length, isInclusion: false };
  const valueInside = (item: Item, name: string): Value =>
    valueOf({ name }, enter(scope, item, pass));
  return arrange(how, items, scope.context.site, valueInside, report);
}

function itemsOf(block: LoopBlock, scope: Scope): readonly Item[] {
  const { loop, loop: { source, where, sort } } = block;
  const { paginated } = scope.state;
  if (block === paginated?.block && !scope.inItem) return paginated.items;
  const how = { where: where && resolved(where, scope), sort };
  const report: Diagnostic[] = [];
  const items = loop.lateNames
    ? arrangeInScope(how, sourceItems(source, {}, Infinity, scope, report), scope, report)
    : sourceItems(source, how, limitOf(loop), scope, report);
  for (const fault of report) scope.context.log.warnings.push({ ...fault, ...block.location() });
  return items.slice(0, limitOf(loop));
}

/** An item for each run of neighbours whose dates lie in one year or month. */
function runsOf(items: readonly Item[], by: "year" | "month", scope: Scope): Item[] {
  const runs: { period: string; day: string; members: Item[] }[] = [];
  for (const item of items) {
    const reading = readDate(textOf(valueOf({ name: "date" }, enter(scope, item))));
    const day = "date" in reading ? reading.date.day : "";
    const period = day.slice(0, by === "year" ? "YYYY".length : "YYYY-MM".length);
    if (runs.at(-1)?.period === period) runs.at(-1)!.members.push(item);
    else runs.push({ period, day, members: [item] });
  }
  return runs.map(({ day, members }) => ({
    values: {
      "date": day,
      "year": day.slice(0, 4),
      "items.total": String(members.length),
      "items": new Items(members),
    },
  }));
}

/** A scope for each pass of a block's loop. */
export function passesOf(block: LoopBlock, scope: Scope): Scope[] {
  const { by } = block.loop;
  const items = by ? runsOf(itemsOf(block, scope), by, scope) : itemsOf(block, scope);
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

// Which items a loop gives. The planner asks this too, so it needs nothing that has been rendered.
import { getOrInsert } from "../base/collections.ts";
import { caseFold, toNfc } from "../base/paths.ts";
import { sortedBy, sortValuesOf } from "../loader/order.ts";
import type { Post, Site } from "../loader/site.ts";
import { BUILT_IN, HEAD_VALUES } from "./built_ins.ts";
import type { Selection } from "./catalogue.ts";
import { isList, isTrue, type Item, textOf, type Value, valueAt } from "./item.ts";
import type { Condition, Loop } from "./tree.ts";
import { fieldOf } from "./values.ts";

/** Whether a value meets a condition. */
export function meets(value: Value, { subject, word, wanted }: Condition, site: Site): boolean {
  if (word === undefined) return isTrue(value) === wanted;
  const isTags = site.tagFields.has(subject.name.replace(/^page\./, ""));
  const comparable = isTags ? caseFold : toNfc;
  const entries = isList(value) && value.length > 0 ? value : [value];
  return entries.some((entry) => comparable(textOf(entry)) === comparable(word)) === wanted;
}

/** The names in a loop's `where` and `sort` that have a value only once a page is being made. */
export function lateNames({ where, sort, source }: Loop): string[] {
  if (!where && !sort) return [];
  const isOfPosts = source.kind === "posts" || source.kind === "posts of a group";
  return [where?.subject.name ?? [], sort?.by.name ?? []].flat().filter((name) =>
    name === "is-current" || isOfPosts && BUILT_IN.has(name) && !HEAD_VALUES.has(name)
  );
}

/** The most items that a loop gives. */
export function limitOf({ count, isInclusion }: Loop): number {
  return count ?? (isInclusion ? 1 : Infinity);
}

/** Applies a loop's `where` and `sort`. Members that sort alike keep their order. */
export function arrange<Member>(
  { where, sort }: Loop,
  members: readonly Member[],
  site: Site,
  valueOf: (member: Member, name: string) => Value,
): readonly Member[] {
  const kept = where
    ? members.filter((member) => meets(valueOf(member, where.subject.name), where, site))
    : members;
  if (!sort) return kept;
  // A member that `where` leaves out may be the one that shows how the dates are to be read.
  const values = sortValuesOf(members.map((member) => textOf(valueOf(member, sort.by.name))));
  const byMember = new Map(members.map((member, index) => [member, values[index]]));
  return sortedBy(kept, (member) => byMember.get(member), sort.descending, site.language);
}

const arranged = new WeakMap<Loop, WeakMap<readonly Post[], readonly Post[]>>();

/** Posts as a loop arranges them. If it has late names, they are all left to be arranged later. */
export function arrangePosts(loop: Loop, posts: readonly Post[], site: Site): readonly Post[] {
  if (!loop.where && !loop.sort || lateNames(loop).length > 0) return posts;
  const byPosts = getOrInsert(arranged, loop, () => new WeakMap());
  return getOrInsert(
    byPosts,
    posts,
    () => arrange(loop, posts, site, (post, name) => fieldOf(post, name, site)),
  );
}

/** Rows as a loop arranges them. If it has late names, they are all left to be arranged later. */
export function arrangeRows(loop: Loop, rows: readonly Item[], site: Site): readonly Item[] {
  if (lateNames(loop).length > 0) return rows;
  return arrange(loop, rows, site, (row, name) => valueAt(row.values ?? {}, name) ?? "");
}

/** The first of some posts that a loop may give. `except` is left out. */
export function firstPosts(loop: Loop, posts: readonly Post[], site: Site, except?: Post): Post[] {
  const limit = lateNames(loop).length > 0 ? Infinity : limitOf(loop);
  const first = arrangePosts(loop, posts, site).slice(0, limit + 1);
  return first.filter((post) => post !== except).slice(0, limit);
}

/** The posts of a selection that a loop may give. `current` is the post that `tag0` refers to. */
export function selectPosts(
  loop: Loop,
  { set, tagIndex }: Selection,
  current: Post | undefined,
  site: Site,
): Post[] {
  if (tagIndex === undefined) return firstPosts(loop, set.posts, site);
  const tag = current?.tags[tagIndex];
  return firstPosts(loop, tag && set.byTag.get(tag) || [], site, current);
}

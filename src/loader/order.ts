import { compareText, getOrInsert, getOwn, once } from "../base/collections.ts";
import { caseFold } from "../base/paths.ts";
import type { Sort } from "./category_info.ts";
import { orderOf } from "./dates.ts";
import type { Language } from "./languages.ts";
import type { Post, PostSet, Tag } from "./site.ts";

/** What something is sorted by. Nothing, if it lacks the field. */
export type SortValue = number | string | undefined;

const NUMBER = /^[+-]?\d*\.?\d+$/;

function sortValue(post: Post, field: string): SortValue {
  const { updated } = post.document;
  if (field === "updated" && updated) return orderOf(updated);
  const text = field === "title" ? post.document.title : getOwn(post.document.values, field);
  return sortValueOf(text);
}

/** What a text sorts by: its number, or its letters whatever their case. */
export function sortValueOf(text: string | undefined): SortValue {
  if (!text) return undefined;
  return NUMBER.test(text) ? +text : caseFold(text);
}

/** Numbers come before text, and a missing field comes last in either direction. */
function compareValues(
  a: SortValue,
  b: SortValue,
  descending: boolean,
  compare: (a: string, b: string) => number,
): number {
  if (a === b) return 0;
  if (a === undefined) return 1;
  if (b === undefined) return -1;
  const sign = descending ? -1 : 1;
  if (typeof a === "number" && typeof b === "number") return sign * (a - b);
  if (typeof a === "string" && typeof b === "string") return sign * compare(a, b);
  return typeof a === "number" ? -sign : sign;
}

/** Whether a post comes before another when the oldest are first. */
export function isOlder(a: Post, b: Post): boolean {
  return (compareValues(a.order, b.order, false, compareText) || compareText(a.name, b.name)) < 0;
}

/** Posts of one language in order: newest first unless told otherwise, and ties by path. */
export function sorted(posts: readonly Post[], sort?: Sort): Post[] {
  const { field = "date", descending = true } = sort ?? {};
  const compare = posts[0]?.category.language.compare;
  const inOrder = (a: Post, b: Post, valueOfA: SortValue, valueOfB: SortValue): number =>
    compareValues(valueOfA, valueOfB, descending, compare) || compareText(a.name, b.name);
  if (field === "date") return posts.toSorted((a, b) => inOrder(a, b, a.order, b.order));
  return posts
    .map((post) => ({ post, value: sortValue(post, field) }))
    .sort((a, b) => inOrder(a.post, b.post, a.value, b.value))
    .map(({ post }) => post);
}

/** Anything in order. Members that sort alike stay as they were. */
export function sortedBy<Member>(
  members: readonly Member[],
  valueOf: (member: Member) => SortValue,
  descending: boolean,
  { compare }: Language,
): Member[] {
  return members.map((member) => ({ member, value: valueOf(member) }))
    .sort((a, b) => compareValues(a.value, b.value, descending, compare))
    .map(({ member }) => member);
}

function filedUnder(posts: readonly Post[], field: "tags" | "otherTags"): Map<Tag, Post[]> {
  const byTag = new Map<Tag, Post[]>();
  const newList = (): Post[] => [];
  posts.forEach((post) =>
    post[field].forEach((tag) => getOrInsert(byTag, tag, newList).push(post))
  );
  return byTag;
}

/** Puts posts in order. They are filed under their tags when that is first asked for. */
export function postSet(posts: readonly Post[], sort?: Sort): PostSet {
  const ordered = sorted(posts, sort);
  const byTag = once(() => filedUnder(ordered, "tags"));
  const byOtherTag = once(() => filedUnder(ordered, "otherTags"));
  return {
    posts: ordered,
    get byTag() {
      return byTag();
    },
    get byOtherTag() {
      return byOtherTag();
    },
  };
}

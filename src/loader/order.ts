import { compareText, getOrInsert, getOwn } from "../base/collections.ts";
import { caseFold, tagDirectory } from "../base/paths.ts";
import type { CategoryInfo, Post, PostSet, Tag } from "./site.ts";

type SortValue = number | string | undefined;

const OLDEST_FIRST = { field: "date", descending: false };
const NUMBER = /^[+-]?\d*\.?\d+$/;

function sortValue(post: Post, field: string): SortValue {
  if (field === "date") return post.order;
  const text = field === "title" ? post.document.title : getOwn(post.document.values, field);
  if (!text) return undefined;
  return NUMBER.test(text) ? +text : caseFold(text);
}

/** Numbers come before text, and a missing field comes last in either direction. */
function compareValues(a: SortValue, b: SortValue, descending: boolean): number {
  if (a === b) return 0;
  if (a === undefined) return 1;
  if (b === undefined) return -1;
  const sign = descending ? -1 : 1;
  if (typeof a === "number" && typeof b === "number") return sign * (a - b);
  if (typeof a === "string" && typeof b === "string") return sign * compareText(a, b);
  return typeof a === "number" ? -sign : sign;
}

function isOlder(a: Post, b: Post): boolean {
  return (compareValues(a.order, b.order, false) || compareText(a.output, b.output)) < 0;
}

/** Posts in order: newest first unless told otherwise, and ties by path. */
export function sorted(posts: readonly Post[], sort?: CategoryInfo["sort"]): Post[] {
  const { field = "date", descending = true } = sort ?? {};
  return posts
    .map((post) => ({ post, value: sortValue(post, field) }))
    .sort((a, b) =>
      compareValues(a.value, b.value, descending) || compareText(a.post.output, b.post.output)
    )
    .map(({ post }) => post);
}

/** Puts posts in order and files them under their tags. */
export function postSet(posts: readonly Post[], sort?: CategoryInfo["sort"]): PostSet {
  const set: PostSet = { posts: sorted(posts, sort), byTag: new Map() };
  for (const post of set.posts) {
    for (const tag of post.tags) getOrInsert(set.byTag, tag, () => []).push(post);
  }
  return set;
}

/** Gives each post its tags. Spellings that fold alike are one tag, named by its oldest post. */
export function assignTags(posts: readonly Post[]): Map<string, Tag> {
  const oldest = new Map<string, Post>();
  for (const post of posts) {
    for (const name of post.document.tags) {
      const earlier = oldest.get(name);
      if (!earlier || isOlder(post, earlier)) oldest.set(name, post);
    }
  }
  const tags = new Map<string, Tag>();
  const bySpelling = new Map<string, Tag>();
  for (const { document } of sorted([...new Set(oldest.values())], OLDEST_FIRST)) {
    for (const name of document.tags) {
      const tag = getOrInsert(
        tags,
        caseFold(name),
        () => ({ name, directory: tagDirectory(name) }),
      );
      bySpelling.set(name, tag);
    }
  }
  for (const post of posts) {
    for (const name of post.document.tags) {
      const tag = bySpelling.get(name)!;
      if (!post.tags.includes(tag)) post.tags.push(tag);
    }
  }
  return tags;
}

import { compareText, own, remember } from "../collections.ts";
import { folded, tagDirectory } from "../paths.ts";
import type { CategoryInfo, Post, PostSet, Tag } from "./site.ts";

type SortKey = number | string | undefined;

const NUMBER = /^[+-]?\d*\.?\d+$/;

function sortKey(post: Post, key: string): SortKey {
  if (key === "date") return post.order;
  const text = key === "title" ? post.document.title : own(post.document.values, key);
  if (!text) return undefined;
  return NUMBER.test(text) ? +text : folded(text);
}

/** Numbers come before text. */
function compareKeys(a: number | string, b: number | string): number {
  if (typeof a === "number") return typeof b === "number" ? a - b : -1;
  return typeof b === "number" ? 1 : compareText(a, b);
}

/** Posts in order: newest first unless told otherwise, those without the key last, ties by path. */
export function sorted(posts: readonly Post[], sort?: CategoryInfo["sort"]): Post[] {
  const { key = "date", descending = true } = sort ?? {};
  const sign = descending ? -1 : 1;
  return posts
    .map((post) => ({ post, value: sortKey(post, key) }))
    .sort(({ post: a, value: x }, { post: b, value: y }) =>
      (x === undefined || y === undefined
        ? +(x === undefined) - +(y === undefined)
        : sign * compareKeys(x, y)) || compareText(a.output, b.output)
    )
    .map(({ post }) => post);
}

/** Puts posts in order and files them under their tags. */
export function postSet(posts: readonly Post[], sort?: CategoryInfo["sort"]): PostSet {
  const set: PostSet = { posts: sorted(posts, sort), byTag: new Map() };
  for (const post of set.posts) {
    for (const tag of post.tags) remember(set.byTag, tag, () => []).push(post);
  }
  return set;
}

/** Gives each post its tags. Spellings that fold alike are one tag, named by its oldest post. */
export function assignTags(posts: readonly Post[]): Map<string, Tag> {
  const tags = new Map<string, Tag>();
  for (const post of sorted(posts, { key: "date", descending: false })) {
    for (const name of post.document.tags) {
      const tag = remember(tags, folded(name), () => ({ name, directory: tagDirectory(name) }));
      if (!post.tags.includes(tag)) post.tags.push(tag);
    }
  }
  return tags;
}

import { remember } from "../collections.ts";
import { selectPosts } from "../expander/catalogue.ts";
import { type Reads, readsOf } from "../expander/reads.ts";
import type { ItemInclusion } from "../expander/tree.ts";
import { hash } from "../hash.ts";
import type { Category, Post } from "../loader/site.ts";
import type { Depth, Showing } from "./output.ts";

const READS_BODY = ["body", "toc"];
const READS_SUMMARY = ["intro", "intro-text", "image", "reading-time"];

const depths = new WeakMap<Reads, Depth>();
const categoryKeys = new WeakMap<Category, string>();
const inclusions = new WeakMap<ItemInclusion, Map<Post | undefined, Showing>>();

function depthOf(reads: Reads): Depth {
  return remember(depths, reads, () => {
    const readsAny = (keys: string[]): boolean => keys.some((key) => reads.keys.has(key));
    return readsAny(READS_BODY) ? "body" : readsAny(READS_SUMMARY) ? "summary" : "head";
  });
}

/** Covers the values that a category gives its pages. */
export function categoryKey(category: Category): string {
  return remember(categoryKeys, category, () => {
    const { directory, type, info, posts } = category;
    return hash(JSON.stringify([directory, type, info, posts.length > 0]));
  });
}

/** Covers what can be read of a post to a depth. Another post decides how a tag is spelt. */
export function postKey(post: Post, depth: Depth): string {
  const { head, hash: whole } = post.document.cache;
  let key = head + categoryKey(post.category) + (depth === "head" ? "" : whole);
  const isRespelt = post.tags.some((tag, index) => tag.name !== post.document.tags[index]);
  if (isRespelt) key += JSON.stringify(post.tags);
  return key + "\n";
}

/** Posts shown to a depth, with what their items show. */
export function show(
  posts: readonly Post[],
  depth: Depth,
  inner: readonly Showing[] = [],
): Showing {
  let key = depth;
  for (const post of posts) key += postKey(post, depth);
  for (const part of inner) key += `(${part.key})`;
  return { key, posts, depth, inner };
}

/** What an item inclusion shows where `current` is the post. */
export function showInclusion(inclusion: ItemInclusion, current: Post | undefined): Showing {
  const { selection, count = 1 } = inclusion.repeat;
  const subject = selection.tagIndex === undefined ? undefined : current;
  return remember(remember(inclusions, inclusion, () => new Map()), subject, () => {
    const showing = showThrough(readsOf(inclusion.body), selectPosts(selection, count, subject));
    return { ...showing, key: hash(showing.key) };
  });
}

/** What a template shows when it is run for each of some posts. */
export function showThrough(reads: Reads, posts: readonly Post[]): Showing {
  const inner = reads.items.flatMap((item) => posts.map((post) => showInclusion(item, post)));
  return show(posts, depthOf(reads), inner);
}

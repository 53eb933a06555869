import { remember } from "../collections.ts";
import { selectPosts } from "../expander/catalogue.ts";
import { type Reads, readsOf } from "../expander/reads.ts";
import type { ItemInclusion } from "../expander/tree.ts";
import { hash } from "../hash.ts";
import type { Post } from "../loader/site.ts";
import type { Depth, Showing } from "./output.ts";

const READS_BODY = ["body", "toc"];
const READS_SUMMARY = ["intro", "intro-text", "image", "reading-time"];

const depths = new WeakMap<Reads, Depth>();
const inclusions = new WeakMap<ItemInclusion, Map<Post | undefined, Showing>>();

function depthOf(reads: Reads): Depth {
  return remember(depths, reads, () => {
    const readsAny = (keys: string[]): boolean => keys.some((key) => reads.keys.has(key));
    return readsAny(READS_BODY) ? "body" : readsAny(READS_SUMMARY) ? "summary" : "head";
  });
}

/** Posts shown to a depth, with what their items show. */
export function show(
  posts: readonly Post[],
  depth: Depth,
  inner: readonly Showing[] = [],
): Showing {
  let key = depth;
  for (const post of posts) key += post.key + (depth === "head" ? "" : post.document.cache.hash);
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

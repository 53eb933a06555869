import { getOrInsert } from "../base/collections.ts";
import { selectPosts } from "../expander/catalogue.ts";
import { type Reads, readsOf } from "../expander/reads.ts";
import type { ItemInclusion } from "../expander/tree.ts";
import { hash } from "../base/hash.ts";
import type { Post } from "../loader/site.ts";
import type { Depth, PostDependencies } from "./output.ts";

const READS_BODY = ["body", "toc"];
const READS_SUMMARY = ["intro", "intro-text", "image", "reading-time"];

const depths = new WeakMap<Reads, Depth>();
const inclusions = new WeakMap<ItemInclusion, Map<Post | undefined, PostDependencies>>();

function depthOf(reads: Reads): Depth {
  return getOrInsert(depths, reads, () => {
    const readsAny = (keys: string[]): boolean => keys.some((key) => reads.names.has(key));
    return readsAny(READS_BODY) ? "body" : readsAny(READS_SUMMARY) ? "summary" : "head";
  });
}

/** Posts shown to a depth, with what their items show. */
export function dependOn(
  posts: readonly Post[],
  depth: Depth,
  inner: readonly PostDependencies[] = [],
): PostDependencies {
  let cacheKey = depth;
  for (const post of posts) {
    cacheKey += post.cacheKey + (depth === "head" ? "" : post.document.cache.hash);
  }
  for (const part of inner) cacheKey += `(${part.cacheKey})`;
  return { cacheKey, posts, depth, inner };
}

/** What an item inclusion shows where `current` is the post. */
export function inclusionDependencies(
  inclusion: ItemInclusion,
  current: Post | undefined,
): PostDependencies {
  const { selection, count = 1 } = inclusion.repeat;
  const subject = selection.tagIndex === undefined ? undefined : current;
  return getOrInsert(getOrInsert(inclusions, inclusion, () => new Map()), subject, () => {
    const dependencies = templateDependencies(
      readsOf(inclusion.body),
      selectPosts(selection, count, subject),
    );
    return { ...dependencies, cacheKey: hash(dependencies.cacheKey) };
  });
}

/** What a template shows when it is run for each of some posts. */
export function templateDependencies(reads: Reads, posts: readonly Post[]): PostDependencies {
  const inner = reads.items.flatMap((item) =>
    posts.map((post) => inclusionDependencies(item, post))
  );
  return dependOn(posts, depthOf(reads), inner);
}

// Which posts an output shows, and how deeply. It is worked out from the templates alone.
import { getOrInsert } from "../base/collections.ts";
import { hash } from "../base/hash.ts";
import { POST_SUMMARY } from "../expander/built_ins.ts";
import { firstPosts, lateNames, selectPosts } from "../expander/loops.ts";
import { isOverPosts, namesIn, type Reads, readsOf } from "../expander/reads.ts";
import type { LoopBlock } from "../expander/tree.ts";
import type { Category, Post, Site } from "../loader/site.ts";
import type { Depth, PostDependencies } from "./output.ts";

/** What is shown of each post that a template or a loop's body is run for. */
interface Shown {
  readonly depth: Depth;
  readonly loops: readonly LoopBlock[];
  readonly hasCategoryBody: boolean;
}

const NONE: readonly never[] = [];
const NEEDS_BODY = new Set(["body", "toc", "needs-toc"]);
const NEEDS_SUMMARY = new Set(Object.keys(POST_SUMMARY));

const shownBy = new WeakMap<Reads | LoopBlock, Shown>();
const byLoop = new WeakMap<LoopBlock, Map<Post | undefined, PostDependencies>>();

function shownWith(names: ReadonlySet<string>, loops: readonly LoopBlock[]): Shown {
  const needsSummary = !names.isDisjointFrom(NEEDS_SUMMARY);
  return {
    depth: !names.isDisjointFrom(NEEDS_BODY) ? "body" : needsSummary ? "summary" : "head",
    loops: loops.filter(isOverPosts),
    hasCategoryBody: names.has("category-body"),
  };
}

function shownByLoop(block: LoopBlock): Shown {
  return getOrInsert(shownBy, block, () => {
    const { names, loops } = readsOf(block.body);
    // Its `where`, its `sort` and its arguments are read of each post too.
    const more = [...lateNames(block.loop), ...namesIn(block).map(({ name }) => name)];
    return shownWith(new Set([...names, ...more]), loops);
  });
}

/** Dependencies on some posts to a depth, and on whatever is shown along with them. */
export function dependOn(
  posts: readonly Post[],
  depth: Depth,
  inner: readonly PostDependencies[] = NONE,
): PostDependencies {
  return { posts, depth, inner, digest: undefined };
}

/** Changes whenever what is shown of some posts could. */
export function cacheKeyOfShown({ posts, depth, inner, digest }: PostDependencies): string {
  if (digest) return digest;
  let cacheKey: string = depth;
  posts.forEach((post) => {
    cacheKey += depth === "head" ? post.cacheKey : post.cacheKey + post.document.cache.hash;
  });
  inner.forEach((part) => cacheKey += `(${cacheKeyOfShown(part)})`);
  return cacheKey;
}

function categoryBodies(categories: readonly Category[]): PostDependencies {
  return dependOn([...new Set(categories)].flatMap(({ index }) => index ?? []), "body");
}

function dependOnShown(shown: Shown, posts: readonly Post[], site: Site): PostDependencies {
  if (shown.loops.length === 0 && !shown.hasCategoryBody) return dependOn(posts, shown.depth);
  const inner = shown.loops.flatMap((block) =>
    posts.map((post) => loopDependencies(block, post, site))
  );
  if (shown.hasCategoryBody) inner.push(categoryBodies(posts.map((post) => post.category)));
  return dependOn(posts, shown.depth, inner);
}

/** What a loop's body depends on when it is given for some posts. */
export function itemDependencies(
  block: LoopBlock,
  posts: readonly Post[],
  site: Site,
): PostDependencies {
  return dependOnShown(shownByLoop(block), posts, site);
}

/** What a loop over posts depends on, where `current` is the post that `tag0` refers to. */
function loopDependencies(
  block: LoopBlock,
  current: Post | undefined,
  site: Site,
): PostDependencies {
  const { loop, loop: { source } } = block;
  const subject = source.kind === "posts" && source.selection.tagIndex !== undefined
    ? current
    : undefined;
  return getOrInsert(getOrInsert(byLoop, block, () => new Map()), subject, () => {
    let posts: Post[] = [];
    if (source.kind === "posts") posts = selectPosts(loop, source.selection, subject, site);
    if (source.kind === "posts of a group") {
      posts = source.of.groups.flatMap((group) => firstPosts(loop, group.posts!, site));
    }
    const all = itemDependencies(block, posts, site);
    return { ...all, digest: hash(cacheKeyOfShown(all)) };
  });
}

/** What a template depends on when it is run for a post. */
export function postDependencies(reads: Reads, post: Post, site: Site): PostDependencies {
  const shown = getOrInsert(shownBy, reads, () => shownWith(reads.names, reads.loops));
  return dependOnShown(shown, [post], site);
}

/** What a page that is about no post depends on. A list leaves out its paginated loop. */
export function pageDependencies(
  reads: Reads,
  site: Site,
  list?: { readonly category: Category; readonly paginated?: LoopBlock },
): PostDependencies {
  const inner = reads.loops.filter((block) => isOverPosts(block) && block !== list?.paginated)
    .map((block) => loopDependencies(block, undefined, site));
  if (reads.names.has("category-body")) {
    inner.push(categoryBodies(list ? [list.category] : site.categories.slice(0, 1)));
  }
  return dependOn([], "head", inner);
}

// The loop over a list's own posts: where they come from, how many a page has, and their order.
import type { Known, Post } from "../known.ts";
import { descendants, isLoop, type Node, replaced } from "../nodes.ts";
import type { Loop } from "./fold.ts";
import type { Seen } from "./scope.ts";

/** If more posts than this are out of order, the list has another order, and none is pinned. */
const MOST_PINNED = 5;

const CUTS = /^each (?:items (?:\d|all)|\S+ \d+ paged)/;

function postsOf({ passes }: Loop): Post[] {
  return passes.flatMap(({ subject }) =>
    subject && "post" in subject ? subject.post : subject && "group" in subject ? subject.group : []
  );
}

/** The posts at the top of a page that are older than one below them. */
function pinnedIn(posts: readonly Post[]): Post[] {
  const days = posts.map(({ document }) => Date.parse(document.date?.day ?? "") / 864e5);
  const count = days.findLastIndex((day, at) => days.slice(at).some((it) => it > day + 1)) + 1;
  return count <= MOST_PINNED && count < posts.length - 1 ? posts.slice(0, count) : [];
}

/** The words after `each`. Posts that the front page kept at its top get the key `pinned`. */
export function ownPosts(seen: readonly Seen<Loop>[], known: Known): string {
  const pages = seen.map(({ it, scope }) => ({
    posts: postsOf(it),
    list: scope.list!,
    url: scope.url,
  }));
  const [first] = pages;
  const count = Math.max(...pages.map(({ posts }) => posts.length));
  const isPaged = pages.some(({ list }) => list.urls.length > 1);

  for (const post of first.url === "/" ? pinnedIn(first.posts) : []) {
    if (!post.document.values.pinned) post.keys.set("pinned", "true");
  }
  const isPinned = ({ document, keys }: Post): boolean =>
    !!document.values.pinned || keys.has("pinned");
  const order = pages.some(({ posts }) => pinnedIn(posts).some(isPinned)) ? " sort pinned" : "";
  if (!first.list.isStatic) return `items ${isPaged ? count : "all"}${order}`;

  const { layout: { sections }, types } = known.project;
  const isMain = ({ page }: Post): boolean =>
    sections.some((it) => it.isMain && it.name === page.section);
  const isOfMain = pages.every(({ posts }) => posts.every(isMain));
  const total = known.posts.filter((post) => !isOfMain || isMain(post)).length;
  const limit = isPaged ? ` ${count} paged` : count < total * 0.8 ? ` ${count}` : "";
  return `${isOfMain ? types.main : types.all}${limit}${order}`;
}

/** A template in which only one loop cuts the list into pages. Any other shows the newest posts. */
export function withOnePagedLoop(root: Node, known: Known): Node {
  const weightOf = (it: Node): number =>
    descendants([it]).length * Number(/\d+/.exec(it.text)?.[0] ?? 10);
  const { layout: { sections }, types } = known.project;
  const loops = descendants([root]).filter(isLoop);
  const [own, ...others] = loops.filter(({ text }) => CUTS.test(text)).sort((a, b) =>
    weightOf(b) - weightOf(a)
  );
  // Unless told, tino would cut the list by the first loop over its posts, even a sidebar's.
  const sources = [types.all, types.main, ...sections.map(({ directory }) => directory)];
  const hasRival = others.length > 0 ||
    loops.some(({ text }) => sources.includes(text.split(" ")[1]));
  return replaced([root], (it) => {
    if (it === own && hasRival && !it.text.includes(" paged")) {
      return [{ ...it, text: `${it.text} paged` }];
    }
    const text = it.text.replace(" paged", "").replace(/ all\b/, " 10").replace(
      /^each items/,
      `each ${types.main}`,
    );
    return others.includes(it) ? [{ ...it, text }] : undefined;
  })[0];
}

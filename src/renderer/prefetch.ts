// Puts outputs into batches, each with the posts to render before it. It goes by the outputs'
// guesses, so nothing here can make an output wrong.
import type { PostView } from "../loader/views.ts";
import type { Output } from "../planner/output.ts";

/** Outputs, and the posts to render before them. The bodies are dropped afterwards. */
export interface Batch {
  readonly outputs: Output[];
  readonly posts: Set<PostView>;
}

const POSTS_IN_A_BATCH = 32;
const OUTPUTS_IN_A_BATCH = 64;

/**
 * Puts each list straight after the last page of its posts. Those pages leave the summaries that
 * the list needs, and the main thread has a list to make while a worker renders more posts. A page
 * that may show any post, such as an archive, comes last for the same reason.
 */
function inBestOrder(outputs: readonly Output[]): Output[] {
  const positions = new Map<PostView, number>();
  for (const { subject } of outputs) if (subject?.post) positions.set(subject.post, positions.size);
  const rankOf = ({ subject, prefetch }: Output): number => {
    if (subject?.post) return positions.get(subject.post)!;
    if (!prefetch?.posts.length) return subject ? positions.size : -1;
    return prefetch.posts.reduce((last, post) => Math.max(last, positions.get(post) ?? -1), -1) +
      0.5;
  };
  return outputs.map((output) => ({ output, rank: rankOf(output) }))
    .sort((a, b) => a.rank - b.rank).map(({ output }) => output);
}

/**
 * Cuts outputs into batches. A summary is kept once it is made, so only the first batch that needs
 * one renders its post. A body is rendered for each batch that needs it.
 */
export function batchesOf(
  outputs: readonly Output[],
  hasSummary: (post: PostView) => boolean,
): Batch[] {
  const batches: Batch[] = [];
  const rendered = new Set<PostView>();
  for (const output of inBestOrder(outputs)) {
    let batch = batches.at(-1);
    if (
      !batch || batch.posts.size >= POSTS_IN_A_BATCH || batch.outputs.length >= OUTPUTS_IN_A_BATCH
    ) {
      batches.push(batch = { outputs: [], posts: new Set() });
    }
    batch.outputs.push(output);
    const { posts = [], part } = output.prefetch ?? {};
    for (const post of posts) {
      if (part === "body" || !rendered.has(post) && !hasSummary(post)) batch.posts.add(post);
      rendered.add(post);
    }
  }
  return batches;
}

/** The posts that some output other than their own page is likely to show whole. */
export function sharedPosts(outputs: readonly Output[]): Set<PostView> {
  const prefetches = outputs.filter(({ subject }) => !subject?.post).map((it) => it.prefetch);
  return new Set(prefetches.flatMap((it) => it?.part === "body" ? it.posts : []));
}

import type { Summary } from "../formats/markdown/body.ts";
import type { Post } from "../loader/site.ts";
import type { Output, PostDependencies } from "../planner/output.ts";

/** Outputs, and the posts that must be rendered before them. Their bodies are dropped after. */
export interface Batch {
  readonly outputs: Output[];
  readonly posts: Set<Post>;
}

const POSTS_IN_A_BATCH = 32;
const OUTPUTS_IN_A_BATCH = 64;

/**
 * Cuts outputs into batches, in order. A summary is kept once it is made, so only the first batch
 * that needs one renders its post. A body is rendered for each batch that needs it.
 */
export function batchesOf(
  outputs: readonly Output[],
  summaryOf: (post: Post) => Summary | undefined,
): Batch[] {
  const batches: Batch[] = [];
  const rendered = new Set<Post>();
  // Many outputs share their dependencies, such as the posts of a sidebar.
  const needsNoMore = new Set<PostDependencies>();

  /** Adds the posts that are still needed, and says whether any is needed for its body. */
  function addPosts(needs: PostDependencies, batch: Batch, seen: Set<PostDependencies>): boolean {
    if (needsNoMore.has(needs)) return false;
    if (seen.has(needs)) return true;
    seen.add(needs);
    let needsBodies = needs.depth === "body";
    if (needs.depth !== "head") {
      for (const post of needs.posts) {
        const lacksSummary = !rendered.has(post) && !needsBodies && !summaryOf(post);
        if (needsBodies || lacksSummary) batch.posts.add(post);
        rendered.add(post);
      }
    }
    for (const inner of needs.inner) {
      if (addPosts(inner, batch, seen)) needsBodies = true;
    }
    if (!needsBodies) needsNoMore.add(needs);
    return needsBodies;
  }

  for (const output of outputs) {
    let batch = batches.at(-1);
    if (
      !batch || batch.posts.size >= POSTS_IN_A_BATCH || batch.outputs.length >= OUTPUTS_IN_A_BATCH
    ) {
      batch = { outputs: [], posts: new Set() };
      batches.push(batch);
    }
    batch.outputs.push(output);
    if (output.dependsOn) addPosts(output.dependsOn, batch, new Set());
  }
  return batches;
}

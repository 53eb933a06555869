// The order in which outputs are made, such that no post is rendered twice for its summary.
import type { Post } from "../loader/site.ts";
import type { Output, PostDependencies } from "../planner/output.ts";

/** Outputs by what it takes to make them. */
export interface OrderedOutputs {
  /** Those that show no post. */
  readonly files: Output[];
  /** Posts' pages, and pages that show a few posts. */
  readonly pages: Output[];
  /** Those that show too many posts for one task, whose bodies are therefore shared out. */
  readonly large: Output[];
}

const MOST_POSTS_ON_A_SHARED_PAGE = 200;

/** The posts of which more than the front matter is shown. It may stop once they are too many. */
function renderedPosts(dependsOn: PostDependencies): Post[] {
  let shown: Post[] = [];
  const pending = [dependsOn];
  while (pending.length > 0 && shown.length <= MOST_POSTS_ON_A_SHARED_PAGE) {
    const { posts, depth, inner } = pending.pop()!;
    if (depth !== "head") shown = shown.concat(posts);
    inner.forEach((part) => pending.push(part));
  }
  return shown;
}

/**
 * Puts each list after the pages of its posts, which leave their summaries. With `mixed`, it comes
 * straight after the last of them: there is then a list to make while a worker renders more posts.
 */
export function orderOutputs(outputs: readonly Output[], mixed: boolean): OrderedOutputs {
  const { files, pages, large }: OrderedOutputs = { files: [], pages: [], large: [] };
  const positions = new Map<Post, number>();
  const lists: { output: Output; shown: Post[] }[] = [];
  for (const output of outputs) {
    const { dependsOn } = output;
    const shown = dependsOn ? renderedPosts(dependsOn) : [];
    const isPostPage = dependsOn?.posts.length === 1 && dependsOn.depth === "body";
    if (!dependsOn) files.push(output);
    else if (shown.length > MOST_POSTS_ON_A_SHARED_PAGE) large.push(output);
    else if (!isPostPage) lists.push({ output, shown });
    else {
      positions.set(dependsOn.posts[0], pages.length);
      pages.push(output);
    }
  }
  const last = pages.length - 1;
  const listsAfter = Map.groupBy(
    lists,
    ({ shown }) => mixed ? Math.max(-1, ...shown.map((post) => positions.get(post) ?? -1)) : last,
  );
  const listsAt = (position: number): Output[] =>
    listsAfter.get(position)?.map(({ output }) => output) ?? [];
  const ordered = pages.flatMap((page, position) => [page, ...listsAt(position)]);
  return { files, pages: [...listsAt(-1), ...ordered], large };
}

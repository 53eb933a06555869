// Renders posts before any output is made, for a feature that must see every body first.
import type { Body } from "../formats/markdown/body.ts";
import { SourceChanged } from "../loader/read.ts";
import { takeText } from "../loader/read_posts.ts";
import type { Site } from "../loader/site.ts";
import type { PostView } from "../loader/views.ts";
import { jobOf, type JobRunner, type Outcome } from "./job.ts";

/** Beyond this many, keeping the bodies would take too much memory, so they are rendered again. */
const MOST_KEPT = 5000;

const kept = new WeakMap<PostView, Outcome>();

/** The outcome of a post that was rendered early. It is given only once. */
export function takeEarlyOutcome(post: PostView): Outcome | undefined {
  const outcome = kept.get(post);
  kept.delete(post);
  return outcome;
}

/** Gives a function that renders posts of a site, and keeps the first of them for their pages. */
export function earlyRenderer(
  site: Site,
  runJobs: JobRunner,
): (posts: readonly PostView[]) => Promise<(Body | undefined)[]> {
  let count = 0;
  return async (posts) => {
    const outcomes = await runJobs(
      posts.map((post) => ({ ...jobOf(post, site), text: takeText(post.document) })),
    );
    return outcomes.map((outcome, index) => {
      if ("changed" in outcome) throw new SourceChanged(posts[index].document.source);
      if (count++ < MOST_KEPT) kept.set(posts[index], outcome);
      return outcome.body;
    });
  };
}

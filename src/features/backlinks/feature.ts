import { Items } from "../../expander/item.ts";
import { hasOwnName } from "../../expander/own_names.ts";
import type { Post } from "../../loader/site.ts";
import type { Feature } from "../../planner/feature.ts";

const loadGraph = (): Promise<typeof import("./graph.ts")> =>
  import(import.meta.resolve("./graph.ts"));

/** For each post of the build in hand, the posts that link to it. */
const linkedFrom = new WeakMap<Post, readonly Post[]>();

/** `each backlinks`: the listed posts whose bodies link to a post. */
export const backlinks: Feature = {
  values: {
    post: {
      backlinks: (post) => new Items(linkedFrom.get(post)?.map((it) => ({ post: it })) ?? []),
    },
  },
  isOn: ({ site }) => /backlinks/i.test(site.directiveText) && !hasOwnName(site, "backlinks"),
  start: ({ site, cache }) => ({
    async prepare(planned) {
      const { findBacklinks } = await loadGraph();
      for (const [post, sources] of await findBacklinks(site, cache, planned)) {
        linkedFrom.set(post, sources);
      }
    },
  }),
};

import { PROJECT_FILE } from "../../loader/project.ts";
import type { Feature, RunningBuild } from "../../planner/feature.ts";
import type { SearchIndex } from "./site_index.ts";

/** A post's text is taken as its page is made, and the index is derived after the pages. */
export const search: Feature = {
  isOn: ({ site }) => site.settings.search,
  async start({ site }) {
    const { SearchIndex } = await import("./site_index.ts");
    let index: SearchIndex | undefined;
    const indexFor = (build: RunningBuild): SearchIndex => index ??= new SearchIndex(site, build);
    return {
      immutableDirectories: ["search/terms"],
      outputs: () => [{
        path: "search/search.js",
        sources: () => [PROJECT_FILE],
        cacheKey: "search",
        make: async () => (await import("./script.ts")).scriptText(),
      }],
      sourcesOfDerived: (path) => path === "search/index.json" ? [PROJECT_FILE] : undefined,
      onBody(post, body, build) {
        if (!build.isQuick) indexFor(build).offer(post, body);
      },
      derive: (_requests, build) =>
        build.isQuick ? { files: [], postponed: "search" } : indexFor(build).files(build.report),
    };
  },
};

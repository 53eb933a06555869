import { PROJECT_FILE } from "../../loader/project.ts";
import type { Feature, RunningBuild } from "../../planner/feature.ts";
import type { SearchIndex } from "./site_index.ts";

const loadSiteIndex = (): Promise<typeof import("./site_index.ts")> =>
  import(import.meta.resolve("./site_index.ts"));
const loadScript = (): Promise<typeof import("./script.ts")> =>
  import(import.meta.resolve("./script.ts"));

/** A post's text is taken as its page is made, and the index is derived after the pages. */
export const search: Feature = {
  isOn: ({ site }) => site.settings.search,
  async start({ site }) {
    const { SearchIndex } = await loadSiteIndex();
    let index: SearchIndex | undefined;
    const indexFor = (build: RunningBuild): SearchIndex => index ??= new SearchIndex(site, build);
    return {
      immutableDirectories: ["search/terms"],
      outputs: () => [{
        path: "search/search.js",
        sources: () => [PROJECT_FILE],
        cacheKey: "search",
        make: async () => (await loadScript()).scriptText(),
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

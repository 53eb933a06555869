import { PROJECT_FILE } from "../loader/project.ts";
import type { Site } from "../loader/site.ts";
import type { Output } from "./output.ts";

/** Plans the script of a site that has search. Its index is derived once the pages are made. */
export function planSearch({ settings }: Site): Output[] {
  if (!settings.search) return [];
  return [{
    path: "search/search.js",
    sources: () => [PROJECT_FILE],
    cacheKey: "search",
    make: async () => (await import("../features/search/script.ts")).scriptText(),
  }];
}

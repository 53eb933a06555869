import type { Diagnostic } from "../base/diagnostics.ts";
import type { Site } from "../loader/site.ts";
import type { Changes } from "../writer/update.ts";

/** What the author is told of a build. */
export interface BuildSummary {
  /** The real path of the output directory. */
  readonly directory: string;
  readonly written: number;
  readonly unchanged: number;
  readonly removed: number;
  /** How many posts are held back for another reason than a future date. */
  readonly drafts: number;
  readonly futurePosts: number;
  readonly warnings: readonly Diagnostic[];
}

/** Sums up a build. */
export function summarise(
  build: Changes & { readonly site: Site; readonly directory: { readonly path: string } },
): BuildSummary {
  const { held } = build.site;
  const futurePosts = held.filter((post) => post.reason === "future").length;
  return {
    directory: build.directory.path,
    written: build.written.length,
    unchanged: build.records.length - build.written.length,
    removed: build.removed.length,
    drafts: held.length - futurePosts,
    futurePosts,
    warnings: build.warnings,
  };
}

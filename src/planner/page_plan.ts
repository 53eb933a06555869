import type { Page } from "../expander/scope.ts";
import type { Route } from "../loader/placement.ts";
import type { Output, PostDependencies } from "./output.ts";

/** What sets one page apart from the others of its layout. */
export interface PagePlan extends Pick<Output, "sources" | "cacheKey" | "sitemap"> {
  readonly route: Route;
  readonly page: Page;
  /** What links from its translations call it. */
  readonly title: string;
  readonly dependsOn: PostDependencies;
}

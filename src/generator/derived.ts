import type { DerivedContext, DerivedFiles } from "../base/derived.ts";
import { sitemapFiles } from "../planner/sitemap.ts";
import type { PlannedSite } from "./load_and_plan.ts";
import type { SearchIndex } from "./search.ts";

/**
 * Asks each feature that the site uses for its derived files. One that is off is not loaded.
 * Without `search`, the site's index is left for a later build.
 */
export async function listDerivedFiles(
  planned: PlannedSite,
  search: SearchIndex | undefined,
  context: DerivedContext,
): Promise<DerivedFiles[]> {
  const { site, plan, cache } = planned;
  const features: DerivedFiles[] = [{ files: sitemapFiles(site, plan.outputs, context.requests) }];
  if (site.heldFiles.length > 0) {
    const { linkedHeldFiles } = await import("../planner/held_files.ts");
    const linked = await linkedHeldFiles(site, cache, context.requests);
    const files = linked.map((it) => ({ ...it, ...plan.publishPhoto(it.path, context.report) }));
    features.push({ files });
  }
  if (planned.plan.photos) {
    const { listVariantFiles } = await import("../features/photos/variant_files.ts");
    features.push(await listVariantFiles(planned.site, planned.plan.photos, context));
  }
  if (planned.site.settings.search) {
    features.push(await search?.files(context.report) ?? { files: [], postponed: "search" });
  }
  if (context.requests.has("maths")) {
    features.push(
      await (await import("../features/maths/files.ts")).mathsFiles(planned.site.settings),
    );
  }
  return features;
}

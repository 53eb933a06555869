import type { Lookup, LookupKind } from "../links/render_log.ts";
import { withManifestUrls } from "./assets/manifest.ts";
import { type AssetPlan, planAssets } from "./assets/plan.ts";
import type { Suffixes } from "./assets/suffixes.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { planFeeds } from "./feeds.ts";
import { planSearch } from "./search.ts";
import { planSitemap } from "./sitemap.ts";
import { planHostFiles } from "./host_files.ts";
import type { Host } from "../formats/hosts/route.ts";
import type { Cache } from "../loader/cache.ts";
import type { Site } from "../loader/site.ts";
import {
  ASSET,
  directoryOf,
  joinPath,
  nameOf,
  publishedDirectory,
  publishedName,
} from "../base/paths.ts";
import { planAliases } from "./aliases.ts";
import { OutputTable } from "./output_table.ts";
import { copyOf, type Output } from "./output.ts";
import { PagePlanner } from "./pages.ts";
import { planPhotos } from "./photos.ts";
import type { VariantCache } from "../images/list.ts";
import type { Photos } from "../images/photo.ts";

/** Every file of the site. Building, checking, explaining and serving all read this one list. */
export interface Plan {
  /** By path, in a good order to make them. */
  readonly outputs: ReadonlyMap<string, Output>;
  readonly assets: AssetPlan;
  readonly photos?: Photos;
  /** How a host would serve them. */
  readonly host: Host;
  /**
   * The output that serves a path as an author would write it: the busted name of an asset, the
   * page of a `.md` file, or the file itself. Empty if there is none.
   */
  readonly find: (path: string) => string;
  /** Today's answer to a question that an output asked while it was made. */
  readonly answer: (lookup: Lookup) => string;
}

/** Lists the outputs of a site without making any. Faults go to `report`. */
export async function planSite(
  site: Site,
  cache: Cache,
  suffixes: Suffixes,
  variants: VariantCache,
  report: Diagnostic[],
): Promise<Plan> {
  const table = new OutputTable(report);
  const { outputs } = table;
  const assets = await planAssets(site, cache, suffixes, report);
  const pages = new PagePlanner(site, assets.spacedSelectors, report);
  const copied = [...site.staticFiles.filter(({ path }) => !ASSET.test(path)), ...site.files];
  const images = await planPhotos(site, copied, cache, variants, report);
  const copies = copied.map((file) =>
    images.outputFor(file) ?? withManifestUrls(copyOf(file, cache.hashOf(file)), site)
  );

  for (const group of [assets.outputs, pages.outputs, copies, planFeeds(site, report)]) {
    for (const output of group) table.add(output);
  }
  for (const output of planSearch(site)) table.add(output);
  for (const output of planSitemap(site, outputs)) table.add(output);
  for (const output of pages.indexes) table.tryAdd(output);
  const aliases = planAliases(site, table, report);
  const { rules, outputs: ruleFiles } = planHostFiles(
    site,
    outputs,
    aliases,
    [...assets.busted.values()],
    report,
  );
  // Each takes the place of the plain copy of its source.
  for (const output of ruleFiles) outputs.set(output.path, output);

  function find(path: string): string {
    if (outputs.has(path)) return assets.busted.get(path) ?? path;
    const published = joinPath(publishedDirectory(directoryOf(path)), publishedName(nameOf(path)));
    return outputs.has(published) ? published : "";
  }
  const host: Host = { base: site.address.base, rules, has: (path) => outputs.has(path) };
  const answers: Record<LookupKind, (subject: string) => string> = {
    path: find,
    ...images.answers,
  };
  function answer(lookup: Lookup): string {
    const space = lookup.indexOf(" ");
    return answers[lookup.slice(0, space) as LookupKind](lookup.slice(space + 1));
  }
  return { outputs, assets, photos: images.photos, host, find, answer };
}

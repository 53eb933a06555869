import { once } from "../base/collections.ts";
import type { Lookup, LookupKind } from "../links/render_log.ts";
import { withManifestUrls } from "./assets/manifest.ts";
import { type AssetPlan, planAssets } from "./assets/plan.ts";
import type { Suffixes } from "./assets/suffixes.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import type { PlannedCall } from "./called_partials.ts";
import { planFeeds } from "./feeds.ts";
import { planRobots } from "./robots.ts";
import { planSearch } from "./search.ts";
import { needsSitemap, SITEMAP } from "./sitemap.ts";
import { planHostFiles } from "./host_files.ts";
import type { Host } from "../formats/hosts/route.ts";
import type { Cache } from "../loader/cache.ts";
import type { Post, Site } from "../loader/site.ts";
import { ASSET } from "../base/paths.ts";
import { planAliases } from "./aliases.ts";
import { OutputTable } from "./output_table.ts";
import { copyOf, type Output } from "./output.ts";
import { PagePlanner } from "./pages.ts";
import { type PhotoPlan, planPhotos } from "./photos.ts";
import type { VariantCache } from "../features/photos/list.ts";
import type { Photos } from "../features/photos/photo.ts";
import { linkPageTranslations } from "./translations.ts";
import { linkAnswers } from "../links/lookups.ts";
import { RouteTable } from "../links/route_table.ts";

/** Every file of the site. Building, checking, explaining and serving all read this one list. */
export interface Plan {
  /** By path, in a good order to make them. */
  readonly outputs: ReadonlyMap<string, Output>;
  readonly assets: AssetPlan;
  readonly photos?: Photos;
  readonly publishPhoto: PhotoPlan["publish"];
  /** How a host would serve them. */
  readonly host: Host;
  /** Where the paths that authors write lead. */
  readonly routes: RouteTable;
  /** A partial that a post calls. */
  readonly calledPartial: (name: string, post: Post) => PlannedCall;
  /** Today's answers to the questions that an output asked while it was made. */
  readonly answers: (lookups: readonly Lookup[]) => string;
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
  const planners = site.editions.map((it) => new PagePlanner(it, assets.spacedSelectors, report));
  const pages = planners.flatMap((planner) => planner.outputs);
  if (planners.length > 1) linkPageTranslations(pages);
  const copied = [...site.staticFiles.filter(({ path }) => !ASSET.test(path)), ...site.files];
  const images = await planPhotos(site, cache, variants);
  const copies = copied.map((file): Output => {
    const { name, output } = file;
    const replacement = images.publish(output, report);
    const copy = replacement
      ? { path: output, sources: () => [file.path], ...replacement }
      : withManifestUrls(copyOf(file, cache.hashOf(file)), site);
    return name === undefined ? copy : { ...copy, route: { name, output, url: output } };
  });

  for (const group of [assets.outputs, pages, copies, planFeeds(site, report)]) {
    for (const output of group) table.add(output);
  }
  for (const output of planSearch(site)) table.add(output);
  for (const { first, route } of planners.flatMap((planner) => planner.indexes)) {
    table.tryAdd(first.copyAt(route));
  }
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

  const routes = new RouteTable(site, outputs, assets.busted);
  const hasSitemap = needsSitemap(site, outputs);
  const robots = planRobots(site, hasSitemap || outputs.has(SITEMAP), report);
  if (robots) outputs.set(robots.path, robots);
  const has = (path: string): boolean =>
    routes.has(path) || hasSitemap && path === SITEMAP || images.isVariant(path);
  const host: Host = { base: site.address.base, rules, has };
  const calledPartial = (name: string, post: Post): PlannedCall =>
    planners.find(({ site }) => site.language === post.category.language)!.called.find(name, post);
  const postsBySource = once(() => {
    const indexes = site.categories.flatMap(({ index }) => index ?? []);
    return Map.groupBy([...site.posts, ...indexes], (post) => post.document.source);
  });
  const byKind: Record<LookupKind, (subject: string) => string> = {
    ...linkAnswers(site, routes),
    ...images.answers,
    // The subject is the partial's name, a space, and the source of the post that calls it.
    partial(subject) {
      const [name] = subject.split(" ", 1);
      const callers = postsBySource().get(subject.slice(name.length + 1)) ?? [];
      return callers.map((post) => calledPartial(name, post).cacheKey).join();
    },
  };
  function answer(lookup: Lookup): string {
    const space = lookup.indexOf(" ");
    return byKind[lookup.slice(0, space) as LookupKind](lookup.slice(space + 1));
  }
  // The records of most pages share one list of lookups with their neighbours.
  let last: { lookups: readonly Lookup[]; text: string } | undefined;
  function answers(lookups: readonly Lookup[]): string {
    if (last?.lookups !== lookups) {
      last = { lookups, text: lookups.map((lookup) => "\0" + answer(lookup)).join("") };
    }
    return last.text;
  }
  return {
    outputs,
    assets,
    photos: images.photos,
    publishPhoto: images.publish,
    host,
    routes,
    calledPartial,
    answers,
  };
}

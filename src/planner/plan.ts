import type { Diagnostic } from "../base/diagnostics.ts";
import { ASSET } from "../base/paths.ts";
import { valueTables } from "../expander/site_values.ts";
import type { Host } from "../formats/hosts/route.ts";
import { RouteTable } from "../links/route_table.ts";
import type { CopiedFile, Site } from "../loader/site.ts";
import { planAliases } from "./aliases.ts";
import { Answers } from "./answers.ts";
import { withManifestUrls } from "./assets/manifest.ts";
import { type AssetPlan, planAssets } from "./assets/plan.ts";
import type { Suffixes } from "./assets/suffixes.ts";
import type { Feature, FeatureHooks, FeatureInputs, Replacement } from "./feature.ts";
import { planHostFiles } from "./host_files.ts";
import { copyOf, type Output } from "./output.ts";
import { OutputTable } from "./output_table.ts";
import { linkTranslations } from "./page_output.ts";
import { PagePlanner } from "./pages.ts";
import { planRobots } from "./robots.ts";

/** Every file of the site. Building, checking, explaining and serving all read this one list. */
export interface Plan {
  /** By path. */
  readonly outputs: ReadonlyMap<string, Output>;
  readonly assets: AssetPlan;
  /** Those of the features that the site uses. */
  readonly features: readonly FeatureHooks[];
  /** How a host would serve the outputs. */
  readonly host: Host;
  /** Where the paths that authors write lead. */
  readonly routes: RouteTable;
  /** What answers the lookups of an output. */
  readonly answersFor: (output: Output) => Answers;
}

/** What the features want published in place of a file's own bytes, if anything. */
export function replacementOf(
  features: readonly FeatureHooks[],
  path: string,
  report: Diagnostic[],
): Replacement | undefined {
  return features.values().map((it) => it.replaceCopy?.(path, report)).find(Boolean);
}

/** The sources of the file that a feature will derive at a path, if one will. */
export function sourcesOfDerived(
  features: readonly FeatureHooks[],
  path: string,
): readonly string[] | undefined {
  return features.values().map((it) => it.sourcesOfDerived?.(path)).find(Boolean);
}

function planCopy(
  file: CopiedFile,
  features: readonly FeatureHooks[],
  { site, cache, report }: FeatureInputs,
): Output {
  const { name, output } = file;
  const replacement = replacementOf(features, output, report);
  const copy = replacement
    ? { path: output, sources: () => [file.path], ...replacement }
    : withManifestUrls(copyOf(file, cache.hashOf(file)), site);
  return name === undefined ? copy : { ...copy, route: { name, output, url: output } };
}

/** Lists the outputs of a site without making any. Faults go to the report. */
export async function planSite(
  inputs: FeatureInputs,
  available: readonly Feature[],
  suffixes: Suffixes,
): Promise<Plan> {
  const { site, cache, report } = inputs;
  const used: Feature[] = [];
  for (const feature of available) if (await feature.isOn(inputs)) used.push(feature);
  const features: FeatureHooks[] = [];
  for (const feature of used) features.push(await feature.start(inputs));

  const compiled = features.flatMap((it) => it.compiledAssets ?? []);
  const assets = await planAssets(site, compiled, cache, suffixes, report);
  const tables = valueTables([...available, ...features].flatMap(({ values }) => values ?? []));
  const planners = site.editions.map((it) =>
    new PagePlanner(it, tables, assets.spacedSelectors, report)
  );
  const pages = planners.flatMap((planner) => planner.outputs);
  if (planners.length > 1) linkTranslations(pages);
  const copies = [...site.staticFiles.filter(({ path }) => !ASSET.test(path)), ...site.files]
    .filter(({ path }) => !features.some((it) => it.unpublished?.has(path)))
    .map((file) => planCopy(file, features, inputs));

  const table = new OutputTable(report);
  const { outputs } = table;
  for (
    const group of [
      assets.outputs,
      pages,
      copies,
      ...features.map((it) => it.outputs?.() ?? []),
    ]
  ) {
    for (const output of group) table.add(output);
  }
  for (const { first, route } of planners.flatMap((planner) => planner.indexes)) {
    table.tryAdd(first.copyAt(route));
  }
  const { rules, outputs: ruleFiles } = planHostFiles({
    site,
    planned: outputs,
    aliases: planAliases(site, table, report),
    busted: [...assets.busted.values()],
    immutableDirectories: features.flatMap((it) => it.immutableDirectories ?? []),
    report,
  });
  // Each takes the place of the plain copy of its source.
  for (const output of ruleFiles) outputs.set(output.path, output);

  const routes = new RouteTable(site, outputs, assets.busted);
  const has = (path: string): boolean => routes.has(path) || !!sourcesOfDerived(features, path);
  const robots = planRobots(site, has("sitemap.xml"), report);
  if (robots) outputs.set(robots.path, robots);

  const answers = new Map<Site | undefined, Answers>(
    planners.map((planner) => [planner.site, new Answers(planner, routes, features)]),
  );
  // A file that belongs to no edition counts as the first's.
  answers.set(undefined, answers.get(site.editions[0])!);
  return {
    outputs,
    assets,
    features,
    host: { base: site.address.base, rules, has },
    routes,
    answersFor: (output) => answers.get(output.site)!,
  };
}

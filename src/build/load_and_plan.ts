import { getOwn } from "../base/collections.ts";
import {
  type Diagnostic,
  diagnosticsOf,
  Failure,
  isError,
  type OnProgress,
} from "../base/diagnostics.ts";
import { Cache } from "../loader/cache.ts";
import { findProject, loadSite } from "../loader/load.ts";
import { type Listings, listSources } from "../loader/scan.ts";
import type { Site } from "../loader/site.ts";
import { findOutputDirectory, type OutputDirectory } from "../writer/output_directory.ts";
import { loadState, type State } from "../state/state.ts";
import { type Plan, planSite } from "../planner/plan.ts";
import type { BuildOptions } from "../base/settings.ts";

/** A project, loaded and planned. Nothing has been rendered or written. */
export interface PlannedSite {
  readonly site: Site;
  readonly plan: Plan;
  readonly directory: OutputDirectory;
  readonly cache: Cache;
  readonly warnings: Diagnostic[];
}

/** What loading starts from, and ways to follow it. */
export interface PlanOptions {
  readonly state?: State;
  readonly listings?: Listings;
  readonly onLoaded?: (site: Site, directory: OutputDirectory) => void;
  readonly onProgress?: OnProgress;
}

/** Loads and plans a project, drawing on its state. It fails with every error that it finds. */
export async function loadAndPlan(
  options: BuildOptions,
  given: PlanOptions = {},
): Promise<PlannedSite> {
  const root = findProject(options.root);
  const { state = await loadState(root), onLoaded, onProgress } = given;
  const listings = given.listings ?? listSources(root, !options.excludeContent);
  const report: Diagnostic[] = [];
  const cache = new Cache(root, options.clean ? undefined : state.cache);
  const documents = new Map(options.clean ? [] : state.posts.map((post) => [post.source, post]));
  try {
    const site = await loadSite(root, options, { cache, documents, listings, onProgress }, report);
    const directory = findOutputDirectory(site);
    onLoaded?.(site, directory);
    const plan = await planSite(site, cache, getOwn(state.suffixes, directory.name) ?? {}, report);
    if (!report.some(isError)) return { site, plan, directory, cache, warnings: report };
  } catch (thrown) {
    report.push(...diagnosticsOf(thrown));
  }
  throw new Failure(report);
}

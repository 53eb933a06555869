import { getOwn } from "../base/collections.ts";
import {
  type Diagnostic,
  diagnosticsOf,
  Failure,
  isError,
  type OnProgress,
} from "../base/diagnostics.ts";
import { FEATURES } from "../features/list.ts";
import { Cache } from "../loader/cache.ts";
import type { Document } from "../loader/document.ts";
import { findProject, loadSite } from "../loader/load.ts";
import type { PostReader } from "../loader/read_posts.ts";
import { Sources } from "../loader/sources.ts";
import type { Site } from "../loader/site.ts";
import { findOutputDirectory, type OutputDirectory } from "../writer/output_directory.ts";
import { loadState, type State } from "../state/state.ts";
import { warnOfMoves } from "../planner/moves.ts";
import { type Plan, planSite } from "../planner/plan.ts";
import { earlyRenderer } from "../renderer/early_bodies.ts";
import type { JobRunner } from "../renderer/job.ts";
import type { BuildOptions } from "../base/settings.ts";
import type { Pool } from "./workers/pool.ts";
import { readPostsWith, runJobsHere, startRendering } from "./workers/shared_work.ts";

/** A project, loaded and planned. Nothing has been rendered or written. */
export interface PlannedSite {
  readonly site: Site;
  readonly plan: Plan;
  readonly directory: OutputDirectory;
  readonly sources: Sources;
  readonly cache: Cache;
  readonly warnings: Diagnostic[];
  /** The warnings about posts that have moved. They are given once, and not by the next build. */
  readonly moves: readonly Diagnostic[];
}

/** What loading starts from, and callbacks that follow it. */
export interface PlanOptions {
  readonly state?: State;
  readonly sources?: Sources;
  readonly pool?: Pool;
  readonly onLoaded?: (site: Site, directory: OutputDirectory) => void;
  readonly onProgress?: OnProgress;
  readonly onBackgroundWork?: (work: Promise<void>) => void;
}

/** Loads and plans a project, drawing on its state. It fails with every error that it finds. */
export async function loadAndPlan(
  options: BuildOptions,
  given: PlanOptions = {},
): Promise<PlannedSite> {
  const root = findProject(options.root);
  const { state = loadState(root), sources = new Sources(root), pool, onLoaded, onProgress } =
    given;
  const report: Diagnostic[] = [];
  const saved = options.clean ? undefined : state.saved;
  const cache = new Cache(root, saved?.cache);
  const documents = new Map<string, Document>();
  for (const post of saved?.posts ?? []) documents.set(post.source, post);
  try {
    const readPosts: PostReader | undefined = pool &&
      ((files) => readPostsWith(pool, files, onProgress));
    const inputs = { cache, documents, readPosts, ...sources.forLoading(options) };
    const site = await loadSite(root, options, inputs, report);
    const directory = findOutputDirectory(site, sources);
    onLoaded?.(site, directory);
    const suffixes = getOwn(state.suffixes, directory.name) ?? {};
    const { onBackgroundWork } = given;
    const forFeatures = { site, sources, cache, report, onBackgroundWork };
    const plan = await planSite(forFeatures, FEATURES, suffixes);
    if (!report.some(isError)) {
      const runJobs: JobRunner = (jobs) =>
        pool ? startRendering(pool, jobs.length).runJobs(jobs) : runJobsHere(jobs);
      const render = earlyRenderer(site, runJobs);
      for (const { prepare } of plan.features) await prepare?.({ routes: plan.routes, render });
      const moves = warnOfMoves(site, plan, state.lastPosts);
      return { site, plan, directory, sources, cache, warnings: report.concat(moves), moves };
    }
  } catch (thrown) {
    report.push(...diagnosticsOf(thrown));
  }
  throw new Failure(report);
}

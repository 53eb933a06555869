import { own } from "./collections.ts";
import {
  type Diagnostic,
  diagnosticsOf,
  Failure,
  isError,
  type OnProgress,
} from "./diagnostics.ts";
import { Cache } from "./loader/cache.ts";
import { findProject, loadSite } from "./loader/load.ts";
import { type Listings, listSources } from "./loader/scan.ts";
import type { Site } from "./loader/site.ts";
import { type OutputPlace, outputPlace } from "./output/place.ts";
import { loadState, type State } from "./output/state.ts";
import { type Plan, planSite } from "./plan/plan.ts";
import type { BuildOptions } from "./settings.ts";

/** A project, loaded and planned. Nothing has been rendered or written. */
export interface Survey {
  readonly site: Site;
  readonly plan: Plan;
  readonly place: OutputPlace;
  readonly cache: Cache;
  readonly warnings: Diagnostic[];
}

/** What a survey starts from, and ways to follow it. */
export interface SurveyAids {
  readonly state?: State;
  readonly listings?: Listings;
  readonly onLoaded?: (site: Site, place: OutputPlace) => void;
  readonly onProgress?: OnProgress;
}

/** Loads and plans a project, drawing on its state. It fails with every error that it finds. */
export async function survey(options: BuildOptions, aids: SurveyAids = {}): Promise<Survey> {
  const root = findProject(options.root);
  const { state = await loadState(root), onLoaded, onProgress } = aids;
  const listings = aids.listings ?? listSources(root, !options.excludeContent);
  const report: Diagnostic[] = [];
  const cache = new Cache(root, options.clean ? undefined : state.cache);
  const documents = new Map(options.clean ? [] : state.posts.map((post) => [post.source, post]));
  try {
    const site = await loadSite(root, options, { cache, documents, listings, onProgress }, report);
    const place = outputPlace(site);
    onLoaded?.(site, place);
    const plan = await planSite(site, cache, own(state.suffixes, place.name) ?? {}, report);
    if (!report.some(isError)) return { site, plan, place, cache, warnings: report };
  } catch (thrown) {
    report.push(...diagnosticsOf(thrown));
  }
  throw new Failure(report);
}

// Turns the pages' requests into files of the site, making the variants that the cache lacks.
import { once } from "../../base/collections.ts";
import { warning } from "../../base/diagnostics.ts";
import type { Site } from "../../loader/site.ts";
import type { Derived, DerivedFile, FeatureInputs, RunningBuild } from "../../planner/feature.ts";
import type { CacheFolder } from "../../state/cache_folder.ts";
import { BackgroundWork, cachedFile, mayPrune } from "../slow_files.ts";
import { sharpFailure } from "./load_sharp.ts";
import type { Job, Workplace } from "./make_variants.ts";
import type { Photos } from "./photo.ts";
import {
  heavierMark,
  isAvailable,
  readVariantName,
  REQUEST,
  undecodableMark,
  VARIANTS_DIRECTORY,
} from "./variants.ts";

/** What the pages have asked for, and what making it draws on. */
interface VariantOrder
  extends Pick<FeatureInputs, "onBackgroundWork">, Pick<RunningBuild, "report" | "onProgress"> {
  readonly requests: ReadonlySet<string>;
  readonly cache: CacheFolder;
}

const maker = once(() => import("./make_variants.ts"));

const background = new BackgroundWork();

/** In the order of their names, so that the variants of one photo are made together. */
function jobsOf(requests: ReadonlySet<string>, photos: Photos): Job[] {
  const byId = new Map(Array.from(photos.byPath.values(), (photo) => [photo.id, photo]));
  return [...requests].filter((request) => request.startsWith(REQUEST)).sort().map((request) => {
    const name = request.slice(REQUEST.length);
    const { id, variant } = readVariantName(name);
    return { name, photo: byId.get(id)!, variant };
  });
}

async function makeNow(jobs: readonly Job[], workplace: Workplace): Promise<void> {
  await (await maker()).makeVariants(jobs, workplace);
}

function fileOf(job: Job, workplace: Workplace): DerivedFile {
  const { name, photo } = job;
  const remake = () => makeNow([job], { ...workplace, onProgress: undefined });
  return cachedFile(`${VARIANTS_DIRECTORY}/${name}`, [photo.source], workplace.cache, remake);
}

function prune(cache: CacheFolder, jobs: readonly Job[], photos: Photos): void {
  const wanted = new Set(jobs.flatMap(({ name }) => [name, heavierMark(name)]));
  for (const { id } of photos.byPath.values()) wanted.add(undecodableMark(id));
  if (!photos.cached.isSubsetOf(wanted)) cache.keepOnly(wanted);
}

function missingOf(jobs: readonly Job[], { cached }: Photos): Job[] {
  return jobs.filter(({ name }) => !cached.has(name) && !cached.has(heavierMark(name)));
}

function workplaceOf({ root }: Site, { cache, onProgress }: VariantOrder): Workplace {
  return { root, cache, cores: navigator.hardwareConcurrency, onProgress };
}

/**
 * Makes the missing variants that this build waits for. Pages are made first, in the hope that each
 * variant will turn out well. If one does not, the pages that name it must be made again.
 */
export async function makeRequested(
  site: Site,
  photos: Photos,
  order: VariantOrder,
): Promise<"none missing" | "all made" | "some not made"> {
  const missing = photos.willEncode ? missingOf(jobsOf(order.requests, photos), photos) : [];
  if (missing.length === 0) return "none missing";
  await makeNow(missing, workplaceOf(site, order));
  return missing.every(({ name }) => order.cache.has(name)) ? "all made" : "some not made";
}

/** The variants that the site's pages name. In live mode it starts on those that are missing. */
export function listVariantFiles(site: Site, photos: Photos, order: VariantOrder): Derived {
  const { requests, cache, report, onBackgroundWork } = order;
  const workplace = workplaceOf(site, order);
  const jobs = jobsOf(requests, photos);
  const missing = missingOf(jobs, photos);
  if (missing.length > 0 && sharpFailure() !== undefined) {
    report.push(warning(`photos are published at full size only: ${sharpFailure()}`, {
      file: missing[0].photo.source,
      hint: "neither the native nor the WebAssembly build of sharp loads. Install tino again",
    }));
  } else if (missing.length > 0 && onBackgroundWork) {
    // It leaves a core for the builds that go on meanwhile.
    const quietly = { ...workplace, cores: workplace.cores - 1, onProgress: undefined };
    background.start({ site, onBackgroundWork }, () => makeNow(missing, quietly));
  }
  if (mayPrune({ site, onBackgroundWork })) prune(cache, jobs, photos);
  const named = jobs.filter(({ name }) => isAvailable(name, photos));
  return { files: named.map((job) => fileOf(job, workplace)), isIncomplete: !photos.willEncode };
}

// The stages of a build, each shared between the threads of a pool.
import type { OnProgress } from "../../base/diagnostics.ts";
import type { VariantCache } from "../../features/photos/list.ts";
import type { Cache } from "../../loader/cache.ts";
import { type PostFile, type PostReading, readPosts } from "../../loader/read_posts.ts";
import type { Site } from "../../loader/site.ts";
import type { Sources } from "../../loader/sources.ts";
import type { Suffixes } from "../../planner/assets/suffixes.ts";
import type { Job, Outcome } from "../../renderer/job.ts";
import type { BodyRunner } from "../../renderer/render.ts";
import { inChunks, type Pool } from "./pool.ts";
import type { Snapshot } from "./tasks.ts";

const FILES_IN_A_TASK = 64;
const BODIES_IN_A_TASK = 32;
/** Beyond this, holding posts until they are rendered costs as much as reading them again. */
const MOST_BYTES_KEPT = 10_000_000;

/** Reads posts, and starts the pool's workers if there are enough of them. */
export async function readPostsWith(
  pool: Pool,
  files: readonly PostFile[],
  allPosts: number,
  onProgress?: OnProgress,
): Promise<PostReading[]> {
  pool.start(files.length, allPosts);
  const keepsTexts = files.reduce((sum, { file }) => sum + file.size, 0) <= MOST_BYTES_KEPT;
  let done = 0;
  const readings = inChunks(files, FILES_IN_A_TASK).map(async (chunk) => {
    const read = await pool.run({
      name: "readPosts",
      input: () => chunk,
      doHere: () => readPosts(chunk, keepsTexts),
    });
    onProgress?.("Reading", done += chunk.length, files.length);
    return read;
  });
  return (await Promise.all(readings)).flat();
}

/** What planning starts from. */
export interface PlanInputs {
  readonly site: Site;
  readonly sources: Sources;
  readonly cache: Cache;
  readonly suffixes: Suffixes;
  readonly variants: VariantCache;
}

/** Has each worker plan the site for itself. */
export function shareSite(
  pool: Pool,
  { site, sources, cache, suffixes, variants }: PlanInputs,
): void {
  // Planning needs these hashes, and no worker should read every photo again to get them.
  for (const file of [...site.staticFiles, ...site.files]) cache.hashOf(file);
  const snapshot: Snapshot = {
    options: { ...site.options, root: site.root, now: site.now },
    listings: [...sources.scanned],
    documents: [...site.posts, ...site.held].map((post) => post.document),
    cache: cache.snapshot(),
    suffixes,
    variantNames: [...variants.names],
    areVariantsFilledLater: variants.isFilledLater,
  };
  pool.tellAll("planSite", JSON.stringify(snapshot));
}

/** Renders bodies on any of a pool's threads, for outputs that the main thread makes. */
export function bodyRunnerOf(pool: Pool): BodyRunner {
  async function runJobs(jobs: readonly Job[]): Promise<Outcome[]> {
    const outcomes = inChunks(jobs, BODIES_IN_A_TASK).map((chunk) =>
      pool.run({
        name: "renderBodies",
        input: () => chunk,
        doHere: async () => await (await import("../../renderer/run_job.ts")).runJobs(chunk),
      })
    );
    return (await Promise.all(outcomes)).flat();
  }
  return { runJobs, workers: pool.size };
}

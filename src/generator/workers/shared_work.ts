// The stages of a build, each shared between the threads of a pool.
import type { OnProgress } from "../../base/diagnostics.ts";
import { type PostFile, type PostReading, readPosts } from "../../loader/read_posts.ts";
import type { Job, Outcome } from "../../renderer/job.ts";
import type { BodyRunner } from "../../renderer/render.ts";
import { inChunks, type Pool } from "./pool.ts";

const FILES_IN_A_TASK = 64;
const BODIES_IN_A_TASK = 32;
/**
 * Up to this size, the posts' text stays in memory until they are rendered. For more, getting the
 * memory takes as long as reading the files again.
 */
const MOST_BYTES_KEPT = 10_000_000;

/** Reads posts, and starts the pool's workers if there are enough of them. */
export async function readPostsWith(
  pool: Pool,
  files: readonly PostFile[],
  onProgress?: OnProgress,
): Promise<PostReading[]> {
  pool.start(files.length);
  const keepsTexts = files.reduce((sum, { file }) => sum + file.size, 0) <= MOST_BYTES_KEPT;
  let done = 0;
  const readings = inChunks(files, FILES_IN_A_TASK).map(async (chunk) => {
    const read = await pool.run({
      name: "readPosts",
      input: chunk,
      doHere: () => readPosts(chunk, keepsTexts),
    });
    onProgress?.("Reading", done += chunk.length, files.length);
    return read;
  });
  return (await Promise.all(readings)).flat();
}

/** Starts the workers that rendering so many posts justifies, and shares that work among them. */
export function startRendering(pool: Pool, posts: number): BodyRunner {
  pool.start(posts);
  async function runJobs(jobs: readonly Job[]): Promise<Outcome[]> {
    const outcomes = inChunks(jobs, BODIES_IN_A_TASK).map((chunk) =>
      pool.run({
        name: "renderBodies",
        input: chunk,
        doHere: () => runJobsHere(chunk),
      })
    );
    return (await Promise.all(outcomes)).flat();
  }
  return { runJobs, workers: pool.size };
}

/** Renders posts on this thread. The Markdown parser is loaded only then. */
export async function runJobsHere(jobs: readonly Job[]): Promise<Outcome[]> {
  return await (await import("../../renderer/run_job.ts")).runJobs(jobs);
}

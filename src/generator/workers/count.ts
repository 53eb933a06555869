// How many workers pay for themselves. `TINO_WORKERS` overrides it.

/** Posts that a worker must be given to repay its start, during which it also warms up. */
const POSTS_TO_REPAY_A_WORKER = 500;
/** The same where the worker has no core to itself. */
const POSTS_TO_REPAY_A_SHARED_CORE = 2500;
/** With fewer files than this, the main thread has compared them before a worker has started. */
const FILES_TO_REPAY_A_WORKER = 5000;
const MAX_WORKERS = 16;
/** Each worker holds a plan of the whole site, so a huge site gets fewer. */
const MOST_POSTS_IN_ALL_WORKERS = 160_000;

function forcedWorkers(): number | undefined {
  const forced = Deno.env.get("TINO_WORKERS") ?? "";
  return /^\d+$/.test(forced) ? Math.min(+forced, 64) : undefined;
}

/** How many workers to start for work on so many of a site's posts. */
export function workersForPosts(posts: number, allPosts: number): number {
  if (posts === 0) return 0;
  const cores = navigator.hardwareConcurrency;
  // One core runs the main thread, and V8 keeps another busy with compiling for the first second.
  const usable = cores === 2 && posts >= POSTS_TO_REPAY_A_SHARED_CORE ? 1 : Math.max(0, cores - 2);
  return forcedWorkers() ?? Math.min(
    usable,
    MAX_WORKERS,
    Math.floor(posts / POSTS_TO_REPAY_A_WORKER),
    Math.max(1, Math.floor(MOST_POSTS_IN_ALL_WORKERS / allPosts)),
  );
}

/** Whether a worker should help to compare so many output files with their records. */
export function isWorthAWorker(files: number): boolean {
  const forced = forcedWorkers();
  if (forced !== undefined) return forced > 0 && files > 0;
  return files >= FILES_TO_REPAY_A_WORKER && navigator.hardwareConcurrency > 1;
}

// Decides how many workers are worth starting. `TINO_WORKERS` overrides it.

/** With fewer posts than this, starting a worker takes more time than it saves. */
const POSTS_TO_REPAY_A_WORKER = 500;
/** The same number for a machine on which the worker has to share a core. */
const POSTS_TO_REPAY_A_SHARED_CORE = 2500;
/** With fewer files than this, the main thread has compared them before a worker has started. */
const FILES_TO_REPAY_A_WORKER = 5000;
/** The main thread makes every page, and cannot keep more workers than this busy. */
const MAX_WORKERS = 4;

function forcedWorkers(): number | undefined {
  const forced = Deno.env.get("TINO_WORKERS") ?? "";
  return /^\d+$/.test(forced) ? Math.min(+forced, 64) : undefined;
}

/** How many workers to start for work on so many posts. */
export function workersForPosts(posts: number): number {
  if (posts === 0) return 0;
  const cores = navigator.hardwareConcurrency;
  // One core runs the main thread, and V8 keeps another busy with compiling for the first second.
  const usable = cores === 2 && posts >= POSTS_TO_REPAY_A_SHARED_CORE ? 1 : Math.max(0, cores - 2);
  return forcedWorkers() ??
    Math.min(usable, MAX_WORKERS, Math.floor(posts / POSTS_TO_REPAY_A_WORKER));
}

/** Whether a worker should help to compare so many output files with their records. */
export function isWorthAWorker(files: number): boolean {
  const forced = forcedWorkers();
  if (forced !== undefined) return forced > 0 && files > 0;
  return files >= FILES_TO_REPAY_A_WORKER && navigator.hardwareConcurrency > 1;
}

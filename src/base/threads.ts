/** The number of workers that `TINO_WORKERS` asks for, if it does. */
export function forcedWorkers(): number | undefined {
  const forced = Deno.env.get("TINO_WORKERS") ?? "";
  return /^\d+$/.test(forced) ? Math.min(+forced, 64) : undefined;
}

/**
 * The cores that are free for workers. One runs the main thread, and V8 keeps another busy with
 * compiling and garbage collection. On two virtual cores, a worker slowed a build of 1,000 posts by
 * a quarter, and made no clear difference at 10,000.
 */
export function spareCores(): number {
  return Math.max(0, navigator.hardwareConcurrency - 2);
}

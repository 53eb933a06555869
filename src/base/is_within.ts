// Apart from `disk.ts`, so that a worker need not load `node:path`, which is slow to start.
import { isAbsolute, relative, sep } from "node:path";

/** Whether a real, absolute path is the directory or lies in it. */
export function isWithin(path: string, directory: string): boolean {
  const way = relative(directory, path);
  return way !== ".." && !way.startsWith(".." + sep) && !isAbsolute(way);
}

// This is not in `disk.ts`, because workers import that file and `node:path` is slow to load.
import { isAbsolute, relative, sep } from "node:path";

/** Whether a real, absolute path is the directory or lies in it. */
export function isWithin(path: string, directory: string): boolean {
  const way = relative(directory, path);
  return way !== ".." && !way.startsWith(".." + sep) && !isAbsolute(way);
}

import type { CacheFolder } from "../base/derived.ts";

/** The folder of `.tino/` that holds the posts' entries and the lists. */
export const CACHE_FOLDER = "search";

/** The value that is kept under a name, unless it is missing or damaged. */
export function readJson<T>(cache: CacheFolder, name: string): T | undefined {
  const bytes = cache.read(name);
  return bytes && JSON.parse(new TextDecoder().decode(bytes));
}

/** Keeps a value under a name. */
export function writeJson(cache: CacheFolder, name: string, value: unknown): void {
  cache.write(name, new TextEncoder().encode(JSON.stringify(value)));
}

// The JSON files of `.tino/cache/`. They are private to one copy of tino: a file that another copy
// wrote counts as missing, and so does a damaged one.
import { encodeIntoSharedBuffer } from "../base/text.ts";
import { cacheFolder } from "./cache_folder.ts";
import { engineId } from "./engine.ts";

const FOLDER = "cache";

/** Whether there is a file of some name, intact or not. */
export function hasCacheFile(root: string, name: string): boolean {
  return cacheFolder(root, FOLDER).has(name);
}

/** The value that this copy of tino kept under a name, if it is intact. */
export function readCacheFile<T>(root: string, name: string, folder = FOLDER): T | undefined {
  const json = cacheFolder(root, folder, engineId()).read(name);
  return json && JSON.parse(new TextDecoder().decode(json));
}

/** Keeps a value under a name. */
export function writeCacheFile(root: string, name: string, value: unknown, folder = FOLDER): void {
  cacheFolder(root, folder, engineId()).write(
    name,
    encodeIntoSharedBuffer(JSON.stringify(value)),
  );
}

// The JSON files of `.tino/cache/`. They are private to one copy of tino: any other, like one that
// finds a file damaged, takes it for missing.
import { targetOf } from "../base/disk.ts";
import { hash, HASH_LENGTH } from "../base/hash.ts";
import { engineId } from "./engine.ts";
import { ensureStateDirectory, readStateBytes, statePath, writeStateFile } from "./state_files.ts";

const FOLDER = "cache";

/** What a file starts with, given the JSON that follows. */
const sealOf = (json: Uint8Array): string => hash(engineId() + hash(json));

/** Whether there is a file of some name, intact or not. */
export function hasCacheFile(root: string, name: string): boolean {
  return targetOf(statePath(root, `${FOLDER}/${name}`)) !== undefined;
}

/** The value that this copy of tino kept under a name, if it is intact. */
export function readCacheFile<T>(root: string, name: string, folder = FOLDER): T | undefined {
  const bytes = readStateBytes(root, `${folder}/${name}`);
  const json = bytes.subarray(HASH_LENGTH);
  const decoder = new TextDecoder();
  if (decoder.decode(bytes.subarray(0, HASH_LENGTH)) !== sealOf(json)) return undefined;
  return JSON.parse(decoder.decode(json));
}

/** Keeps a value under a name. */
export function writeCacheFile(root: string, name: string, value: unknown, folder = FOLDER): void {
  const json = new TextEncoder().encode(JSON.stringify(value));
  ensureStateDirectory(root, folder);
  writeStateFile(root, `${folder}/${name}`, sealOf(json), json);
}

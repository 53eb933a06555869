import { hash } from "../hash.ts";
import type { Bench } from "../plan/output.ts";
import { engineId } from "./engine.ts";
import { entryAt } from "../disk.ts";
import {
  ensureStateDirectory,
  readStateText,
  removeAll,
  statePath,
  writeStateFile,
} from "./state_files.ts";

const DIRECTORY = "minified";

/** Keeps minified code by content, so that a new name or a new base does not minify it again. */
export function minifiedCache(
  root: string,
  may: { readonly read: boolean; readonly write: boolean },
): Bench["keepMinified"] {
  return async (key, make) => {
    const name = `${DIRECTORY}/${key}`;
    const [seal, json] = (may.read ? readStateText(root, name) : "").split("\n");
    if (seal === hash(engineId() + json)) return JSON.parse(json);
    const value = await make();
    if (may.write) {
      const text = JSON.stringify(value);
      ensureStateDirectory(root, DIRECTORY);
      writeStateFile(root, name, `${hash(engineId() + text)}\n${text}`);
    }
    return value;
  };
}

/** Drops the code of files that the site no longer has. */
export function pruneMinified(root: string, keys: ReadonlySet<string>): void {
  const directory = statePath(root, DIRECTORY);
  if (!entryAt(directory)?.isDirectory) return;
  for (const { name } of [...Deno.readDirSync(directory)]) {
    if (!keys.has(name)) removeAll(`${directory}/${name}`);
  }
}

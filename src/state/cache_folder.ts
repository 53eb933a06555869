import type { CacheFolder } from "../base/derived.ts";
import { entryAt } from "../base/disk.ts";
import { hash, HASH_LENGTH } from "../base/hash.ts";
import { ensureStateDirectory, removeAll, statePath } from "./state_files.ts";

/** A folder of `.tino/`. Each file starts with the hash of its content, so that damage shows. */
export function cacheFolder(root: string, folder: string): CacheFolder {
  const pathOf = (name: string): string => statePath(root, `${folder}/${name}`);
  function names(): Set<string> {
    const path = statePath(root, folder);
    if (!entryAt(path)?.isDirectory) return new Set();
    return new Set(Array.from(Deno.readDirSync(path), (entry) => entry.name));
  }
  return {
    names,
    has: (name) => !!entryAt(pathOf(name))?.isFile,

    read(name) {
      if (!this.has(name)) return undefined;
      const bytes = Deno.readFileSync(pathOf(name));
      const content = bytes.subarray(HASH_LENGTH);
      const expected = new TextDecoder().decode(bytes.subarray(0, HASH_LENGTH));
      return hash(content) === expected ? content : undefined;
    },

    write(name, content) {
      ensureStateDirectory(root, folder);
      const bytes = new Uint8Array(HASH_LENGTH + content.length);
      new TextEncoder().encodeInto(hash(content), bytes);
      bytes.set(content, HASH_LENGTH);
      // Only a new file is written, never a symlink. Asking first would cost as much as the write.
      const create = (): void => Deno.writeFileSync(pathOf(name), bytes, { createNew: true });
      try {
        create();
      } catch {
        removeAll(pathOf(name));
        create();
      }
    },

    keepOnly(wanted) {
      for (const name of names()) if (!wanted.has(name)) removeAll(pathOf(name));
    },
  };
}

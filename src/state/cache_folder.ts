import { entryAt, writeAll } from "../base/disk.ts";
import { hash, HASH_LENGTH } from "../base/hash.ts";
import { ensureStateDirectory, readStateBytes, removeAll, statePath } from "./state_files.ts";

/** A directory of `.tino/` that outlives a build, with `--clean` too. Its user names the files. */
export interface CacheFolder {
  has(name: string): boolean;
  names(): Set<string>;
  /** Nothing if the file is missing or damaged. */
  read(name: string): Uint8Array | undefined;
  write(name: string, content: Uint8Array): void;
  /** Removes every file but these. */
  keepOnly(names: ReadonlySet<string>): void;
}

/**
 * Creates a file in place of whatever is at a path, so that it never writes through a symlink. It
 * tries first and clears the way after, since looking first would cost as much as the write.
 */
function createAnew(path: string): Deno.FsFile {
  const create = (): Deno.FsFile => Deno.openSync(path, { write: true, createNew: true });
  try {
    return create();
  } catch {
    removeAll(path);
    return create();
  }
}

/**
 * A folder of `.tino/`. Each file starts with a hash of its content and its `owner`, so that one
 * that is damaged, half written or another owner's counts as missing.
 */
export function cacheFolder(root: string, folder: string, owner = ""): CacheFolder {
  const checksumOf = (content: Uint8Array): string => hash(owner + hash(content));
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
      // Reading a named pipe would never end, and a symlink could lead to one.
      if (!this.has(name)) return undefined;
      const bytes = readStateBytes(root, `${folder}/${name}`);
      const content = bytes.subarray(HASH_LENGTH);
      const checksum = new TextDecoder().decode(bytes.subarray(0, HASH_LENGTH));
      return checksum === checksumOf(content) ? content : undefined;
    },

    write(name, content) {
      ensureStateDirectory(root, folder);
      using file = createAnew(pathOf(name));
      writeAll(file, new TextEncoder().encode(checksumOf(content)));
      writeAll(file, content);
    },

    keepOnly(wanted) {
      for (const name of names()) if (!wanted.has(name)) removeAll(pathOf(name));
    },
  };
}

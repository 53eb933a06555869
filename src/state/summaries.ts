// `.tino/summaries/`: the summary of each post, so that a list can be made without rendering its
// posts again. An edit needs only a few of them, so a large site spreads them over many files.
import { getOrInsert } from "../base/collections.ts";
import { HASH_LENGTH } from "../base/hash.ts";
import type { Summary } from "../formats/markdown/body.ts";
import { readCacheFile, writeCacheFile } from "./cache_file.ts";
import { cacheFolder } from "./cache_folder.ts";

const FOLDER = "summaries";
/**
 * Each file is a shard. Its name is this word, followed by the hex digits that its keys start with.
 */
const SHARD = "shard";

/** How many digits name a shard. Too many small files would slow a small site's first build. */
function digitsFor(posts: number): number {
  if (posts <= 200) return 0;
  return posts <= 3000 ? 1 : 2;
}

/** Summaries, by keys that each start with the hash of a post's file. */
export class Summaries {
  /** The shards that have been read, by name. */
  private readonly shards = new Map<string, Map<string, Summary>>();
  private readonly unsaved = new Set<string>();
  /** The names of the shards on the disk. */
  private readonly stored: Set<string>;
  private digits: number;

  /** With `startEmpty`, it ignores what earlier runs have kept. */
  constructor(private readonly root: string, startEmpty: boolean) {
    this.stored = startEmpty ? new Set() : cacheFolder(root, FOLDER).names();
    const [first = SHARD] = [...this.stored].filter((name) => name.startsWith(SHARD));
    this.digits = first.length - SHARD.length;
  }

  /** The summary under a key, if there is one. */
  get(key: string): Summary | undefined {
    return this.shard(this.nameFor(key)).get(key);
  }

  /** Keeps a summary. */
  add(key: string, summary: Summary): void {
    const name = this.nameFor(key);
    if (this.shard(name).has(key)) return;
    this.shard(name).set(key, summary);
    this.unsaved.add(name);
  }

  /** Writes the shards that have grown. `fileHashes` are those of all the site's posts. */
  save(fileHashes: ReadonlySet<string>): void {
    if (this.unsaved.size === 0) return;
    if (this.digits !== digitsFor(fileHashes.size)) this.spreadOver(digitsFor(fileHashes.size));
    for (const name of this.unsaved) {
      const shard = this.shard(name);
      for (const key of shard.keys()) {
        if (!fileHashes.has(key.slice(0, HASH_LENGTH))) shard.delete(key);
      }
      writeCacheFile(this.root, name, [...shard], FOLDER);
      this.stored.add(name);
    }
    this.unsaved.clear();
    cacheFolder(this.root, FOLDER).keepOnly(this.stored);
  }

  private nameFor(key: string): string {
    return SHARD + key.slice(0, this.digits);
  }

  private shard(name: string): Map<string, Summary> {
    return getOrInsert(this.shards, name, () => {
      if (!this.stored.has(name)) return new Map();
      return new Map(readCacheFile<[string, Summary][]>(this.root, name, FOLDER));
    });
  }

  /** Moves every summary to a shard whose name has another number of digits. */
  private spreadOver(digits: number): void {
    const all = [...this.stored.union(this.unsaved)].flatMap((name) => [...this.shard(name)]);
    for (const collection of [this.shards, this.stored, this.unsaved]) collection.clear();
    this.digits = digits;
    for (const [key, summary] of all) this.add(key, summary);
  }
}

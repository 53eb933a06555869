// `.tino/cache/records`: what the next build needs of each post and output, beyond what `site.json`
// documents and the stamps say. Its lists are in the order of theirs.
import { getOrInsert, memoise } from "../base/collections.ts";
import type { Lookup } from "../links/render_log.ts";
import type { CacheData } from "../loader/cache.ts";
import type { DocumentCache } from "../loader/document.ts";
import { readCacheFile, writeCacheFile } from "./cache_file.ts";
import type { OutputStamps, StampsFile } from "./output_stamps.ts";
import type { OutputNotes, OutputRecord } from "./records.ts";
import type { FileOffsets } from "./site_json.ts";
import type { SavedLists } from "./write_site_json.ts";

const FILE = "records";

/** The outputs of one directory. Many have the same notes, which are therefore kept once. */
interface DirectoryRecords {
  readonly fingerprints: readonly string[];
  /** For each output, an index into `notes`. */
  readonly noteIndexes: readonly number[];
  /** Each has its lookups as indexes into `lookups`. */
  readonly notes: readonly (Omit<OutputNotes, "lookups"> & { readonly lookups?: number[] })[];
  readonly lookups: readonly Lookup[];
}

/** The content of the file. */
export interface PrivateRecords {
  /** Of the `site.json` that it goes with. */
  readonly layout: FileOffsets;
  readonly cache: CacheData;
  readonly posts: readonly DocumentCache[];
  readonly directories: readonly DirectoryRecords[];
}

function pack(records: readonly OutputRecord[]): DirectoryRecords {
  const lookups = new Map<Lookup, number>();
  const indexOfLookup = (lookup: Lookup): number =>
    getOrInsert(lookups, lookup, () => lookups.size);
  const notes: DirectoryRecords["notes"][number][] = [];
  const byText = new Map<string, number>();
  const indexOfNotes = memoise((it: OutputNotes) => {
    const packed = { ...it, lookups: it.lookups?.map(indexOfLookup) };
    return getOrInsert(byText, JSON.stringify(packed), () => notes.push(packed) - 1);
  });
  return {
    fingerprints: records.map((record) => record.fingerprint),
    noteIndexes: records.map((record) => indexOfNotes(record.notes)),
    notes,
    lookups: [...lookups.keys()],
  };
}

function unpack({ paths, hashes, stamps }: OutputStamps, rest: DirectoryRecords): OutputRecord[] {
  const notes = rest.notes.map((it) => ({
    ...it,
    lookups: it.lookups?.map((n) => rest.lookups[n]),
  }));
  return paths.map((path, index) => ({
    path,
    fingerprint: rest.fingerprints[index],
    hash: hashes[index],
    stamp: stamps[index],
    notes: notes[rest.noteIndexes[index]],
  }));
}

/** Reads a project's private records, if it has them. */
export function readPrivateRecords(root: string): PrivateRecords | undefined {
  return readCacheFile(root, FILE);
}

/** Keeps the private part of the lists that a `site.json` was written from. */
export function writePrivateRecords(root: string, saved: SavedLists, cache: CacheData): void {
  const records: PrivateRecords = {
    layout: saved.layout,
    cache,
    posts: saved.posts.map((post) => post.cache),
    directories: Array.from(saved.outputs.values(), pack),
  };
  writeCacheFile(root, FILE, records);
}

/** The whole record of each output, by directory, from the two files that share it. */
export function outputRecordsOf(
  stamps: StampsFile,
  records: PrivateRecords,
): Map<string, OutputRecord[]> {
  return new Map(
    stamps.directories.map((it, index) => [it.directory, unpack(it, records.directories[index])]),
  );
}

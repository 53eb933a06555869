// `.tino/cache/stamps`: all that it takes to tell whether the outputs are as they were left. It is
// a file of its own, since a build with no change reads and updates nothing else of the records.
import type { Stamp } from "../base/disk.ts";
import { readCacheFile, writeCacheFile } from "./cache_file.ts";
import type { OutputRecord } from "./records.ts";

const FILE = "stamps";

/** The files of one output directory. Parallel lists parse much faster than a list of objects. */
export interface OutputStamps {
  readonly directory: string;
  readonly paths: readonly string[];
  readonly hashes: readonly string[];
  readonly stamps: readonly Stamp[];
}

/** The stamps of each output directory, in the order of the `site.json` with this checksum. */
export interface StampsFile {
  readonly checksum: string;
  readonly directories: readonly OutputStamps[];
}

/** Takes the paths, hashes and stamps out of a directory's records. */
export function stampsOf(directory: string, records: readonly OutputRecord[]): OutputStamps {
  return {
    directory,
    paths: records.map((record) => record.path),
    hashes: records.map((record) => record.hash),
    stamps: records.map((record) => record.stamp),
  };
}

/** Reads a project's stamps, if it has them. */
export function readStamps(root: string): StampsFile | undefined {
  return readCacheFile(root, FILE);
}

/** Replaces a project's stamps. */
export function writeStamps(root: string, stamps: StampsFile): void {
  writeCacheFile(root, FILE, stamps);
}

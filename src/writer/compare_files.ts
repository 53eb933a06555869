// The part of an `OutputCheck` that runs on each of its threads.
import { hashFile, sameStamp, type Stamp, stampOf } from "../base/disk.ts";
import { directoryOf, toNfc } from "../base/paths.ts";
import type { OutputStamps } from "../state/output_stamps.ts";
import { OutputFiles } from "./output_files.ts";

/** The files to compare. */
export interface Comparison extends OutputStamps {
  /** The real path of their directory. */
  readonly path: string;
  /** The index of the first file that no thread has taken yet, in memory that all share. */
  readonly next: Int32Array;
}

/** What one thread found. Files are given by their indexes. */
export interface Findings {
  compared: number;
  /** The files that are missing, or have other bytes. */
  readonly changed: number[];
  /** The files that have their old bytes under a new stamp. */
  readonly restamped: [index: number, stamp: Stamp][];
}

const FILES_AT_A_TIME = 128;

/** Compares files with their records, until no thread has any left to take. */
export function compareFiles(comparison: Comparison): Findings {
  const { directory, path, paths, hashes, stamps, next } = comparison;
  const files = new OutputFiles({ path, name: directory });
  const findings: Findings = { compared: 0, changed: [], restamped: [] };

  /** The stamp of a file, if it is as it was left. */
  function stampIfUnchanged(index: number, now: number): Stamp | undefined {
    try {
      const info = files.entry(paths[index]);
      if (!info?.isFile) return undefined;
      const stamp = stampOf(info, now);
      const isAsLeft = sameStamp(stamp, stamps[index]);
      // Renaming a file changes its stamp, but renaming a directory above it does not.
      const doubtful = isAsLeft ? directoryOf(paths[index]) : paths[index];
      if (toNfc(files.storedPath(doubtful)) !== toNfc(doubtful)) return undefined;
      if (isAsLeft) return stamp;
      return hashFile(files.pathOf(paths[index]), info.size) === hashes[index] ? stamp : undefined;
    } catch {
      // The build will look at the file again, and say what is wrong with it.
      return undefined;
    }
  }

  for (let start; (start = Atomics.add(next, 0, FILES_AT_A_TIME)) < paths.length;) {
    const end = Math.min(start + FILES_AT_A_TIME, paths.length);
    const now = Date.now();
    for (let index = start; index < end; index++) {
      const stamp = stampIfUnchanged(index, now);
      if (stamp === undefined) findings.changed.push(index);
      else if (stamp !== stamps[index]) findings.restamped.push([index, stamp]);
    }
    findings.compared += end - start;
  }
  return findings;
}

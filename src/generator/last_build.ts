// `.tino/cache/last-build`: enough to tell that a build would change nothing, and what it would
// say, without loading the site. This module must import little, since a build with no change loads
// nothing else.
import { resolve } from "node:path";
import { getOwn } from "../base/collections.ts";
import { hashFile, isGone, isSettled, targetOf } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import type { BuildOptions } from "../base/settings.ts";
import type { SourceFile } from "../loader/scan.ts";
import type { Sources } from "../loader/sources.ts";
import { hasCacheFile, readCacheFile, writeCacheFile } from "../state/cache_file.ts";
import type { BuildSummary } from "./summary.ts";

const FILE = "last-build";

/** Identifies the state of all source files. */
export interface SourcesDigest {
  /** The source directories that it covers. */
  readonly directories: readonly string[];
  /** The content hashes of the files whose stamps had not settled, by path. */
  readonly unsettled: Readonly<Record<string, string>>;
  /** Covers the name of each file and directory, and each file's stamp or else its content hash. */
  readonly hash: string;
}

/** A finished build, and the conditions under which the next one would give the same result. */
export interface LastBuild {
  readonly invocation: string;
  /** When it ran, and when a post next appears or expires. */
  readonly period: { readonly from: number; readonly until?: number };
  readonly sources: SourcesDigest;
  /** The checksum of the `site.json` that it left. */
  readonly checksum: string;
  /** The output directory, by its name in the state and by the path that was asked for. */
  readonly output: { readonly name: string; readonly requested: string };
  /** Paths that must still exist, such as the other output directories. */
  readonly present: readonly string[];
  /** Paths that must still be missing, such as those of the files that a killed build leaves. */
  readonly absent: readonly string[];
  /** What a build with no change has to say. */
  readonly summary: BuildSummary;
}

/** Covers what a run is asked to do, and the time zone, which suffixes and due dates go by. */
export function invocationOf(root: string, options: BuildOptions): string {
  const zone = [Deno.env.get("TZ"), new Date().getTimezoneOffset()];
  // `--clean` does not count, since an ordinary build has nothing to do after a clean one.
  return hash(JSON.stringify([root, { ...options, root, clean: false }, zone]));
}

/** Hashes the listings. A file counts by its stamp, or by its hash if it is `unsettled`. */
function hashListings(
  sources: Sources,
  directories: readonly string[],
  unsettled: SourcesDigest["unsettled"],
): string {
  const hashes = new Map(Object.entries(unsettled));
  const parts = directories.map((directory) => {
    const { files, ...rest } = sources.list(directory);
    const stamps = new Float64Array(files.length);
    const names = files.map(({ path, size, stamp, isExecutable }, index) => {
      const contentHash = hashes.size > 0 && hashes.get(path);
      if (!contentHash) stamps[index] = stamp;
      const name = contentHash ? `${path}\0\0${size} ${contentHash}` : path;
      return isExecutable ? `${name}\0\0executable` : name;
    });
    return [rest, hash(names.join("\0")), hash(new Uint8Array(stamps.buffer))];
  });
  return hash(JSON.stringify(parts));
}

/**
 * The digest of the sources. `contentHashOf` is asked about each unsettled file, and if it cannot
 * tell, there is no digest.
 */
export function digestSources(
  sources: Sources,
  directories: readonly string[],
  contentHashOf: (file: SourceFile) => string | undefined,
): SourcesDigest | undefined {
  const unsettled: Record<string, string> = {};
  for (const directory of directories) {
    for (const file of sources.list(directory).files) {
      if (isSettled(file.stamp)) continue;
      const contentHash = contentHashOf(file);
      if (!contentHash) return undefined;
      unsettled[file.path] = contentHash;
    }
  }
  return { directories, unsettled, hash: hashListings(sources, directories, unsettled) };
}

/** If the sources still match an earlier digest, it gives that digest with today's stamps. */
export function confirmSources(
  root: string,
  sources: Sources,
  digest: SourcesDigest,
): SourcesDigest | undefined {
  const { directories, unsettled } = digest;
  if (hashListings(sources, directories, unsettled) !== digest.hash) return undefined;
  const paths = Object.keys(unsettled);
  if (paths.length === 0) return digest;
  try {
    const hashNow = (path: string): string => hashFile(`${root}/${path}`, sources.file(path)!.size);
    if (paths.some((path) => hashNow(path) !== unsettled[path])) return undefined;
  } catch {
    return undefined;
  }
  return digestSources(sources, directories, ({ path }) => getOwn(unsettled, path));
}

/**
 * Whether the options, the time and the directories are such that a build would repeat the last
 * one. The sources and the outputs are checked separately, which takes longer.
 */
export function hasSameConditions(last: LastBuild, root: string, options: BuildOptions): boolean {
  const { from, until = Infinity } = last.period;
  const now = options.now ?? Date.now();
  return last.invocation === invocationOf(root, options) && from <= now && now < until &&
    targetOf(last.output.requested) === resolve(root, last.output.name) &&
    last.absent.every(isGone) && !last.present.some(isGone);
}

/** Whether a project has a record of its last build. This may be asked without the lock. */
export function hasLastBuild(root: string): boolean {
  return hasCacheFile(root, FILE);
}

/** Reads what a project's last build left, if there is one. */
export function readLastBuild(root: string): LastBuild | undefined {
  return readCacheFile(root, FILE);
}

/** Keeps a build for the next one to compare with. */
export function writeLastBuild(root: string, last: LastBuild): void {
  writeCacheFile(root, FILE, last);
}

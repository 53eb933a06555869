// `.tino/cache/last-build`: enough to tell that a build would change nothing, and what it would
// say, without loading the site. It may import little, since most builds of that kind end here.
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
  /** Of the name of each file and directory, and of each file's stamp or else its content hash. */
  readonly hash: string;
}

/** A finished build, and all that must still be so for the next one to do the same. */
export interface LastBuild {
  readonly invocation: string;
  /** When it ran, and when a post next appears or expires. */
  readonly period: { readonly from: number; readonly until?: number };
  readonly sources: SourcesDigest;
  /** Of the `site.json` that it left. */
  readonly checksum: string;
  /** The output directory, by its name in the state and by the path that was asked for. */
  readonly output: { readonly name: string; readonly requested: string };
  /** Other paths that matter by being there, such as the other output directories. */
  readonly present: readonly string[];
  /** Other paths that matter by not being there, such as what a killed build leaves. */
  readonly absent: readonly string[];
  /** What a build with no change has to say. */
  readonly summary: BuildSummary;
}

/** Covers what a run is asked to do, and the time zone, which suffixes and due dates go by. */
export function invocationOf(root: string, options: BuildOptions): string {
  const zone = [Deno.env.get("TZ"), new Date().getTimezoneOffset()];
  // A build with `--clean` leaves what one without would keep.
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

/** Today's digest of the sources if they are as an earlier digest has them, and else nothing. */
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

/** Whether all is as a build left it, as far as can be told without its sources and outputs. */
export function isStillSo(last: LastBuild, root: string, options: BuildOptions): boolean {
  const { from, until = Infinity } = last.period;
  const now = options.now ?? Date.now();
  return last.invocation === invocationOf(root, options) && from <= now && now < until &&
    targetOf(last.output.requested) === resolve(root, last.output.name) &&
    last.absent.every(isGone) && !last.present.some(isGone);
}

/** Whether a directory has the file at all. It may be asked without the project's lock. */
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

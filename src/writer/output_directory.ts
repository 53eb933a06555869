import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { fail, quote } from "../base/diagnostics.ts";
import { entryAt, targetOf } from "../base/disk.ts";
import { isWithin } from "../base/is_within.ts";
import { diskFold } from "../base/paths.ts";
import { DATA_DIRECTORY, scan, SOURCE_DIRECTORIES, type SourceFile } from "../loader/scan.ts";
import type { Site } from "../loader/site.ts";
import type { Sources } from "../loader/sources.ts";
import { STATE_DIRECTORY } from "../state/state_files.ts";

/** Where a build writes. */
export interface OutputDirectory {
  /** Real and absolute. It may not exist yet. */
  readonly path: string;
  /** Relative to the project. It names the directory's record in the state. */
  readonly name: string;
}

const DATA_FILE = /\.(?:ya?ml|json|toml|[ct]sv)$/i;

/** A path with its symlinks resolved, as far as it exists. */
function realPath(path: string): string {
  if (!entryAt(path)) return join(realPath(dirname(path)), basename(path));
  return targetOf(path) ??
    fail(`cannot write to ${quote(path)}: it is a symlink that dangles or loops`);
}

/** The directory that the flags and the settings ask for. */
export function requestedPath({ root, options, settings: { out } }: Site): string {
  if (options.out) return options.out;
  if (!options.beta) return resolve(root, out);
  const isOutside = isAbsolute(out) || out.startsWith("..");
  return resolve(root, isOutside ? join(dirname(out), "beta", basename(out)) : join("beta", out));
}

/** Whether the project's disk may take `Static` for `static`. On Linux only some disks do. */
function mayIgnoreCase(root: string): boolean {
  return Deno.build.os !== "linux" || entryAt(`${root}/STATIC`) !== undefined;
}

/** How one real path overlaps another, in words for a message. Nothing if they are apart. */
function overlapOf(path: string, other: string, ignoresCase: boolean): string | undefined {
  if (ignoresCase) [path, other] = [diskFold(path), diskFold(other)];
  if (path === other) return "is";
  if (isWithin(path, other)) return "lies in";
  if (isWithin(other, path)) return "holds";
  return undefined;
}

function nameIn(root: string, path: string): string {
  return relative(root, path).replaceAll("\\", "/") || ".";
}

/** Fails if an output directory overlaps any of some real paths. */
function refuseOverlap(root: string, { path, name }: OutputDirectory, sources: string[]): void {
  const ignoresCase = mayIgnoreCase(root);
  for (const source of sources) {
    const relation = overlapOf(path, source, ignoresCase);
    if (!relation) continue;
    const what = `the project's ${nameIn(root, source)}/`;
    fail(`cannot write the site to ${quote(name)}: it ${relation} ${what}`, {
      hint: "choose an output directory that is apart from the sources",
    });
  }
}

/**
 * The real paths of some of the project's paths, without those that lead to the project itself or
 * above it.
 */
function targetsOf(root: string, paths: readonly string[]): string[] {
  return paths.flatMap((path) => targetOf(join(root, path)) ?? [])
    .filter((target) => !isWithin(root, target));
}

/** Finds the output directory, and refuses one where writing could harm a source. */
export function findOutputDirectory(site: Site, sources: Sources): OutputDirectory {
  const { root } = site;
  const path = realPath(requestedPath(site));
  const directory = { path, name: nameIn(root, path) };
  const own = [...SOURCE_DIRECTORIES, STATE_DIRECTORY, ".git"];
  // A symlink that leaves the project is no source, but `--clean` would delete what it leads to.
  const links = site.options.clean ? [...own, ...sources.symlinks] : own;
  const ownPaths = own.map((name) => join(root, name));
  refuseOverlap(root, directory, [...ownPaths, ...sources.linked, ...targetsOf(root, links)]);
  if (entryAt(path)?.isDirectory === false) {
    fail(`cannot write the site to ${quote(directory.name)}: it is a file, not a directory`);
  }
  return directory;
}

/**
 * Refuses an output directory that overlaps the project's data files. A site that has none may
 * write to `data/`, so only files that are not tino's own outputs count. Call it after the pages
 * are made, since only then is it known whether the site reads data.
 */
export function protectDataFiles(
  { root, options }: Site,
  sources: Sources,
  directory: OutputDirectory,
  isOutput: (path: string) => boolean,
): void {
  const read = sources.scanned.get(DATA_DIRECTORY);
  const real = targetsOf(root, [DATA_DIRECTORY]);
  const wouldDelete = options.clean &&
    real.some((data) => isWithin(diskFold(data), diskFold(directory.path)));
  if (!read && !wouldDelete) return;
  const { files, linked } = read ?? scan(root, DATA_DIRECTORY);
  const isDataFile = ({ path }: SourceFile): boolean =>
    DATA_FILE.test(path) && !isOutput(nameIn(directory.path, join(root, path)));
  if (files.some(isDataFile)) refuseOverlap(root, directory, [...real, ...linked]);
}

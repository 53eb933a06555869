import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { fail, quote } from "../base/diagnostics.ts";
import { entryAt, isWithin } from "../base/disk.ts";
import { SOURCE_DIRECTORIES } from "../loader/scan.ts";
import type { Site } from "../loader/site.ts";
import { STATE_DIRECTORY } from "../state/state_files.ts";

/** Where a build writes. */
export interface OutputDirectory {
  /** Real and absolute. It may not exist yet. */
  readonly path: string;
  /** Relative to the project. It names the directory's record in the state. */
  readonly name: string;
}

/** A path with its symlinks resolved, as far as it exists. */
function realPath(path: string): string {
  if (!entryAt(path)) return join(realPath(dirname(path)), basename(path));
  try {
    return Deno.realPathSync(path);
  } catch {
    return fail(`cannot write to ${quote(path)}: it is a symlink that dangles or loops`);
  }
}

/** The directory that the flags and the settings ask for. */
function requestedPath({ root, options, settings: { out } }: Site): string {
  if (options.out) return options.out;
  if (!options.beta) return resolve(root, out);
  const isOutside = isAbsolute(out) || out.startsWith("..");
  return resolve(root, isOutside ? join(dirname(out), "beta", basename(out)) : join("beta", out));
}

/** How one real path overlaps another, in words for a message. Nothing if they are apart. */
function overlapOf(path: string, other: string): string | undefined {
  // Windows and macOS take `Static` for `static`.
  if (Deno.build.os !== "linux") [path, other] = [path.toLowerCase(), other.toLowerCase()];
  if (path === other) return "is";
  if (isWithin(path, other)) return "lies in";
  if (isWithin(other, path)) return "holds";
  return undefined;
}

/** Finds the output directory, and refuses one where writing could harm a source. */
export function findOutputDirectory(site: Site): OutputDirectory {
  const { root } = site;
  const path = realPath(requestedPath(site));
  const show = (absolute: string): string => relative(root, absolute).replaceAll("\\", "/") || ".";
  const name = show(path);
  const own = [...SOURCE_DIRECTORIES, STATE_DIRECTORY, ".git"].map((it) => join(root, it));
  for (const source of [...own, ...site.linked]) {
    const relation = overlapOf(path, source);
    if (!relation) continue;
    fail(`cannot write the site to ${quote(name)}: it ${relation} the project's ${show(source)}/`, {
      hint: "choose an output directory that is apart from the sources",
    });
  }
  if (entryAt(path)?.isDirectory === false) {
    fail(`cannot write the site to ${quote(name)}: it is a file, not a directory`);
  }
  return { path, name };
}

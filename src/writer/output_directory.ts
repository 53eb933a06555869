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

function wanted({ root, options, settings: { out } }: Site): string {
  if (options.out) return options.out;
  if (!options.beta) return resolve(root, out);
  const isOutside = isAbsolute(out) || out.startsWith("..");
  return resolve(root, isOutside ? join(dirname(out), "beta", basename(out)) : join("beta", out));
}

/** Finds the output directory, and refuses one where writing could harm a source. */
export function findOutputDirectory(site: Site): OutputDirectory {
  const { root } = site;
  const path = realPath(wanted(site));
  const show = (absolute: string): string => relative(root, absolute).replaceAll("\\", "/") || ".";
  const name = show(path);
  const own = [...SOURCE_DIRECTORIES, STATE_DIRECTORY, ".git"].map((it) => join(root, it));
  for (const source of [...own, ...site.linked]) {
    // Windows and macOS take `Static` for `static`.
    const [a, b] = Deno.build.os === "linux"
      ? [path, source]
      : [path, source].map((it) => it.toLowerCase());
    const relation = a === b ? "is" : isWithin(a, b) ? "lies in" : isWithin(b, a) && "holds";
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

import { dirname, resolve } from "node:path";
import { type Diagnostic, warning } from "../base/diagnostics.ts";
import { entryAt, targetOf } from "../base/disk.ts";
import { ancestorsOf, directoryOf } from "../base/paths.ts";
import { ensureStateDirectory, STATE_DIRECTORY, statePath } from "../state/state_files.ts";
import type { OutputFiles } from "./output_files.ts";

/**
 * The `fold` of the warning about a kept copy. Later builds know the warning by it, and do not
 * repeat it.
 */
export const SET_ASIDE = "set aside";

const DIRECTORY = "replaced";

/** A name in the state directory for the copy of an output file, that no earlier copy has. */
function freeName(root: string, path: string): string {
  ensureStateDirectory(root, DIRECTORY);
  let wanted = `${DIRECTORY}/${path}`;
  for (const directory of ancestorsOf(directoryOf(wanted)).reverse()) {
    // An earlier copy may have the name that is now needed for a directory.
    if (entryAt(statePath(root, directory))?.isDirectory === false) {
      wanted = `${DIRECTORY}/${path.replaceAll("/", "_")}`;
      break;
    }
    ensureStateDirectory(root, directory);
  }
  let name = wanted;
  for (let copy = 2; entryAt(statePath(root, name)); copy++) name = `${wanted}.${copy}`;
  return name;
}

/** Makes a symlink that leads where another does, though it is in another directory. */
function copySymlink(from: string, to: string): void {
  const real = targetOf(from);
  // Windows follows a symlink only if it has the type of its target.
  const type = real && entryAt(real)?.isDirectory ? "dir" : "file";
  Deno.symlinkSync(resolve(dirname(from), Deno.readLinkSync(from)), to, { type });
}

/** Keeps a copy of a file or symlink that tino did not write and is about to replace or remove. */
export function setAside(root: string, output: OutputFiles, path: string): Diagnostic {
  const name = freeName(root, path);
  const copy = output.entry(path)?.isSymlink ? copySymlink : Deno.copyFileSync;
  copy(output.pathOf(path), statePath(root, name));
  return warning(`tino did not write this, so it kept a copy as ${STATE_DIRECTORY}/${name}`, {
    file: output.nameOf(path),
    hint: "a build replaces its output: make changes in static/, content/ or partials/",
    fold: SET_ASIDE,
  });
}

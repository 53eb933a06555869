import { type Diagnostic, warning } from "../base/diagnostics.ts";
import { entryAt } from "../base/disk.ts";
import { ancestorsOf, directoryOf } from "../base/paths.ts";
import type { OutputFiles } from "./output_files.ts";
import { ensureStateDirectory, STATE_DIRECTORY, statePath } from "../state/state_files.ts";

const DIRECTORY = "replaced";

/** Keeps a copy of an output file that tino did not write and is about to replace or remove. */
export function setAside(root: string, output: OutputFiles, path: string): Diagnostic {
  const wanted = `${DIRECTORY}/${path}`;
  let name = wanted;
  for (const directory of ancestorsOf(directoryOf(wanted)).reverse()) {
    // An earlier copy may have the name that is now needed for a directory.
    if (entryAt(statePath(root, directory))?.isFile && directory !== DIRECTORY) {
      name = `${DIRECTORY}/${path.replaceAll("/", "_")}`;
      break;
    }
    ensureStateDirectory(root, directory);
  }
  const first = name;
  for (let copy = 2; entryAt(statePath(root, name)); copy++) name = `${first}.${copy}`;
  Deno.copyFileSync(output.pathOf(path), statePath(root, name));
  return warning(`tino did not write this, so it kept a copy as ${STATE_DIRECTORY}/${name}`, {
    file: output.nameOf(path),
    hint: "a build replaces its output: make changes in static/, content/ or partials/",
    fold: "set aside",
  });
}

// Opens what the user named after `--import`.
import { fail, type OnProgress } from "../../base/diagnostics.ts";
import { entryAt } from "../../base/disk.ts";
import type { Reading } from "../generators/generator.ts";
import { Tree } from "../old/tree.ts";

/** The old site's files. Disposing of it removes whatever had to be unpacked. */
export interface Input extends Disposable {
  readonly tree: Tree;
  /** The blog, if the files are a service's export and not a generator's sources. */
  readonly exported?: Reading;
}

/** Opens the real path `path`, which the user typed as `label`. */
export function openInput(
  path: string,
  label: string,
  _options: { now: number; onProgress?: OnProgress },
): Promise<Input> {
  if (!entryAt(path)?.isDirectory) {
    fail("there is no such directory", {
      file: label,
      hint: "name the top directory of the old site",
    });
  }
  return Promise.resolve({ tree: new Tree(path, label), [Symbol.dispose]() {} });
}

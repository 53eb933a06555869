import { fetchPictures } from "../importer/fetch/pictures.ts";
import type { Invocation } from "./flags.ts";
import { report } from "./report.ts";
import { print, printable, Progress } from "./terminal.ts";

/** Downloads the pictures that an imported project still takes from its old host. */
export async function run({ options, quiet }: Invocation): Promise<number> {
  const progress = new Progress(quiet);
  const { findings, diagnostics } = await fetchPictures(options.root, {
    fetch: true,
    onProgress: progress.update,
  }).finally(() => progress[Symbol.dispose]());
  report(diagnostics);
  for (const { text } of quiet ? [] : findings) print(printable(text));
  return diagnostics.length > 0 ? 1 : 0;
}

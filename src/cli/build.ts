import { relative } from "node:path";
import { buildOnce } from "../generator/build_once.ts";
import type { BuildSummary } from "../generator/summary.ts";
import type { Invocation } from "./flags.ts";
import { printHints, report } from "./report.ts";
import { counted } from "../base/text.ts";
import { print, Progress, write } from "./terminal.ts";

/** The line that ends a build. */
export function closingLine(summary: BuildSummary, milliseconds: number): string {
  const { written, unchanged, removed, directory, drafts, futurePosts } = summary;
  const fromHere = relative(Deno.cwd(), directory);
  const where = fromHere.startsWith("..") ? directory : fromHere || ".";
  const time = milliseconds < 1000
    ? `${Math.round(milliseconds)} ms`
    : `${(milliseconds / 1000).toFixed(1)} s`;
  return `${where}: ${written} written, ${unchanged} unchanged, ${removed} removed in ${time}; ` +
    `${counted(drafts, "draft")} and ${counted(futurePosts, "future post")} held back`;
}

/** Tells the user that another build has to finish before this one can start. */
export function announceWait(): void {
  write(Deno.stderr, "Waiting for another build of this project to finish\n");
}

/** Builds the site once. */
export async function run({ options, quiet }: Invocation): Promise<number> {
  const start = performance.now();
  let summary: BuildSummary;
  {
    using progress = new Progress(quiet);
    const onWait = quiet ? undefined : announceWait;
    summary = await buildOnce(options, { onWait, onProgress: progress.update });
  }
  report(summary.warnings);
  if (quiet) return 0;
  printHints(summary.warnings);
  print(closingLine(summary, performance.now() - start));
  return 0;
}

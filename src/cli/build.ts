import { relative } from "node:path";
import { type Build, Generator } from "../build/generator.ts";
import type { Invocation } from "./flags.ts";
import { report } from "./report.ts";
import { counted, print, Progress, write } from "./terminal.ts";

/** The line that ends a build. */
export function summaryOf(build: Build, milliseconds: number): string {
  const { written, removed, records, directory, site: { held } } = build;
  const near = relative(Deno.cwd(), directory.path);
  const where = near.startsWith("..") ? directory.path : near || ".";
  const time = milliseconds < 1000
    ? `${Math.round(milliseconds)} ms`
    : `${(milliseconds / 1000).toFixed(1)} s`;
  const drafts = held.filter((post) => post.reason !== "future").length;
  return `${where}: ${written.length} written, ${records.length - written.length} unchanged, ` +
    `${removed.length} removed in ${time}; ` +
    `${counted(drafts, "draft")} and ${counted(held.length - drafts, "future post")} held back`;
}

/** Says why nothing is happening yet. */
export function announceWait(): void {
  write(Deno.stderr, "Waiting for another build of this project to finish\n");
}

/** Builds the site once. */
export async function run({ options, quiet }: Invocation): Promise<number> {
  const start = performance.now();
  let build: Build;
  {
    using progress = new Progress(quiet);
    const onWait = quiet ? undefined : announceWait;
    build = await new Generator(options).build({ onWait, onProgress: progress.update });
  }
  report(build.warnings);
  if (!quiet) print(summaryOf(build, performance.now() - start));
  return 0;
}

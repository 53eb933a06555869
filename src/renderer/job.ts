import { type Diagnostic, diagnosticsOf, error } from "../base/diagnostics.ts";
import { readText, SourceChanged } from "../loader/read.ts";
import type { Body } from "../formats/markdown/body.ts";
import { renderMarkdown } from "../formats/markdown/render.ts";

/** One post to render. It names the file, so that no thread holds or copies every body. */
export interface Job {
  readonly root: string;
  readonly source: string;
  readonly hash: string;
  readonly bodyStart: number;
  readonly minify: boolean;
}

/** A job's result, as data that can cross between threads. */
export type Outcome =
  | { readonly body: Body }
  | { readonly faults: readonly Diagnostic[] }
  | { readonly changed: true };

async function run({ root, source, hash, bodyStart, minify }: Job): Promise<Outcome> {
  try {
    const { text } = readText(root, source, hash);
    return { body: await renderMarkdown(text.slice(bodyStart), minify) };
  } catch (thrown) {
    if (thrown instanceof SourceChanged) return { changed: true };
    if (!(thrown instanceof RangeError)) return { faults: diagnosticsOf(thrown) };
    const hint = "look for a long run of >, *, [ or list markers";
    return { faults: [error("the Markdown is nested too deep to read", { file: source, hint })] };
  }
}

/** Runs jobs in turn on the calling thread. */
export async function runJobs(jobs: readonly Job[]): Promise<Outcome[]> {
  const outcomes = [];
  for (const job of jobs) outcomes.push(await run(job));
  return outcomes;
}

import {
  type Diagnostic,
  diagnosticsOf,
  error,
  isError,
  locationAt,
  quote,
  reasonOf,
} from "../base/diagnostics.ts";
import type { Body, MarkdownOptions } from "../formats/markdown/body.ts";
import { renderMarkdown } from "../formats/markdown/render.ts";
import type { Decoded } from "../loader/decode.ts";
import { readText, SourceChanged } from "../loader/read.ts";
import type { Job, Outcome } from "./job.ts";

async function runJob(
  { root, source: file, hash, bodyStart, guess, text, options }: Job,
): Promise<Outcome> {
  let source: Decoded;
  try {
    source = text ?? readText(root, file, hash, guess);
  } catch (thrown) {
    if (thrown instanceof SourceChanged) return { changed: true };
    return { diagnostics: diagnosticsOf(thrown) };
  }

  let body: Body;
  try {
    body = await renderMarkdown(source.text.slice(bodyStart), options);
  } catch (thrown) {
    const fault = thrown instanceof RangeError
      ? error("the Markdown is nested too deep to read", {
        file,
        hint: "look for a long run of >, *, [ or list markers",
      })
      : error(`cannot read the Markdown: ${reasonOf(thrown).split("\n")[0]}`, {
        file,
        hint: "this is a bug in tino. Remove parts of the post to find the text that causes it",
      });
    return { diagnostics: [fault] };
  }
  const diagnostics = body.faults.map(({ at, ...fault }) => {
    return { ...fault, ...locationAt(source, bodyStart + at) };
  });
  if (diagnostics.some(isError)) return { diagnostics };
  return { body, diagnostics };
}

/** Renders Markdown that is no file of its own, such as a value. Its faults stay in the body. */
export async function renderText(
  markdown: string,
  options: MarkdownOptions,
): Promise<{ body?: Body; diagnostics: Diagnostic[] }> {
  try {
    return { body: await renderMarkdown(markdown, options), diagnostics: [] };
  } catch (thrown) {
    return {
      diagnostics: [error(`cannot read the Markdown in ${quote(markdown)}: ${reasonOf(thrown)}`)],
    };
  }
}

/** Runs jobs in turn on the calling thread. */
export async function runJobs(jobs: readonly Job[]): Promise<Outcome[]> {
  const outcomes = [];
  for (const job of jobs) outcomes.push(await runJob(job));
  return outcomes;
}

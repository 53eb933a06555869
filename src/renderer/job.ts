import { getOwn } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { readBoolean } from "../base/settings.ts";
import type { Body, MarkdownOptions } from "../formats/markdown/body.ts";
import type { Decoded, Guess } from "../loader/decode.ts";
import { ownLanguageOf } from "../loader/languages.ts";
import type { Site } from "../loader/site.ts";
import type { PostView } from "../loader/views.ts";

/** One post to render. It names the file, so that no thread holds or copies every body. */
export interface Job {
  readonly root: string;
  readonly source: string;
  readonly hash: string;
  readonly bodyStart: number;
  readonly guess?: Guess;
  /** The file's text, if it is still in memory from the reading of its front matter. */
  readonly text?: Decoded;
  readonly options: MarkdownOptions;
}

/** A job's result, as data that can cross between threads. A post with errors has no body. */
export type Outcome =
  | { readonly body?: Body; readonly diagnostics: readonly Diagnostic[] }
  | { readonly changed: true };

/** Runs jobs, perhaps on other threads, and gives their outcomes in order. */
export type JobRunner = (jobs: readonly Job[]) => Promise<Outcome[]>;

/** The job that renders a post. */
export function jobOf({ document, category }: PostView, { root, settings }: Site): Job {
  const options: MarkdownOptions = {
    minify: settings.minify,
    extras: settings.markdown,
    language: (ownLanguageOf(document) ?? category.language).code,
    flowTag: settings["flow-tag"],
    refusesMaths: readBoolean(getOwn(document.values, "math") ?? "") === false,
  };
  const { hash, bodyStart, guess } = document.cache;
  return { root, source: document.source, hash, bodyStart, guess, options };
}

/** Changes whenever the result of a job could. It starts with the hash of the post's file. */
export function cacheKeyOf({ hash, options }: Job): string {
  return `${hash} ${Object.values(options).join(" ")}`;
}

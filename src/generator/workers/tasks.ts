// What the main thread and the workers say to each other. It is all plain data.
import type { BuildOptions } from "../../base/settings.ts";
import type { Summary } from "../../formats/markdown/body.ts";
import type { CacheData } from "../../loader/cache.ts";
import type { Document } from "../../loader/document.ts";
import type { PostFile, PostReading } from "../../loader/read_posts.ts";
import type { Listing } from "../../loader/scan.ts";
import type { Suffixes } from "../../planner/assets/suffixes.ts";
import type { Job, Outcome } from "../../renderer/job.ts";
import type { BodyText } from "../../features/search/text.ts";
import type { Comparison, Findings } from "../../writer/compare_files.ts";
import type { StagedOutput } from "../../writer/stager.ts";

/** All that a worker needs to arrive at the main thread's plan, without reading the posts again. */
export interface Snapshot {
  readonly options: BuildOptions;
  readonly listings: readonly (readonly [directory: string, listing: Listing])[];
  readonly documents: readonly Document[];
  readonly cache: CacheData;
  readonly suffixes: Suffixes;
  readonly variantNames: readonly string[];
  readonly areVariantsFilledLater: boolean;
}

/** Summaries, each with its cache key. */
export type KeyedSummaries = readonly (readonly [cacheKey: string, summary: Summary])[];

/** Pages to make and stage. */
export interface PageOrder {
  /** Each with the hash of the file that is at its path now, if tino wrote that. */
  readonly pages: readonly (readonly [path: string, existingHash: string | undefined])[];
  /** Those that the pages show, and that this worker may lack. */
  readonly summaries: KeyedSummaries;
  /** The sources of the posts whose text the search index needs. */
  readonly searched: readonly string[];
}

/** The pages of an order, staged, and the summaries and texts that were made on the way. */
export interface StagedPages {
  readonly staged: readonly StagedOutput[];
  readonly summaries: KeyedSummaries;
  readonly texts: readonly (readonly [source: string, text: BodyText])[];
}

/** Each task's input and output. */
export interface Tasks {
  compareFiles: { input: Comparison; output: Findings };
  loadCode: { input: undefined; output: void };
  readPosts: { input: readonly PostFile[]; output: PostReading[] };
  renderBodies: { input: readonly Job[]; output: Outcome[] };
  /** The input is a `Snapshot` as JSON, so that it is serialised once for all workers. */
  planSite: { input: string; output: void };
  stagePages: { input: PageOrder; output: StagedPages };
}

/** The name of a task. */
export type TaskName = keyof Tasks;

/** A message to a worker. */
export interface Question {
  readonly name: TaskName;
  readonly input: unknown;
}

/** A message from a worker. */
export type Answer = { readonly output: unknown } | { readonly failed: true };

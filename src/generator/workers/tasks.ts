// What the main thread and the workers say to each other. It is all plain data.
import type { PostFile, PostReading } from "../../loader/read_posts.ts";
import type { Job, Outcome } from "../../renderer/job.ts";
import type { Comparison, Findings } from "../../writer/compare_files.ts";

/** Each task's input and output. */
export interface Tasks {
  compareFiles: { input: Comparison; output: Findings };
  loadCode: { input: undefined; output: void };
  readPosts: { input: readonly PostFile[]; output: PostReading[] };
  renderBodies: { input: readonly Job[]; output: Outcome[] };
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

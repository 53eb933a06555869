// A worker thread's entry point. It imports nothing early: a module that awaits at its top level
// would lose any message that came meanwhile. The larger modules are imported by URL, so that Deno
// does not read all that they import before the worker can start.
import type { Answer, Question, TaskName, Tasks } from "./tasks.ts";

type Handlers = {
  [Name in TaskName]: (input: Tasks[Name]["input"]) => Promise<Tasks[Name]["output"]>;
};

const comparer = import("../../writer/compare_files.ts");
const reader = (): Promise<typeof import("../../loader/read_posts.ts")> =>
  import(import.meta.resolve("../../loader/read_posts.ts"));
const renderer = (): Promise<typeof import("../../renderer/run_job.ts")> =>
  import(import.meta.resolve("../../renderer/run_job.ts"));

const HANDLERS: Handlers = {
  compareFiles: async (comparison) => (await comparer).compareFiles(comparison),
  loadCode: async () => void await renderer(),
  readPosts: async (files) => await (await reader()).readPosts(files),
  renderBodies: async (jobs) => await (await renderer()).runJobs(jobs),
};

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

async function answer({ name, input }: Question): Promise<void> {
  let result: Answer;
  try {
    result = { output: await HANDLERS[name](input as never) };
  } catch {
    // The main thread does the task again, and meets the fault itself.
    result = { failed: true };
  }
  scope.postMessage(result);
}

// Answers go back in the order of the questions, which is how the pool matches them.
let queue = Promise.resolve();
scope.onmessage = ({ data }: MessageEvent<Question>) => {
  queue = queue.then(() => answer(data));
};

// A worker thread's entry point. It imports nothing early: a module that awaits at its top level
// would lose any message that came meanwhile.
import type { Answer, Question, TaskName, Tasks } from "./tasks.ts";

type Handlers = {
  [Name in TaskName]: (input: Tasks[Name]["input"]) => Promise<Tasks[Name]["output"]>;
};

const HANDLERS: Handlers = {
  readPosts: async (files) => await (await import("../../loader/read_posts.ts")).readPosts(files),
  renderBodies: async (jobs) => await (await import("../../renderer/run_job.ts")).runJobs(jobs),
  planSite: async (json) => await (await import("./replica.ts")).planReplica(json),
  stagePages: async (order) => await (await import("./replica.ts")).stageInReplica(order),
};

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

async function answer({ name, input, wantsAnswer }: Question): Promise<void> {
  let result: Answer;
  try {
    result = { output: await HANDLERS[name](input as never) };
  } catch {
    // The main thread does the task again, and meets the fault itself.
    result = { failed: true };
  }
  if (wantsAnswer) scope.postMessage(result);
}

// Answers go back in the order of the questions, which is how the pool matches them.
let queue = Promise.resolve();
scope.onmessage = ({ data }: MessageEvent<Question>) => {
  queue = queue.then(() => answer(data));
};

import { type Job, runJobs } from "./job.ts";

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
let queue = Promise.resolve();

// Answers go back in the order of the questions, which is how the pool matches them.
scope.onmessage = ({ data }: MessageEvent<Job[]>) => {
  queue = queue.then(async () => scope.postMessage(await runJobs(data)));
};

import type { Job } from "./job.ts";

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

// Not a static import: that awaits at its top level, and a message that came meanwhile would be
// lost.
const loading = import("./run_job.ts");
let queue = Promise.resolve();

// Answers go back in the order of the questions, which is how the pool matches them.
scope.onmessage = ({ data }: MessageEvent<Job[]>) => {
  queue = queue.then(async () => scope.postMessage(await (await loading).runJobs(data)));
};

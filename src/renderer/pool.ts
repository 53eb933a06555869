import { nextTurn } from "../base/next_turn.ts";
import type { Job, Outcome } from "./job.ts";

/** Posts that a worker must be given to repay its start, during which it also warms up. */
const JOBS_TO_REPAY_A_WORKER = 300;
/** Beyond this the main thread, which expands and writes every page, cannot keep up. */
const MAX_WORKERS = 8;
const JOBS_IN_A_MESSAGE = 32;
/** Enough that a worker never waits while the main thread is busy with a message of its own. */
const MESSAGES_AHEAD = 4;

interface Chunk extends PromiseWithResolvers<Outcome[]> {
  readonly jobs: readonly Job[];
}

interface PoolWorker {
  readonly worker: Worker;
  readonly sent: Chunk[];
}

/** How many workers, beside the main thread, pay for so many jobs. `TINO_WORKERS` overrides it. */
function workersFor(jobs: number): number {
  const forced = Deno.env.get("TINO_WORKERS") ?? "";
  if (/^\d+$/.test(forced)) return jobs === 0 ? 0 : Math.min(+forced, 64);
  const spareCores = navigator.hardwareConcurrency - 1;
  return Math.min(spareCores, MAX_WORKERS, Math.floor(jobs / JOBS_TO_REPAY_A_WORKER));
}

/**
 * Renders Markdown on worker threads, and on the main thread whenever that has nothing else to do.
 */
export class MarkdownPool implements Disposable {
  private readonly workers: PoolWorker[] = [];
  private readonly waiting: Chunk[] = [];
  private isRunningOnMainThread = false;
  private answers = 0;

  /** Starts the workers that so many jobs are worth. */
  constructor(expectedJobs: number) {
    for (let count = workersFor(expectedJobs); count > 0; count--) {
      const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
      const member: PoolWorker = { worker, sent: [] };
      worker.onmessage = ({ data }: MessageEvent<Outcome[]>) => {
        this.answers++;
        member.sent.shift()?.resolve(data);
        this.feedWorkers();
      };
      worker.onerror = (event) => {
        // The main thread takes over, and meets any bug with a stack trace worth reading.
        event.preventDefault();
        this.workers.splice(this.workers.indexOf(member), 1);
        this.waiting.unshift(...member.sent.splice(0));
        this.runOnMainThread();
      };
      this.workers.push(member);
    }
  }

  /**
   * Lets the workers' answers in, so that they get more to do during a long task of the caller's.
   */
  async drainMessages(): Promise<void> {
    // One turn delivers one message of each worker's, so turns are taken until one brings none.
    for (let before = -1; this.workers.length > 0 && before !== this.answers;) {
      before = this.answers;
      await nextTurn();
    }
  }

  /** The outcomes of the jobs, in their order. */
  async run(jobs: readonly Job[]): Promise<Outcome[]> {
    const outcomes = [];
    for (let at = 0; at < jobs.length; at += JOBS_IN_A_MESSAGE) {
      const chunk = {
        jobs: jobs.slice(at, at + JOBS_IN_A_MESSAGE),
        ...Promise.withResolvers<Outcome[]>(),
      };
      this.waiting.push(chunk);
      outcomes.push(chunk.promise);
    }
    this.feedWorkers();
    this.runOnMainThread();
    return (await Promise.all(outcomes)).flat();
  }

  private feedWorkers(): void {
    for (let depth = 1; depth <= MESSAGES_AHEAD; depth++) {
      for (const { worker, sent } of this.workers) {
        const chunk = sent.length < depth && this.waiting.shift();
        if (!chunk) continue;
        sent.push(chunk);
        worker.postMessage(chunk.jobs);
      }
    }
  }

  private async runOnMainThread(): Promise<void> {
    if (this.isRunningOnMainThread) return;
    this.isRunningOnMainThread = true;
    while (this.waiting.length > 0) {
      const { runJobs } = await import("./run_job.ts");
      // The pages that wait on finished work come first, so that their bodies can be dropped.
      await nextTurn();
      await this.drainMessages();
      const chunk = this.waiting.shift();
      if (chunk) await runJobs(chunk.jobs).then(chunk.resolve, chunk.reject);
    }
    this.isRunningOnMainThread = false;
  }

  /** Stops the workers and forgets the jobs not yet begun. */
  [Symbol.dispose](): void {
    this.waiting.length = 0;
    for (const { worker } of this.workers) worker.terminate();
  }
}

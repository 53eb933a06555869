import { nextTurn } from "../../base/next_turn.ts";
import { forcedWorkers, spareCores } from "../../base/threads.ts";
import type { Answer, Question, TaskName, Tasks } from "./tasks.ts";

/** Posts that a worker must be given to repay its start, during which it also warms up. */
const POSTS_TO_REPAY_A_WORKER = 500;
const MAX_WORKERS = 16;
/** Each worker holds a plan of the whole site, so a huge site gets fewer. */
const MOST_POSTS_IN_ALL_WORKERS = 160_000;
/** Enough that a worker never waits while the main thread is busy with a task of its own. */
const TASKS_AHEAD = 3;

/** A piece of work that any thread can do. */
export interface Work<Name extends TaskName> {
  readonly name: Name;
  /** What to send to a worker. It is asked for only then, and is told which worker that is. */
  readonly input: (worker: number) => Tasks[Name]["input"];
  /** Does the same on the main thread. */
  readonly doHere: () => Promise<Tasks[Name]["output"]>;
}

type Job = Work<TaskName> & PromiseWithResolvers<unknown>;

interface Member {
  readonly number: number;
  readonly worker: Worker;
  /** What it has yet to answer, in order. */
  readonly sent: Job[];
}

/** How many workers pay for work on so many of a site's posts. `TINO_WORKERS` overrides it. */
function workersFor(posts: number, allPosts: number): number {
  if (posts === 0) return 0;
  return forcedWorkers() ?? Math.min(
    spareCores(),
    MAX_WORKERS,
    Math.floor(posts / POSTS_TO_REPAY_A_WORKER),
    Math.max(1, Math.floor(MOST_POSTS_IN_ALL_WORKERS / allPosts)),
  );
}

/**
 * Shares work between worker threads and the main thread. Work that fails on a worker is done again
 * on the main thread, so that no error has to cross between threads.
 */
export class Pool implements Disposable {
  private members: Member[] = [];
  private hasStarted = false;
  private readonly waiting: Job[] = [];
  private readonly failed: Job[] = [];
  private isWorkingHere = false;
  private answers = 0;

  /** Whether it has any workers. */
  get isShared(): boolean {
    return this.members.length > 0;
  }

  /** Starts the workers that work on so many posts is worth, unless it has some already. */
  start(posts: number, allPosts: number): void {
    if (this.hasStarted) return;
    this.members = Array.from(
      { length: workersFor(posts, allPosts) },
      (_, number) => this.newMember(number),
    );
    this.hasStarted = this.isShared;
  }

  /** Has every worker do a task that gives no result, before any that is sent later. */
  tellAll<Name extends TaskName>(name: Name, input: Tasks[Name]["input"]): void {
    for (const { worker } of this.members) {
      worker.postMessage({ name, input, wantsAnswer: false } satisfies Question);
    }
  }

  /** Does a piece of work on whichever thread is free first. */
  run<Name extends TaskName>(work: Work<Name>): Promise<Tasks[Name]["output"]> {
    const job: Job = { ...work, ...Promise.withResolvers<unknown>() };
    this.waiting.push(job);
    this.feedWorkers();
    this.runOnMainThread();
    return job.promise as Promise<Tasks[Name]["output"]>;
  }

  private newMember(number: number): Member {
    const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
    const member: Member = { number, worker, sent: [] };
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      this.answers++;
      const job = member.sent.shift()!;
      if ("output" in data) job.resolve(data.output);
      else this.failed.push(job);
      this.feedWorkers();
      this.runOnMainThread();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.members = this.members.filter((other) => other !== member);
      this.failed.push(...member.sent.splice(0));
      this.runOnMainThread();
    };
    return member;
  }

  private feedWorkers(): void {
    for (let depth = 1; depth <= TASKS_AHEAD; depth++) {
      for (const { number, worker, sent } of this.members) {
        const job = sent.length < depth && this.waiting.shift();
        if (!job) continue;
        sent.push(job);
        worker.postMessage(
          { name: job.name, input: job.input(number), wantsAnswer: true } satisfies Question,
        );
      }
    }
  }

  /** Lets the workers' answers in. One turn delivers one message of each, so several are taken. */
  private async drainMessages(): Promise<void> {
    for (let before = -1; before !== this.answers;) {
      before = this.answers;
      await nextTurn();
    }
  }

  private async runOnMainThread(): Promise<void> {
    if (this.isWorkingHere) return;
    this.isWorkingHere = true;
    // With a worker for every core, the main thread does best to keep them fed.
    const takesAShare = (): boolean => this.members.length < navigator.hardwareConcurrency;
    while (this.failed.length > 0 || this.waiting.length > 0 && takesAShare()) {
      // This turn also lets the live server answer, and lets finished work be taken up and dropped.
      await this.drainMessages();
      const job = this.failed.shift() ?? this.waiting.shift();
      await job?.doHere().then(job.resolve, job.reject);
    }
    this.isWorkingHere = false;
  }

  /** Stops the workers, and forgets the work not yet begun. */
  [Symbol.dispose](): void {
    this.waiting.length = 0;
    for (const { worker } of this.members.splice(0)) worker.terminate();
  }
}

/** A list in parts of at most so many. */
export function inChunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from(
    { length: Math.ceil(items.length / size) },
    (_, n) => items.slice(n * size, (n + 1) * size),
  );
}

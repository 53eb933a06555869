import { nextTurn } from "../../base/next_turn.ts";
import { workersForPosts } from "./count.ts";
import type { Answer, Question, TaskName, Tasks } from "./tasks.ts";

/** How many tasks a worker is sent in advance, so that it need not wait for a busy main thread. */
const TASKS_AHEAD = 5;

/** A piece of work that any thread can do. */
export interface Work<Name extends TaskName> {
  readonly name: Name;
  readonly input: Tasks[Name]["input"];
  /** Does the same on the main thread. */
  readonly doHere: () => Promise<Tasks[Name]["output"]>;
}

type PendingWork = Work<TaskName> & PromiseWithResolvers<unknown>;

interface Member {
  readonly worker: Worker;
  /** A callback for each answer that the worker has yet to give, in the order of the questions. */
  readonly awaited: ((answer: Answer) => void)[];
  /** Its code for posts. Until that is loaded, the main thread would do a task sooner. */
  code: "not needed" | "loading" | "loaded";
}

/**
 * Shares work between worker threads and the main thread. Work that fails on a worker is done again
 * on the main thread, so that no error has to cross between threads.
 */
export class Pool implements Disposable {
  private members: Member[] = [];
  /**
   * How many workers have been started. One that has failed still counts, so it is not replaced.
   */
  private started = 0;
  private readonly waiting: PendingWork[] = [];
  private readonly failed: PendingWork[] = [];
  private isWorkingHere = false;
  private answers = 0;

  /** How many workers it has for posts. */
  get size(): number {
    return this.members.filter(({ code }) => code !== "not needed").length;
  }

  /** Starts as many workers as this number of posts justifies, counting those that it has. */
  start(posts: number): void {
    const wanted = workersForPosts(posts);
    while (this.started < wanted) this.addMember();
    if (wanted === 0) return;
    for (const member of this.members.filter(({ code }) => code === "not needed")) {
      member.code = "loading";
      this.ask(member, "loadCode", undefined, () => member.code = "loaded");
    }
  }

  /** Makes sure of one worker, which loads no code for posts until it is needed for those. */
  startOne(): void {
    if (this.started === 0) this.addMember();
  }

  /** Has the first worker do a task. It gives nothing if that fails, or there is no worker. */
  runOnWorker<Name extends TaskName>(
    name: Name,
    input: Tasks[Name]["input"],
  ): Promise<Tasks[Name]["output"] | undefined> {
    return new Promise((resolve) => {
      if (this.members.length === 0) return resolve(undefined);
      this.ask(this.members[0], name, input, (answer) => {
        resolve("output" in answer ? answer.output as Tasks[Name]["output"] : undefined);
      });
    });
  }

  /** Does a piece of work on whichever thread is free first. */
  run<Name extends TaskName>(work: Work<Name>): Promise<Tasks[Name]["output"]> {
    const job: PendingWork = { ...work, ...Promise.withResolvers<unknown>() };
    this.waiting.push(job);
    this.handOut();
    return job.promise as Promise<Tasks[Name]["output"]>;
  }

  private addMember(): void {
    const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
    this.started++;
    const member: Member = { worker, awaited: [], code: "not needed" };
    this.members.push(member);
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      this.answers++;
      member.awaited.shift()!(data);
      this.handOut();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.members = this.members.filter((other) => other !== member);
      for (const take of member.awaited.splice(0)) take({ failed: true });
      this.handOut();
    };
  }

  private ask(member: Member, name: TaskName, input: unknown, take: (it: Answer) => void): void {
    member.awaited.push(take);
    member.worker.postMessage({ name, input } satisfies Question);
  }

  private handOut(): void {
    for (let depth = 1; depth <= TASKS_AHEAD; depth++) {
      for (const member of this.members) {
        const hasRoom = member.code === "loaded" && member.awaited.length < depth;
        const job = hasRoom && this.waiting.shift();
        if (!job) continue;
        this.ask(member, job.name, job.input, (answer) => {
          if ("output" in answer) job.resolve(answer.output);
          else this.failed.push(job);
        });
      }
    }
    this.runOnMainThread();
  }

  /**
   * Receives the answers that are waiting. A turn of the event loop delivers only one from each
   * worker, so it takes turns until none comes.
   */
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
    const takesAShare = (): boolean => this.size < navigator.hardwareConcurrency;
    while (this.failed.length > 0 || this.waiting.length > 0 && takesAShare()) {
      // Waiting here also lets the live server answer requests, and lets the renderer use and free
      // the bodies that are finished.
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

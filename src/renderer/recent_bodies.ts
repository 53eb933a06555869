import { cacheKeyOf, type Job, type JobRunner, type Outcome } from "./job.ts";

/** How many bodies are kept. It is enough for a feed of whole posts. */
const MOST_KEPT = 64;

/** Keeps the last few rendered posts, so that one save in live mode renders only one post. */
export class RecentBodies {
  private readonly outcomes = new Map<string, Outcome>();

  /** Runs the jobs whose outcomes are not kept. */
  async run(jobs: readonly Job[], runJobs: JobRunner): Promise<Outcome[]> {
    const names = jobs.map((job) => `${job.source} ${cacheKeyOf(job)}`);
    const kept = names.map((name) => this.outcomes.get(name));
    const fresh = (await runJobs(jobs.filter((_, index) => !kept[index]))).values();
    return names.map((name, index) => this.keep(name, kept[index] ?? fresh.next().value!));
  }

  private keep(name: string, outcome: Outcome): Outcome {
    const { outcomes } = this;
    // A map keeps the order of insertion, so its first entry is the one unused for longest.
    outcomes.delete(name);
    if ("body" in outcome) outcomes.set(name, outcome);
    if (outcomes.size > MOST_KEPT) outcomes.delete(outcomes.keys().next().value!);
    return outcome;
  }
}

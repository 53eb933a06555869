// Decides which thread makes each output that is out of date.
import { getOrInsert } from "../base/collections.ts";
import { type Diagnostic, diagnosticsOf, Failure, type OnProgress } from "../base/diagnostics.ts";
import type { Output } from "../planner/output.ts";
import type { RecentBodies } from "../renderer/recent_bodies.ts";
import { Renderer } from "../renderer/render.ts";
import type { RenderCache } from "../state/render_cache.ts";
import type { StagedOutput } from "../writer/stager.ts";
import type { Update } from "../writer/update.ts";
import type { PlannedSite } from "./load_and_plan.ts";
import { orderOutputs } from "./order_outputs.ts";
import type { SearchIndex } from "./search.ts";
import { inChunks, type Pool } from "./workers/pool.ts";
import { bodyRunnerOf } from "./workers/shared_work.ts";
import type { PageOrder, StagedPages } from "./workers/tasks.ts";

/** What making the outputs draws on. */
export interface MakeOptions {
  readonly planned: PlannedSite;
  readonly update: Update;
  readonly cache: RenderCache;
  readonly pool: Pool;
  readonly search?: SearchIndex;
  readonly recent?: RecentBodies;
  readonly onProgress?: OnProgress;
}

const PAGES_IN_A_TASK = 32;
/** Below this share of a site's outputs, planning it on each worker takes longer than it saves. */
const LEAST_SHARE_WORTH_PLANNING = 0.1;

/** The sources of the posts that some pages show outside any loop. */
function ownPostsOf(pages: readonly Output[]): string[] {
  return pages.flatMap(({ dependsOn }) => dependsOn?.posts.map((it) => it.document.source) ?? []);
}

class OutputMaker {
  /** For each worker, the cache keys of the summaries that it has been sent. */
  private readonly sentTo = new Map<number, Set<string>>();
  private done = 0;

  constructor(private readonly options: MakeOptions, private readonly renderer: Renderer) {}

  /** Makes outputs on the main thread. With `sharesBodies`, any thread may render their posts. */
  async makeHere(outputs: readonly Output[], sharesBodies: boolean): Promise<StagedOutput[]> {
    const { update, pool } = this.options;
    const staged: StagedOutput[] = [];
    await this.renderer.render(outputs, (output, content, log) => {
      staged.push(update.stage(output, content, log));
      this.advance(1);
    }, sharesBodies ? bodyRunnerOf(pool) : undefined);
    return staged;
  }

  /** Makes pages on whichever thread is free first. */
  async makeAnywhere(pages: readonly Output[]): Promise<readonly StagedOutput[]> {
    const { pool, cache, search } = this.options;
    let isMadeHere = false;
    const { staged, summaries, texts } = await pool.run({
      name: "stagePages",
      input: (worker) => this.orderFor(pages, worker),
      doHere: async (): Promise<StagedPages> => {
        isMadeHere = true;
        return { staged: await this.makeHere(pages, false), summaries: [], texts: [] };
      },
    });
    for (const [cacheKey, summary] of summaries) cache.addSummary(cacheKey, summary);
    for (const [source, text] of texts) search!.take(source, text);
    if (!isMadeHere) this.advance(pages.length);
    return staged;
  }

  private orderFor(pages: readonly Output[], worker: number): PageOrder {
    const { update, search } = this.options;
    const sent = getOrInsert(this.sentTo, worker, () => new Set());
    const summaries = this.renderer.knownSummaries(pages).filter(([key]) => !sent.has(key));
    for (const [key] of summaries) sent.add(key);
    return {
      pages: pages.map(({ path }) => [path, update.existingHash(path)]),
      summaries,
      searched: search ? ownPostsOf(pages).filter((source) => search.needs(source)) : [],
    };
  }

  private advance(count: number): void {
    const { onProgress, update } = this.options;
    onProgress?.("Rendering", this.done += count, update.outdated.length);
  }
}

/** Waits for all the work, so that nothing is still being staged, and then fails if any of it did. */
async function allStaged(
  work: readonly Promise<readonly StagedOutput[]>[],
  faults: Diagnostic[],
): Promise<StagedOutput[]> {
  return (await Promise.allSettled(work)).flatMap((result) => {
    if (result.status === "fulfilled") return result.value;
    for (const fault of diagnosticsOf(result.reason)) faults.push(fault);
    return [];
  });
}

/** Makes and stages every outdated output. It tries them all, then fails if any could not be made. */
export async function makeOutputs(options: MakeOptions): Promise<void> {
  const { planned, planned: { site, plan }, update, cache, pool, search, recent } = options;
  const renderer = new Renderer({ site, plan, cache, onBody: search?.onBody, recent });
  const maker = new OutputMaker(options, renderer);
  const { outdated } = update;
  // Workers that have read the posts may have planned the site too, which later ones would lack.
  if (pool.size === 0) pool.start(renderer.postsToRender(outdated), site.posts.length);
  const sharesPages = pool.makesPages &&
    outdated.length >= plan.outputs.size * LEAST_SHARE_WORTH_PLANNING;
  const { files, pages, large } = orderOutputs(outdated, pool.size > 0 && !sharesPages);

  const faults: Diagnostic[] = [];
  let staged: StagedOutput[];
  if (sharesPages) {
    planned.shareWithWorkers();
    update.prepareForWorkers();
    const shared = inChunks(pages, PAGES_IN_A_TASK).map((chunk) => maker.makeAnywhere(chunk));
    staged = await allStaged([maker.makeHere(files, false), ...shared], faults);
    staged = staged.concat(await allStaged([maker.makeHere(large, true)], faults));
  } else {
    staged = await allStaged([maker.makeHere([...files, ...pages, ...large], true)], faults);
  }
  if (faults.length > 0) throw new Failure(faults);
  for (const output of staged) update.accept(output);
}

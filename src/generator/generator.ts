import {
  diagnosticsOf,
  fail,
  Failure,
  notWithdrawn,
  type OnProgress,
} from "../base/diagnostics.ts";
import { findProject } from "../loader/load.ts";
import { SourceChanged } from "../loader/read.ts";
import { Sources } from "../loader/sources.ts";
import type { Site } from "../loader/site.ts";
import { clearJournal, withJournal } from "../state/journal.ts";
import { type StampsFile, stampsOf } from "../state/output_stamps.ts";
import type { OutputRecord } from "../state/records.ts";
import { RenderCache } from "../state/render_cache.ts";
import type { OutputDirectory } from "../writer/output_directory.ts";
import { loadState, recordsOf, saveState, type State, stateRevision } from "../state/state.ts";
import { lockProject } from "../state/state_files.ts";
import { type Changes, Update } from "../writer/update.ts";
import type { RunningBuild } from "../planner/feature.ts";
import { fileCountWarning } from "../planner/host_rules.ts";
import type { Output } from "../planner/output.ts";
import { type Plan, replacementOf } from "../planner/plan.ts";
import type { BuildOptions } from "../base/settings.ts";
import { describeBuild } from "./describe_build.ts";
import { writeLastBuild } from "./last_build.ts";
import { loadAndPlan, type PlannedSite } from "./load_and_plan.ts";
import { OutputCheck } from "./output_check.ts";
import { Pool } from "./workers/pool.ts";
import { startRendering } from "./workers/shared_work.ts";

/** A finished build. */
export interface Build extends Changes {
  readonly site: Site;
  readonly plan: Plan;
  readonly directory: OutputDirectory;
  /** How many outputs had to be made, whether or not their bytes then differed. */
  readonly rendered: number;
  /** The next build may do better than this one, even if no source changes. */
  readonly isIncomplete: boolean;
}

/** Callbacks that follow a build. */
export interface Observer {
  /** Another build of the project has to finish first. */
  readonly onWait?: () => void;
  /** The sources have been read, though they may have errors. */
  readonly onLoaded?: (site: Site, directory: OutputDirectory) => void;
  readonly onProgress?: OnProgress;
  /** Takes slow work that the build has started and left out. Another build should follow it. */
  readonly onBackgroundWork?: (work: Promise<void>) => void;
  /** The output is complete. Only the saving of the state is left. */
  readonly onPublished?: (build: Build) => void | Promise<void>;
}

/**
 * The work that `buildOnce` has done already, which the generator's first build need not repeat.
 */
export interface WorkAlreadyDone {
  /** The project's lock, which the caller holds until that build is over. */
  readonly lock: Disposable;
  readonly pool?: Pool;
  readonly sources?: Sources;
  readonly stamps?: StampsFile;
  /** The check of the output's files, which has been started. */
  readonly check?: OutputCheck;
}

const ATTEMPTS = 10;

/** The records of an output directory, with each edited or deleted file marked outdated. */
async function checkedRecords(
  root: string,
  state: State,
  directory: string,
  pool: Pool,
  begun?: OutputCheck,
): Promise<Map<string, OutputRecord>> {
  const records = recordsOf(state, directory);
  const saved = state.saved?.outputs.get(directory);
  // Without the private caches, every record is outdated already.
  if (!saved) return records;
  const isBegun = begun?.files.directory === directory;
  const check = isBegun ? begun : new OutputCheck(root, stampsOf(directory, saved), pool);
  const { changed, restamped } = await check.finish();
  const amend = (index: number, fields: Partial<OutputRecord>): void => {
    const { path } = saved[index];
    // The journal may have put another record in its place.
    if (records.get(path) === saved[index]) records.set(path, { ...saved[index], ...fields });
  };
  for (const index of changed) amend(index, { fingerprint: "" });
  for (const [index, stamp] of restamped) amend(index, { stamp });
  return records;
}

/** Has the features do what the pages have requested, and tells whether that changed an answer. */
async function needsAnotherRound(
  { features }: Plan,
  update: Update,
  build: RunningBuild,
): Promise<boolean> {
  let isNeeded = false;
  for (const { fulfil } of features) {
    if ((await fulfil?.(update.requests(), build))?.needsAnotherRound) isNeeded = true;
  }
  return isNeeded;
}

/** Builds one project, as often as asked. Between builds it keeps what it knows in memory. */
export class Generator {
  /** The directories that the last build listed, even if it failed. Live mode watches them. */
  sources?: Sources;
  private readonly root: string;
  private readonly renderCache: RenderCache;
  private kept?: { readonly state: State; readonly revision: string };

  constructor(private readonly options: BuildOptions, private alreadyDone?: WorkAlreadyDone) {
    this.root = findProject(options.root);
    this.renderCache = new RenderCache(this.root, options.clean);
  }

  /**
   * Builds the site. A fault of the site or the system throws, and leaves the output as it was. A
   * caller that has watched the project may name the paths that `changed` since the last build.
   * Such a quick build looks at no other source and at no output, so the caller should run a full
   * one soon after.
   */
  async build(observer: Observer = {}, changed?: ReadonlySet<string>): Promise<Build> {
    const root = findProject(this.options.root);
    using _lock = this.alreadyDone ? undefined : await lockProject(root, observer.onWait);
    for (let attempt = 1;; attempt++) {
      try {
        return await this.attempt(observer, attempt === 1 ? changed : undefined);
      } catch (thrown) {
        if (!(thrown instanceof SourceChanged)) throw thrown;
        if (attempt >= ATTEMPTS) fail("it keeps changing during the build", { file: thrown.path });
      }
    }
  }

  /** One attempt at a build. It throws if a source changes meanwhile, and has then written nothing. */
  private async attempt(observer: Observer, changed?: ReadonlySet<string>): Promise<Build> {
    const { root, kept, alreadyDone } = this;
    this.alreadyDone = undefined;
    const options = kept ? { ...this.options, clean: false } : this.options;
    const isCurrent = kept?.revision === stateRevision(root);
    const since = changed && this.sources && { scanned: this.sources.scanned, changed };
    const sources = this.sources = alreadyDone?.sources ?? new Sources(root, since);
    const state = withJournal(root, isCurrent ? kept.state : loadState(root, alreadyDone?.stamps));

    using pool = alreadyDone?.pool ?? new Pool();
    const planned = await loadAndPlan(options, { state, sources, pool, ...observer });
    const { site, plan, directory, cache } = planned;
    const isQuick = isCurrent && changed !== undefined;
    const records = isQuick || options.clean
      ? recordsOf(state, directory.name)
      : await checkedRecords(root, state, directory.name, pool, alreadyDone?.check);
    const build = await this.write(planned, pool, records, isQuick, observer);
    await observer.onPublished?.(build);

    const next = saveState(state, {
      site,
      cache: cache.data,
      directory: directory.name,
      outputs: build.records,
      suffixes: plan.assets.suffixes,
    });
    clearJournal(root);
    this.renderCache.save(site, plan);
    this.kept = { state: next, revision: stateRevision(root) };
    // A build for live mode may have left work for later.
    const isComplete = !isQuick && !observer.onBackgroundWork && !build.isIncomplete;
    const last = isComplete && describeBuild(planned, build, next.saved);
    if (last) writeLastBuild(root, last);
    return build;
  }

  /** Renders the outputs that are out of date, and writes those that then differ. */
  private async write(
    planned: PlannedSite,
    pool: Pool,
    records: ReadonlyMap<string, OutputRecord>,
    isQuick: boolean,
    { onProgress }: Observer,
  ): Promise<Build> {
    const { site, plan, plan: { features }, directory, warnings } = planned;
    try {
      using update = new Update(planned, records);
      const running: RunningBuild = {
        outputs: plan.outputs,
        isQuick,
        isPublished: (file) => update.has(file),
        replaceCopy: (path, report) => replacementOf(features, path, report),
        report: [],
        onProgress,
      };
      let rendered = 0;
      for (let { outdated } = update;;) {
        if (outdated.length > 0) await this.render(outdated, planned, update, pool, running);
        rendered += outdated.length;
        // The workers' memory is better given back before the photos are resized.
        pool[Symbol.dispose]();
        if (!await needsAnotherRound(plan, update, running)) break;
        outdated = update.withChangedAnswers();
        if (outdated.length === 0) break;
      }

      const requests = update.requests();
      let isIncomplete = false;
      for (const { derive } of features) {
        const derived = await derive?.(requests, running) ?? { files: [] };
        isIncomplete ||= !!derived.isIncomplete;
        await update.addDerived(derived);
      }
      const changes = update.commit();
      return {
        ...changes,
        warnings: notWithdrawn([...warnings, ...running.report, ...changes.warnings], requests)
          .concat(fileCountWarning(site, changes.records.length)),
        site,
        plan,
        directory,
        rendered,
        isIncomplete,
      };
    } catch (thrown) {
      throw new Failure([...warnings, ...diagnosticsOf(thrown)]);
    }
  }

  private async render(
    outputs: readonly Output[],
    { site, plan }: PlannedSite,
    update: Update,
    pool: Pool,
    running: RunningBuild,
  ): Promise<void> {
    const { renderOutputs } = await import("../renderer/render.ts");
    let done = 0;
    await renderOutputs(outputs, {
      site,
      plan,
      cache: this.renderCache,
      startWorkers: (posts) => startRendering(pool, posts),
      onBody: (post, body) => plan.features.forEach((it) => it.onBody?.(post, body, running)),
      take(output, content, log) {
        update.stage(output, content, log);
        running.onProgress?.("Rendering", ++done, outputs.length);
      },
    });
  }
}

import { type Diagnostic, fail, warning } from "../base/diagnostics.ts";
import { hashFile, UNSETTLED } from "../base/disk.ts";
import { toNfc } from "../base/paths.ts";
import { newLog, type RenderLog } from "../links/render_log.ts";
import type { Derived, DerivedFile } from "../planner/feature.ts";
import type { Content, Output } from "../planner/output.ts";
import { noteWriting } from "../state/journal.ts";
import type { OutputRecord } from "../state/records.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { Inspection } from "./inspection.ts";
import { protectDataFiles } from "./output_directory.ts";
import { OutputFiles } from "./output_files.ts";
import { setAside } from "./set_aside.ts";
import { type BuildTarget, type StagedOutput, Stager } from "./stager.ts";
import { Staging } from "./staging.ts";

/** What a build did to its output directory. */
export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
  readonly records: readonly OutputRecord[];
  readonly warnings: readonly Diagnostic[];
}

function asOutput({ path, sources, cacheKey }: DerivedFile): Output {
  // `site.json` lists a file's sources, so its record must be renewed when one is renamed.
  return { path, sources: () => [...sources], cacheKey: `${cacheKey} ${sources}` };
}

/** Brings an output directory in line with a plan: all of it, or on a fault none of it. */
export class Update implements Disposable {
  /** The outputs of the plan that must be made. */
  readonly outdated: readonly Output[];
  private readonly inspection: Inspection;
  private readonly files: OutputFiles;
  private readonly staging: Staging;
  private readonly stager: Stager;
  private readonly records: Map<string, OutputRecord>;
  private readonly derivedPaths: string[] = [];
  /** The outputs whose files wait in the staging directory, by path. */
  private readonly staged = new Map<string, StagedOutput>();

  constructor(
    private readonly target: BuildTarget,
    private readonly previous: ReadonlyMap<string, OutputRecord>,
  ) {
    const { site, plan, directory } = target;
    this.files = new OutputFiles(directory);
    this.staging = new Staging(directory.path);
    this.stager = new Stager(target, this.staging);
    this.inspection = new Inspection(this.files, target, previous, !!site.options.clean);
    this.outdated = this.inspection.outdated(plan.outputs.values());
    this.records = this.inspection.current;
  }

  /** The derived files that the pages ask for. Every outdated output must have been staged. */
  requests(): Set<string> {
    const all = new Set<string>();
    this.records.forEach(({ notes }) => notes.requests?.forEach((request) => all.add(request)));
    return all;
  }

  /** The outputs that must be made again, now that a feature has changed some of its answers. */
  withChangedAnswers(): Output[] {
    const { plan, plan: { outputs } } = this.target;
    for (const answers of new Set(outputs.values().map(plan.answersFor))) answers.forget();
    const changed = [...outputs.values()].filter((output) => {
      const { fingerprint, notes } = this.records.get(output.path)!;
      return fingerprint !== fingerprintOf(output, this.target, notes);
    });
    for (const { path } of changed) if (this.staged.delete(path)) this.staging.withdraw(path);
    return this.inspection.outdated(changed);
  }

  /** Whether a derived file is in the output already, as it should be. */
  has(file: DerivedFile): boolean {
    return this.inspection.recordIfCurrent(asOutput(file)) !== undefined;
  }

  /** Makes and stages those of a feature's derived files that are out of date. */
  async addDerived({ files, postponed }: Derived): Promise<void> {
    for (const file of files) {
      const { path } = file;
      const taken = this.target.plan.outputs.get(path)?.sources()[0];
      if (taken) {
        fail(`tino writes a file of its own to ${path}`, { file: taken, hint: "rename it" });
      }
      this.derivedPaths.push(path);
      const [outdated] = this.inspection.outdated([asOutput(file)]);
      if (outdated) this.stage(outdated, await file.make(), newLog(false));
    }
    if (postponed === undefined) return;
    for (const [path, record] of this.previous) {
      if (!path.startsWith(`${postponed}/`) || this.records.has(path)) continue;
      this.derivedPaths.push(path);
      this.records.set(path, record);
    }
  }

  /** Stages an outdated output's content, or a copy without any. */
  stage(planned: Output, content: Content | undefined, log: RenderLog): void {
    const { path } = planned;
    const existingHash = this.previous.has(path)
      ? this.inspection.found.get(path)?.hash
      : undefined;
    const output = this.stager.stage(planned, content, log, existingHash);
    const { record, isWritten } = output;
    if (isWritten) {
      this.staged.set(path, output);
      this.records.set(record.path, record);
    } else {
      // The file is the one that was inspected.
      this.records.set(record.path, {
        ...record,
        stamp: this.inspection.found.get(record.path)!.stamp,
      });
    }
  }

  /** The files and symlinks about to be replaced or removed that tino did not write. */
  private foreignFiles(leftovers: readonly string[]): string[] {
    const { files, previous, inspection: { found, formerRecords } } = this;
    const isOurs = (path: string, content: string | undefined): boolean => {
      const recorded = [previous.get(path)?.hash, formerRecords.get(path)?.hash];
      // An empty hash is that of a file that a killed build may have written.
      return content === undefined || recorded.includes("") || recorded.includes(content) ||
        content === this.records.get(path)?.hash;
    };
    const hashOf = (path: string): string | undefined => {
      const info = files.entry(path);
      return info?.isFile ? hashFile(files.pathOf(path), info.size) : undefined;
    };
    return [
      ...this.inspection.symlinks,
      ...this.staged.keys().filter((path) => !isOurs(path, found.get(path)?.hash)),
      ...leftovers.filter((path) => !isOurs(path, hashOf(path))),
    ];
  }

  /** With its state lost, tino may not delete a page that `-D` once wrote, but it can say so. */
  private strayDrafts(): Diagnostic[] {
    return this.target.site.held
      .filter(({ output }) => !this.records.has(output) && this.files.entry(output))
      .filter(({ output }) => !this.records.has(toNfc(this.files.storedPath(output))))
      .map(({ output, document }) =>
        warning(`this may be the page of ${document.source}, which is held back`, {
          file: this.files.nameOf(output),
          hint: "tino has no record of writing it. Delete it, or build with --clean",
          fold: "stray draft",
        })
      );
  }

  /** Removes the leftovers and puts the staged files in place. */
  commit(): Changes {
    const { files, records, previous } = this;
    const written = [...this.staged.keys()];
    const { site, sources, directory } = this.target;
    const { root, options } = site;
    protectDataFiles(site, sources, directory, (path) => records.has(path) || previous.has(path));
    const leftovers = this.inspection.leftovers(records);
    const warnings = options.clean
      ? []
      : this.foreignFiles(leftovers).map((path) => setAside(root, files, path));
    const removed = leftovers.filter((path) => !files.entry(path)?.isDirectory);
    noteWriting(root, directory.name, written);
    files.remove(leftovers);
    Deno.mkdirSync(directory.path, { recursive: true });
    // No one edits a file while it is staged, but from now on anyone may.
    const now = Date.now();
    for (const { record, settlesAt } of this.staged.values()) {
      if (now < settlesAt) records.set(record.path, { ...record, stamp: UNSETTLED });
    }
    this.staging.publish();
    files.respell([...this.inspection.toRespell], [...records.keys()]);

    const all = [...this.target.plan.outputs.keys(), ...this.derivedPaths].map((path) =>
      records.get(path)!
    );
    all.forEach(({ notes }) => notes.warnings?.forEach((warning) => warnings.push(warning)));
    return { written, removed, records: all, warnings: [...warnings, ...this.strayDrafts()] };
  }

  /** Drops whatever was staged and not committed. */
  [Symbol.dispose](): void {
    this.staging[Symbol.dispose]();
  }
}

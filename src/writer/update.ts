import type { DerivedFiles } from "../base/derived.ts";
import { type Diagnostic, fail, reasonOf, warning } from "../base/diagnostics.ts";
import { hashFile, isMissing, stampOf } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { LIMITS, overLimit } from "../base/limits.ts";
import { HTML } from "../base/paths.ts";
import { newLog, type RenderLog } from "../links/render_log.ts";
import { SourceChanged } from "../loader/read.ts";
import type { Site } from "../loader/site.ts";
import type { Output } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";
import { OutputFiles } from "./output_files.ts";
import { fingerprintOf, Inspection, type Verify } from "./inspection.ts";
import { noteWriting } from "../state/journal.ts";
import type { OutputDirectory } from "./output_directory.ts";
import { setAside } from "./set_aside.ts";
import { Staging } from "./staging.ts";
import type { OutputRecord } from "../state/state.ts";

/** What a build did to its output directory. */
export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
  readonly records: readonly OutputRecord[];
  readonly warnings: readonly Diagnostic[];
}

const ENCODER = new TextEncoder();
const scratch = new Uint8Array(1024 * 1024);

/** Valid until the next call: a new buffer for every page keeps the garbage collector busy. */
function encode(text: string): Uint8Array {
  if (text.length * 3 > scratch.length) return ENCODER.encode(text);
  return scratch.subarray(0, ENCODER.encodeInto(text, scratch).written);
}

/** Brings an output directory in line with a plan: all of it, or on a fault none of it. */
export class Update implements Disposable {
  /** The outputs of the plan that must be made. */
  readonly outdated: readonly Output[];
  private readonly inspection: Inspection;
  private readonly files: OutputFiles;
  private readonly staging: Staging;
  private readonly records: Map<string, OutputRecord>;
  private readonly derivedPaths: string[] = [];
  private readonly made: string[] = [];
  private readonly written: string[] = [];

  constructor(
    private readonly site: Site,
    private readonly plan: Plan,
    private readonly directory: OutputDirectory,
    private readonly previous: ReadonlyMap<string, OutputRecord>,
    verify: Verify,
  ) {
    this.files = new OutputFiles(directory);
    this.staging = new Staging(directory.path);
    this.inspection = new Inspection(this.files, plan, previous, verify);
    this.outdated = this.inspection.outdated(plan.outputs.values());
    this.records = this.inspection.current;
  }

  /** The derived files that the pages ask for. Every outdated output must have been added. */
  requests(): Set<string> {
    const all = new Set<string>();
    for (const { requests } of this.records.values()) {
      if (requests) { for (const request of requests) all.add(request); }
    }
    return all;
  }

  /** Makes and stages those of a feature's derived files that are out of date. */
  async addDerived({ files, postponed }: DerivedFiles): Promise<void> {
    for (const { path, sources, cacheKey, make } of files) {
      const taken = this.plan.outputs.get(path)?.sources()[0];
      if (taken) {
        fail(`tino writes a file of its own to ${path}`, { file: taken, hint: "rename it" });
      }
      this.derivedPaths.push(path);
      const [outdated] = this.inspection.outdated([{
        path,
        sources: () => [...sources],
        cacheKey,
      }]);
      if (outdated) this.add(outdated, await make(), newLog(false));
    }
    if (postponed === undefined) return;
    for (const [path, record] of this.previous) {
      if (!path.startsWith(`${postponed}/`) || this.records.has(path)) continue;
      this.derivedPaths.push(path);
      this.records.set(path, record);
    }
  }

  /** Takes an outdated output's content, or none for a copy, and stages it if it is new. */
  add(output: Output, content: string | Uint8Array | undefined, log: RenderLog): void {
    const { path } = output;
    const sources = output.sources();
    const bytes = typeof content === "string" ? encode(content) : content;
    if (typeof content === "string" && HTML.test(path) && bytes!.length > LIMITS.page) {
      fail(`the page ${path} would be ${overLimit("page")}`, { file: sources[0] });
    }
    const contentHash = bytes ? hash(bytes) : output.copyHash!;
    // An unrecorded file may be a leftover whose name differs only in case, and is about to go.
    if (contentHash !== this.inspection.found.get(path) || !this.previous.has(path)) {
      this.stage(path, bytes ?? { source: sources[0], hash: contentHash });
    }
    const lookups = log.lookups.size > 0 ? [...log.lookups] : undefined;
    const requests = log.requests.size > 0 ? [...log.requests] : undefined;
    const warnings = log.warnings.length > 0 ? log.warnings : undefined;
    const fingerprint = fingerprintOf(output, this.plan, lookups);
    this.made.push(path);
    this.records.set(path, {
      path,
      sources,
      fingerprint,
      hash: contentHash,
      stamp: "",
      lookups,
      requests,
      warnings,
    });
  }

  private stage(path: string, content: Uint8Array | { source: string; hash: string }): void {
    try {
      const staged = this.staging.prepare(path);
      if (content instanceof Uint8Array) Deno.writeFileSync(staged, content);
      else {
        Deno.copyFileSync(`${this.site.root}/${content.source}`, staged);
        const copied = hashFile(staged, Deno.statSync(staged).size);
        if (copied !== content.hash) throw new SourceChanged(content.source);
      }
      this.written.push(path);
    } catch (thrown) {
      if (thrown instanceof SourceChanged) throw thrown;
      if ("source" in content && isMissing(thrown)) throw new SourceChanged(content.source);
      fail(`cannot write it: ${reasonOf(thrown)}`, { file: this.files.nameOf(path) });
    }
  }

  /** The files about to be replaced or removed whose bytes tino did not write. */
  private foreignFiles(leftovers: readonly string[]): string[] {
    const { files, previous, inspection: { found } } = this;
    // A name that changes only in case is the same file on Windows and macOS.
    const leaving = new Set(leftovers.map((path) => previous.get(path)?.hash));
    const isOurs = (path: string, content: string | undefined): boolean => {
      const recorded = previous.get(path)?.hash;
      return content === undefined || recorded === "" || content === recorded ||
        content === this.records.get(path)?.hash || leaving.has(content);
    };
    const hashOf = (path: string): string | undefined => {
      const info = files.entry(path);
      return info?.isFile ? hashFile(files.pathOf(path), info.size) : undefined;
    };
    return [
      ...this.written.filter((path) => !isOurs(path, found.get(path))),
      ...leftovers.filter((path) => !isOurs(path, hashOf(path))),
    ];
  }

  /** With its state lost, tino may not delete a page that `-D` once wrote, but it can say so. */
  private strayDrafts(): Diagnostic[] {
    return this.site.held
      .filter(({ output }) => !this.records.has(output) && this.files.entry(output))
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
    const { site: { root, options }, directory, files, written, records } = this;
    const leftovers = [...this.inspection.leftovers((path) => records.has(path))];
    const warnings = options.clean
      ? []
      : this.foreignFiles(leftovers).map((path) => setAside(root, files, path));
    const removed = leftovers.filter((path) => !files.entry(path)?.isDirectory);
    noteWriting(root, directory.name, written);
    files.remove(leftovers);
    Deno.mkdirSync(directory.path, { recursive: true });
    this.staging.publish();

    for (const path of this.made) {
      const now = Date.now();
      const stamp = stampOf(Deno.lstatSync(files.pathOf(path)), now);
      records.set(path, { ...records.get(path)!, stamp });
    }
    const all = [...this.plan.outputs.keys(), ...this.derivedPaths].map((path) =>
      records.get(path)!
    );
    for (const record of all) warnings.push(...record.warnings ?? []);
    return { written, removed, records: all, warnings: [...warnings, ...this.strayDrafts()] };
  }

  /** Drops whatever was staged and not committed. */
  [Symbol.dispose](): void {
    this.staging[Symbol.dispose]();
  }
}

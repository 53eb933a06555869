import { type Diagnostic, error, fail, Failure, reasonOf, warning } from "../diagnostics.ts";
import { hashFile, isMissing, sameStamp, stampOf } from "../disk.ts";
import { hash } from "../hash.ts";
import { LIMITS, overLimit } from "../limits.ts";
import type { Trace } from "../links/trace.ts";
import { SourceChanged } from "../loader/read.ts";
import type { Site } from "../loader/site.ts";
import type { Output } from "../plan/output.ts";
import type { Plan } from "../plan/plan.ts";
import { OutputDirectory } from "./directory.ts";
import { engineId } from "./engine.ts";
import { noteWriting } from "./journal.ts";
import type { OutputPlace } from "./place.ts";
import { setAside } from "./set_aside.ts";
import { Staging } from "./staging.ts";
import { isSafePath, type OutputRecord } from "./state.ts";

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

const isSparedByClean = (name: string): boolean => name.startsWith(".") || name === "CNAME";

/** Brings an output directory in line with a plan: all of it, or on a fault none of it. */
export class Update implements Disposable {
  /** The outputs that must be made. */
  readonly outdated: Output[] = [];
  private readonly directory: OutputDirectory;
  private readonly staging: Staging;
  private readonly records = new Map<string, OutputRecord>();
  /** The hashes of the files that are at the outdated outputs' paths. */
  private readonly found = new Map<string, string>();
  private readonly written: string[] = [];
  private readonly leftovers = new Set<string>();
  private readonly now = Date.now();

  constructor(
    private readonly site: Site,
    private readonly plan: Plan,
    private readonly place: OutputPlace,
    private readonly previous: ReadonlyMap<string, OutputRecord>,
    /** Whether to take the word of the records that their files are still there, unedited. */
    private readonly trustOutput: boolean,
  ) {
    this.directory = new OutputDirectory(place.path);
    this.staging = new Staging(place.path);
    this.findLeftovers();
    const obstacles = new Set<string>();
    for (const output of plan.outputs.values()) this.inspect(output, obstacles);
    const refusals = Array.from(
      obstacles,
      (path) =>
        error("tino did not write this, and it is in the way of the site's files", {
          file: `${place.name}/${path}`,
          hint: "move it away. tino never writes through a symlink or over a directory",
        }),
    );
    if (refusals.length > 0) throw new Failure(refusals);
  }

  private findLeftovers(): void {
    const { directory, leftovers, plan: { outputs } } = this;
    for (const path of this.previous.keys()) {
      if (!outputs.has(path) && isSafePath(path) && directory.entry(path)?.isFile) {
        leftovers.add(path);
      }
    }
    for (const path of this.site.options.clean ? directory.leaves("", isSparedByClean) : []) {
      if (!outputs.has(path)) leftovers.add(path);
    }
  }

  private inspect(output: Output, obstacles: Set<string>): void {
    const { path } = output;
    const record = this.site.options.clean ? undefined : this.previous.get(path);
    const isCurrent = record && record.fingerprint === this.fingerprint(output, record.probes);
    if (isCurrent && this.trustOutput) return void this.records.set(path, record);
    const info = this.directory.entry(path);
    if (info?.isFile) {
      const stamp = stampOf(info, this.now);
      const isAsLeft = record && sameStamp(stamp, record.stamp);
      const found = isAsLeft ? record.hash : hashFile(`${this.place.path}/${path}`, info.size);
      if (isCurrent && record.hash === found) {
        return void this.records.set(path, isAsLeft ? record : { ...record, stamp });
      }
      this.found.set(path, found);
    } else {
      const inTheWay = info?.isDirectory
        ? [...this.directory.leaves(path, () => false)]
        : [this.directory.obstacleAbove(path) ?? []].flat();
      for (const other of inTheWay) {
        if (this.directory.entry(other)!.isDirectory) this.leftovers.add(other);
        else if (!this.leftovers.has(other)) obstacles.add(other);
      }
    }
    this.outdated.push(output);
  }

  private fingerprint(output: Output, probes: readonly string[] = []): string {
    let text = engineId() + output.key;
    for (const probe of probes) text += "\0" + this.plan.find(probe);
    return hash(text);
  }

  /** Takes an outdated output's text, or none for a copy, and stages it unless it is there already. */
  add(output: Output, text: string | undefined, trace: Trace): void {
    const { path } = output;
    const sources = output.sources();
    const bytes = text === undefined ? undefined : encode(text);
    if (output.listed && bytes!.length > LIMITS.page) {
      fail(`the page ${path} would be ${overLimit("page")}`, { file: sources[0] });
    }
    const contentHash = bytes ? hash(bytes) : output.copyHash!;
    // An unrecorded file may be a leftover whose name differs only in case, and is about to go.
    if (contentHash !== this.found.get(path) || !this.previous.has(path)) {
      this.stage(path, bytes ?? { source: sources[0], hash: contentHash });
    }
    const probes = trace.probes.size > 0 ? [...trace.probes] : undefined;
    const warnings = trace.warnings.length > 0 ? trace.warnings : undefined;
    const fingerprint = this.fingerprint(output, probes);
    this.records.set(path, {
      path,
      sources,
      fingerprint,
      hash: contentHash,
      stamp: "",
      probes,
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
      fail(`cannot write it: ${reasonOf(thrown)}`, { file: `${this.place.name}/${path}` });
    }
  }

  /** The files about to be replaced or removed whose bytes tino did not write. */
  private strangers(): string[] {
    const isStranger = (path: string, found: string | undefined): boolean =>
      found !== undefined && ![found, ""].includes(this.previous.get(path)?.hash ?? "none") &&
      found !== this.records.get(path)?.hash;
    const hashOf = (path: string): string | undefined => {
      const info = this.directory.entry(path);
      return info?.isFile ? hashFile(`${this.place.path}/${path}`, info.size) : undefined;
    };
    return [
      ...this.written.filter((path) => isStranger(path, this.found.get(path))),
      ...[...this.leftovers].filter((path) => isStranger(path, hashOf(path))),
    ];
  }

  /** With its state lost, tino may not delete a page that `-D` once wrote, but it can say so. */
  private strayDrafts(): Diagnostic[] {
    return this.site.held
      .filter(({ output }) => !this.records.has(output) && this.directory.entry(output))
      .map(({ output, document }) =>
        warning(`this may be the page of ${document.source}, which is held back`, {
          file: `${this.place.name}/${output}`,
          hint: "tino has no record of writing it. Delete it, or build with --clean",
          fold: "stray draft",
        })
      );
  }

  /** Removes the leftovers and puts the staged files in place. */
  commit(): Changes {
    const { site: { root, options }, place, written, records } = this;
    const warnings = options.clean
      ? []
      : this.strangers().map((path) => setAside(root, place, path));
    const removed = [...this.leftovers].filter((path) => !this.directory.entry(path)?.isDirectory);
    noteWriting(root, place.name, written);
    this.directory.remove([...this.leftovers]);
    Deno.mkdirSync(place.path, { recursive: true });
    this.staging.publish();

    for (const { path } of this.outdated) {
      const now = Date.now();
      const stamp = stampOf(Deno.lstatSync(`${place.path}/${path}`), now);
      records.set(path, { ...records.get(path)!, stamp });
    }
    const all = Array.from(this.plan.outputs.keys(), (path) => records.get(path)!);
    for (const record of all) warnings.push(...record.warnings ?? []);
    return { written, removed, records: all, warnings: [...warnings, ...this.strayDrafts()] };
  }

  /** Drops whatever was staged and not committed. */
  [Symbol.dispose](): void {
    this.staging[Symbol.dispose]();
  }
}

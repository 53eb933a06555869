import type { DerivedFiles } from "../base/derived.ts";
import { type Diagnostic, fail, reasonOf, warning } from "../base/diagnostics.ts";
import { hashFile, isMissing, stampOf } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { LIMITS, overLimit } from "../base/limits.ts";
import { HTML } from "../base/paths.ts";
import { newLog, type RenderLog } from "../links/render_log.ts";
import { SourceChanged } from "../loader/read.ts";
import type { SourceFile } from "../loader/scan.ts";
import type { Site } from "../loader/site.ts";
import { type Output, sourcesOf } from "../planner/output.ts";
import { copyFile, hasUsualMode } from "./copy.ts";
import { type BuildInputs, fingerprintOf, originalOf } from "./fingerprint.ts";
import { OutputFiles } from "./output_files.ts";
import { Inspection } from "./inspection.ts";
import { noteWriting } from "../state/journal.ts";
import { type OutputDirectory, protectDataFiles } from "./output_directory.ts";
import { setAside } from "./set_aside.ts";
import { Staging } from "./staging.ts";
import type { OutputNotes, OutputRecord } from "../state/records.ts";

/** A site, and where it is to be written. */
export interface Target extends BuildInputs {
  readonly site: Site;
  readonly directory: OutputDirectory;
}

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

function notesOf({ lookups, requests, warnings }: RenderLog): OutputNotes {
  return {
    lookups: lookups.size > 0 ? [...lookups] : undefined,
    requests: requests.size > 0 ? [...requests] : undefined,
    warnings: warnings.length > 0 ? warnings : undefined,
  };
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
    private readonly target: Target,
    private readonly previous: ReadonlyMap<string, OutputRecord>,
  ) {
    const { site, plan, directory } = target;
    this.files = new OutputFiles(directory);
    this.staging = new Staging(directory.path);
    this.inspection = new Inspection(this.files, target, previous, !!site.options.clean);
    this.outdated = this.inspection.outdated(plan.outputs.values());
    this.records = this.inspection.current;
  }

  /** The derived files that the pages ask for. Every outdated output must have been added. */
  requests(): Set<string> {
    const all = new Set<string>();
    for (const { notes } of this.records.values()) {
      for (const request of notes.requests ?? []) all.add(request);
    }
    return all;
  }

  /** Makes and stages those of a feature's derived files that are out of date. */
  async addDerived({ files, postponed }: DerivedFiles): Promise<void> {
    for (const { path, sources, cacheKey, make } of files) {
      const taken = this.target.plan.outputs.get(path)?.sources()[0];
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
    const sources = sourcesOf(output, log);
    const bytes = typeof content === "string" ? encode(content) : content;
    if (typeof content === "string" && HTML.test(path) && bytes!.length > LIMITS.page) {
      fail(`the page ${path} would be ${overLimit("page")}`, { file: sources[0] });
    }
    const contentHash = bytes ? hash(bytes) : output.copyHash!;
    // An unrecorded file may be a leftover whose name differs only in case, and is about to go.
    const isThere = contentHash === this.inspection.found.get(path) && this.previous.has(path);
    if (!bytes) {
      const original = originalOf(output, this.target)!;
      if (!isThere || !hasUsualMode(this.files.entry(path)!, original.isExecutable)) {
        this.stageCopy(path, original, contentHash);
      }
    } else if (!isThere) this.stage(path, (staged) => Deno.writeFileSync(staged, bytes));
    const notes = notesOf(log);
    const fingerprint = fingerprintOf(output, this.target, notes);
    this.made.push(path);
    this.records.set(path, { path, sources, fingerprint, hash: contentHash, stamp: "", notes });
  }

  private stage(path: string, write: (staged: string) => void): void {
    try {
      write(this.staging.prepare(path));
      this.written.push(path);
    } catch (thrown) {
      if (thrown instanceof SourceChanged) throw thrown;
      fail(`cannot write it: ${reasonOf(thrown)}`, { file: this.files.nameOf(path) });
    }
  }

  private stageCopy(path: string, original: SourceFile, expectedHash: string): void {
    const from = `${this.target.site.root}/${original.path}`;
    this.stage(path, (staged) => {
      try {
        if (copyFile(from, staged, original.size, original.isExecutable) === expectedHash) return;
      } catch (thrown) {
        if (!isMissing(thrown)) throw thrown;
      }
      throw new SourceChanged(original.path);
    });
  }

  /** The files and symlinks about to be replaced or removed that tino did not write. */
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
      ...this.inspection.symlinks,
      ...this.written.filter((path) => !isOurs(path, found.get(path))),
      ...leftovers.filter((path) => !isOurs(path, hashOf(path))),
    ];
  }

  /** With its state lost, tino may not delete a page that `-D` once wrote, but it can say so. */
  private strayDrafts(): Diagnostic[] {
    return this.target.site.held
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
    const { files, written, records, previous } = this;
    const { site, sources, directory } = this.target;
    const { root, options } = site;
    protectDataFiles(site, sources, directory, (path) => records.has(path) || previous.has(path));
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
    const all = [...this.target.plan.outputs.keys(), ...this.derivedPaths].map((path) =>
      records.get(path)!
    );
    for (const { notes } of all) {
      for (const warning of notes.warnings ?? []) warnings.push(warning);
    }
    return { written, removed, records: all, warnings: [...warnings, ...this.strayDrafts()] };
  }

  /** Drops whatever was staged and not committed. */
  [Symbol.dispose](): void {
    this.staging[Symbol.dispose]();
  }
}

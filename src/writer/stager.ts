import { fail, reasonOf } from "../base/diagnostics.ts";
import { isMissing, settledStampOf, settlingTimeOf, UNSETTLED } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { LIMITS, overLimit } from "../base/limits.ts";
import { HTML } from "../base/paths.ts";
import { encodeIntoSharedBuffer } from "../base/text.ts";
import type { RenderLog } from "../links/render_log.ts";
import { SourceChanged } from "../loader/read.ts";
import type { SourceFile } from "../loader/scan.ts";
import type { Site } from "../loader/site.ts";
import { type Content, type Output, sourcesOf } from "../planner/output.ts";
import type { OutputNotes, OutputRecord } from "../state/records.ts";
import { copyFile, hasUsualMode } from "./copy.ts";
import { type BuildInputs, fingerprintOf, originalOf } from "./fingerprint.ts";
import type { OutputDirectory } from "./output_directory.ts";
import { OutputFiles } from "./output_files.ts";
import type { Staging } from "./staging.ts";

/** A site, and where it is to be written. */
export interface BuildTarget extends BuildInputs {
  readonly site: Site;
  readonly directory: OutputDirectory;
}

/** An output that has been made. It was not written if the same bytes are in its place already. */
export interface StagedOutput {
  readonly record: OutputRecord;
  readonly isWritten: boolean;
  /**
   * An edit before this time might not change the file's stamp, so if the file is published sooner,
   * its stamp must not be trusted.
   */
  readonly settlesAt: number;
}

function notesOf({ lookups, requests, warnings }: RenderLog): OutputNotes {
  return {
    lookups: lookups.size > 0 ? [...lookups] : undefined,
    requests: requests.size > 0 ? [...requests] : undefined,
    warnings: warnings.length > 0 ? warnings : undefined,
  };
}

/** Writes outputs to the staging area, and makes their records. */
export class Stager {
  private readonly files: OutputFiles;

  constructor(private readonly target: BuildTarget, private readonly area: Staging) {
    this.files = new OutputFiles(target.directory);
  }

  /**
   * Takes an output's content, or none for a copy. `existingHash` is the hash of the file that is
   * at its path now.
   */
  stage(
    output: Output,
    content: Content | undefined,
    log: RenderLog,
    existingHash: string | undefined,
  ): StagedOutput {
    const { path } = output;
    const sources = sourcesOf(output, log);
    const bytes = typeof content === "string" ? encodeIntoSharedBuffer(content) : content;
    if (typeof content === "string" && bytes!.length > LIMITS.page && HTML.test(path)) {
      fail(`the page ${path} would be ${overLimit("page")}`, { file: sources[0] });
    }
    const contentHash = bytes ? hash(bytes) : output.copyHash!;
    let staged: Deno.FileInfo | undefined;
    if (!bytes) {
      const original = originalOf(output, this.target)!;
      const isThere = contentHash === existingHash &&
        hasUsualMode(this.files.entry(path)!, original.isExecutable);
      if (!isThere) staged = this.copy(path, original, contentHash);
    } else if (contentHash !== existingHash) {
      staged = this.write(path, (to) => Deno.writeFileSync(to, bytes));
    }
    const notes = notesOf(log);
    const fingerprint = fingerprintOf(output, this.target, notes);
    const stamp = staged ? settledStampOf(staged) : UNSETTLED;
    return {
      record: { path, sources, fingerprint, hash: contentHash, stamp, notes },
      isWritten: !!staged,
      settlesAt: staged ? settlingTimeOf(staged) : 0,
    };
  }

  private write(path: string, writeTo: (staged: string) => void): Deno.FileInfo {
    try {
      const staged = this.area.prepare(path);
      writeTo(staged);
      return Deno.lstatSync(staged);
    } catch (thrown) {
      if (thrown instanceof SourceChanged) throw thrown;
      fail(`cannot write it: ${reasonOf(thrown)}`, { file: this.files.nameOf(path) });
    }
  }

  private copy(path: string, original: SourceFile, expectedHash: string): Deno.FileInfo {
    const from = `${this.target.site.root}/${original.path}`;
    return this.write(path, (staged) => {
      try {
        if (copyFile(from, staged, original.size, original.isExecutable) === expectedHash) return;
      } catch (thrown) {
        if (!isMissing(thrown)) throw thrown;
      }
      throw new SourceChanged(original.path);
    });
  }
}

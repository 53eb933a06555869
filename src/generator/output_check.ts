import { resolve } from "node:path";
import { once } from "../base/collections.ts";
import type { OutputStamps } from "../state/output_stamps.ts";
import { compareFiles, type Comparison, type Findings } from "../writer/compare_files.ts";
import { isWorthAWorker } from "./workers/count.ts";
import type { Pool } from "./workers/pool.ts";

const newCounter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/**
 * Finds the outputs that were edited or deleted since they were recorded. On a large site a worker
 * starts on that at once, while the main thread reads the sources, and the two share what is left.
 */
export class OutputCheck {
  private readonly comparison: Comparison;
  /** Nothing if there is no worker, or it has failed. */
  private readonly workerFindings?: Promise<Findings | undefined>;

  constructor(root: string, readonly files: OutputStamps, pool: Pool) {
    this.comparison = { ...files, path: resolve(root, files.directory), next: newCounter() };
    if (!isWorthAWorker(files.paths.length)) return;
    pool.startOne();
    this.workerFindings = pool.runOnWorker("compareFiles", this.comparison);
  }

  /** Does what is left of the check, and gives what it found. */
  readonly finish: () => Promise<Findings> = once(async () => {
    const own = compareFiles(this.comparison);
    if (own.compared === this.files.paths.length) return own;
    const theirs = await this.workerFindings;
    if (!theirs) return compareFiles({ ...this.comparison, next: newCounter() });
    return {
      compared: own.compared + theirs.compared,
      changed: [...own.changed, ...theirs.changed],
      restamped: [...own.restamped, ...theirs.restamped],
    };
  });
}

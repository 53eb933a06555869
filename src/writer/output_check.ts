import { resolve } from "node:path";
import { once } from "../base/collections.ts";
import { forcedWorkers } from "../base/threads.ts";
import type { OutputStamps } from "../state/output_stamps.ts";
import { compareFiles, type Comparison, type Findings } from "./compare_files.ts";

/** With fewer files than this, the check is over before a worker has started. */
const FILES_TO_REPAY_A_WORKER = 5000;

/** Whether a worker should help with so many files. `TINO_WORKERS` overrides it. */
function isWorkerWanted(files: number): boolean {
  const workers = forcedWorkers() ??
    (files >= FILES_TO_REPAY_A_WORKER ? navigator.hardwareConcurrency - 1 : 0);
  return workers > 0 && files > 0;
}

const newCounter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/**
 * Finds the outputs that were edited or deleted since they were recorded. On a large site a worker
 * starts on that at once, while the main thread reads the sources, and the two share what is left.
 */
export class OutputCheck implements Disposable {
  private readonly comparison: Comparison;
  private readonly worker?: Worker;
  /** Nothing if the worker has failed. */
  private readonly workerFindings = Promise.withResolvers<Findings | undefined>();

  constructor(root: string, readonly files: OutputStamps) {
    this.comparison = { ...files, path: resolve(root, files.directory), next: newCounter() };
    if (!isWorkerWanted(files.paths.length)) return;
    this.worker = new Worker(import.meta.resolve("./check_worker.ts"), { type: "module" });
    this.worker.onmessage = ({ data }) => this.workerFindings.resolve(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.workerFindings.resolve(undefined);
    };
    this.worker.postMessage(this.comparison);
  }

  /** Does what is left of the check, and gives what it found. */
  readonly finish: () => Promise<Findings> = once(async () => {
    const own = compareFiles(this.comparison);
    if (own.compared === this.files.paths.length) return own;
    const theirs = await this.workerFindings.promise;
    if (!theirs) return compareFiles({ ...this.comparison, next: newCounter() });
    return {
      compared: own.compared + theirs.compared,
      changed: [...own.changed, ...theirs.changed],
      restamped: [...own.restamped, ...theirs.restamped],
    };
  });

  /** Stops the worker. */
  [Symbol.dispose](): void {
    this.worker?.terminate();
  }
}

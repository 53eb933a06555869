import { error, Failure } from "../base/diagnostics.ts";
import { hashFile, sameStamp, stampOf } from "../base/disk.ts";
import type { Output } from "../planner/output.ts";
import { isSafePath, type OutputRecord } from "../state/state.ts";
import { type BuildInputs, fingerprintOf } from "./fingerprint.ts";
import type { OutputFiles } from "./output_files.ts";

/**
 * How the last build's records are checked: `rebuild` ignores them (`--clean`), `stat` believes one
 * while its file looks as it was left, and `skip` believes them without looking at the files.
 */
export type Verify = "rebuild" | "stat" | "skip";

const isSparedByClean = (name: string): boolean => name.startsWith(".") || name === "CNAME";

/** Finds how an output directory differs from what it should hold. */
export class Inspection {
  /** The records of the outputs that are right as they are. */
  readonly current = new Map<string, OutputRecord>();
  /** The hashes of the files that are at the outdated outputs' paths. */
  readonly found = new Map<string, string>();
  /** The paths of the outdated outputs where there is a symlink. */
  readonly symlinks: string[] = [];
  /** What stands where an output, or a directory above one, has to go. */
  private readonly obstacles = new Set<string>();
  private readonly now = Date.now();

  constructor(
    private readonly files: OutputFiles,
    private readonly inputs: BuildInputs,
    private readonly previous: ReadonlyMap<string, OutputRecord>,
    private readonly verify: Verify,
  ) {}

  /** Those of some outputs that must be made. The records of the others go to `current`. */
  outdated(outputs: Iterable<Output>): Output[] {
    const outdated: Output[] = [];
    for (const output of outputs) {
      const record = this.recordIfCurrent(output);
      if (record) this.current.set(output.path, record);
      else outdated.push(output);
    }
    return outdated;
  }

  /** The paths that must go, given those that stay. It fails if a foreign file is in the way. */
  leftovers(isWanted: (path: string) => boolean): Set<string> {
    const { files } = this;
    const leftovers = new Set<string>();
    for (const path of this.previous.keys()) {
      if (!isWanted(path) && isSafePath(path) && files.entry(path)?.isFile) leftovers.add(path);
    }
    for (const path of this.verify === "rebuild" ? files.leaves("", isSparedByClean) : []) {
      if (!isWanted(path)) leftovers.add(path);
    }
    for (const path of this.obstacles) {
      if (files.entry(path)?.isDirectory) leftovers.add(path);
    }
    const foreign = [...this.obstacles.difference(leftovers)];
    if (foreign.length === 0) return leftovers;
    throw new Failure(
      foreign.map((path) =>
        error("tino did not write this, and it is in the way of the site's files", {
          file: files.nameOf(path),
          hint: "move it away. tino never writes through a symlink or over a directory",
        })
      ),
    );
  }

  private recordIfCurrent(output: Output): OutputRecord | undefined {
    const { files, verify } = this;
    const { path } = output;
    const record = verify === "rebuild" ? undefined : this.previous.get(path);
    const isSamePlan = record &&
      record.fingerprint === fingerprintOf(output, this.inputs, record);
    if (isSamePlan && verify === "skip") return record;
    const info = files.entry(path);
    if (info?.isFile) {
      const stamp = stampOf(info, this.now);
      const isAsLeft = record && sameStamp(stamp, record.stamp);
      const found = isAsLeft ? record.hash : hashFile(files.pathOf(path), info.size);
      if (isSamePlan && record.hash === found) return isAsLeft ? record : { ...record, stamp };
      this.found.set(path, found);
    } else if (info?.isDirectory) {
      for (const leaf of files.leaves(path, () => false)) this.obstacles.add(leaf);
    } else if (info?.isSymlink) {
      this.symlinks.push(path);
    } else if (info) {
      this.obstacles.add(path);
    } else {
      const above = files.obstacleAbove(path);
      if (above) this.obstacles.add(above);
    }
    return undefined;
  }
}

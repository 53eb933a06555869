import { error, Failure } from "../base/diagnostics.ts";
import { hashFile, sameStamp, stampOf } from "../base/disk.ts";
import { directoryOf, diskFold } from "../base/paths.ts";
import type { Output } from "../planner/output.ts";
import { isSafePath, type OutputRecord } from "../state/records.ts";
import { type BuildInputs, fingerprintOf } from "./fingerprint.ts";
import type { OutputFiles } from "./output_files.ts";

const isSparedByClean = (name: string): boolean => name.startsWith(".") || name === "CNAME";

/**
 * Finds how an output directory differs from what it should hold. It trusts the `previous` records,
 * so the caller must already have marked those whose files were edited or deleted. With `isClean`,
 * every output is made again, and every other file is removed.
 */
export class Inspection {
  /** The records of the outputs that are right as they are. */
  readonly current = new Map<string, OutputRecord>();
  /** The files that are at the outdated outputs' paths. */
  readonly found = new Map<string, Pick<OutputRecord, "hash" | "stamp">>();
  /** The paths of the outdated outputs at which a symlink stands. */
  readonly symlinks = new Set<string>();
  /** For an output whose path has changed only in spelling, the record of the file in its place. */
  readonly formerRecords = new Map<string, OutputRecord>();
  /** The paths that the disk may spell in another way than the site does. */
  readonly toRespell = new Set<string>();
  /** What stands where an output, or a directory above one, has to go. */
  private readonly obstacles = new Set<string>();
  private readonly now = Date.now();

  constructor(
    private readonly files: OutputFiles,
    private readonly inputs: BuildInputs,
    private readonly previous: ReadonlyMap<string, OutputRecord>,
    private readonly isClean: boolean,
  ) {}

  /** The record of an output, if that is right as it is. */
  recordIfCurrent(output: Output): OutputRecord | undefined {
    const record = this.trustedRecord(output.path);
    if (!record?.fingerprint) return undefined;
    const isCurrent = record.fingerprint === fingerprintOf(output, this.inputs, record.notes);
    return isCurrent ? record : undefined;
  }

  /** Gives the outputs that must be made again, and adds the records of the others to `current`. */
  outdated(outputs: Iterable<Output>): Output[] {
    const outdated: Output[] = [];
    for (const output of outputs) {
      const record = this.recordIfCurrent(output);
      if (record) {
        this.current.set(output.path, record);
      } else {
        this.noteWhatIsAt(output.path);
        outdated.push(output);
      }
    }
    return outdated;
  }

  /** The paths that must go, given those that stay. It fails if a foreign file is in the way. */
  leftovers(wanted: ReadonlyMap<string, unknown>): string[] {
    const { files } = this;
    const unwanted = [...this.previous.keys()]
      .filter((path) => !wanted.has(path) && isSafePath(path) && files.entry(path)?.isFile);
    for (const path of this.isClean ? files.leaves("", isSparedByClean) : []) {
      if (!wanted.has(path)) unwanted.push(path);
    }

    // On a disk that ignores case, an unwanted path may be another spelling of a wanted one.
    const outputsByStoredPath = this.outputsSpeltLike(unwanted, wanted);
    const leftovers = new Map<string, string>();
    for (const path of unwanted) {
      const stored = files.storedPath(path);
      const output = outputsByStoredPath.get(stored);
      const record = this.previous.get(path);
      if (output === undefined) leftovers.set(stored, path);
      else if (record) this.formerRecords.set(output, record);
      this.toRespell.add(output ?? directoryOf(path));
    }
    for (const path of this.obstacles) {
      if (files.entry(path)?.isDirectory) leftovers.set(files.storedPath(path), path);
    }
    const foreign = [...this.obstacles].filter((path) => !leftovers.has(files.storedPath(path)));
    if (foreign.length === 0) return [...leftovers.values()];
    throw new Failure(
      foreign.map((path) =>
        error("tino did not write this, and it is in the way of the site's files", {
          file: files.nameOf(path),
          hint: "move it away. tino never writes through a symlink or over a directory",
        })
      ),
    );
  }

  /** The wanted paths that may be the same files as some others, by how the disk spells them. */
  private outputsSpeltLike(
    others: readonly string[],
    wanted: ReadonlyMap<string, unknown>,
  ): Map<string, string> {
    if (others.length === 0) return new Map();
    const folded = new Set(others.map(diskFold));
    // `--clean` deletes the most, so it asks the disk about every path and assumes no rules.
    const alike = wanted.keys().filter((path) => this.isClean || folded.has(diskFold(path)));
    return new Map(alike.map((path) => [this.files.storedPath(path), path]));
  }

  /** The last build's record of a path. A clean build trusts none. */
  private trustedRecord(path: string): OutputRecord | undefined {
    return this.isClean ? undefined : this.previous.get(path);
  }

  /** Notes what is at the path of an output that is about to be made. */
  private noteWhatIsAt(path: string): void {
    const { files } = this;
    const info = files.entry(path);
    // A path that the last build left in good order has the right spelling already.
    if (!this.trustedRecord(path)?.fingerprint) this.toRespell.add(info ? path : directoryOf(path));
    if (info?.isFile) {
      const stamp = stampOf(info, this.now);
      const record = this.trustedRecord(path);
      const isAsLeft = record && sameStamp(stamp, record.stamp);
      const hash = isAsLeft ? record.hash : hashFile(files.pathOf(path), info.size);
      this.found.set(path, { hash, stamp });
    } else if (info?.isDirectory) {
      for (const leaf of files.leaves(path, () => false)) this.obstacles.add(leaf);
    } else if (info?.isSymlink) {
      this.symlinks.add(path);
    } else if (info) {
      this.obstacles.add(path);
    } else {
      const above = files.obstacleAbove(path);
      if (above) this.obstacles.add(above);
    }
  }
}

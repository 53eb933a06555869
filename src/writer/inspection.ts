import { error, Failure } from "../base/diagnostics.ts";
import { hashFile, sameStamp, stampOf } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import type { Output } from "../planner/output.ts";
import type { Plan } from "../planner/plan.ts";
import type { OutputFiles } from "./output_files.ts";
import { engineId } from "../state/engine.ts";
import { isSafePath, type OutputRecord } from "../state/state.ts";

/**
 * How far the records are believed: not at all (`--clean`), while each file still looks as it was
 * left, or without a look.
 */
export type Verify = "rebuild" | "stat" | "skip";

/** How an output directory differs from a plan. */
export interface Inspection {
  /** The records of the outputs that are right as they are. */
  readonly current: Map<string, OutputRecord>;
  /** The outputs that must be made. */
  readonly outdated: Output[];
  /** The hashes of the files that are at the outdated outputs' paths. */
  readonly found: Map<string, string>;
  /** The paths that must go. */
  readonly leftovers: Set<string>;
}

const isSparedByClean = (name: string): boolean => name.startsWith(".") || name === "CNAME";

/** Covers all that an output is made from, given the site paths that its making looked up. */
export function fingerprintOf(
  output: Output,
  plan: Plan,
  pathLookups: readonly string[] = [],
): string {
  let text = engineId() + output.cacheKey;
  for (const path of pathLookups) text += "\0" + plan.find(path);
  return hash(text);
}

/** Compares an output directory with a plan. It fails if something foreign is in the way. */
export function inspect(
  files: OutputFiles,
  plan: Plan,
  previous: ReadonlyMap<string, OutputRecord>,
  verify: Verify,
): Inspection {
  const { outputs } = plan;
  const result: Inspection = {
    current: new Map(),
    outdated: [],
    found: new Map(),
    leftovers: new Set(),
  };
  const { current, leftovers } = result;
  for (const path of previous.keys()) {
    if (!outputs.has(path) && isSafePath(path) && files.entry(path)?.isFile) {
      leftovers.add(path);
    }
  }
  for (const path of verify === "rebuild" ? files.leaves("", isSparedByClean) : []) {
    if (!outputs.has(path)) leftovers.add(path);
  }

  const now = Date.now();
  const obstacles = new Set<string>();
  function recordIfCurrent(output: Output): OutputRecord | undefined {
    const { path } = output;
    const record = verify === "rebuild" ? undefined : previous.get(path);
    const isSamePlan = record &&
      record.fingerprint === fingerprintOf(output, plan, record.pathLookups);
    if (isSamePlan && verify === "skip") return record;
    const info = files.entry(path);
    if (info?.isFile) {
      const stamp = stampOf(info, now);
      const isAsLeft = record && sameStamp(stamp, record.stamp);
      const found = isAsLeft ? record.hash : hashFile(files.pathOf(path), info.size);
      if (isSamePlan && record.hash === found) return isAsLeft ? record : { ...record, stamp };
      result.found.set(path, found);
      return undefined;
    }
    const inTheWay = info?.isDirectory
      ? [...files.leaves(path, () => false)]
      : [files.obstacleAbove(path) ?? []].flat();
    for (const other of inTheWay) {
      if (files.entry(other)!.isDirectory) leftovers.add(other);
      else if (!leftovers.has(other)) obstacles.add(other);
    }
    return undefined;
  }

  for (const output of outputs.values()) {
    const record = recordIfCurrent(output);
    if (record) current.set(output.path, record);
    else result.outdated.push(output);
  }
  if (obstacles.size === 0) return result;
  throw new Failure(
    Array.from(
      obstacles,
      (path) =>
        error("tino did not write this, and it is in the way of the site's files", {
          file: files.nameOf(path),
          hint: "move it away. tino never writes through a symlink or over a directory",
        }),
    ),
  );
}

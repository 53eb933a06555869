// What the state says of each post and each output.
import type { Diagnostic } from "../base/diagnostics.ts";
import { type Stamp, UNSETTLED } from "../base/disk.ts";
import type { Lookup } from "../links/render_log.ts";
import type { Document } from "../loader/document.ts";
import type { HeldPost } from "../loader/site.ts";

/** What was learnt while an output was made, and holds for as long as the output does. */
export interface OutputNotes {
  readonly lookups?: readonly Lookup[];
  readonly requests?: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}

/** A file that tino wrote. */
export interface OutputRecord {
  readonly path: string;
  /** Absent if the record comes from the cache. Only `site.json` needs them, and it has them. */
  readonly sources?: readonly string[];
  /**
   * The hash of its cache key and of the answers to its lookups. Empty if it must be made again.
   */
  readonly fingerprint: string;
  /** The hash of its bytes. Empty if a build was cut short around the time that it was written. */
  readonly hash: string;
  readonly stamp: Stamp;
  readonly notes: OutputNotes;
}

/** The records of each output directory, by its name. */
export type OutputRecords = ReadonlyMap<string, readonly OutputRecord[]>;

/** Where a build put a post. */
export interface Placement {
  readonly category: string;
  readonly language?: string;
  readonly output: string;
  readonly url: string;
  readonly heldBack: HeldPost["reason"] | false;
}

/** A post as the state has it. */
export interface PostRecord extends Document, Placement {}

/** Whether a recorded path stays inside its directory. Anyone can edit the state. */
export function isSafePath(path: unknown): path is string {
  const escapes = Deno.build.os === "windows" ? /[\\:\0]/ : /\0/;
  return typeof path === "string" && !escapes.test(path) && !/(?:^|\/)\.{0,2}(?:\/|$)/.test(path);
}

/** The record of a file that tino wrote, when no more is known of it. It must be made again. */
export function bareRecord(path: string, hash = "", sources: readonly string[] = []): OutputRecord {
  return { path, sources, fingerprint: "", hash, stamp: UNSETTLED, notes: {} };
}

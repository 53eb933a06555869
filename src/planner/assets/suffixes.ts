// A busted name is an asset's name with a suffix that changes when the asset does, so that
// browsers may keep the file for good: `site.css` is also written as `site_3fa9c01d72be.css`.
import { getOwn } from "../../base/collections.ts";
import type { Site } from "../../loader/site.ts";

/** The version that an asset had in the last build, and the time that its suffix shows. */
export interface SuffixRecord {
  readonly version?: string;
  /** The version, in a state that an earlier release saved. */
  readonly fingerprint?: string;
  readonly time: number;
}

/** The record of each asset, by its plain output path. */
export type Suffixes = Record<string, SuffixRecord>;

/** `_hhmmssddmmyy`, by the local clock. */
function timeSuffix(time: number): string {
  const at = new Date(time);
  const clock = [at.getHours(), at.getMinutes(), at.getSeconds()];
  const day = [at.getDate(), at.getMonth() + 1, at.getFullYear() % 100];
  return "_" + [...clock, ...day].map((part) => String(part).padStart(2, "0")).join("");
}

/** An asset's suffix, and what the next build must know to keep or to change it. */
export function suffixOf(
  path: string,
  version: string,
  previous: Suffixes,
  { now, options, settings }: Site,
): { suffix: string; record: SuffixRecord } {
  const last = getOwn(previous, path);
  let time = now - now % 1000;
  if (last) {
    const isUnchanged = (last.version ?? last.fingerprint) === version;
    // Two changes within one second must not share a name.
    time = isUnchanged ? last.time : Math.max(time, last.time + 1000);
  }
  const byStyle = settings["bust-style"] === "hash" ? "_" + version.slice(0, 12) : timeSuffix(time);
  return { suffix: options.bust ?? byStyle, record: { version, time } };
}

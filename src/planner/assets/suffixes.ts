// A busted name is an asset's name with a suffix that changes when the asset does, so that
// browsers may keep the file for good: `site.css` is also written as `site_3fa9c01d72be.css`.
import { compareText, getOwn } from "../../base/collections.ts";
import { hash } from "../../base/hash.ts";
import { rootPathTag } from "../../links/path_tag.ts";
import type { Site } from "../../loader/site.ts";
import { belowBase, isLocal, resolvePath, splitSuffix } from "../../base/urls.ts";
import { VERSION } from "../../base/version.ts";
import type { Asset } from "./asset.ts";

/** The version that an asset had in the last build, and the time that its suffix shows. */
export interface SuffixRecord {
  readonly version?: string;
  /** The version, in a state that an earlier release saved. */
  readonly fingerprint?: string;
  readonly time: number;
}

/** The record of each asset, by its plain output path. */
export type Suffixes = Record<string, SuffixRecord>;

/** The output paths that a URL in an asset may name. */
function targetsOf(written: string, from: string, { settings, address }: Site): string[] {
  const [path] = splitSuffix(rootPathTag(written, settings));
  if (!isLocal(path)) return [];
  // Its author may or may not have written the site's base.
  const forms = [path];
  for (const base of [address.base, address.publicBase]) {
    const rest = belowBase(path, base);
    if (rest !== undefined) forms.push("/" + rest);
  }
  return forms.map((form) => resolvePath(form, from));
}

/**
 * The version of each asset: a hash of it, of all that it imports at any depth, and of the settings
 * that shape its output.
 */
export function assetVersions(assets: readonly Asset[], site: Site): Map<Asset, string> {
  const byPath = new Map(assets.map((asset) => [asset.file.output, asset]));
  const imports = new Map(assets.map((asset) => [
    asset,
    asset.urls.flatMap((url) => targetsOf(url, asset.file.output, site))
      .flatMap((path) => byPath.get(path) ?? []),
  ]));
  const { settings, address } = site;
  const shaping = [VERSION, address.base, settings.minify, settings["path-tag"]];
  return new Map(assets.map((asset) => {
    // A set visits what is added while it is walked, and each member once, so cycles end.
    const reached = new Set([asset]);
    for (const importer of reached) for (const next of imports.get(importer)!) reached.add(next);
    const parts = Array.from(reached, (it) => `${it.file.output} ${it.hash}`).sort(compareText);
    return [asset, hash(JSON.stringify([shaping, asset.file.output, parts]))];
  }));
}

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

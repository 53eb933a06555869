import { compareText, getOwn } from "../../base/collections.ts";
import { hash } from "../../base/hash.ts";
import { rootPathTag } from "../../links/path_tag.ts";
import type { Site } from "../../loader/site.ts";
import { belowBase, isLocal, resolvePath, splitSuffix } from "../../base/urls.ts";
import { VERSION } from "../../base/version.ts";
import type { Asset } from "./asset.ts";

/** For each asset by output path: its fingerprint, and the time that its suffix shows. */
export type Suffixes = Record<string, { readonly fingerprint: string; readonly time: number }>;

/** The output paths that a URL in an asset may name. */
function targetsOf(written: string, from: string, { settings, address }: Site): string[] {
  const [path] = splitSuffix(rootPathTag(written, settings));
  if (!isLocal(path)) return [];
  const based = [address.base, address.publicBase].map((base) => belowBase(path, base) ?? []);
  return [path, ...based.flat().map((rest) => "/" + rest)].map((form) => resolvePath(form, from));
}

/**
 * For each asset, a hash of it, of all that it imports at any depth, and of how they are written.
 */
export function assetVersions(assets: readonly Asset[], site: Site): Map<Asset, string> {
  const byPath = new Map(assets.map((asset) => [asset.file.output, asset]));
  const imports = new Map(assets.map((asset) => [
    asset,
    asset.urls.flatMap((url) => targetsOf(url, asset.file.output, site))
      .flatMap((path) => byPath.get(path) ?? []),
  ]));
  const { settings, address } = site;
  const treatment = [VERSION, address.base, settings.minify, settings["path-tag"]];
  return new Map(assets.map((asset) => {
    // A set visits what is added while it is walked, and each member once, so cycles end.
    const reached = new Set([asset]);
    for (const importer of reached) for (const next of imports.get(importer)!) reached.add(next);
    const parts = Array.from(reached, (it) => `${it.file.output} ${it.hash}`).sort(compareText);
    return [asset, hash(JSON.stringify([treatment, asset.file.output, parts]))];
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
  fingerprint: string,
  previous: Suffixes,
  { now, options, settings }: Site,
): { suffix: string; record: Suffixes[string] } {
  const last = getOwn(previous, path);
  // Two changes within one second must not share a name.
  const time = Math.max(now - now % 1000, last ? last.time + 1000 : 0);
  const record = last?.fingerprint === fingerprint ? last : { fingerprint, time };
  const byStyle = settings["bust-style"] === "hash"
    ? "_" + fingerprint.slice(0, 12)
    : timeSuffix(record.time);
  return { suffix: options.bust ?? byStyle, record };
}

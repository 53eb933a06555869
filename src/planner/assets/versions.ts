import { compareText, once } from "../../base/collections.ts";
import { hash } from "../../base/hash.ts";
import { belowBase, isLocal, resolvePath, splitSuffix } from "../../base/urls.ts";
import { VERSION } from "../../base/version.ts";
import { rootPathTag } from "../../links/path_tag.ts";
import type { Site } from "../../loader/site.ts";
import type { Asset } from "./asset.ts";

/** The assets that each one imports directly. */
type Imports = ReadonlyMap<Asset, readonly Asset[]>;

/**
 * An asset's version lists the files that it reaches, up to this many. Longer lists would take
 * quadratic time. Hashing by groups would serve for all, but would rename existing sites' assets.
 */
const MOST_LISTED = 200;

/** Line ends do not count: git may change them on checkout, and the busted file has LF anyway. */
const describe = (asset: Asset): string => `${asset.file.output} ${asset.hashWithLf ?? asset.hash}`;

/** The output paths that a URL in an asset may name. */
function targetsOf(written: string, from: string, { settings, address }: Site): string[] {
  const [path] = splitSuffix(rootPathTag(written, settings));
  if (!isLocal(path)) return [];
  // Its author may or may not have written the site's base.
  const forms = new Set([path]);
  for (const base of [address.base, address.publicBase]) {
    const rest = belowBase(path, base);
    if (rest !== undefined) forms.add("/" + rest);
  }
  return Array.from(forms, (form) => resolvePath(form, from));
}

/** An asset and all that it imports at any depth; `undefined` if those are too many. */
function listReached(asset: Asset, imports: Imports): string[] | undefined {
  // A set visits what is added while it is walked, and each member once, so cycles end.
  const reached = new Set([asset]);
  for (const importer of reached) {
    for (const next of imports.get(importer)!) {
      if (reached.add(next).size > MOST_LISTED) return undefined;
    }
  }
  return Array.from(reached, describe).sort(compareText);
}

/**
 * For each asset, a hash of all that it reaches. Files that import each other form a group, which
 * is hashed once, after the groups that it imports. This is Tarjan's algorithm, with no recursion.
 */
function hashByGroups(imports: Imports): Map<Asset, string> {
  const hashes = new Map<Asset, string>();
  /** Visited assets whose group is not yet complete, and the place of each in that list. */
  const open: Asset[] = [];
  const places = new Map<Asset, number>();
  /** The chain of imports being followed. `lowest` is the first open place that a step reaches. */
  const chain: { asset: Asset; next: number; lowest: number }[] = [];

  function visit(asset: Asset): void {
    places.set(asset, open.length);
    chain.push({ asset, next: 0, lowest: open.length });
    open.push(asset);
  }
  function closeGroup(group: Asset[]): void {
    const imported = group.flatMap((asset) => imports.get(asset)!)
      .flatMap((asset) => hashes.get(asset) ?? []);
    const groupHash = hash([...group.map(describe), ...imported].sort(compareText).join("\n"));
    for (const asset of group) hashes.set(asset, groupHash);
  }

  for (const start of imports.keys()) {
    if (!places.has(start)) visit(start);
    while (chain.length > 0) {
      const step = chain.at(-1)!;
      const next = imports.get(step.asset)![step.next++];
      if (!next) {
        chain.pop();
        if (step.lowest === places.get(step.asset)) closeGroup(open.splice(step.lowest));
        else chain.at(-1)!.lowest = Math.min(chain.at(-1)!.lowest, step.lowest);
      } else if (!places.has(next)) visit(next);
      else if (!hashes.has(next)) step.lowest = Math.min(step.lowest, places.get(next)!);
    }
  }
  return hashes;
}

/**
 * The version of each asset: a hash of it, of all that it imports at any depth, and of the settings
 * that shape its output.
 */
export function assetVersions(assets: readonly Asset[], site: Site): Map<Asset, string> {
  const byPath = new Map(assets.map((asset) => [asset.file.output, asset]));
  const imports: Imports = new Map(assets.map((asset) => [
    asset,
    asset.urls.flatMap((url) => targetsOf(url, asset.file.output, site))
      .flatMap((path) => byPath.get(path) ?? []),
  ]));
  const groupHashes = once(() => hashByGroups(imports));
  const { settings, address } = site;
  const shaping = [VERSION, address.base, settings.minify, settings["path-tag"]];
  return new Map(assets.map((asset) => {
    const reached = listReached(asset, imports) ?? groupHashes().get(asset);
    return [asset, hash(JSON.stringify([shaping, asset.file.output, reached]))];
  }));
}

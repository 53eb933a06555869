import { once } from "../../base/collections.ts";
import type { Diagnostic } from "../../base/diagnostics.ts";
import { hash } from "../../base/hash.ts";
import type { Cache } from "../../loader/cache.ts";
import type { Site } from "../../loader/site.ts";
import { ASSET } from "../../base/paths.ts";
import { copyOf, type Output } from "../output.ts";
import type { Asset, AssetSource, CompiledAsset } from "./asset.ts";
import { type Suffixes, suffixOf } from "./suffixes.ts";
import { assetVersions } from "./versions.ts";

/** The outputs of the CSS and JS files, and what the rest of the plan needs from them. */
export interface AssetPlan {
  readonly outputs: Output[];
  /** Busted output paths by plain ones. */
  readonly busted: Map<string, string>;
  readonly suffixes: Suffixes;
  readonly spacedSelectors: string[];
  readonly minifiedCacheKeys: Set<string>;
}

const processing = once(() => import("./process.ts"));

async function loadAsset(source: AssetSource, site: Site, cache: Cache): Promise<Asset> {
  const { path, output } = source.file;
  const facts = await cache.derive(
    `asset ${path} ${source.hash} ${site.settings["path-tag"]}`,
    async () => (await processing()).readFacts(source, site),
  );
  const extension = output.slice(output.lastIndexOf("."));
  return { ...facts, ...source, minifiedCacheKey: hash(source.hash + extension) };
}

/** The output that holds an asset as it was written or compiled. */
function unchangedOutput({ file, hash, compiled }: Asset): Output {
  if (!compiled) return copyOf(file, hash);
  const { sources, text } = compiled;
  const cacheKey = `compiled ${sources} ${hash}`;
  return { path: file.output, sources: () => [...sources], cacheKey, make: () => text };
}

/** An asset under its own name: a copy, unless it has path tags to expand. */
function plainOutput(asset: Asset, site: Site): Output {
  const copy = unchangedOutput(asset);
  const pathTag = site.settings["path-tag"];
  if (!asset.urls.some((url) => url.startsWith(pathTag))) return copy;
  const make: Output["make"] = async (context) => (await processing()).plainText(asset, context);
  return { ...copy, cacheKey: `plain ${copy.cacheKey} ${pathTag}`, make };
}

/** Plans each CSS and JS file, written or compiled, under its plain name and under its busted one. */
export async function planAssets(
  site: Site,
  compiledAssets: readonly CompiledAsset[],
  cache: Cache,
  previous: Suffixes,
  report: Diagnostic[],
): Promise<AssetPlan> {
  const assets: Asset[] = [];
  for (const file of site.staticFiles) {
    if (!ASSET.test(file.path)) continue;
    assets.push(await loadAsset({ file, hash: cache.hashOf(file) }, site, cache));
  }
  for (const compiled of compiledAssets) {
    const { file, text } = compiled;
    assets.push(await loadAsset({ file, hash: hash(text), compiled }, site, cache));
  }
  const plan: AssetPlan = {
    outputs: [],
    busted: new Map(),
    suffixes: {},
    spacedSelectors: [...new Set(assets.flatMap((asset) => asset.spacedSelectors))].sort(),
    minifiedCacheKeys: new Set(assets.map((asset) => asset.minifiedCacheKey)),
  };
  const assetsWithIntegrity = once(async () =>
    (await import("./integrity.ts")).findAssetsWithIntegrity(site, cache)
  );
  for (const [asset, version] of assetVersions(assets, site)) {
    const { output } = asset.file;
    const { suffix, record } = suffixOf(output, version, previous, site);
    report.push(...asset.warnings);
    plan.suffixes[output] = record;
    const path = output.replace(ASSET, (extension) => suffix + extension);
    const copy = { ...unchangedOutput(asset), path };
    const make: Output["make"] = async (context) => (await processing()).bustedText(asset, context);
    const cacheKey = `busted ${version} ${copy.sources()}`;
    const busted = asset.isText ? { ...copy, cacheKey, make } : copy;
    if (suffix !== "") {
      plan.outputs.push(plainOutput(asset, site), busted);
      plan.busted.set(output, path);
    } else {
      const hasIntegrity = (await assetsWithIntegrity())(output);
      plan.outputs.push(hasIntegrity ? plainOutput(asset, site) : busted);
    }
  }
  return plan;
}

import { once } from "../collections.ts";
import type { Diagnostic } from "../diagnostics.ts";
import { hash } from "../hash.ts";
import type { Cache } from "../loader/cache.ts";
import type { CopiedFile, Site } from "../loader/site.ts";
import { ASSET, HTML, nameOf } from "../paths.ts";
import { copyOf, type Output } from "../plan/output.ts";
import type { Asset } from "./asset.ts";
import { fingerprints, type Suffixes, suffixOf } from "./suffixes.ts";

/** The outputs of the CSS and JS files, and what the rest of the plan needs from them. */
export interface AssetPlan {
  readonly outputs: Output[];
  /** Busted output paths by plain ones. */
  readonly busted: Map<string, string>;
  readonly suffixes: Suffixes;
  readonly spacedSelectors: string[];
  readonly minifiedKeys: Set<string>;
}

const processing = once(() => import("./process.ts"));

async function load(file: CopiedFile, site: Site, cache: Cache): Promise<Asset> {
  const contentHash = cache.hashOf(file);
  const facts = await cache.derive(
    `asset ${file.path} ${contentHash} ${site.settings["path-tag"]}`,
    async () => (await processing()).examine(site, file.path, contentHash),
  );
  const minifiedKey = hash(contentHash + /\.\w+$/.exec(file.path));
  return { ...facts, file, hash: contentHash, minifiedKey };
}

/** The text of each tag in the site's templates that has an `integrity` attribute. */
function guardedTags(site: Site): string[] {
  const partials = [...site.partials].filter(([name]) => HTML.test(name)).map(([, read]) => read());
  return [...site.templates, ...partials]
    .flatMap(({ text }) => text.split(/<(?=[a-z/])/i))
    .filter((tag) => /\sintegrity\s*=/i.test(tag));
}

function plainOutput(asset: Asset, site: Site): Output {
  const copy = copyOf(asset.file, asset.hash);
  const pathTag = site.settings["path-tag"];
  if (!asset.urls.some((url) => url.startsWith(pathTag))) return copy;
  const make: Output["make"] = async (bench) => (await processing()).plainText(asset, bench);
  return { ...copy, key: `plain ${asset.hash} ${pathTag}`, make };
}

/** Plans each CSS and JS file of `static/`, under its plain name and under its busted one. */
export async function planAssets(
  site: Site,
  cache: Cache,
  previous: Suffixes,
  report: Diagnostic[],
): Promise<AssetPlan> {
  const assets: Asset[] = [];
  for (const file of site.staticFiles) {
    if (ASSET.test(file.path)) assets.push(await load(file, site, cache));
  }
  const plan: AssetPlan = {
    outputs: [],
    busted: new Map(),
    suffixes: {},
    spacedSelectors: [...new Set(assets.flatMap((asset) => asset.spacedSelectors))].sort(),
    minifiedKeys: new Set(assets.map((asset) => asset.minifiedKey)),
  };
  const guarded = once(() => guardedTags(site));
  for (const [asset, fingerprint] of fingerprints(assets, site)) {
    const { output } = asset.file;
    const { suffix, record } = suffixOf(output, fingerprint, previous, site);
    report.push(...asset.warnings);
    plan.suffixes[output] = record;
    const path = output.replace(ASSET, (extension) => suffix + extension);
    const copy = { ...copyOf(asset.file, asset.hash), path };
    const make: Output["make"] = async (bench) => (await processing()).bustedText(asset, bench);
    const busted = asset.isText ? { ...copy, key: `busted ${fingerprint}`, make } : copy;
    if (suffix !== "") {
      plan.outputs.push(plainOutput(asset, site), busted);
      plan.busted.set(output, path);
    } else {
      // One name must serve both ends, and a guarded file may not change by a byte.
      const isGuarded = guarded().some((tag) => tag.includes(nameOf(output)));
      plan.outputs.push(isGuarded ? plainOutput(asset, site) : busted);
    }
  }
  return plan;
}

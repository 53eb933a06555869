import { targetOf } from "../base/disk.ts";
import type { BuildOptions } from "../base/settings.ts";
import { Sources } from "../loader/sources.ts";
import { fetchPackages } from "../state/engine.ts";
import { readStamps, writeStamps } from "../state/output_stamps.ts";
import { checksumOfSiteJson } from "../state/site_json.ts";
import { lockProject } from "../state/state_files.ts";
import type { Observer, WorkAlreadyDone } from "./generator.ts";
import {
  confirmSources,
  hasLastBuild,
  hasSameConditions,
  type LastBuild,
  readLastBuild,
  writeLastBuild,
} from "./last_build.ts";
import { OutputCheck } from "./output_check.ts";
import { type BuildSummary, summarise } from "./summary.ts";
import { isWorthAWorker } from "./workers/count.ts";
import { Pool } from "./workers/pool.ts";

/**
 * Whether every source and output is as the last build left it. If so, it saves any newer stamps.
 */
async function isUpToDate(
  root: string,
  last: LastBuild,
  start: Required<WorkAlreadyDone>,
): Promise<boolean> {
  const { stamps, check } = start;
  const sources = confirmSources(root, start.sources, last.sources);
  if (!sources || checksumOfSiteJson(root) !== last.checksum) return false;
  const { changed, restamped } = await check.finish();
  if (changed.length > 0) return false;

  // Stamps that have settled since then will spare the next build the reading of their files.
  if (sources.hash !== last.sources.hash) writeLastBuild(root, { ...last, sources });
  if (restamped.length > 0) {
    const updated = { ...check.files, stamps: [...check.files.stamps] };
    for (const [index, stamp] of restamped) updated.stamps[index] = stamp;
    const directories = stamps.directories.map((it) => it === check.files ? updated : it);
    writeStamps(root, { ...stamps, directories });
  }
  return true;
}

async function runGenerator(
  options: BuildOptions,
  observer: Observer,
  start?: WorkAlreadyDone,
): Promise<BuildSummary> {
  // Stamps can be read only by the copy of tino that wrote them, so that one has run before.
  if (!start?.stamps) await fetchPackages();
  // It is imported by URL, so that Deno does not read the generator's modules for a build that has
  // nothing to do.
  const { Generator }: typeof import("./generator.ts") = await import(
    import.meta.resolve("./generator.ts")
  );
  return summarise(await new Generator(options, start).build(observer));
}

/**
 * Builds a site as the command does. If nothing has changed since the last build, it finds that out
 * without loading the site or the generator's code.
 */
export async function buildOnce(
  options: BuildOptions,
  observer: Observer = {},
): Promise<BuildSummary> {
  const root = targetOf(options.root);
  if (!root || options.clean || !hasLastBuild(root)) return await runGenerator(options, observer);

  using lock = await lockProject(root, observer.onWait);
  using pool = new Pool();
  const last = readLastBuild(root);
  if (!last || !hasSameConditions(last, root, options)) {
    return await runGenerator(options, observer, { lock });
  }
  // It loads its code while the stamps are read.
  if (isWorthAWorker(last.summary.unchanged)) pool.startOne();
  const stamps = readStamps(root);
  const files = stamps?.directories.find((it) => it.directory === last.output.name);
  if (!files || stamps?.checksum !== last.checksum) {
    return await runGenerator(options, observer, { lock });
  }
  const check = new OutputCheck(root, files, pool);
  const start = { lock, pool, sources: new Sources(root), stamps, check };
  if (await isUpToDate(root, last, start)) return last.summary;
  return await runGenerator(options, observer, start);
}

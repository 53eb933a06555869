// A plan is full of functions, so it cannot be sent to a worker. Each worker plans the site for
// itself from a snapshot, while the main thread does the same, and can then make any page.
import { once } from "../../base/collections.ts";
import { Cache } from "../../loader/cache.ts";
import { loadSite } from "../../loader/load.ts";
import type { Site } from "../../loader/site.ts";
import { Sources } from "../../loader/sources.ts";
import { planSite } from "../../planner/plan.ts";
import type { Body, Summary } from "../../formats/markdown/body.ts";
import { type OnBody, Renderer } from "../../renderer/render.ts";
import { RenderCache } from "../../state/render_cache.ts";
import { findOutputDirectory } from "../../writer/output_directory.ts";
import { type BuildTarget, type StagedOutput, Stager } from "../../writer/stager.ts";
import { StagingArea } from "../../writer/staging.ts";
import type { PageOrder, Snapshot, StagedPages } from "./tasks.ts";

/** Notes each summary that is made, so that the main thread can keep it. */
class NotingCache extends RenderCache {
  readonly added: [string, Summary][] = [];

  override addSummary(cacheKey: string, summary: Summary): void {
    super.addSummary(cacheKey, summary);
    this.added.push([cacheKey, summary]);
  }
}

const loadSearch = once(() =>
  Promise.all([import("../../features/search/calls.ts"), import("../../features/search/text.ts")])
);

let replica: { target: BuildTarget; cache: NotingCache; stager: Stager; renderer: Renderer };
/** The bodies that the order in hand has needed, by source. */
const bodies = new Map<string, Body>();

/** Loads and plans the site. The main thread reports whatever is wrong with it. */
export async function planReplica(json: string): Promise<void> {
  const snapshot: Snapshot = JSON.parse(json);
  const { options, options: { root } } = snapshot;
  const sources = new Sources(root);
  for (const [directory, listing] of snapshot.listings) sources.scanned.set(directory, listing);
  const cache = new Cache(root, snapshot.cache);
  const documents = new Map(snapshot.documents.map((document) => [document.source, document]));
  const site = await loadSite(
    root,
    options,
    { cache, documents, ...sources.forLoading(options) },
    [],
  );
  const variants = {
    names: new Set(snapshot.variantNames),
    isFilledLater: snapshot.areVariantsFilledLater,
  };
  const plan = await planSite(site, cache, snapshot.suffixes, variants, []);
  const target: BuildTarget = {
    site,
    plan,
    sources,
    cache,
    directory: findOutputDirectory(site, sources),
  };
  const stager = new Stager(target, new StagingArea(target.directory.path));
  const summaries = new NotingCache(root, options.clean);
  const onBody: OnBody = (post, body) => bodies.set(post.document.source, body);
  const renderer = new Renderer({ site, plan, cache: summaries, onBody });
  replica = { target, cache: summaries, stager, renderer };
}

/** The texts of those of some posts that have been rendered. */
async function textsOf(
  sources: readonly string[],
  site: Site,
): Promise<StagedPages["texts"]> {
  if (sources.length === 0) return [];
  const [{ printedNames }, { bodyTextOf }] = await loadSearch();
  const printedBy = printedNames(site);
  return sources.filter((source) => bodies.has(source))
    .map((source) => [source, bodyTextOf(bodies.get(source)!.html, printedBy)]);
}

/**
 * Makes and stages pages. Should a source have changed since the main thread read it, their
 * fingerprints are those of what was read here, so the next build still finds what is out of date.
 */
export async function stageInReplica(order: PageOrder): Promise<StagedPages> {
  const { target: { site, plan }, cache, stager, renderer } = replica;
  for (const [cacheKey, summary] of order.summaries) cache.addSummary(cacheKey, summary);
  cache.added.length = 0;
  bodies.clear();

  const existing = new Map(order.pages);
  const staged: StagedOutput[] = [];
  await renderer.render(
    order.pages.map(([path]) => plan.outputs.get(path)!),
    (output, content, log) =>
      staged.push(stager.stage(output, content, log, existing.get(output.path))),
  );
  return { staged, summaries: cache.added, texts: await textsOf(order.searched, site) };
}

// Joins search to a build: the posts' entries are kept as their pages are made, and indexed after.
import type { DerivedContext, DerivedFiles } from "../base/derived.ts";
import { type Diagnostic, Failure } from "../base/diagnostics.ts";
import { getOrInsert } from "../base/collections.ts";
import { hash } from "../base/hash.ts";
import { SourceChanged } from "../loader/read.ts";
import type { Post, Site } from "../loader/site.ts";
import type { Plan } from "../planner/plan.ts";
import { cacheKeyOf, jobOf } from "../renderer/job.ts";
import { type EntryRequest, entryToKeep } from "../renderer/search_entry.ts";
import { CACHE_FOLDER, type KeptEntry, readEntry, writeEntry } from "../search/cache.ts";
import { htmlOf, partialsIn, printedNames } from "../search/calls.ts";
import { entryOf } from "../search/entry.ts";
import { indexFiles } from "../search/files.ts";
import type { IndexContext } from "../search/language_index.ts";
import { languagesOf, type SearchedPost, searchedPosts } from "../search/posts.ts";
import { cacheFolder } from "../state/cache_folder.ts";
import { engineId } from "../state/engine.ts";

interface SiteAndPlan {
  readonly site: Site;
  readonly plan: Plan;
}

const known = new WeakMap<Site, { posts: SearchedPost[]; warnings: Diagnostic[] }>();

function postsOf({ site, plan }: SiteAndPlan): { posts: SearchedPost[]; warnings: Diagnostic[] } {
  const hasPage = (post: Post): boolean =>
    plan.outputs.get(post.output)?.sources()[0] === post.document.source;
  const entryNameOf = (post: Post): string =>
    hash(`${engineId()} ${post.document.source} ${post.url} ${cacheKeyOf(jobOf(post, site))}`);
  return getOrInsert(known, site, () => {
    const warnings: Diagnostic[] = [];
    return { posts: searchedPosts(site, hasPage, entryNameOf, warnings), warnings };
  });
}

function requestOf({ entryName, url, title, tags }: SearchedPost): EntryRequest {
  return { name: entryName, url, title, tags };
}

/** What to ask of the job that renders each post whose entry is not kept yet. */
export function entryRequests(planned: SiteAndPlan): Map<Post, EntryRequest> {
  const kept = cacheFolder(planned.site.root, CACHE_FOLDER).names();
  const lacking = postsOf(planned).posts.filter(({ entryName }) => !kept.has(entryName));
  return new Map(lacking.map((searched) => [searched.post, requestOf(searched)]));
}

/** Renders a post for its entry alone: its page was made in a live reload, or the cache is lost. */
async function renderEntry(searched: SearchedPost, site: Site): Promise<KeptEntry> {
  const { runJobs } = await import("../renderer/run_job.ts");
  const [outcome] = await runJobs([jobOf(searched.post, site)]);
  if ("changed" in outcome) throw new SourceChanged(searched.source);
  if (!outcome.body) throw new Failure([...outcome.diagnostics]);
  return entryToKeep(requestOf(searched), outcome.body);
}

/** The files of the site's search index. */
export async function searchFiles(
  planned: SiteAndPlan,
  { report }: DerivedContext,
): Promise<DerivedFiles> {
  const { site } = planned;
  const { posts, warnings } = postsOf(planned);
  for (const warning of warnings) report.push(warning);
  const cache = cacheFolder(site.root, CACHE_FOLDER);
  const printedBy = printedNames(site);
  const read: IndexContext["read"] = async (searched) => {
    let kept = readEntry(cache, searched.entryName);
    if (!kept) {
      kept = await renderEntry(searched, site);
      writeEntry(cache, searched.entryName, kept);
    }
    if (!("body" in kept)) return { entry: kept, partials: [] };
    const entry = entryOf(searched, htmlOf(kept.body, printedBy));
    return { entry, partials: [...new Set(partialsIn(kept.body))] };
  };
  const context = { cache, read, printedBy, startEmpty: !!site.options.clean };
  return { files: await indexFiles(languagesOf(site), posts, context) };
}

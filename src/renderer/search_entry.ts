// Takes a post's words for the search index while its body is at hand, on whichever thread.
import type { Body, Fragment } from "../formats/markdown/body.ts";
import { htmlOf, partialsIn } from "../search/calls.ts";
import { type Entry, entryOf, type FrontMatter } from "../search/entry.ts";
import { CACHE_FOLDER, writeJson } from "../search/json_cache.ts";
import { cacheFolder } from "../state/cache_folder.ts";

/** Asks a job to keep its post's entry under a name. */
export interface EntryRequest extends FrontMatter {
  readonly name: string;
}

/** The words of a post that calls partials depend on those too, so its body is kept instead. */
export type KeptEntry = { readonly entry: Entry } | { readonly body: Fragment };

/** What to keep of a rendered post. */
export function entryToKeep(request: EntryRequest, { html }: Body): KeptEntry {
  return partialsIn(html).length > 0 ? { body: html } : { entry: entryOf(request, htmlOf(html)) };
}

/** Keeps a post's entry. */
export function keepEntry(root: string, request: EntryRequest, body: Body): void {
  const kept = entryToKeep(request, body);
  try {
    writeJson(cacheFolder(root, CACHE_FOLDER), request.name, kept);
  } catch {
    // Another thread may be at the same file. Indexing makes whatever it finds missing.
  }
}

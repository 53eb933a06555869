// Takes a post's words for the search index while its body is at hand, on whichever thread.
import type { Body } from "../formats/markdown/body.ts";
import { CACHE_FOLDER, type KeptEntry, writeEntry } from "../search/cache.ts";
import { htmlOf, partialsIn } from "../search/calls.ts";
import { entryOf, type PostHead } from "../search/entry.ts";
import { cacheFolder } from "../state/cache_folder.ts";

/** Asks a job to keep its post's entry under a name. */
export interface EntryRequest extends PostHead {
  readonly name: string;
}

/** What to keep of a rendered post. */
export function entryToKeep(request: EntryRequest, { html }: Body): KeptEntry {
  return partialsIn(html).length > 0 ? { body: html } : entryOf(request, htmlOf(html));
}

/** Keeps a post's entry. */
export function keepEntry(root: string, request: EntryRequest, body: Body): void {
  const kept = entryToKeep(request, body);
  try {
    writeEntry(cacheFolder(root, CACHE_FOLDER), request.name, kept);
  } catch {
    // Another thread may be at the same file. Indexing makes whatever it finds missing.
  }
}

// Where the pages go that list the whole site: the archive, the search, and the index of each key.
import { tagDirectory } from "../../base/paths.ts";
import { fileOfUrl, type OldSite } from "../old/site.ts";
import { freeName } from "../urls.ts";
import type { ProjectLayout } from "./layout.ts";

/** For each of these pages, matches the URL that an old site may have had for it. */
const OLD_NAMES: Readonly<Record<string, RegExp>> = {
  archive: /archiv[^/]*\/?(?:index\.html)?$/i,
  search: /\bsearch/i,
  tags: /\/(?:tags?|tag-\w+)(?:\/|\/index\.html|\.html)?$/i,
  categories: /\/categor(?:y|ies)[\w-]*(?:\/|\/index\.html|\.html)?$/i,
};

/**
 * The URL of each such page in the new site, by `archive`, `search` or its key. Each stands where
 * the old site had it, or else at a URL that the old site did not use.
 */
export function listPageUrls(site: OldSite, layout: ProjectLayout): Map<string, string> {
  const isFree = (url: string): boolean => url !== "/" && !layout.isTaken(fileOfUrl(url));
  const indexes = (site.termLists ?? []).filter(({ term, language }) => !term && !language);
  const others = layout.lists.filter(({ section, language }) => !section && !language)
    .map(({ url }) => url).sort((a, b) => a.length - b.length);
  const urls = new Map<string, string>();
  const isNew = (url: string): boolean =>
    isFree(url) && !urls.values().some((it) => fileOfUrl(it) === fileOfUrl(url));
  for (const name of new Set(["archive", "search", "tags", ...layout.terms.keys])) {
    const old = [
      ...indexes.filter(({ key }) => key === name).map(({ url }) => url),
      ...others.filter((url) => Object.hasOwn(OLD_NAMES, name) && OLD_NAMES[name].test(url)),
    ].find(isNew);
    if (old) urls.set(name, old);
    else if (Object.hasOwn(OLD_NAMES, name)) {
      urls.set(name, `${freeName([`/${tagDirectory(name)}`], (it) => !isNew(`${it}/`))}/`);
    }
  }
  return urls;
}

/** The URL of the page, of those that `listPageUrls` gives, that best stands for an old list. */
export function listPageFor(url: string, urls: ReadonlyMap<string, string>): string {
  const name = Object.keys(OLD_NAMES).find((it) => OLD_NAMES[it].test(url)) ?? "archive";
  return urls.get(name) ?? urls.get("tags")!;
}

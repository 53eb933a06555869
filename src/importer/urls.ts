// What several parts of the importer need to know of URLs and paths.
import { toNfc } from "../base/paths.ts";
import { decodeLeniently } from "../base/urls.ts";

/** Whether a URL is one of the web, as opposed to `mailto:`, `data:` or one that did not parse. */
export function isWebUrl(url: URL | null | undefined): url is URL {
  return url?.protocol === "http:" || url?.protocol === "https:";
}

/** A URL's path, or a part of one, in the form in which paths are compared. */
export function decoded(path: string): string {
  return toNfc(decodeLeniently(path));
}

/** A path as a permalink or a pattern must spell it, so that none of its signs has a meaning. */
export function asPermalink(path: string): string {
  return path.replace(/[%:?#]/g, encodeURIComponent);
}

/** The first of some names that is not taken, else the last with a number. */
export function freeName(names: readonly string[], isTaken: (name: string) => boolean): string {
  let name = names.find((it) => !isTaken(it));
  for (let number = 2; name === undefined || isTaken(name); number++) {
    name = `${names.at(-1)}-${number}`;
  }
  return name;
}

/** A page's URL, with a number at the end of its name if it is taken. */
export function freeUrl(url: string, isTaken: (url: string) => boolean): string {
  const [, stem, ending] = /^(.*?)(\/|\.html?|)$/s.exec(url)!;
  return freeName([stem], (it) => isTaken(it + ending)) + ending;
}

/**
 * A file's path, with a number in its name if it is taken.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const isTaken = (path: string) => !path.includes("-2");
 * deepStrictEqual(freePath("css/a.css", isTaken), "css/a-2.css");
 * deepStrictEqual(freePath("tags/index.html", isTaken), "tags-2/index.html");
 * ```
 */
export function freePath(path: string, isTaken: (path: string) => boolean): string {
  const [, stem, ending] = /^(.*?)(\/index\.html|\.\w+|)$/s.exec(path)!;
  return freeName([stem], (it) => isTaken(it + ending)) + ending;
}

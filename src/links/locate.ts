// The Markdown parser and the minifiers keep no positions. To say where a URL was written, it is
// looked for again, in the places where it would be a link.
import { compareText, getOrInsert } from "../base/collections.ts";
import { locationAt, type Source, type SourceLocation } from "../base/diagnostics.ts";
import { MARKDOWN } from "../base/paths.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import type { Guess } from "../loader/decode.ts";
import { readText } from "../loader/read.ts";
import type { Site } from "../loader/site.ts";

const CODE_OR_COMMENT =
  /^[ \t>]*(?<fence>`{3,}|~{3,})[^]*?\n[ \t>]*\k<fence>|`[^`\n]+`|<!--[^]*?-->/gm;
/** What leads up to a URL: `](`, `]:`, an attribute's `=`, `url(`, a quote, a comma, or a key. */
const BEFORE_URL = /(?:[(=<,"']|\]:|image[\w.-]{0,40}:)\s*/gi;
const AFTER_URL = /^(?:$|[\s)>"',])/;
/** Enough of a URL to tell it from nearly all others. */
const PREFIX_LENGTH = 200;

/** A file made ready for many searches, since one post may have thousands of dead links. */
interface UrlIndex {
  /** Its text, with a post's code and comments blanked out. */
  readonly text: string;
  /** Each offset at which a URL could start, sorted by the text that is there. */
  readonly starts: readonly { readonly at: number; readonly prefix: string }[];
  readonly found: Map<string, SourceLocation[]>;
}

const indexes = new WeakMap<Source, UrlIndex>();

const guesses = new WeakMap<Site, Map<string, Guess | undefined>>();

/** Reads a file again, to point into it. A post is read in the encoding that it was loaded in. */
export function readAgain(site: Site, path: string): Source {
  const byPath = getOrInsert(guesses, site, () => {
    return new Map(site.posts.map(({ document }) => [document.source, document.cache.guess]));
  });
  return readText(site.root, path, undefined, byPath.get(path));
}

function indexUrls(source: Source): UrlIndex {
  const text = MARKDOWN.test(source.path)
    ? source.text.replace(CODE_OR_COMMENT, (code) => " ".repeat(code.length))
    : source.text;
  const starts = Array.from(text.matchAll(BEFORE_URL), (match) => {
    const at = match.index + match[0].length;
    return { at, prefix: text.slice(at, at + PREFIX_LENGTH) };
  });
  starts.sort((a, b) => compareText(a.prefix, b.prefix));
  return { text, starts, found: new Map() };
}

/** The offsets at which a file has exactly this URL. */
function offsetsOf({ text, starts }: UrlIndex, url: string): number[] {
  const prefix = url.slice(0, PREFIX_LENGTH);
  let low = 0;
  let high = starts.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (starts[middle].prefix < prefix) low = middle + 1;
    else high = middle;
  }
  const offsets = [];
  for (let next = low; starts[next]?.prefix.startsWith(prefix); next++) {
    const { at } = starts[next];
    if (text.startsWith(url, at) && AFTER_URL.test(text.charAt(at + url.length))) offsets.push(at);
  }
  return offsets.sort((a, b) => a - b);
}

function search(source: Source, index: UrlIndex, written: string): SourceLocation[] {
  const plain = unescapeAttribute(written);
  const backslashed = plain.replace(/[()_*]/g, "\\$&");
  const spellings = [...new Set([written, plain, backslashed])].filter((url) => url !== "");
  const offsets = spellings.flatMap((url) => offsetsOf(index, url));
  if (offsets.length > 0) return offsets.map((at) => locationAt(source, at));
  const anywhere = spellings.map((url) => source.text.indexOf(url)).find((at) => at >= 0);
  return [anywhere === undefined ? { file: source.path } : locationAt(source, anywhere)];
}

/**
 * Each place where a file has a URL. Keep the `source` for the next search, which is then quick.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const source = { path: "a.md", text: "`[](a.png)` is code.\n\n![](a.png)" };
 * deepStrictEqual(locateUrl(source, "a.png").map(({ line }) => line), [3]);
 * ```
 */
export function locateUrl(source: Source, written: string): SourceLocation[] {
  const index = getOrInsert(indexes, source, () => indexUrls(source));
  return getOrInsert(index.found, written, () => search(source, index, written));
}

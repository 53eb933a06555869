// The Markdown parser and the minifiers keep no positions. To say where a URL was written, it is
// looked for again, in the places where it would be a link.
import { getOrInsert } from "../base/collections.ts";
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
/** The start of a URL, which is enough to tell it from nearly all others. */
const URL_START = /[^\s)>"',]{0,200}/y;

/** A file made ready for many searches, since one post may have thousands of dead links. */
interface UrlIndex {
  /** Its text, with a post's code and comments blanked out. */
  readonly text: string;
  /** The offsets at which a URL could start, by the text that is there. */
  readonly starts: ReadonlyMap<string, readonly number[]>;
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

function startAt(text: string, at: number): string {
  URL_START.lastIndex = at;
  return URL_START.exec(text)![0];
}

function indexUrls(source: Source): UrlIndex {
  const text = MARKDOWN.test(source.path)
    ? source.text.replace(CODE_OR_COMMENT, (code) => " ".repeat(code.length))
    : source.text;
  const offsets = text.matchAll(BEFORE_URL).map((match) => match.index + match[0].length);
  return { text, starts: Map.groupBy(offsets, (at) => startAt(text, at)), found: new Map() };
}

/** The offsets at which a file has exactly this URL. */
function offsetsOf({ text, starts }: UrlIndex, url: string): number[] {
  return (starts.get(startAt(url, 0)) ?? [])
    .filter((at) => text.startsWith(url, at) && AFTER_URL.test(text.charAt(at + url.length)));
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

// What search keeps in `.tino/`: an entry for each post, and the lists of each language.
import type { CacheFolder } from "../base/derived.ts";
import type { Fragment } from "../formats/markdown/body.ts";
import type { Entry } from "./entry.ts";

/** The name of the folder. */
export const CACHE_FOLDER = "search";

/** The words of a post that calls partials depend on those too, so its body is kept instead. */
export type KeptEntry = Entry | { readonly body: Fragment };

const ENCODER = new TextEncoder();
const DECODER = new TextDecoder();
const NEWLINE = 10;

/** The value that is kept under a name, unless it is missing or damaged. */
export function readJson<T>(cache: CacheFolder, name: string): T | undefined {
  const bytes = cache.read(name);
  return bytes && JSON.parse(DECODER.decode(bytes));
}

/** Keeps a value under a name. */
export function writeJson(cache: CacheFolder, name: string, value: unknown): void {
  cache.write(name, ENCODER.encode(JSON.stringify(value)));
}

/** Keeps an entry as a line of JSON and then its passages, which are published without decoding. */
export function writeEntry(cache: CacheFolder, name: string, entry: KeptEntry): void {
  const passages = "passages" in entry ? entry.passages : [];
  const head = JSON.stringify({ ...entry, passages: passages.map((it) => it.length) });
  const parts = [ENCODER.encode(`${head}\n`), ...passages];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  cache.write(name, bytes);
}

/** The entry that is kept under a name, unless it is missing or damaged. */
export function readEntry(cache: CacheFolder, name: string): KeptEntry | undefined {
  const bytes = cache.read(name);
  if (!bytes) return undefined;
  let at = bytes.indexOf(NEWLINE) + 1;
  const head = JSON.parse(DECODER.decode(bytes.subarray(0, at)));
  const sizes: number[] = head.passages;
  return { ...head, passages: sizes.map((size) => bytes.subarray(at, at += size)) };
}

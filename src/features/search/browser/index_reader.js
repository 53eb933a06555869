// @ts-check
// Fetches the parts of an index that a query needs, and keeps them for the next.
import { decodeList, FORMAT, LEVELS_PER_DOUBLING, shardIndex } from "./format.js";

/** @import { Manifest, Passage, Root, Shard } from "./format.js" */

/**
 * @param {URL} url
 * @param {RequestCache} cache `no-cache` for a file whose content can change under its name.
 */
async function fetchJson(url, cache) {
  const response = await fetch(url, { cache });
  if (response.ok) return await response.json();
  await response.body?.cancel();
  throw new Error(`${url} gave status ${response.status}`);
}

/** One version of the index of one language. */
export class IndexReader {
  /**
   * @param {URL} url The manifest's URL.
   * @param {string} language
   * @param {Manifest} manifest
   */
  constructor(url, language, manifest) {
    this.url = url;
    this.language = language;
    this.manifest = manifest;
    /** @type {Map<string, Promise<unknown>>} */
    this.files = new Map();
    /** @type {Map<number, number>} The number of words in each post, by id. */
    this.lengths = new Map();
    const pairs = decodeList(manifest.lengths);
    for (let at = 0; at < pairs.length; at += 2) {
      this.lengths.set(pairs[at], 2 ** (pairs[at + 1] / LEVELS_PER_DOUBLING));
    }
  }

  /**
   * Fetches a file beside the manifest, once.
   * @param {string} name
   * @param {RequestCache} cache
   */
  file(name, cache) {
    if (!this.files.has(name)) {
      this.files.set(name, fetchJson(new URL(`${name}.json`, this.url), cache));
    }
    return this.files.get(name);
  }

  /**
   * The shard in which a term would be.
   * @param {string} term
   */
  shard(term) {
    const { starts, shards } = this.manifest;
    return /** @type {Promise<Shard>} */ (this.file(shards[shardIndex(starts, term)], "default"));
  }

  /**
   * A part of a post's text, with its title and its URL from the site's root.
   * @param {number} id
   * @param {number} number
   */
  passage(id, number) {
    const name = `${this.manifest.passages}${id}-${number}`;
    return /** @type {Promise<Passage>} */ (this.file(name, "no-cache"));
  }
}

/**
 * The index for a page's language: its own, else that of the same language elsewhere (`pt` for
 * `pt-BR`), else the site's first.
 * @param {Root["languages"]} languages
 * @param {string} wanted
 */
function chooseLanguage(languages, wanted) {
  const subtags = (/** @type {string} */ code) => code.toLowerCase().split(/[-_]/);
  return languages.find(([code]) => subtags(code).join() === subtags(wanted).join()) ??
    languages.find(([code]) => subtags(code)[0] === subtags(wanted)[0]) ?? languages[0];
}

/** @type {Map<string, IndexReader>} By language. */
const readers = new Map();

/**
 * Gives `use` the index that is deployed now. Each call asks the host which that is, in a file of
 * a few bytes, so a page that has been open across a deploy does not search the old site.
 * @template T
 * @param {URL} rootUrl
 * @param {string} pageLanguage
 * @param {(index: IndexReader) => Promise<T>} use
 * @returns {Promise<T>}
 */
export async function withIndex(rootUrl, pageLanguage, use) {
  async function attempt() {
    /** @type {Root} */
    const root = await fetchJson(rootUrl, "no-cache");
    if (root.format !== FORMAT) throw new Error("the index is for another version of this script");
    const [language, manifest] = chooseLanguage(root.languages, pageLanguage);
    const url = new URL(manifest, rootUrl);
    let reader = readers.get(language);
    if (reader?.url.href !== url.href) {
      reader = new IndexReader(url, language, await fetchJson(url, "default"));
      readers.set(language, reader);
    }
    try {
      return await use(reader);
    } catch (thrown) {
      // The reader would otherwise give the same failed request to the next search.
      readers.delete(language);
      throw thrown;
    }
  }
  // A deploy can also land between two requests of one search.
  return await attempt().catch(attempt);
}

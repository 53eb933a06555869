// Learns what the site's images are, before any page is made.
import { once } from "../../base/collections.ts";
import { hash } from "../../base/hash.ts";
import type { Cache } from "../../loader/cache.ts";
import type { CopiedFile } from "../../loader/site.ts";
import type { ImageFacts } from "./facts.ts";
import { sharpFailure } from "./load_sharp.ts";
import { MOST_BYTES, type Photo, type Photos } from "./photo.ts";
import { undecodableMark } from "./variants.ts";

/** The state of the cache of variants when a build begins. */
export interface VariantCache {
  readonly names: ReadonlySet<string>;
  /** In live mode, missing variants are made after the build. */
  readonly isFilledLater: boolean;
}

/**
 * Goes into each variant's name. Raise one when that encoding changes, so that caches get new names.
 */
const ENCODING_VERSIONS = { screenshot: 3, photo: 1 };

const factsReader = once(() => import("./facts.ts"));

/** The format by extension, for a file whose bytes show none, such as an SVG in UTF-16. */
function formatByName(path: string): ImageFacts["format"] {
  if (/\.svg$/i.test(path)) return "svg";
  return /\.hei[cf]$/i.test(path) ? "heic" : undefined;
}

/** Gives the format, size and other facts of each file. Only files that have changed are read. */
export async function listPhotos(
  root: string,
  files: readonly CopiedFile[],
  cache: Cache,
  variants: VariantCache,
): Promise<Photos> {
  const byPath = new Map<string, Photo>();
  for (const file of files) {
    const contentHash = cache.hashOf(file);
    const isTooLong = file.size > MOST_BYTES;
    const facts = await cache.derive<ImageFacts>(`image ${contentHash}`, async () => {
      const { readFileFacts } = await factsReader();
      return readFileFacts(root, file, contentHash, isTooLong);
    });
    const id = hash(`${ENCODING_VERSIONS[facts.lossless ?? "photo"]} ${contentHash}`);
    const photo: Photo = {
      ...facts,
      format: facts.format ?? formatByName(file.path),
      source: file.path,
      output: file.output,
      hash: contentHash,
      id,
      isTooLong,
      isUndecodable: variants.names.has(undecodableMark(id)),
    };
    byPath.set(file.output, photo);
  }
  const willEncode = !variants.isFilledLater && sharpFailure() === undefined;
  return { byPath, cached: variants.names, willEncode };
}

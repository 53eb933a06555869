// Learns what the site's images are, before any page is made.
import { once } from "../base/collections.ts";
import { type Diagnostic, warning } from "../base/diagnostics.ts";
import { hash } from "../base/hash.ts";
import { metaTagExample } from "../base/settings.ts";
import type { Cache } from "../loader/cache.ts";
import { readBytes } from "../loader/read.ts";
import type { CopiedFile, Site } from "../loader/site.ts";
import type { ImageFacts } from "./facts.ts";
import { sharpFailure } from "./load_sharp.ts";
import { faultOf, type Photo, type Photos } from "./photo.ts";
import { undecodableMark } from "./variants.ts";

/** How far the making of variants has come when a build begins. */
export interface VariantCache {
  readonly names: ReadonlySet<string>;
  /** In live mode, missing variants are made after the build. */
  readonly isFilledLater: boolean;
}

/** Goes into each variant's name. Raise it when the same photo would give other bytes. */
const RECIPE = 1;

const factsReader = once(() => import("./facts.ts"));

function locationWarning(file: string, { settings }: Site): Diagnostic {
  const setting = metaTagExample(settings, "tino:image-widths", "480 960 1600");
  return warning("this photo is published with the GPS location where it was taken", {
    file,
    hint: `to publish photos without it, add ${setting} to static/index.html`,
  });
}

/** Describes published images. Only one whose bytes have changed is read. */
export async function listPhotos(
  site: Site,
  files: readonly CopiedFile[],
  cache: Cache,
  variants: VariantCache,
  report: Diagnostic[],
): Promise<Photos> {
  const byPath = new Map<string, Photo>();
  for (const file of files) {
    const contentHash = cache.hashOf(file);
    const facts = await cache.derive<ImageFacts>(`image ${contentHash}`, async () => {
      const { readFacts } = await factsReader();
      return readFacts(readBytes(site.root, file.path, contentHash));
    });
    const id = hash(`${RECIPE} ${contentHash}`);
    const photo: Photo = {
      ...facts,
      format: facts.format ?? (/\.hei[cf]$/i.test(file.path) ? "heic" : undefined),
      source: file.path,
      output: file.output,
      hash: contentHash,
      id,
      isUndecodable: variants.names.has(undecodableMark(id)),
    };
    byPath.set(file.output, photo);
    if (photo.hasLocation && site.settings["image-widths"].length === 0) {
      report.push(locationWarning(file.path, site));
    }
    // One in static/ may be there to be downloaded, so it is reported only if a post shows it.
    if (photo.format === "heic" && file.path.startsWith("content/")) report.push(faultOf(photo)!);
  }
  const willEncode = !variants.isFilledLater && sharpFailure() === undefined;
  return { byPath, cached: variants.names, willEncode };
}

/** The bytes that are published for a photo that has a location. */
export async function bytesWithoutLocation(root: string, photo: Photo): Promise<Uint8Array> {
  const { withoutLocation } = await import("./location.ts");
  return withoutLocation(readBytes(root, photo.source, photo.hash))!;
}

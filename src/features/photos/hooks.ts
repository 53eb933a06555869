import type { CopiedFile } from "../../loader/site.ts";
import type { FeatureHooks, FeatureInputs } from "../../planner/feature.ts";
import type { CacheFolder } from "../../state/cache_folder.ts";
import { withPhotoAttributes } from "./img_tags.ts";
import { listPhotos } from "./list.ts";
import { publishOriginal } from "./originals.ts";
import { PagePhotos } from "./page_photos.ts";
import type { Photos } from "./photo.ts";
import { sizedImage } from "./sized.ts";
import { listVariantFiles, makeRequested } from "./variant_files.ts";
import { isAvailable, photoOfVariant, VARIANTS_DIRECTORY } from "./variants.ts";

/** The hooks for a site's images. `variants` is the folder in which resized copies are kept. */
export async function photoHooks(
  files: readonly CopiedFile[],
  variants: CacheFolder,
  { site, cache, onBackgroundWork }: FeatureInputs,
): Promise<FeatureHooks> {
  const list = (): Promise<Photos> =>
    listPhotos(site.root, files, cache, {
      names: variants.names(),
      isFilledLater: !!onBackgroundWork,
    });
  let photos = await list();
  return {
    immutableDirectories: [VARIANTS_DIRECTORY],
    lookups: {
      image: (path) => photos.byPath.get(path),
      variant: (name) => isAvailable(name, photos),
    },
    replaceCopy(path, report) {
      const photo = photos.byPath.get(path);
      return photo && publishOriginal(photo, site, report);
    },
    sourcesOfDerived(path) {
      const photo = photoOfVariant(path, photos);
      return photo && [photo.source];
    },
    finishPostHtml: (html, { page, context }) =>
      withPhotoAttributes(html, new PagePhotos(photos, context.site, page.path, context.log)),
    sizedImage: (url, wanted, page, context) =>
      sizedImage(url, wanted, new PagePhotos(photos, context.site, page.path, context.log)),
    async fulfil(requests, build) {
      const outcome = await makeRequested(site, photos, { requests, cache: variants, ...build });
      if (outcome !== "none missing") photos = await list();
      return { needsAnotherRound: outcome === "some not made" };
    },
    derive: (requests, build) =>
      listVariantFiles(site, photos, { requests, cache: variants, onBackgroundWork, ...build }),
  };
}

// Where the plan meets src/images/. A site with no image loads none of that.
import type { Diagnostic } from "../base/diagnostics.ts";
import type { VariantCache } from "../images/list.ts";
import type { Photos } from "../images/photo.ts";
import type { Cache } from "../loader/cache.ts";
import type { CopiedFile, Site } from "../loader/site.ts";
import type { Output } from "./output.ts";

/** What the plan has of a site's images. */
export interface PhotoPlan {
  /** Absent if there is nothing to do for any image. */
  readonly photos?: Photos;
  /** What is published in place of a file's plain copy, if it has a location to lose. */
  readonly outputFor: (file: CopiedFile) => Output | undefined;
  /** The answers to the lookups of these kinds. */
  readonly answers: Record<"image" | "variant", (subject: string) => string>;
}

const PHOTO = /\.(?:jpe?g|jpe|jfif|a?png|webp|avif|hei[cf]|tiff?)$/i;
/** These hold no location and are never resized. They only have dimensions to give. */
const DRAWING = /\.(?:gif|svg)$/i;

const NO_PHOTOS: PhotoPlan = {
  outputFor: () => undefined,
  answers: { image: () => "", variant: () => "" },
};

/** Plans the images among the files that a site publishes as they are. */
export async function planPhotos(
  site: Site,
  copied: readonly CopiedFile[],
  cache: Cache,
  variants: VariantCache,
  report: Diagnostic[],
): Promise<PhotoPlan> {
  const isOn = site.settings["image-widths"].length > 0;
  const files = copied.filter(({ path }) => PHOTO.test(path) || isOn && DRAWING.test(path));
  if (!isOn && files.length === 0 && variants.names.size === 0) return NO_PHOTOS;
  const [{ bytesWithoutLocation, listPhotos }, { isAvailable }] = await Promise.all([
    import("../images/list.ts"),
    import("../images/variants.ts"),
  ]);
  const photos = await listPhotos(site, files, cache, variants, report);
  function outputFor({ path, output }: CopiedFile): Output | undefined {
    const photo = photos.byPath.get(output);
    if (!isOn || !photo?.hasLocation) return undefined;
    return {
      path: output,
      sources: () => [path],
      cacheKey: `without location ${path} ${photo.hash}`,
      make: () => bytesWithoutLocation(site.root, photo),
    };
  }
  const answers: PhotoPlan["answers"] = {
    image(path) {
      const photo = photos.byPath.get(path);
      return photo ? `${photo.source} ${photo.id} ${photo.isUndecodable}` : "";
    },
    variant: (name) => String(isAvailable(name, photos)),
  };
  return { photos, outputFor, answers };
}

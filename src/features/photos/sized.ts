// One size of a photo, as a template asks for it.
import type { WantedSize } from "../../expander/scope.ts";
import type { Attributes } from "../../formats/html/attributes.ts";
import type { Size } from "./facts.ts";
import type { PagePhotos } from "./page_photos.ts";
import { isStill } from "./photo.ts";
import { atHeight, atWidth, type Variant, within } from "./variants.ts";

/** A size at the wanted width or height, in the photo's own shape. */
function scaled(size: Size, { width, height }: WantedSize): Size {
  if (width) return atWidth(size, width);
  return height ? atHeight(size, height) : size;
}

/** The attributes that show a photo in a wanted size; nothing if the site has no photo there. */
export function sizedImage(
  url: string,
  wanted: WantedSize,
  photos: PagePhotos,
): Attributes & { src: string } | undefined {
  const photo = photos.find(url);
  if (!photo || !photos.check(photo) || !photo.size) return undefined;
  // The units of a drawing's `viewBox` give its shape, but are not pixels.
  if (photo.isFluid && !wanted.width && !wanted.height) return undefined;
  const { size } = photo;
  const uncropped = scaled(size, wanted);
  const { origin } = photos.site.address;
  const inFull = (path: string): string =>
    wanted.isForOtherSites && path.startsWith("/") ? origin + path : path;
  const original = {
    src: inFull(url),
    ...photo.format === "svg" ? uncropped : within(uncropped, size),
  };
  if (!isStill(photo)) return original;

  const previewFormat = photo.lossless === "screenshot" ? "png" : "jpeg";
  const format = wanted.isForOtherSites ? previewFormat : photos.site.settings["image-format"];
  const variantAt = (density: number): Variant => {
    const [width, height] = [wanted.width, wanted.height].map((side) => side && side * density);
    const full = width && height ? { width, height } : scaled(size, { width, height });
    return { ...within(full, size), format };
  };
  const [plain, dense] = [variantAt(1), variantAt(2)];
  const src = photos.request(photo, plain);
  const hasDense = wanted.asAttributes && dense.width > plain.width;
  const denseUrl = hasDense ? photos.request(photo, dense) : undefined;
  if (!src) return original;
  const srcset = denseUrl && `${inFull(denseUrl)} ${+(dense.width / plain.width).toFixed(3)}x`;
  return { src: inFull(src), width: plain.width, height: plain.height, srcset };
}

// A variant is a resized copy of a photo. Its name says all that is needed to make it.
import { directoryOf, nameOf } from "../../base/paths.ts";
import type { Size } from "./facts.ts";
import type { Photo, Photos } from "./photo.ts";

/** The directory of the output that holds every variant. */
export const VARIANTS_DIRECTORY = "resized";

/** A page asks for a variant by logging a request of this prefix and the variant's name. */
export const REQUEST = "variant ";

/** The longest side that WebP allows. */
export const LONGEST_SIDE = 16383;

/** What to make of a photo. If the size has another shape than the photo, it is cropped to fill. */
export interface Variant extends Size {
  readonly format: "webp" | "avif" | "jpeg" | "png";
}

const NAME = /^(?<id>[\da-f]+)-(?<width>\d+)x(?<height>\d+)\.(?<extension>\w+)$/;

/**
 * The file name of a variant.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const variant = { width: 600, height: 315, format: "jpeg" } as const;
 * deepStrictEqual(variantName("0a1b", variant), "0a1b-600x315.jpg");
 * deepStrictEqual(readVariantName("0a1b-600x315.jpg"), { id: "0a1b", variant });
 * ```
 */
export function variantName(id: string, { width, height, format }: Variant): string {
  return `${id}-${width}x${height}.${format === "jpeg" ? "jpg" : format}`;
}

/** What a variant's name says. */
export function readVariantName(name: string): { id: string; variant: Variant } {
  const { id, width, height, extension } = NAME.exec(name)!.groups!;
  const format = (extension === "jpg" ? "jpeg" : extension) as Variant["format"];
  return { id, variant: { width: +width, height: +height, format } };
}

/** The cache has this name in place of a variant that came out hardly lighter than its source. */
export function heavierMark(name: string): string {
  return `${name}.heavier`;
}

/** The cache has this name for a photo that could not be decoded. */
export function undecodableMark(id: string): string {
  return `${id}.undecodable`;
}

/** Whether a page may name a variant, because it is made or this build is going to make it. */
export function isAvailable(name: string, { cached, willEncode }: Photos): boolean {
  return cached.has(name) || willEncode && !cached.has(heavierMark(name));
}

/** The photo that has an available variant at an output path, if one has. */
export function photoOfVariant(path: string, photos: Photos): Photo | undefined {
  const name = nameOf(path);
  const id = directoryOf(path) === VARIANTS_DIRECTORY && NAME.exec(name)?.groups?.id;
  if (!id || !isAvailable(name, photos)) return undefined;
  return photos.byPath.values().find((photo) => photo.id === id);
}

/** A size in the same shape with another width. */
export function atWidth(size: Size, width: number): Size {
  return { width, height: Math.max(1, Math.round(size.height * width / size.width)) };
}

/** A size in the same shape with another height. */
export function atHeight(size: Size, height: number): Size {
  return { width: Math.max(1, Math.round(size.width * height / size.height)), height };
}

/** The size itself if it fits within another, else the largest of its shape that does. */
export function within(size: Size, bounds: Size): Size {
  const narrowed = size.width > bounds.width ? atWidth(size, bounds.width) : size;
  return narrowed.height > bounds.height ? atHeight(size, bounds.height) : narrowed;
}

/** Whether the photo itself can replace a variant: it has the same shape, and a suitable format. */
export function canReplaceVariant({ size, format }: Photo, variant: Variant): boolean {
  const isSameShape = atWidth(size!, variant.width).height === variant.height ||
    atHeight(size!, variant.height).width === variant.width;
  return isSameShape && ["webp", "avif", format].includes(variant.format);
}

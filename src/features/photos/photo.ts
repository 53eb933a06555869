// What a build knows of the site's images. It is plain data, so a page can be made on any thread.
import { type Diagnostic, warning } from "../../base/diagnostics.ts";
import type { ImageFacts } from "./facts.ts";

/** One published image, or a video or sidecar file, which can hold a location too. */
export interface Photo extends ImageFacts {
  /** Its path in the project. */
  readonly source: string;
  /** Its path in the output. */
  readonly output: string;
  /** The hash of its bytes. */
  readonly hash: string;
  /** Starts the name of each of its variants. */
  readonly id: string;
  /** The file is over `MOST_BYTES`, so it has not been read. */
  readonly isTooLong: boolean;
  /** An attempt to decode it has failed. */
  readonly isUndecodable: boolean;
}

/** The images of a site, and which of their variants are available. */
export interface Photos {
  /** By output path. */
  readonly byPath: ReadonlyMap<string, Photo>;
  /** The names in the cache of variants when the build began. */
  readonly cached: ReadonlySet<string>;
  /** Whether this build will wait for the variants that are missing, so that pages may use them. */
  readonly willEncode: boolean;
}

/** The largest image to resize. Some formats are decoded whole, at up to 8 bytes a pixel. */
export const MOST_PIXELS = 120_000_000;

/** The largest image file to read, since all of it is held in memory. */
export const MOST_BYTES = 256 * 1024 * 1024;

const RESIZED_FORMATS = ["jpeg", "png", "webp", "avif"];
/** These are only searched for a location, so tino cannot say how a page would show them. */
const METADATA_ONLY_FORMATS = ["jxl", "other", "xmp", "video"];

function overLimit(file: string, limit: string): Diagnostic {
  const message = `this image is over the limit of ${limit}, so it is not resized`;
  return warning(message, { file, hint: "scale it down in an editor" });
}

/** The warning for an image that a page cannot show as it should; nothing for a sound one. */
export function faultOf(photo: Photo): Diagnostic | undefined {
  const { source: file, format, size } = photo;
  if (METADATA_ONLY_FORMATS.includes(format ?? "")) return undefined;
  if (photo.isTooLong) return overLimit(file, `${MOST_BYTES / 1024 / 1024} MB`);
  if (format === "heic" || format === "tiff") {
    return warning(`most browsers cannot show a ${format.toUpperCase()} image`, {
      file,
      hint: "export it as a JPEG, and use that",
    });
  }
  if (format === "svg") return undefined;
  if (!size || photo.isCutShort || photo.isUndecodable) {
    return warning("this image is damaged, so it is published as it is and not resized", {
      file,
      hint: "copy it again from where it came, or open it in an editor and save it",
    });
  }
  if (size.width * size.height <= MOST_PIXELS) return undefined;
  return overLimit(file, `${MOST_PIXELS / 1e6} megapixels`);
}

/** Whether an image is of a kind that gets variants: not a drawing in SVG, and not animated. */
export function isStill({ format, isAnimated }: Photo): boolean {
  return RESIZED_FORMATS.includes(format ?? "") && !isAnimated;
}

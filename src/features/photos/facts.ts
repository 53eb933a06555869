// What can be learnt of an image without decoding its pixels.
import { imageSize } from "image-size";
import { onSource, readBytes, readStart } from "../../loader/read.ts";
import type { SourceFile } from "../../loader/scan.ts";
import { type Container, latin1, readJpeg, readPng, readWebp } from "./containers.ts";
import { Exif, EXIF_HEADER } from "./exif.ts";
import { brandsOf, type Format, formatOf, SIGNATURE_BYTES } from "./formats.ts";
import { withoutLocation } from "./location.ts";
import { videoHasLocation } from "./video.ts";

/** A width and a height in pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/**
 * What an image file is. It is plain data, which is cached between builds. Flags that are false are
 * left out.
 */
export interface ImageFacts {
  /** Absent if the file is no image that tino knows. */
  readonly format?: Format;
  /** Its size once the EXIF orientation is applied. Absent if the file does not say. */
  readonly size?: Size;
  /**
   * An SVG with no width or height of its own. It fills the room it gets, and `size` is its shape.
   */
  readonly isFluid?: true;
  readonly isAnimated?: true;
  /** Present if it is stored without loss. One that compresses very well counts as a screenshot. */
  readonly lossless?: "screenshot" | "photo";
  readonly isCutShort?: true;
  readonly hasLocation?: true;
}

/** Stored without loss, text and flat colour take about 1 bit a pixel, and a photo over 8. */
const MOST_SCREENSHOT_BITS_PER_PIXEL = 2.5;

const READERS: Partial<Record<Format, (bytes: Uint8Array) => Container>> = {
  jpeg: readJpeg,
  png: readPng,
  webp: readWebp,
};

/** The orientation in the EXIF chunk of a PNG or a WebP, which `image-size` does not read. */
function orientationIn(container: Container | undefined): number | undefined {
  // Decoders ignore one that comes after a PNG's pixels, which are in IDAT.
  const chunk = container?.chunks.find(({ type }) => ["EXIF", "eXIf", "IDAT"].includes(type));
  if (!chunk || chunk.type === "IDAT") return undefined;
  const start = latin1(chunk.data.subarray(0, 16)).search(EXIF_HEADER);
  return start < 0 ? undefined : new Exif(chunk.data.subarray(start)).orientation();
}

function uprightSize(bytes: Uint8Array, knownOrientation?: number): Size | undefined {
  try {
    const { width, height, orientation } = imageSize(bytes);
    if (!(width > 0 && height > 0)) return undefined;
    const isOnItsSide = [5, 6, 7, 8].includes(knownOrientation ?? orientation ?? 1);
    return isOnItsSide ? { width: height, height: width } : { width, height };
  } catch {
    return undefined;
  }
}

/** Matches a `width` or `height` attribute that is a fixed length, and not `100%` or `auto`. */
const FIXED_LENGTH = /\s(?:width|height)\s*=\s*["']\s*[\d.]+[a-z]*\s*["']/;

/** The facts of a file whose first bytes show no format. It has none unless it is an SVG. */
function svgFacts(bytes: Uint8Array): ImageFacts {
  const root = /<svg(?:\s[^>]*)?>/.exec(latin1(bytes));
  if (!root) return {};
  return {
    format: "svg",
    // `image-size` looks for the root element only near the start.
    size: uprightSize(bytes.subarray(root.index)),
    isFluid: !FIXED_LENGTH.test(root[0]) || undefined,
    hasLocation: !!withoutLocation(bytes, "svg") || undefined,
  };
}

/** Reads the facts of an image file. It overwrites any location in `bytes`. */
export function readFacts(bytes: Uint8Array): ImageFacts {
  const format = formatOf(bytes);
  if (!format) return svgFacts(bytes);
  if (format === "jxl" || format === "other" || format === "xmp") {
    return { format, hasLocation: !!withoutLocation(bytes) || undefined };
  }
  const container = READERS[format]?.(bytes);
  const has = (type: string): boolean => !!container?.chunks.some((it) => it.type === type);
  const size = uprightSize(bytes, orientationIn(container));
  const bitsPerPixel = size ? bytes.length * 8 / (size.width * size.height) : 0;
  const subject = bitsPerPixel <= MOST_SCREENSHOT_BITS_PER_PIXEL ? "screenshot" : "photo";
  return {
    format,
    size,
    isAnimated: has("acTL") || has("ANIM") || brandsOf(bytes).includes("avis") || undefined,
    lossless: format === "png" || has("VP8L") ? subject : undefined,
    isCutShort: container?.isComplete === false || undefined,
    hasLocation: !!withoutLocation(bytes) || undefined,
  };
}

/**
 * The facts of a file with a known hash. A video, or a file that is too long, is not read whole.
 */
export function readFileFacts(
  root: string,
  file: SourceFile,
  hash: string,
  isTooLong: boolean,
): ImageFacts {
  const format = formatOf(readStart(root, file, SIGNATURE_BYTES));
  if (format === "video") {
    const hasLocation = onSource(file.path, () => videoHasLocation(`${root}/${file.path}`));
    return { format, hasLocation: hasLocation || undefined };
  }
  return isTooLong ? { format } : readFacts(readBytes(root, file.path, hash));
}

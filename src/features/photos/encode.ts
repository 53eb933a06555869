import type { Sharp as Pipeline } from "sharp";
import { once } from "../../base/collections.ts";
import { reasonOf } from "../../base/diagnostics.ts";
import type { Sharp } from "./load_sharp.ts";
import { reduceColours } from "./palette.ts";
import { MOST_PIXELS, type Photo } from "./photo.ts";
import type { Variant } from "./variants.ts";

/** Sets up an encoder for some pixels. It gives nothing if it would not do them justice. */
type Encoding = (pixels: Pipeline, sharp: Sharp) => Pipeline | Promise<Pipeline | undefined>;

/** The ways to encode each format, the best looking first. Each later one gives a smaller file. */
type Encodings = Readonly<Record<Variant["format"], readonly Encoding[]>>;

// A change to these, or to sharp's version, must go with new ENCODING_VERSIONS in list.ts.
const jpeg = (quality: number, chromaSubsampling = "4:2:0"): Encoding => (pixels) =>
  pixels.flatten({ background: "white" }).jpeg({ quality, chromaSubsampling });
const avif = (quality: number): Encoding => (pixels) => pixels.avif({ quality, effort: 2 });
const webp = (quality: number): Encoding => (pixels) => pixels.webp({ quality, effort: 2 });
const crispWebp: Encoding = (pixels) =>
  pixels.webp({ quality: 90, smartSubsample: true, effort: 2 });
const png: Encoding[] = [(pixels) => pixels.png(), (pixels) => pixels.png({ palette: true })];

const FOR_PHOTOS: Encodings = {
  webp: [webp(78), webp(60)],
  avif: [avif(55), avif(40)],
  jpeg: [jpeg(82), jpeg(65), jpeg(45)],
  png,
};

/** The most that a palette may move a pixel's colour on average, where a channel goes up to 255. */
const MOST_PALETTE_ERROR = 2;

/** Runs a pipeline to its pixels, from which `open` starts another. */
async function rawOf(
  pixels: Pipeline,
  sharp: Sharp,
): Promise<{ data: Uint8Array; open: () => Pipeline }> {
  const { data, info: { width, height, channels } } = await pixels.raw()
    .toBuffer({ resolveWithObject: true });
  return { data, open: () => sharp(data, { raw: { width, height, channels } }) };
}

/**
 * Lossless WebP with a palette. Text comes out as crisp as in near-lossless WebP, in a sixth of the
 * time. A picture that needs more colours, as a gradient does, is left to the next encoding.
 */
const paletteWebp: Encoding = async (pixels, sharp) => {
  const { data, open } = await rawOf(pixels.toColourspace("srgb").ensureAlpha(), sharp);
  const rgba = new Int32Array(data.buffer, data.byteOffset, data.length / 4);
  if (!reduceColours(rgba, MOST_PALETTE_ERROR)) return undefined;
  return open().webp({ lossless: true, quality: 1, effort: 1 });
};

/** Lossy WebP and JPEG keep colour at half the resolution, which smears coloured text. */
const FOR_SCREENSHOTS: Encodings = {
  webp: [paletteWebp, crispWebp],
  avif: [avif(80), avif(65)],
  jpeg: [jpeg(90, "4:4:4"), jpeg(75, "4:4:4")],
  png,
};

/** A photo that was saved without loss may still have text on it. */
const FOR_LOSSLESS_PHOTOS: Encodings = { ...FOR_SCREENSHOTS, webp: [crispWebp] };

function encodingsFor({ lossless }: Photo): Encodings {
  if (!lossless) return FOR_PHOTOS;
  return lossless === "screenshot" ? FOR_SCREENSHOTS : FOR_LOSSLESS_PHOTOS;
}

/**
 * Matches libjpeg's warnings for files from some phones and scanners, which still decode correctly.
 */
const HARMLESS_WARNING = /Invalid SOS parameters|\b\d{1,2} extraneous bytes|unknown JFIF revision/;

/** A larger image is decoded again for each variant, so that it is never held whole. */
const MOST_PIXELS_HELD = 25_000_000;

/**
 * Gives a function that makes a photo's variants: upright, in sRGB, and with no metadata. That gives
 * the first encoding that has no more bytes than the source, or else the best looking. It throws if
 * the source cannot be decoded.
 */
export function encoderOf(
  sharp: Sharp,
  source: Uint8Array,
  photo: Photo,
): (variant: Variant) => Promise<Uint8Array> {
  const open = (failOn: "warning" | "error"): Pipeline =>
    sharp(source, { autoOrient: true, failOn, limitInputPixels: MOST_PIXELS });
  // Only a screenshot gains by being decoded once. A JPEG is decoded at the size that is wanted.
  const isHeld = photo.lossless === "screenshot" &&
    photo.size!.width * photo.size!.height <= MOST_PIXELS_HELD;
  const decoded = once(() => rawOf(open("warning"), sharp));

  return async ({ width, height, format }) => {
    async function run(encoding: Encoding, image: Pipeline): Promise<Uint8Array | undefined> {
      return (await encoding(image.resize(width, height, { fit: "cover" }), sharp))?.toBuffer();
    }
    let best: Uint8Array | undefined;
    for (const encoding of encodingsFor(photo)[format]) {
      const image = isHeld ? (await decoded()).open() : open("warning");
      const bytes = await run(encoding, image).catch((thrown) => {
        if (!HARMLESS_WARNING.test(reasonOf(thrown))) throw thrown;
        return run(encoding, open("error"));
      });
      if (bytes && bytes.length <= source.length) return bytes;
      best ??= bytes;
    }
    return best!;
  };
}

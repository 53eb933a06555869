import type { Sharp as Pipeline } from "sharp";
import { reasonOf } from "../../base/diagnostics.ts";
import type { Sharp } from "./load_sharp.ts";
import { MOST_PIXELS, type Photo } from "./photo.ts";
import type { Variant } from "./variants.ts";

type Encoding = (pixels: Pipeline) => Pipeline;

/** The ways to encode each format, the best looking first. Each later one gives a smaller file. */
type Encodings = Readonly<Record<Variant["format"], readonly Encoding[]>>;

// A change to these, or to sharp's version, must go with a new ENCODING_VERSION in list.ts.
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

/** Lossy WebP and JPEG keep colour at half the resolution, which smears coloured text. */
const FOR_SCREENSHOTS: Encodings = {
  webp: [(pixels) => pixels.webp({ nearLossless: true, quality: 40, effort: 1 }), crispWebp],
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

/**
 * Makes a variant: upright, in sRGB, and with no metadata. It gives the first encoding that has no
 * more bytes than the source, or else the best looking. It throws if the source cannot be decoded.
 */
export async function encode(
  sharp: Sharp,
  source: Uint8Array,
  photo: Photo,
  { width, height, format }: Variant,
): Promise<Uint8Array> {
  const run = (encoding: Encoding, failOn: "warning" | "error"): Promise<Uint8Array> => {
    const image = sharp(source, { autoOrient: true, failOn, limitInputPixels: MOST_PIXELS });
    return encoding(image.resize(width, height, { fit: "cover" })).toBuffer();
  };
  let best: Uint8Array | undefined;
  for (const encoding of encodingsFor(photo)[format]) {
    const bytes = await run(encoding, "warning").catch((thrown) => {
      if (!HARMLESS_WARNING.test(reasonOf(thrown))) throw thrown;
      return run(encoding, "error");
    });
    if (bytes.length <= source.length) return bytes;
    best ??= bytes;
  }
  return best!;
}

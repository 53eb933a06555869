// Finds and removes the GPS data of an image file, and leaves its pixels as they are. The data is
// overwritten where it stands, since other parts of a file point at each other by their offsets.
import { Buffer } from "node:buffer";
import { crc32, inflateSync } from "node:zlib";
import {
  type Chunk,
  formatOf,
  latin1,
  PNG_SIGNATURE_BYTES,
  readJpeg,
  readPng,
  readWebp,
  viewOf,
} from "./containers.ts";
import { Exif, EXIF_HEADER } from "./exif.ts";

const SPACE = 0x20;
/** `exif:GPSLatitude`, a drone's `drone-dji:Latitude` and `AbsoluteAltitude`, and the like. */
const XMP_NAME = String.raw`[\w-]{1,40}:(?:GPS\w{1,40}|\w{0,20}(?:Latitude|Longt?itude|Altitude))`;
const XMP_PROPERTY = new RegExp(
  [
    String.raw`\s${XMP_NAME}\s*=\s*(?:"[^"]*"|'[^']*')`,
    String.raw`<(?<name>${XMP_NAME})(?:\s[^<>]{0,200})?(?:/>|>[^]{0,2000}?</\k<name>\s*>)`,
  ].join("|"),
  "gi",
);
const XMP_COORDINATE = /^\s?<?[\w:-]*(?:Latitude|Longt?itude|Coordinates)\b[^]*[1-9]/i;
/** Where the video inside a motion photo was taken: `+48.8584+002.2945/`. */
const VIDEO_LOCATION = /(?<=\xa9xyz[^]{4})[+-]\d[\d.+-]+\//g;
/** XMP too long for one JPEG segment runs on in others, each after this header, an id and a place. */
const EXTENDED_XMP = "http://ns.adobe.com/xmp/extension/\0";
const EXTENDED_XMP_HEADER_BYTES = EXTENDED_XMP.length + 32 + 8;
const MOST_INFLATED_BYTES = 64 * 1024 * 1024;

/** Erases the EXIF GPS data, XMP coordinates and video location anywhere in a run of metadata. */
function eraseIn(metadata: Uint8Array): boolean {
  const text = latin1(metadata);
  let hasErased = false;
  for (const { index } of text.matchAll(EXIF_HEADER)) {
    if (new Exif(metadata.subarray(index)).eraseGps()) hasErased = true;
  }
  const properties = text.includes("<rdf:") ? [...text.matchAll(XMP_PROPERTY)] : [];
  const tellsPlace = properties.some(([property]) => XMP_COORDINATE.test(property));
  const videos = text.includes("\xa9xyz") ? text.matchAll(VIDEO_LOCATION) : [];
  for (const found of [...tellsPlace ? properties : [], ...videos]) {
    metadata.fill(SPACE, found.index, found.index + found[0].length);
    hasErased = true;
  }
  return hasErased;
}

function eraseInEach(runs: readonly Uint8Array[]): boolean {
  return runs.filter(eraseIn).length > 0;
}

/** Erases in one run of metadata that the file keeps in pieces. */
function eraseAcross(pieces: readonly Uint8Array[]): boolean {
  const joined = Buffer.concat(pieces);
  if (!eraseIn(joined)) return false;
  let at = 0;
  for (const piece of pieces) piece.set(joined.subarray(at, at += piece.length));
  return true;
}

function eraseInJpeg(bytes: Uint8Array): boolean {
  const { chunks, trailer } = readJpeg(bytes);
  const segments = chunks.map(({ data }) => data);
  const extendedXmp = segments
    .filter((data) => latin1(data.subarray(0, EXTENDED_XMP.length)) === EXTENDED_XMP)
    .map((data) => data.subarray(EXTENDED_XMP_HEADER_BYTES));
  return [eraseAcross(extendedXmp), eraseInEach([...segments, trailer])].includes(true);
}

function eraseInWebp(bytes: Uint8Array): boolean {
  const { chunks, trailer } = readWebp(bytes);
  const metadata = chunks.filter(({ type }) => type === "EXIF" || type === "XMP ");
  return eraseInEach([...metadata.map(({ data }) => data), trailer]);
}

/** The text of a PNG text chunk, uncompressed. One that is damaged has none. */
function textOf({ type, data }: Chunk): Uint8Array {
  let start = data.indexOf(0) + 1;
  const isCompressed = type === "zTXt" || type === "iTXt" && data[start] === 1;
  if (type === "zTXt") start++;
  // After its two flags come a language and a translated keyword.
  if (type === "iTXt") start = data.indexOf(0, data.indexOf(0, start + 2) + 1) + 1;
  if (!isCompressed) return data.slice(start);
  try {
    return inflateSync(data.subarray(start), { maxOutputLength: MOST_INFLATED_BYTES });
  } catch {
    return new Uint8Array();
  }
}

/** Whether a PNG chunk is text with a location: XMP, or ImageMagick's copy of a tag or a profile. */
function isTextWithLocation(chunk: Chunk): boolean {
  if (!["tEXt", "zTXt", "iTXt"].includes(chunk.type)) return false;
  const [keyword] = latin1(chunk.data.subarray(0, 80)).split("\0");
  if (/GPS.*(?:Lat|Long|Alt)itude/i.test(keyword)) return true;
  const text = textOf(chunk);
  if (!keyword.startsWith("Raw profile type")) return eraseIn(text);
  const hex = latin1(text).replace(/^\s*\S+\s+\d+/, "").replace(/\s/g, "");
  return eraseIn(Buffer.from(hex, "hex"));
}

/** Nothing points into a PNG, so a text chunk, which may be compressed, can simply be left out. */
function pngWithoutLocation(bytes: Uint8Array): Uint8Array | undefined {
  const { chunks, trailer } = readPng(bytes);
  let hasErased = eraseIn(trailer);
  for (const { type, data, whole } of chunks) {
    if (type.toLowerCase() !== "exif" || !eraseIn(data)) continue;
    viewOf(whole).setUint32(whole.length - 4, crc32(whole.subarray(4, -4)));
    hasErased = true;
  }
  const kept = chunks.filter((chunk) => !isTextWithLocation(chunk)).map(({ whole }) => whole);
  if (!hasErased && kept.length === chunks.length) return undefined;
  return Buffer.concat([bytes.subarray(0, PNG_SIGNATURE_BYTES), ...kept, trailer]);
}

/**
 * An image file without its location, or nothing if it has none. It overwrites `bytes` on the way.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const jpeg = (xmp: string) =>
 *   Uint8Array.from([0xff, 0xd8, 0xff, 0xe1, 0, xmp.length + 2, ...new TextEncoder().encode(xmp)]);
 * deepStrictEqual(
 *   withoutLocation(jpeg('<rdf:Description exif:GPSLatitude="48,51N" dc:format="a"/>')),
 *   jpeg('<rdf:Description                           dc:format="a"/>'),
 * );
 * deepStrictEqual(withoutLocation(jpeg('<rdf:Description dc:format="a"/>')), undefined);
 * ```
 */
export function withoutLocation(bytes: Uint8Array): Uint8Array | undefined {
  switch (formatOf(bytes)) {
    case "jpeg":
      return eraseInJpeg(bytes) ? bytes : undefined;
    case "png":
      return pngWithoutLocation(bytes);
    case "webp":
      return eraseInWebp(bytes) ? bytes : undefined;
    case "avif":
    case "heic":
    case "tiff":
      // Their metadata may lie anywhere among the pixel data, which never looks like it by chance.
      return eraseIn(bytes) ? bytes : undefined;
    default:
      return undefined;
  }
}

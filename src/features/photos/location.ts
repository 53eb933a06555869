// Finds and removes the GPS data of an image file, and leaves its pixels as they are. The data is
// overwritten where it stands, since other parts of a file point at each other by their offsets.
import { Buffer } from "node:buffer";
import { brotliDecompressSync, crc32, inflateSync } from "node:zlib";
import {
  type Chunk,
  latin1,
  PNG_SIGNATURE_BYTES,
  readBoxes,
  readJpeg,
  readPng,
  readWebp,
  viewOf,
} from "./containers.ts";
import { Exif, EXIF_HEADER } from "./exif.ts";
import { type Format, formatOf } from "./formats.ts";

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
/**
 * Where a video was taken, in the form of ISO 6709: `+48.8584+002.2945/`. Straight after the header
 * of a `©xyz` box or of a text item, the numbers need not have their leading zeros.
 */
const VIDEO_COORDINATES = new RegExp(
  String.raw`[+-](?:\d{2,6}\.\d+[+-]\d{3,7}\.|(?<=\xa9xyz[^]{5})[\d.]+[+-]|` +
    String.raw`(?<=data\0\0\0\x01[^]{5})\d+\.\d+[+-]\d+\.)\d[\d.+-]*/?`,
  "g",
);
/** The start of 3GPP's box for a location, which FFmpeg writes too. Its numbers are binary. */
const LOCI_BOX = /\0\0[^]{2}loci\0{4}/g;
/** In Canon's CR3 files, this box holds EXIF data that consists of the GPS directory alone. */
const CANON_GPS_BOX = "CMT4";
/** A JPEG in base 64, as SVG and XMP embed it. Line ends may be written as `&#10;`. */
const BASE64_JPEG = /\/9j\/[\w+/=\s&#;]+/g;
/** XMP too long for one JPEG segment goes on in others. Each has this header, an id and offsets. */
const EXTENDED_XMP = "http://ns.adobe.com/xmp/extension/\0";
const EXTENDED_XMP_HEADER_BYTES = EXTENDED_XMP.length + 32 + 8;
const MOST_INFLATED_BYTES = 64 * 1024 * 1024;

// Each function named `erase…` overwrites the locations in some bytes, and says whether it found
// any. Where it takes `text` too, that is the same bytes read as Latin-1.

function eraseExif(bytes: Uint8Array, text: string): boolean {
  let hasErased = false;
  for (const { index } of text.matchAll(EXIF_HEADER)) {
    const exif = new Exif(bytes.subarray(index));
    const isGpsAlone = text.endsWith(CANON_GPS_BOX, index);
    if (isGpsAlone ? exif.eraseGpsDirectory() : exif.eraseGps()) hasErased = true;
  }
  return hasErased;
}

function fillWithSpaces(bytes: Uint8Array, matches: readonly RegExpExecArray[]): boolean {
  for (const { 0: found, index } of matches) bytes.fill(SPACE, index, index + found.length);
  return matches.length > 0;
}

function eraseXmp(bytes: Uint8Array, text: string): boolean {
  const properties = text.includes("<rdf:") ? [...text.matchAll(XMP_PROPERTY)] : [];
  return properties.some(([property]) => XMP_COORDINATE.test(property)) &&
    fillWithSpaces(bytes, properties);
}

/** Turns a box into padding, which every reader skips. */
function blankBox(box: Uint8Array, headerBytes = 8): void {
  box.fill(0, headerBytes).set(Buffer.from("free"), 4);
}

function eraseVideoLocation(bytes: Uint8Array, text: string): boolean {
  const boxes = [...text.matchAll(LOCI_BOX)]
    .map(({ index }) => bytes.subarray(index, index + viewOf(bytes).getUint32(index)))
    .filter((box) => box.length > 8);
  for (const box of boxes) blankBox(box);
  const places = [...text.matchAll(VIDEO_COORDINATES)].filter(([found]) => /[1-9]/.test(found));
  return fillWithSpaces(bytes, places) || boxes.length > 0;
}

function eraseInBase64(bytes: Uint8Array, text: string): boolean {
  let hasErased = false;
  for (const { 0: written, index } of text.matchAll(BASE64_JPEG)) {
    const lines = [...written.matchAll(/&#\w+;|([\w+/]+)/g)].filter(([, digits]) => digits);
    const jpeg = Buffer.from(lines.map(([digits]) => digits).join(""), "base64");
    if (!eraseInJpeg(jpeg)) continue;
    const encoded = Buffer.from(jpeg.toString("base64").replace(/=+$/, ""));
    let at = 0;
    for (const line of lines) {
      bytes.set(encoded.subarray(at, at += line[0].length), index + line.index);
    }
    hasErased = true;
  }
  return hasErased;
}

/** Erases every kind of location, wherever in the bytes it is, and says whether there was any. */
export function eraseIn(bytes: Uint8Array): boolean {
  const text = latin1(bytes);
  return [eraseExif, eraseXmp, eraseVideoLocation, eraseInBase64]
    .filter((erase) => erase(bytes, text)).length > 0;
}

function eraseInEach(runs: readonly Uint8Array[]): boolean {
  return runs.filter(eraseIn).length > 0;
}

/** Erases in metadata that the file stores in pieces, where a value may span two of them. */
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

function eraseInGif(bytes: Uint8Array): boolean {
  const text = latin1(bytes);
  const runs = Array.from(text.matchAll(/\x21\xff\x0bXMP DataXMP/g), ({ 0: header, index }) => {
    let at = index + header.length;
    // XMP should be stored in one piece, but some programs cut it into blocks like other GIF data.
    if (/^<[?xr]/.test(text.slice(at, at + 2))) return [bytes.subarray(at, text.indexOf("\0", at))];
    const blocks = [];
    for (; bytes[at] > 0; at += 1 + bytes[at]) {
      blocks.push(bytes.subarray(at + 1, at + 1 + bytes[at]));
    }
    return blocks;
  });
  return runs.filter(eraseAcross).length > 0;
}

/** A `brob` box is another box, compressed. If that has a location, all of it goes. */
function eraseInJxlBox({ type, data, whole }: Chunk): boolean {
  if (type !== "brob") return !type.startsWith("jxl") && eraseIn(data);
  try {
    const options = { maxOutputLength: MOST_INFLATED_BYTES };
    if (!eraseIn(brotliDecompressSync(data.subarray(4), options))) return false;
  } catch {
    return false;
  }
  blankBox(whole, whole.length - data.length);
  return true;
}

/** Only the metadata and embedded photos count, since a drawing may be a map. */
function eraseInSvg(bytes: Uint8Array): boolean {
  const text = latin1(bytes);
  const [start, end] = [text.indexOf("<rdf:RDF"), text.lastIndexOf("</rdf:RDF")];
  const metadata = bytes.subarray(Math.max(start, 0), Math.max(end, 0));
  return [eraseXmp(metadata, latin1(metadata)), eraseInBase64(bytes, text)].includes(true);
}

function eraseInSidecar(bytes: Uint8Array): boolean {
  const firstZero = bytes.subarray(0, 4).indexOf(0);
  if (firstZero < 0) return eraseIn(bytes);
  // It is in UTF-16, where every other byte spells the ASCII text.
  const offset = 1 - firstZero % 2;
  const ascii = bytes.filter((_, at) => at % 2 === offset);
  if (!eraseIn(ascii)) return false;
  ascii.forEach((byte, at) => bytes[2 * at + offset] = byte);
  return true;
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

/**
 * Whether a PNG chunk is text with a location: XMP, or ImageMagick's copy of a tag or a profile.
 */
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

const ERASERS: Readonly<Record<Exclude<Format, "png">, (bytes: Uint8Array) => boolean>> = {
  jpeg: eraseInJpeg,
  webp: eraseInWebp,
  gif: eraseInGif,
  jxl: (bytes) => readBoxes(bytes).filter(eraseInJxlBox).length > 0,
  svg: eraseInSvg,
  xmp: eraseInSidecar,
  // Their metadata may lie anywhere among the pixel data, which never looks like it by chance.
  avif: eraseIn,
  heic: eraseIn,
  tiff: eraseIn,
  other: eraseIn,
  video: eraseIn,
};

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
export function withoutLocation(
  bytes: Uint8Array,
  format: Format | undefined = formatOf(bytes),
): Uint8Array | undefined {
  if (format === "png") return pngWithoutLocation(bytes);
  return format && ERASERS[format](bytes) ? bytes : undefined;
}

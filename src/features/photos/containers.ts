// Image files are containers: the pixels are one part among others. This finds the parts.
import { Buffer } from "node:buffer";

/** The kinds of image file that tino knows. */
export type ImageFormat = "jpeg" | "png" | "webp" | "avif" | "heic" | "tiff" | "gif" | "svg";

/** One part of a file. Its arrays are views, so a change to them changes the file. */
export interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
  /** The data with its header and checksum. */
  readonly whole: Uint8Array;
}

/** The parts of a file. */
export interface Container {
  readonly chunks: Chunk[];
  /** What follows the last whole chunk. Phones put further images and video there. */
  readonly trailer: Uint8Array;
  /** Whether the image has its end. */
  readonly isComplete: boolean;
}

/** Bytes as text with one character for each, so that offsets in both are the same. */
export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

/** A view for reading and writing numbers. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The brands in the first box of an AVIF or HEIC file, as one text. */
export function brandsOf(bytes: Uint8Array): string {
  if (latin1(bytes.subarray(4, 8)) !== "ftyp") return "";
  return latin1(bytes.subarray(8, Math.min(viewOf(bytes).getUint32(0), 256)));
}

/** The format that a file's first bytes show, whatever its name. SVG has no such bytes. */
export function formatOf(bytes: Uint8Array): ImageFormat | undefined {
  const start = latin1(bytes.subarray(0, 12));
  if (start.startsWith("\xff\xd8\xff")) return "jpeg";
  if (start.startsWith("\x89PNG\r\n\x1a\n")) return "png";
  if (start.startsWith("RIFF") && start.endsWith("WEBP")) return "webp";
  if (start.startsWith("GIF8")) return "gif";
  if (start.startsWith("II*\0") || start.startsWith("MM\0*")) return "tiff";
  const brands = brandsOf(bytes);
  if (/avi[fs]/.test(brands)) return "avif";
  return /hei[cxms]|hev[cx]|m[is]f1/.test(brands) ? "heic" : undefined;
}

const END_OF_IMAGE = 0xd9;
const FIRST_METADATA = 0xe0;

/** The metadata segments of a JPEG. Their types are `APP0` and so on, up to the comment. */
export function readJpeg(bytes: Uint8Array): Container {
  const chunks: Chunk[] = [];
  for (let at = 2; (at = bytes.indexOf(0xff, at)) >= 0;) {
    const marker = bytes[at + 1];
    if (marker === END_OF_IMAGE) {
      return { chunks, trailer: bytes.subarray(at + 2), isComplete: true };
    }
    // Padding, restart markers and the escapes within the pixel data have no length.
    const hasLength = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd8);
    const end = hasLength ? at + 2 + (bytes[at + 2] << 8 | bytes[at + 3]) : at + 1;
    if (hasLength && marker >= FIRST_METADATA) {
      const type = `APP${marker - FIRST_METADATA}`;
      chunks.push({ type, data: bytes.subarray(at + 4, end), whole: bytes.subarray(at, end) });
    }
    at = end;
  }
  return { chunks, trailer: new Uint8Array(), isComplete: false };
}

/** The bytes before the first chunk of a PNG. */
export const PNG_SIGNATURE_BYTES = 8;

/** The chunks of a PNG: each is a length, a type, the data and a checksum. */
export function readPng(bytes: Uint8Array): Container {
  const view = viewOf(bytes);
  const chunks: Chunk[] = [];
  let at = PNG_SIGNATURE_BYTES;
  while (at + 12 <= bytes.length && chunks.at(-1)?.type !== "IEND") {
    const end = at + 12 + view.getUint32(at);
    if (end > bytes.length) break;
    const type = latin1(bytes.subarray(at + 4, at + 8));
    chunks.push({ type, data: bytes.subarray(at + 8, end - 4), whole: bytes.subarray(at, end) });
    at = end;
  }
  return { chunks, trailer: bytes.subarray(at), isComplete: chunks.at(-1)?.type === "IEND" };
}

/** The chunks of a WebP: each is a type, a length and the data, padded to an even length. */
export function readWebp(bytes: Uint8Array): Container {
  const view = viewOf(bytes);
  const chunks: Chunk[] = [];
  let at = 12;
  while (at + 8 <= bytes.length) {
    const end = at + 8 + view.getUint32(at + 4, true);
    if (end > bytes.length) break;
    const type = latin1(bytes.subarray(at, at + 4));
    chunks.push({ type, data: bytes.subarray(at + 8, end), whole: bytes.subarray(at, end) });
    at = end + end % 2;
  }
  return { chunks, trailer: bytes.subarray(at), isComplete: at >= 8 + view.getUint32(4, true) };
}

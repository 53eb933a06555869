// Image files are containers: the pixels are one part among others. This finds the parts.
import { Buffer } from "node:buffer";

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
  /** False if the file stops before the end of the image, as after a broken download. */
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

const END_OF_IMAGE = 0xd9;
const FIRST_METADATA = 0xe0;

/**
 * The metadata segments of a JPEG. Their types are `APP0` to `APP15`, and `APP30` for a comment.
 */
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

/** What the header of a box says. Boxes are the parts of MP4, QuickTime and JPEG XL files. */
export interface BoxHeader {
  readonly type: string;
  /** The length of the header itself. */
  readonly headerBytes: number;
  /** The length of the whole box. It is infinite for a box that runs to the end of the file. */
  readonly boxBytes: number;
}

/** Reads the header at the start of `bytes`; nothing if it is cut short or impossible. */
export function readBoxHeader(bytes: Uint8Array): BoxHeader | undefined {
  if (bytes.length < 8) return undefined;
  const view = viewOf(bytes);
  const isLarge = view.getUint32(0) === 1 && bytes.length >= 16;
  const headerBytes = isLarge ? 16 : 8;
  const boxBytes = isLarge ? Number(view.getBigUint64(8)) : view.getUint32(0) || Infinity;
  const type = latin1(bytes.subarray(4, 8));
  return boxBytes < headerBytes ? undefined : { type, headerBytes, boxBytes };
}

/** The outermost boxes of a file. */
export function readBoxes(bytes: Uint8Array): Chunk[] {
  const boxes: Chunk[] = [];
  for (let at = 0, header; (header = readBoxHeader(bytes.subarray(at))); at += header.boxBytes) {
    const whole = bytes.subarray(at, at + header.boxBytes);
    boxes.push({ type: header.type, data: whole.subarray(header.headerBytes), whole });
  }
  return boxes;
}

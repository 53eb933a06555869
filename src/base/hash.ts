// xxHash, not SHA: these hashes only tell a file from its own earlier versions, where 64 bits make
// a chance match negligible, and a large site needs tens of thousands of them on every build.
import xxhash from "xxhash-wasm";

const hasher = await xxhash();

/** How many hex digits a hash has. */
export const HASH_LENGTH = 16;

/** The hasher's memory never shrinks, so anything larger goes through it in pieces. */
const PIECE = 128 * 1024;

const hex = (digest: bigint): string => digest.toString(16).padStart(HASH_LENGTH, "0");

/** The hash of all the pieces' bytes together. */
export function hashPieces(pieces: Iterable<Uint8Array>): string {
  const digest = hasher.create64();
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += PIECE) digest.update(piece.subarray(at, at + PIECE));
  }
  return hex(digest.digest());
}

/** A short, stable digest of bytes, or of text as UTF-8. */
export function hash(data: string | Uint8Array): string {
  if (data.length <= PIECE) {
    return hex(typeof data === "string" ? hasher.h64(data) : hasher.h64Raw(data));
  }
  return hashPieces([typeof data === "string" ? new TextEncoder().encode(data) : data]);
}

/**
 * A digest of some numbers, as a whole number above 0. That is quicker to make and smaller to store
 * than a digest in hex.
 */
export function hashNumbers(numbers: Float64Array): number {
  const bytes = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  // A number holds 53 bits exactly.
  return Number(hasher.h64Raw(bytes) >> 12n) + 1;
}

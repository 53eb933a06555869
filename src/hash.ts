import { hash as digest } from "node:crypto";

/** Hex digits kept of SHA-256: 80 bits make a chance match negligible and keep the state small. */
export const HASH_LENGTH = 20;

/** A short, stable digest of text or bytes. */
export function hash(data: string | Uint8Array): string {
  return digest("sha256", data, "hex").slice(0, HASH_LENGTH);
}

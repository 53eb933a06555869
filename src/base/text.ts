const ENCODER = new TextEncoder();
const scratch = new Uint8Array(1024 * 1024);

/**
 * Encodes a text as UTF-8 into a shared buffer, so the bytes are valid only until the next call.
 * Making a new buffer would take longer than the encoding.
 */
export function encodeIntoSharedBuffer(text: string): Uint8Array {
  if (text.length * 3 > scratch.length) return ENCODER.encode(text);
  return scratch.subarray(0, ENCODER.encodeInto(text, scratch).written);
}

/**
 * Whether a sticky pattern matches at any place where a text stands. Looking for the text is many
 * times as fast as searching with the pattern.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(matchesWhere("a: b :cat:", ":", /:\w+:/y), true);
 * ```
 */
export function matchesWhere(whole: string, text: string, pattern: RegExp): boolean {
  for (let at = whole.indexOf(text); at >= 0; at = whole.indexOf(text, at + 1)) {
    pattern.lastIndex = at;
    if (pattern.test(whole)) return true;
  }
  return false;
}

/** A number with its noun: `1 draft`, `2 drafts`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

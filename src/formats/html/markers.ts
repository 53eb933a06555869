// Markers stand for directives while a template's HTML is read.

/** What a marker stands for: a value or path tag, or the start, separator or end of a repeat. */
export const MARK = { value: "v", open: "o", separator: "s", close: "c" } as const;

/** The length of every marker. */
export const MARKER_LENGTH = 7;

/** Matches each marker, with its kind and its index. */
export const MARKERS = /\0(.)(.{5})/g;

/** Matches each marker of a repeat, which unlike a value gives no text of its own. */
export const BLOCK_MARKERS = /\0[^v].{5}/g;

/** A marker. No source holds a NUL, and to a parser the rest is an ordinary word. */
export function marker(kind: string, index: number): string {
  return `\0${kind}${index.toString(36).padStart(5, "0")}`;
}

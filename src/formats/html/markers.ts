// Before a template's HTML is parsed, each directive in it is replaced by a marker: a short word
// that records the directive's kind and index.

/** What a marker stands for: a value or the path tag, or where a part of a block starts or ends. */
export const MARK = { value: "v", open: "o", separator: "s", otherwise: "e", close: "c" } as const;

/** The length of every marker. */
export const MARKER_LENGTH = 7;

/** Matches each marker, with its kind and its index. */
export const MARKERS = /\0(.)(.{5})/g;

/** Matches each marker of a block, which unlike a value gives no text of its own. */
export const BLOCK_MARKERS = /\0[^v].{5}/g;

/** A marker. No source holds a NUL, and to a parser the rest is an ordinary word. */
export function marker(kind: string, index: number): string {
  return `\0${kind}${index.toString(36).padStart(5, "0")}`;
}

/** The length of the longest start of a text in which each block that opens also closes. */
export function balancedLength(text: string): number {
  const open: number[] = [];
  for (const { 1: kind, index } of text.matchAll(MARKERS)) {
    if (kind === MARK.open) open.push(index);
    else if (kind !== MARK.value && open.length === 0) return index;
    else if (kind === MARK.close) open.pop();
  }
  return open[0] ?? text.length;
}

/** Whether each block that opens in a text also closes in it, and the other way round. */
export function isBalanced(text: string): boolean {
  return balancedLength(text) === text.length;
}

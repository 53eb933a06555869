// Formulas are found before the Markdown is parsed, which would damage them. This follows just
// enough of its block structure to tell text from code, and a line's content from its markers.

/** A line of Markdown. `start` is the offset of its content, after any quote and list markers. */
export interface Line {
  readonly kind: "blank" | "text" | "code";
  readonly start: number;
  readonly end: number;
  /** How many quotations it is in. */
  readonly quotes: number;
  /** The column at which the content of its list item or quotation starts. */
  readonly margin: number;
}

const TAB_STOP = 4;
const CODE_INDENT = 4;
/** Each line is matched against every open container, so those nested deeper are ignored. */
const MAX_DEPTH = 50;
const FENCE = /```|~~~/y;
const ITEM_MARKER =
  /(?:[-+*]|\d{1,9}[.)])(?: {1,4}(?! )|[ \t]|(?=\n|$))|(?<note>\[\^[^\]\s]+\]:) */y;
/** A heading, a rule or an underline: no paragraph runs on from it. */
const WHOLE_BLOCK = /#{1,6}[ \t]|(?:[-*_=][ \t]*){3,}$/my;

/** An open quotation, or list item with the width of its marker. */
type Container = "quote" | number;

/** A place in a line. `margin` is the column up to which its containers have claimed it. */
class Cursor {
  column = 0;
  margin = 0;

  constructor(private readonly text: string, public at: number) {
    this.advance(0);
  }

  get indent(): number {
    return this.column - this.margin;
  }

  isAt(sticky: RegExp): boolean {
    sticky.lastIndex = this.at;
    return sticky.test(this.text);
  }

  /** Moves over some characters, and the white space after them. */
  advance(count: number): void {
    this.at += count;
    this.column += count;
    for (; this.text[this.at] === " " || this.text[this.at] === "\t"; this.at++) {
      this.column += this.text[this.at] === " " ? 1 : TAB_STOP - this.column % TAB_STOP;
    }
  }

  /** Moves over a quote marker, if there is one. */
  takeQuote(): boolean {
    if (this.text[this.at] !== ">" || this.indent >= CODE_INDENT) return false;
    const afterMarker = this.column + 1;
    this.advance(1);
    this.margin = Math.min(this.column, afterMarker + 1);
    return true;
  }

  /** Moves over the marker of a list item or footnote, and gives the indent of its later lines. */
  takeItem(): number | undefined {
    ITEM_MARKER.lastIndex = this.at;
    const marker = this.indent < CODE_INDENT ? ITEM_MARKER.exec(this.text) : null;
    if (!marker) return undefined;
    const width = marker.groups!.note ? CODE_INDENT : this.indent + marker[0].length;
    this.margin = this.column + marker[0].length;
    this.advance(marker[0].length);
    return width;
  }
}

/** Reads lines in order. Lines that the caller skips, as those of a formula, count for nothing. */
export class BlockReader {
  private containers: Container[] = [];
  private inParagraph = false;

  constructor(private readonly text: string) {}

  /** Reads the line at an offset. */
  read(at: number): Line {
    const { cursor, end, depth } = this.enter(at);
    const opened: Container[] = [];
    while (depth + opened.length < MAX_DEPTH && !cursor.isAt(WHOLE_BLOCK)) {
      const container = cursor.takeQuote() ? "quote" : cursor.takeItem();
      if (container === undefined) break;
      opened.push(container);
    }
    const isWholeBlock = cursor.isAt(WHOLE_BLOCK);
    const isBlank = cursor.at === end;
    const isIndented = cursor.indent >= CODE_INDENT;
    const startsBlock = opened.length > 0 || !isIndented && (isWholeBlock || cursor.isAt(FENCE));
    const runsOn = this.inParagraph && !isBlank && !startsBlock;
    if (!runsOn) this.containers = this.containers.slice(0, depth).concat(opened);
    const isCode = !runsOn && isIndented;
    const kind = isBlank ? "blank" : isCode ? "code" : "text";
    this.inParagraph = runsOn || kind === "text" && !isWholeBlock;
    const quotes = this.containers.filter((container) => container === "quote").length;
    return { kind, start: cursor.at, end, quotes, margin: cursor.margin };
  }

  /** Reads on to the end of a fence that `opening` opens, and gives the end of its last line. */
  readFence(opening: Line, fence: string): { end: number; isClosed: boolean } {
    this.inParagraph = false;
    let last = opening.end;
    while (last < this.text.length) {
      const { cursor, end, depth } = this.enter(last + 1);
      if (depth < this.containers.length) break;
      last = end;
      if (cursor.indent >= CODE_INDENT || !this.text.startsWith(fence, cursor.at)) continue;
      if (/^[`~]+\s*$/.test(this.text.slice(cursor.at, end))) return { end, isClosed: true };
    }
    return { end: last, isClosed: false };
  }

  /** Moves over the markers of the open containers. `depth` is how many of them the line is in. */
  private enter(at: number): { cursor: Cursor; end: number; depth: number } {
    const lineBreak = this.text.indexOf("\n", at);
    const end = lineBreak < 0 ? this.text.length : lineBreak;
    const cursor = new Cursor(this.text, at);
    let depth = 0;
    for (const container of this.containers) {
      if (container === "quote") {
        if (!cursor.takeQuote()) break;
      } else if (cursor.indent >= container) cursor.margin += container;
      else if (cursor.at < end) break;
      depth++;
    }
    return { cursor, end, depth };
  }
}

/**
 * Text of several lines, without the markers and the indent of the containers of its first line.
 */
export function withoutMargin(text: string, { quotes, margin }: Line): string {
  if (margin === 0) return text;
  const markers = quotes > 0 ? `(?:[ \\t]*> ?){0,${quotes}}` : `(?:\\t| {0,${margin}})`;
  return text.replace(new RegExp(`\\n${markers}`, "g"), "\n");
}

// Editors nest and cut up emphasis and links at random. So the text of a block is first read as a
// flat row of pieces that each know their styles, and the elements are then built anew from those.
import type { Element, ElementContent } from "hast";
import { element, isElement, text, textOf } from "./tree.ts";

/** An element with no children, which stands for a link or a style round some pieces. */
export type Style = Element;

/** Each of these is one object, so that neighbours with the same emphasis are joined. */
export const [STRONG, EMPHASIS, DELETED] = ["strong", "em", "del"].map((name) => element(name));

/** Some words, a gap, or an element with no words of its own to style, such as an image. */
interface Piece {
  readonly node: ElementContent;
  readonly styles: readonly Style[];
}

const SPACES = /[ \t\n\r\f\v\u00a0\u2028\u2029]+/g;

/** A no-break space means something only between two words. */
function collapsed(words: string): string {
  return words.replace(SPACES, (run) => run === "\u00a0" ? run : " ");
}

function nest(pieces: readonly Piece[], open: readonly Style[]): ElementContent[] {
  const nodes: ElementContent[] = [];
  const add = (node: ElementContent): void => {
    const last = nodes.at(-1);
    if (node.type === "text" && last?.type === "text") last.value += node.value;
    else if (isElement(node, "code") && isElement(last, "code")) {
      last.children = [text(textOf(last) + textOf(node))];
    } else nodes.push(node);
  };
  for (let start = 0; start < pieces.length;) {
    // The style that lasts longest goes outside the others.
    let [outer, end]: [Style | undefined, number] = [undefined, start];
    for (const style of pieces[start].styles) {
      if (open.includes(style)) continue;
      let to = start + 1;
      while (pieces[to]?.styles.includes(style)) to++;
      if (to > end) [outer, end] = [style, to];
    }
    if (!outer) {
      add(pieces[start++].node);
      continue;
    }
    const children = nest(pieces.slice(start, end), [...open, outer]);
    const isNeedless = (outer === STRONG || outer === EMPHASIS) &&
      children.every((it) =>
        it.type === "text" ? /^[\s.,:;]*$/.test(it.value) : isElement(it, "img")
      );
    if (isNeedless) children.forEach(add);
    else add({ ...outer, properties: { ...outer.properties }, children });
    start = end;
  }
  return nodes;
}

/** The text of one or more paragraphs, while it is being read. */
export class Inlines {
  /** For each paragraph, its pieces. A gap never starts or ends one. */
  private readonly paragraphs: Piece[][] = [[]];
  private breaks = 0;
  /** The white space since the last piece or line break. */
  private space = "";

  /** Adds a line break. Two in a row end the paragraph. */
  addBreak(): void {
    this.breaks++;
    this.space = "";
  }

  endParagraph(): void {
    this.breaks = 2;
    this.space = "";
  }

  addText(value: string, styles: readonly Style[]): void {
    const start = value.search(/[^\s\u200b]/);
    if (start < 0) {
      this.space += value.replaceAll("\u200b", "");
      return;
    }
    const words = value.slice(start).trimEnd();
    this.space += value.slice(0, start).replaceAll("\u200b", "");
    this.add(text(collapsed(words)), styles);
    this.space = value.slice(start + words.length);
  }

  add(node: ElementContent, styles: readonly Style[]): void {
    let pieces = this.paragraphs.at(-1)!;
    // An anchor shows nothing, so it waits for the text that follows it.
    const isAtStart = pieces.length < 9 && pieces.every((it) => isAnchor(it.node));
    if (this.breaks > 1 && !isAtStart) this.paragraphs.push(pieces = []);
    else if (!isAtStart && (this.breaks > 0 || this.space !== "")) {
      const shared = pieces.at(-1)!.styles.filter((style) => styles.includes(style));
      const isBreak = this.breaks > 0;
      pieces.push({ node: isBreak ? element("br") : text(" "), styles: shared });
      // No-break spaces at the start of a line are its indentation.
      const indent = this.space.replace(/^[ \t\n]+|\n/g, "").replace(/[^]/g, "\u00a0");
      if (isBreak && indent.length > 1) pieces.push({ node: text(indent), styles: shared });
    }
    pieces.push({ node, styles });
    this.breaks = 0;
    this.space = "";
  }

  /** Takes the paragraphs that have been read. */
  take(): Element[] {
    this.endParagraph();
    return this.paragraphs.splice(0, Infinity, []).filter((pieces) => pieces.length > 0)
      .map((pieces) => element("p", {}, nest(pieces, [])));
  }
}

/** Whether a node is only a place that links can lead to. */
export function isAnchor(node: ElementContent): boolean {
  return isElement(node, "a") && node.children.length === 0;
}

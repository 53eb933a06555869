// marked's tokens have no positions. Each line of a token appears unchanged in the source, apart
// from its indentation, so one search from start to end finds every token.
import type { Token } from "marked";
import type { Span } from "../html/scan.ts";
import { type AnyToken, childrenOf, walk } from "./tree.ts";

/** A token that holds no other, and where it is. An image or an autolink counts as one. */
export interface Leaf extends Span {
  readonly token: AnyToken;
  /** The tokens that it stands among. */
  readonly siblings: readonly Token[];
}

/** The inside of a comment (named `!--`), or of a raw `<pre>`, `<script>` or the like. */
interface RawSpan extends Span {
  readonly name: string;
}

/** A table's cell has lost the backslash of `\|`, so each side is looked for apart. */
const PIECE_SEPARATOR = /[\n|]/;
const COMMENT_OR_CODE_TAG =
  /<!--(?:-?>|[^]*?-->)|="[^"<]*<!--[^"]*"|<(?<slash>\/?)(?<name>pre|code|kbd|samp|script|style|textarea)(?=[\s>])/gi;

/** The span that holds an offset, of spans that are in order. */
function spanAt<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  let low = 0;
  let high = spans.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (spans[middle].end <= offset) low = middle + 1;
    else high = middle;
  }
  return spans[low]?.start <= offset ? spans[low] : undefined;
}

/** Where each token of a body is, and what stands at each offset. */
export class Positions {
  private readonly leaves: Leaf[] = [];
  private readonly byToken = new Map<Token, Leaf>();
  private readonly comments: RawSpan[] = [];
  private readonly rawCode: RawSpan[] = [];

  constructor(private readonly source: string, tokens: Token[]) {
    walk(tokens, (token, siblings) => {
      const isLeaf = !childrenOf(token) || token.type === "image" || token.autolink;
      if (isLeaf) this.addLeaf(token, siblings);
      return !isLeaf;
    });
    this.findRawSpans();
  }

  /** The leaf of a token. A token that was not found in the source has none. */
  leafOf(token: Token): Leaf | undefined {
    return this.byToken.get(token);
  }

  /** The leaf at an offset. A link's address and the marks of lists and quotations are in none. */
  leafAt(offset: number): Leaf | undefined {
    return spanAt(this.leaves, offset);
  }

  /** `!--` if an offset is inside a comment, else the name of the raw code element round it. */
  rawNameAt(offset: number): string | undefined {
    return (spanAt(this.comments, offset) ?? spanAt(this.rawCode, offset))?.name;
  }

  /** Whether an offset is in code of any kind, or in a comment. */
  isCode(offset: number): boolean {
    const type = this.leafAt(offset)?.token.type;
    return type === "code" || type === "codespan" || this.rawNameAt(offset) !== undefined;
  }

  private addLeaf(token: Token, siblings: Token[]): void {
    let start: number | undefined;
    let end = this.leaves.at(-1)?.end ?? 0;
    for (const untrimmed of token.raw.split(PIECE_SEPARATOR)) {
      const piece = untrimmed.trim();
      const found = piece === "" ? -1 : this.source.indexOf(piece, end);
      if (found < 0) continue;
      start ??= found;
      end = found + piece.length;
    }
    if (start === undefined) return;
    const leaf = { token, siblings, start, end };
    this.leaves.push(leaf);
    this.byToken.set(token, leaf);
  }

  private findRawSpans(): void {
    let open: { name: string; start: number; leaf: Leaf } | undefined;
    for (const leaf of this.leaves.filter(({ token }) => token.type === "html")) {
      // An inline tag that is still open at the end of its paragraph is only a mention, as in "use
      // <code> here".
      if (open && !open.leaf.token.block && open.leaf.siblings !== leaf.siblings) open = undefined;
      for (const match of this.source.slice(leaf.start, leaf.end).matchAll(COMMENT_OR_CODE_TAG)) {
        const at = leaf.start + match.index;
        const name = match.groups!.name?.toLowerCase();
        if (!name) this.comments.push({ name: "!--", start: at, end: at + match[0].length });
        else if (!match.groups!.slash) open ??= { name, start: at + match[0].length, leaf };
        else if (name === open?.name) {
          this.rawCode.push({ name, start: open.start, end: at });
          open = undefined;
        }
      }
    }
  }
}

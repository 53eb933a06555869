// The prose of a body, which extras such as emoji and smart quotes may change.
import type { Token } from "marked";
import { type AnyToken, replaceAll, walk, walkRuns } from "../tree.ts";

/** A piece of a paragraph, a heading or a cell. Only one with a token may be changed. */
export interface Piece {
  readonly text: string;
  readonly token?: AnyToken;
}

const CODE_TAG = /^<(?<slash>\/?)(?:code|kbd|math|pre|samp|script|style|svg|textarea|tt|var)[\s>]/i;

function piecesOf(run: Token[]): Piece[] {
  const pieces: Piece[] = [];
  let codeDepth = 0;
  walk(run, (token) => {
    if (token.tokens && !token.autolink && token.type !== "image") return true;
    if (token.type === "html") {
      const tag = CODE_TAG.exec(token.raw);
      if (tag) codeDepth = Math.max(0, codeDepth + (tag.groups!.slash ? -1 : 1));
      if (/^<br\b/i.test(token.raw)) pieces.push({ text: "\n" });
    } else if (token.type === "text" && codeDepth === 0) pieces.push({ text: token.text, token });
    else if (token.type === "br") pieces.push({ text: "\n" });
    // To the text round it, code or a picture is a word.
    else if (token.type !== "nothing" && token.type !== "checkbox") pieces.push({ text: "x" });
    return false;
  });
  return pieces;
}

/** Visits the pieces of each paragraph, heading and cell. */
export function walkProse(tokens: Token[], visit: (pieces: Piece[]) => void): void {
  walkRuns(tokens, (run) => visit(piecesOf(run)));
}

/** A part of a text token. */
export function textLike(token: AnyToken, text: string): AnyToken {
  return { ...token, raw: text, text };
}

/**
 * Puts what `edit` gives in the place of each row of inline tokens, the innermost first. It may cut
 * up the tokens that `isProse` accepts.
 */
export function editProse(
  tokens: Token[],
  edit: (row: AnyToken[], isProse: (token: AnyToken) => boolean) => AnyToken[],
): void {
  walkRuns(tokens, (run) => {
    const prose = new Set(piecesOf(run).map(({ token }) => token));
    function editRow(row: AnyToken[]): void {
      for (const token of row) if (token.tokens) editRow(token.tokens);
      replaceAll(row, edit(row, (token) => prose.has(token)));
    }
    editRow(run);
  });
}

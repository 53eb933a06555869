// The tree of tokens that marked's lexer gives.
import type { Token, Tokens } from "marked";

/** A token of any type, with whatever fields that type has. */
export type AnyToken = Tokens.Generic;

/** The types of the blocks whose children are blocks too. */
const CONTAINERS = new Set([
  "blockquote",
  "callout",
  "definition",
  "definitions",
  "footnote",
  "list",
  "list_item",
  "table",
]);

/** The tokens inside a token, in the order of the source. A table's are its cells. */
export function childrenOf(token: AnyToken): Token[] | undefined {
  if (token.type === "list") return token.items;
  if (token.type === "table") return [token.header, token.rows].flat(2);
  return token.tokens;
}

/**
 * Visits every token in source order. If `visit` returns `false`, the token's children are skipped.
 */
export function walk(
  tokens: Token[],
  visit: (token: AnyToken, siblings: Token[]) => boolean | void,
): void {
  for (const token of tokens) {
    if (visit(token, tokens) !== false) walk(childrenOf(token) ?? [], visit);
  }
}

/** Visits every block, but nothing inside a paragraph, a heading or a cell. */
export function walkBlocks(
  tokens: Token[],
  visit: (block: AnyToken, siblings: Token[]) => void,
): void {
  walk(tokens, (block, siblings) => {
    visit(block, siblings);
    return CONTAINERS.has(block.type);
  });
}

/** Puts what `edit` gives in the place of each row of blocks, the innermost first. */
export function editBlocks(blocks: AnyToken[], edit: (blocks: AnyToken[]) => AnyToken[]): void {
  for (const block of blocks) {
    if (block.type === "list") { for (const item of block.items) editBlocks(item.tokens, edit); }
    else if (block.tokens && CONTAINERS.has(block.type)) editBlocks(block.tokens, edit);
  }
  replaceAll(blocks, edit(blocks));
}

/** Changes a row of tokens in place, since its holder and marked's lexer both refer to it. */
export function replaceAll(tokens: AnyToken[], replacements: readonly AnyToken[]): void {
  if (replacements === tokens) return;
  tokens.length = 0;
  for (const token of replacements) tokens.push(token);
}

/** Visits the inline tokens of each paragraph, heading and cell. */
export function walkRuns(tokens: Token[], visit: (run: Token[]) => void): void {
  walkBlocks(tokens, (block) => {
    if (block.tokens && !CONTAINERS.has(block.type)) visit(block.tokens);
  });
}

/** A token that shows its source as it was typed, and that no later step changes. */
export function asTyped(raw: string): Tokens.Escape {
  return { type: "escape", raw, text: raw };
}

/** Changes what a text token shows. A heading's id is still made of what was typed. */
export function replaceText(token: AnyToken, text: string): void {
  token.typed ??= token.text;
  token.text = text;
}

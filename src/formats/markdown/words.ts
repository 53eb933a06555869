// Inline tokens as plain text.
import type { Token } from "marked";
import { escapeHtml, escapeKeepingEntities } from "../html/escape.ts";
import { plainText } from "../html/text.ts";
import { withoutPlaceholders } from "./holes.ts";
import type { AnyToken } from "./tree.ts";

/** What the text is for. `typed` is the words before emoji and curly quotes went in. */
type Use = "words" | "typed" | "alt";

function escapedText(token: AnyToken, use: Use): string {
  const ofChildren = (): string => token.tokens!.map((child) => escapedText(child, use)).join("");
  switch (token.type) {
    case "text":
      return escapeKeepingEntities(use === "typed" ? token.typed ?? token.text : token.text);
    case "html":
      return use === "alt" && !token.text.startsWith("<!--")
        ? escapeKeepingEntities(token.text)
        : "";
    case "br":
      return use === "alt" ? "\n" : "";
    case "image":
      return use === "alt" ? ofChildren() : "";
    default:
      return token.tokens && !token.autolink ? ofChildren() : escapeHtml(token.text ?? "");
  }
}

function escaped(tokens: readonly Token[], use: Use): string {
  return withoutPlaceholders(tokens.map((token) => escapedText(token, use)).join(""));
}

/** The words that a reader sees: no markup, comment, image or footnote mark. */
export function wordsOf(tokens: readonly Token[]): string {
  return plainText(escaped(tokens, "words"));
}

/** The same words as HTML, with the placeholders that stand among them. */
export function wordsWithPlaceholders(tokens: readonly Token[]): string {
  const words = plainText(tokens.map((token) => escapedText(token, "words")).join(""));
  return words.split("\0").map(escapeHtml).join("\0");
}

/** The same words as they were typed, before emoji and curly quotes went in. */
export function typedWordsOf(tokens: readonly Token[]): string {
  return plainText(escaped(tokens, "typed"));
}

/** An image's description, escaped for an attribute. */
export function altTextOf(tokens: readonly Token[]): string {
  return escaped(tokens, "alt");
}

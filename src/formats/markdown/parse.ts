import type { Extension } from "./extension.ts";
import { lex } from "./lexer.ts";
import { ParsedBody } from "./parsed.ts";

/**
 * Reads Markdown into tokens, and again for as long as an extension rewrites it. It throws a
 * `RangeError` if the Markdown is nested too deep.
 */
export function parse(
  markdown: string,
  extensions: readonly Extension[],
  typedOffset = (offset: number): number => offset,
): ParsedBody {
  let source = markdown;
  while (true) {
    const parsed = new ParsedBody(source, lex(source, extensions), typedOffset);
    const rewritten = extensions.values()
      .map((extension) => extension.rewrite?.(parsed) ?? parsed.source)
      .find((text) => text !== parsed.source);
    if (rewritten === undefined) return parsed;
    source = rewritten;
  }
}

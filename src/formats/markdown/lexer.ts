import { Lexer, type MarkedOptions, type Token, type TokensList } from "marked";
import { tokenizerFor } from "./tokenizer.ts";

// marked reads what is inside a level again for each level around it. Left alone, it would work on
// deep nesting for minutes, or run out of memory, before its stack gave out.
const MAX_DEPTH = 1000;
/** Text of any length may be nested this deep. */
const ALWAYS_FINE_DEPTH = 2;
/** The most that a text's length times its depth may be. */
const MAX_REREAD = { block: 16_000_000, inline: 2_000_000 };

/** marked's lexer, which throws a `RangeError` as soon as it finds the nesting too deep. */
export class GuardedLexer extends Lexer {
  private depth = 0;

  constructor(markdown: string, options: MarkedOptions) {
    super({ ...options, tokenizer: tokenizerFor(markdown) });
  }

  override blockTokens(source: string, tokens?: Token[], clipped?: boolean): TokensList {
    this.descend(source, MAX_REREAD.block);
    const result = super.blockTokens(source, tokens, clipped);
    this.depth--;
    return result as TokensList;
  }

  override inlineTokens(source: string, tokens?: Token[]): Token[] {
    this.descend(source, MAX_REREAD.inline);
    const result = super.inlineTokens(source, tokens);
    this.depth--;
    return result;
  }

  private descend(source: string, budget: number): void {
    this.depth++;
    const isTooCostly = this.depth > ALWAYS_FINE_DEPTH && this.depth * source.length > budget;
    if (isTooCostly || this.depth > MAX_DEPTH) throw new RangeError("nested too deep");
  }
}

import type { Lexer, Token, TokenizerObject } from "marked";
import type { ParsedBody } from "./parsed.ts";
import type { BodyRenderer } from "./renderer.ts";
import type { AnyToken } from "./tree.ts";

/** Syntax within a line. It must start with one of `! < [ \ {`, or with a URL. */
export interface InlineRule {
  /** With no anchor and no `g` or `y` flag. */
  readonly pattern: RegExp;
  /** Whether a `*` or `_` in what it matches is hidden from the search for emphasis. */
  readonly hidesEmphasis?: boolean;
  /** The token for a match, or nothing to leave the text to marked. */
  read(match: RegExpExecArray, lexer: Lexer): AnyToken | undefined;
}

/** Syntax that starts a block. */
export interface BlockRule {
  /** What its first line starts with, after any indentation. With no anchor and no flag. */
  readonly start: RegExp;
  /** Whether it needs no blank line after a paragraph, a list, a quotation or a table. */
  readonly interrupts?: boolean;
  /** The token at the start of `source`, or nothing to leave the text to marked. */
  read(source: string, lexer: Lexer): AnyToken | undefined;
}

/** What one kind of syntax adds to marked. Its parts are in the order in which they are used. */
export interface Extension {
  readonly blocks?: readonly BlockRule[];
  readonly inlines?: readonly InlineRule[];
  /** These replace methods of marked's tokenizer. One that gives `false` leaves it to the next. */
  readonly tokenizer?: TokenizerObject;
  /** Gives a source of the same length to read instead, if the tokens show that one is needed. */
  rewrite?(parsed: ParsedBody): string;
  /** Changes the tokens, or warns of what is in them. */
  transform?(parsed: ParsedBody): void;
  /** By the type of token. */
  readonly renderers?: Readonly<Record<string, (token: AnyToken, by: BodyRenderer) => string>>;
}

/** The inline tokens of a link's text, in which no address becomes a link of its own. */
export function linkTextTokens(text: string, lexer: Lexer): Token[] {
  const { inLink } = lexer.state;
  lexer.state.inLink = true;
  const tokens = lexer.inlineTokens(text);
  lexer.state.inLink = inLink;
  return tokens;
}

/** A rule that ends a bare URL at any of some characters, which marked would include in it. */
export function addressEndingAt(characters: string): InlineRule {
  return {
    pattern: new RegExp(`(?:https?://|www\\.)[^\\s<\\0${characters}]+(?=[${characters}])`, "i"),
    read: ([address], { state, options }) =>
      state.inLink ? undefined : options.tokenizer!.url(address),
  };
}

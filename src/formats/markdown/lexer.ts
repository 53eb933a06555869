import {
  getDefaults,
  Hooks,
  Lexer,
  type MarkedOptions,
  type Token,
  type Tokenizer,
  type TokenizerExtensionFunction,
  type TokensList,
} from "marked";
import { getOrInsert } from "../../base/collections.ts";
import type { BlockRule, Extension, InlineRule } from "./extension.ts";
import { simpleBlock, simpleInlines } from "./shortcuts.ts";
import { tokenizerFor } from "./tokenizer.ts";

// marked parses nested content once more for each level of nesting. Without these limits, deeply
// nested text would take minutes, or exhaust memory, before the stack overflowed.
const MAX_DEPTH = 1000;
/** Text of any length may be nested this deep. */
const ALWAYS_FINE_DEPTH = 2;
/** The most that a text's length times its depth may be. */
const MAX_NESTING_COST = { block: 16_000_000, inline: 2_000_000 };

/** marked's lexer, which throws a `RangeError` as soon as it finds the nesting too deep. */
class GuardedLexer extends Lexer {
  private depth = 0;

  override blockTokens(source: string, tokens?: Token[], clipped?: boolean): TokensList {
    this.descend(source, MAX_NESTING_COST.block);
    const result = super.blockTokens(source, tokens, clipped);
    this.depth--;
    return result as TokensList;
  }

  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    const simple = simpleInlines(source, this);
    if (simple) {
      for (const token of simple) tokens.push(token);
      return tokens;
    }
    this.descend(source, MAX_NESTING_COST.inline);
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

const BLANK_LINE = String.raw`[ \t]*\n`;
/** A blank line, then one that is neither indented nor an item. */
const END_OF_LIST = String.raw`\n[^\s\d*+-]`;

type Method = (this: Tokenizer, source: string, ...more: unknown[]) => Token | undefined | false;

/** Puts a method in front of one of a tokenizer's. It is handed the one that it replaces. */
function wrapMethod(tokenizer: Tokenizer, name: string, wrap: (next: Method) => Method): void {
  const methods = tokenizer as unknown as Record<string, Method>;
  methods[name] = wrap(methods[name]);
}

function overrideMethods(tokenizer: Tokenizer, overrides: object): void {
  for (const [name, method] of Object.entries<Method>({ ...overrides })) {
    wrapMethod(tokenizer, name, (next) => (...args) => {
      const token = method.apply(tokenizer, args);
      return token === false ? next.apply(tokenizer, args) : token;
    });
  }
}

const compiled = new Map<string, RegExp>();

function compile(source: string, flags = ""): RegExp {
  return getOrInsert(compiled, `${flags}/${source}`, () => new RegExp(source, flags));
}

/**
 * Makes a search for the first line that has one of some starts. It gives up at `limit`, where a
 * block has surely ended, or it would go through the whole body for each block.
 */
function lineFinder(starts: string, limit: string): (source: string) => number | undefined {
  const pattern = compile(`\\n(?:(?<limit>${limit})|${starts})`);
  return (source) => {
    const line = pattern.exec(source);
    return line?.groups?.limit === undefined ? line?.index : undefined;
  };
}

/**
 * Makes lists, quotations, tables and underlined headings end before a line that matches `starts`.
 * Otherwise marked would take such a line as part of them.
 */
function endBlocksBefore(tokenizer: Tokenizer, starts: string): void {
  for (const name of ["list", "blockquote", "table", "lheading"]) {
    const findLine = lineFinder(starts, name === "list" ? END_OF_LIST : BLANK_LINE);
    wrapMethod(tokenizer, name, (read) => (source) => {
      if (name === "list" && !tokenizer.rules.block.list.test(source)) return undefined;
      return read.call(tokenizer, source.slice(0, findLine(source)));
    });
  }
}

function blockReader(rule: BlockRule): TokenizerExtensionFunction {
  const start = compile(`^ {0,3}(?:${rule.start.source})`);
  return function (source) {
    return start.test(source) ? rule.read(source, this.lexer) : undefined;
  };
}

function inlineReader(rule: InlineRule): TokenizerExtensionFunction {
  const pattern = compile(`^(?:${rule.pattern.source})`, rule.pattern.flags);
  return function (source) {
    const match = pattern.exec(source);
    return match ? rule.read(match, this.lexer) : undefined;
  };
}

/** Plain text must stop at a brace, as it does at any other character that may start markup. */
function nextBrace(source: string): number | undefined {
  const at = source.search(/[{\\<![`*~]/);
  return source[at] === "{" ? at : undefined;
}

/**
 * Keeps marked from finding emphasis inside what the rules match, by masking each match with
 * letters, as marked does for links.
 */
function hidingHooks(rules: readonly InlineRule[]): Hooks {
  const patterns = rules.map(({ pattern }) => compile(pattern.source, pattern.flags + "g"));
  const hide = (text: string): string => `[${"a".repeat(text.length - 2)}]`;
  const hooks = new Hooks();
  hooks.emStrongMask = (source) =>
    patterns.reduce((masked, pattern) => masked.replace(pattern, hide), source);
  return hooks;
}

function optionsFor(markdown: string, extensions: readonly Extension[]): MarkedOptions {
  const tokenizer = tokenizerFor(markdown);
  const options = getDefaults();
  options.tokenizer = tokenizer;
  options.extensions = { renderers: {}, childTokens: {}, block: [simpleBlock] };
  if (extensions.length === 0) return options;
  for (const extension of extensions.toReversed()) {
    if (extension.tokenizer) overrideMethods(tokenizer, extension.tokenizer);
  }

  const blocks = extensions.flatMap((extension) => extension.blocks ?? []);
  const inlines = extensions.flatMap((extension) => extension.inlines ?? []);
  options.extensions.block!.push(...blocks.map(blockReader));
  if (inlines.length > 0) options.extensions.inline = inlines.map(inlineReader);
  if (inlines.length > 0 && markdown.includes("{")) options.extensions.startInline = [nextBrace];
  const hiding = inlines.filter((rule) => rule.hidesEmphasis);
  if (hiding.length > 0) options.hooks = hidingHooks(hiding);

  const interrupting = blocks.filter((rule) => rule.interrupts);
  const starts = interrupting.map((rule) => rule.start.source).join("|");
  if (starts !== "") {
    endBlocksBefore(tokenizer, starts);
    options.extensions.startBlock = [lineFinder(` {0,3}(?:${starts})`, BLANK_LINE)];
  }
  return options;
}

/** Reads Markdown into tokens. It throws a `RangeError` if that is nested too deep. */
export function lex(markdown: string, extensions: readonly Extension[]): Token[] {
  return new GuardedLexer(optionsFor(markdown, extensions)).lex(markdown);
}

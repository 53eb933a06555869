// Where a formula ends, given where it may start. Every delimiter is also ordinary writing
// somewhere (`$5`, `\(see below\)`, a restaurant's `$$`), so each has its conditions.
import { type Line, withoutMargin } from "./blocks.ts";
import type { Lookahead } from "./lookahead.ts";
import {
  cannotBeTex,
  hasProseParagraph,
  hasTexSign,
  isProse,
  isSentence,
  isWritingBetweenDollars,
} from "./prose.ts";

/** A formula of a post, from `start` up to `end` in its Markdown. */
export interface Formula {
  readonly start: number;
  readonly end: number;
  /** What stands between its delimiters. */
  readonly tex: string;
  /** The same with the delimiters, as a script in the page would look for it. */
  readonly typed: string;
  readonly isDisplay: boolean;
}

/** An opening delimiter, `mark`, at an offset of a text. */
export interface Opener {
  readonly text: string;
  readonly ahead: Lookahead;
  readonly line: Line;
  readonly at: number;
  readonly mark: string;
}

const BLANK_LINE = String.raw`\n[ \t>]*(?:\n|$)`;
const FENCE_LINE = String.raw`\n[ \t>]*(?:\x60{3}|~~~)`;
const ITEM_OR_HEADING = String.raw`\n[ \t>]*(?:(?:[-+*]|\d+[.)]|#+)[ \t]|\||\[\^.*\]:)`;

/** The line break after which a paragraph cannot go on. */
export const PARAGRAPH_END = `${BLANK_LINE}|${FENCE_LINE}|${ITEM_OR_HEADING}`;

/**
 * No formula is this long, and the limits keep a text full of openers from taking quadratic time.
 */
const MAX_LENGTH = 20_000;
const MAX_INLINE_LENGTH = 2_000;
/** Comments are removed from formulas too, so that they are never published. */
const COMMENT = /<!--[^]*?-->/g;
const NEEDS_DISPLAY =
  /\\tag\b|\\begin\{(?:align|alignat|equation|eqnarray|gather|multline|split|CD)\*?\}/;
/** What may follow display maths on its line: punctuation, or an attribute list. */
const END_OF_LINE = /[.,;]?[ \t]*(?:\{[:#.][^{}\n]*\}[ \t]*)?(?:\n|$)/y;

function endsLine(text: string, at: number): boolean {
  END_OF_LINE.lastIndex = at;
  return END_OF_LINE.test(text);
}

/** The formula from an opener to a closer of some length. */
function formulaTo(opener: Opener, closer: number, length = opener.mark.length): Formula {
  const { text, line, at: start, mark } = opener;
  const end = closer + length;
  const typed = withoutMargin(text.slice(start, end), line).replace(COMMENT, "");
  const tex = typed.slice(mark.length, typed.length - length);
  return { start, end, tex, typed, isDisplay: NEEDS_DISPLAY.test(tex) };
}

/** The next dollar that is not escaped, nor in the braces of `\text{if $x$}`, before `limit`. */
function closingDollar(text: string, from: number, limit: number): number | undefined {
  let depth = 0;
  for (let at = from; at < Math.min(limit, from + MAX_INLINE_LENGTH); at++) {
    const character = text[at];
    if (character === "`") break;
    if (character === "$" && depth === 0) return at;
    if (character === "\\") at++;
    else if (character === "}" && depth > 0) depth--;
    else if (character === "{") {
      if (depth > 0 || /\\(?:text\w*|[mhf]box) ?$/.test(text.slice(Math.max(from, at - 12), at))) {
        depth++;
      }
    }
  }
  return undefined;
}

/** Pandoc's rule: no space inside either dollar, and no digit after the second. */
function singleDollar(opener: Opener): Formula | undefined {
  const { text, ahead, at } = opener;
  if (/\s/.test(text[at + 1] ?? " ")) return undefined;
  const closer = closingDollar(text, at + 1, ahead.next(PARAGRAPH_END, at));
  if (closer === undefined) return undefined;
  const formula = formulaTo(opener, closer);
  const after = text.slice(closer + 1, closer + 3);
  if (/(?<!\\)\s$/.test(formula.tex) || /^\d/.test(after)) return undefined;
  return isWritingBetweenDollars(formula.tex, after) ? undefined : formula;
}

/** GitHub's way to keep Markdown out of a formula: a code span between dollars. */
function dollarAndBacktick(opener: Opener): Formula | undefined {
  const { text, ahead, line, at } = opener;
  const closer = ahead.next("`", at + 2);
  if (closer > line.end || closer === at + 2 || text[closer + 1] !== "$") return undefined;
  const formula = formulaTo(opener, closer);
  return { ...formula, typed: `$${formula.tex}$` };
}

/**
 * Whether a formula can hold blank lines up to a closer. Both delimiters must stand at the edge of
 * a line, in one quotation, and the closer must not be the opener of a later formula.
 */
function maySpanParagraphs({ text, line, at, mark }: Opener, closer: number, end: number): boolean {
  const startsLine = at === line.start;
  if (!startsLine && !endsLine(text, at + mark.length) || !endsLine(text, end)) return false;
  const lastLine = text.slice(text.lastIndexOf("\n", closer), closer);
  const quotes = /^[\s>]*/.exec(lastLine)![0].split(">").length - 1;
  if (quotes < line.quotes) return false;
  const between = text.slice(at, closer);
  const followsBlankLine = /\n[ \t>]*\n[ \t>]*$/.test(between);
  return startsLine && !followsBlankLine || !hasProseParagraph(between);
}

/** The formula from an opener to the next match of `closing`, whether it is inline or display. */
function upTo(opener: Opener, closing: string, length = opener.mark.length): Formula | undefined {
  const { ahead, line, at, mark } = opener;
  const closer = ahead.next(closing, at + mark.length);
  if (closer >= Math.min(ahead.next(FENCE_LINE, at), at + MAX_LENGTH)) return undefined;
  const hasBlankLine = ahead.next(BLANK_LINE, at) < closer;
  if (hasBlankLine && !maySpanParagraphs(opener, closer, closer + length)) return undefined;
  const formula = formulaTo(opener, closer, length);
  if (formula.tex.trim() === "") return undefined;
  const mayBeTwoBlocks = at !== line.start && ahead.next(PARAGRAPH_END, at) < closer;
  return mayBeTwoBlocks && !hasTexSign(formula.tex) ? undefined : formula;
}

/** Display maths on lines of its own or as a whole table cell, and else inline, as in kramdown. */
function doubleDollar(opener: Opener): Formula | undefined {
  const { text, line, at } = opener;
  const formula = upTo(opener, String.raw`(?<!(?<!\\)\\)\$\$`);
  if (!formula || cannotBeTex(formula.tex)) return undefined;
  const { tex, end } = formula;
  const hasOwnLines = at === line.start && endsLine(text, end) ||
    /^[ \t]*\n[^]*\n[ \t]*$/.test(tex);
  if (!hasOwnLines && isProse(tex)) return undefined;
  const isWholeCell = /\| *$/.test(text.slice(Math.max(line.start, at - 40), at)) &&
    /^ *\|/.test(text.slice(end, end + 40));
  return { ...formula, isDisplay: formula.isDisplay || hasOwnLines || isWholeCell };
}

function parentheses(opener: Opener): Formula | undefined {
  const { text, ahead, at, mark } = opener;
  const closing = RegExp.escape(mark.replace("(", ")"));
  if (ahead.next(BLANK_LINE, at) < ahead.next(closing, at)) return undefined;
  const formula = upTo(opener, closing);
  if (!formula || isProse(formula.tex)) return undefined;
  const isPlural = /\p{L}/u.test(text[at - 1] ?? "") && /^e?s$/.test(formula.tex);
  return isPlural ? undefined : formula;
}

/** Within a line, `\[1\]` is how Markdown spells brackets that are no link. */
function brackets(opener: Opener): Formula | undefined {
  const { text, line, at, mark } = opener;
  if (at !== line.start) return undefined;
  const formula = upTo(opener, RegExp.escape(mark.replace("[", "]")));
  if (!formula || !endsLine(text, formula.end) || isProse(formula.tex)) return undefined;
  return /^\d+$/.test(formula.tex) ? undefined : { ...formula, isDisplay: true };
}

function environment(opener: Opener): Formula | undefined {
  const closing = opener.mark.replace("begin", "end");
  const formula = upTo(opener, RegExp.escape(closing), closing.length);
  if (!formula) return undefined;
  // A sentence may well name both commands.
  if (opener.at !== opener.line.start && !hasTexSign(formula.tex)) return undefined;
  return { ...formula, tex: formula.typed, isDisplay: true };
}

/** A macro that is defined on a line of its own, as Pandoc allows. */
function definition(opener: Opener): Formula | undefined {
  const { text, line, at } = opener;
  if (at !== line.start) return undefined;
  const typed = text.slice(at, line.end).trimEnd();
  if (!typed.endsWith("}")) return undefined;
  return { start: at, end: at + typed.length, tex: typed, typed, isDisplay: true };
}

/** Why an opener starts no formula, where its author surely meant it to. */
export function mistakeAt({ text, line, at, mark }: Opener): "unclosed" | "spaced" | undefined {
  if (mark === "$") {
    const closer = closingDollar(text, at + 1, line.end);
    const tex = text.slice(at + 1, closer ?? at);
    const isSpaced = /^ | $/.test(tex) && !/^\d/.test(tex);
    return isSpaced && /\\[a-z]{2}/i.test(tex) && !isSentence(tex) ? "spaced" : undefined;
  }
  if (at !== line.start) return undefined;
  const isAlone = text.slice(at + mark.length, line.end).trim() === "";
  const isUnclosed = mark.startsWith("\\begin") || isAlone && (mark === "$$" || mark === "\\[");
  return isUnclosed ? "unclosed" : undefined;
}

function formulaOfKind(opener: Opener): Formula | undefined {
  const { mark, at } = opener;
  if (mark === "$") return singleDollar(opener);
  if (mark === "$`") return dollarAndBacktick(opener);
  if (mark === "$$") return doubleDollar(opener);
  if (mark.endsWith("(")) return parentheses(opener);
  if (mark.endsWith("[")) return brackets(opener);
  if (mark.startsWith("\\begin")) return environment(opener);
  if (!mark.includes("ref{")) return definition(opener);
  return { start: at, end: at + mark.length, tex: mark, typed: mark, isDisplay: false };
}

/** The formula that an opener starts, if it starts one. None ends inside a comment. */
export function formulaAt(opener: Opener): Formula | undefined {
  const formula = formulaOfKind(opener);
  return formula?.typed.includes("<!--") ? undefined : formula;
}

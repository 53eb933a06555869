// Formulas that were disguised so that Markdown would leave them to MathJax or KaTeX.
import type { Body } from "./body.ts";

const DISPLAYED =
  /\$\$[^$\\^_=]*[\\^_=][^$]*\$\$|\\begin\{(?:align|equation|gather)|\\\\?[([][^\n]*\\[a-z]{2}.*/;
const INLINE = /(?<![\\$\w])\$(?=\S)[^$\n]*(?:\\[a-zA-Z]{2}|[\^_][{\w])[^$\n]*(?<=\S)\$(?!\w)/;
/** Shell scripts and Windows paths have dollars and backslashes too, but hardly these words. */
const TEX_COMMAND = new RegExp(
  String
    .raw`\\(?:[dt]?frac|sqrt|sum|prod|int|lim|log|ln|exp|sin|cos|infty|cdots?|[lc]?dots|times|pm|` +
    "[lgn]eq?|approx|equiv|sim|in|to|subset|c[au]p|forall|exists|partial|nabla|left|right|hat|bar|" +
    "vec|tilde|overline|text|math[a-z]+|[a-zA-Z]+arrow|alpha|beta|[gG]amma|[dD]elta|epsilon|eta|" +
    String
      .raw`[tT]heta|[lL]ambda|mu|nu|pi|rho|[sS]igma|tau|[pP]hi|psi|[oO]mega)(?![a-zA-Z\\.])|[\^_]\{`,
);
const IN_BACKTICKS =
  /^`(?<tex>\\\([^]+\\\)|\\\[[^]+\\\]|\$\$[^]+\$\$|\$[^\s$](?:[^$]*[^\s$])?\$)`$/;

/** Any text that is no paragraph's end. */
const RUN = /(?:(?!\n\n)[^])+?/.source;
const FORMULA = new RegExp(
  [
    String.raw`\\\$`,
    String.raw`\$\$${RUN}\$\$`,
    String.raw`\$[^$\n\0]+\$(?!\d)`,
    String.raw`\\\\\(${RUN}\\\\\)`,
    String.raw`\\\\\[${RUN}\\\\\]`,
  ].join("|"),
  "g",
);
const SIGN_OF_ESCAPES = /^\\\\|\\{3}|(?<!\\)\\[_*]|(?<!\\)\\\\[{}]/;

/** Matches the names of the scripts that typeset maths. */
export const MATHS_SCRIPT = /mathjax|katex/i;

/** The formulas that stand in backticks, where the R package blogdown puts them. */
export function countInBackticks(text: string, body: Body): number {
  return (text.match(/\0\d+\0/g) ?? []).filter((mark) => IN_BACKTICKS.test(body.restore(mark)))
    .length;
}

/** The formulas that stand outside code. */
export function countBare(text: string): number {
  return (text.match(FORMULA) ?? []).filter((tex) => /[\\^_=]./.test(tex.slice(1))).length;
}

/** Takes formulas out of their backticks. */
export function withoutBackticks(text: string, body: Body): string {
  return text.replace(/\0\d+\0/g, (mark) => {
    const tex = IN_BACKTICKS.exec(body.restore(mark))?.groups?.tex;
    return tex ? body.keep(tex) : mark;
  });
}

function isTex(displayed: string): boolean {
  const isInOneBlock = displayed.startsWith("$$") && !/\n\s*\n/.test(displayed);
  return isInOneBlock || displayed.startsWith("\\begin") || TEX_COMMAND.test(displayed);
}

/** Whether text whose code is marked holds a formula that could be nothing else. */
export function surelyHasMaths(text: string, body: Body): boolean {
  return (text.match(new RegExp(DISPLAYED, "g")) ?? []).some(isTex) ||
    (text.match(new RegExp(INLINE, "g")) ?? []).some((tex) => TEX_COMMAND.test(tex)) ||
    countInBackticks(text, body) > 0 && /`\\\(/.test(body.restore(text));
}

/** Whether text whose code is marked seems to hold a formula. */
export function seemsToHaveMaths(text: string, body: Body): boolean {
  return /\$\$|\\\(/.test(text) || INLINE.test(text) || countInBackticks(text, body) > 0;
}

/** Which formulas the old Markdown parser read as text, so that authors had to escape them. */
export type EscapedMaths = "all" | "all but $$" | "none";

/**
 * Formulas as TeX has them: without the backslashes that protected them from Markdown, and without
 * the spaces inside their dollars that MathJax allowed.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(asPlainTex(String.raw`\\(a\_1\\), $ b^2 $`, "all"), String.raw`\(a_1\), $b^2$`);
 * ```
 */
export function asPlainTex(text: string, escaped: EscapedMaths): string {
  return text.replace(FORMULA, (formula) => {
    const inline = /^\$([^$]+)\$$/.exec(formula)?.[1];
    const isPrice = inline !== undefined && /^\d.* $/.test(inline);
    const isTex = inline !== undefined &&
      /\\[a-zA-Z]{2}|[\^_][{\w]|^ \S{1,12} $|^ .*=.* $/.test(inline);
    const tight = isTex && !isPrice ? `$${inline.trim()}$` : formula;
    const wasEscaped = escaped === "all" || escaped === "all but $$" && !formula.startsWith("$$");
    return wasEscaped && !isPrice && SIGN_OF_ESCAPES.test(tight) ? unescaped(tight) : tight;
  });
}

function unescaped(tex: string): string {
  // Two or three backslashes before a space can only have been meant as a line break.
  return tex.replace(
    /(?<lineBreak>\\{2,3}(?=\s))|\\(?<sign>[\\_*[\]])/g,
    (_all, lineBreak, sign) => lineBreak ? "\\\\" : sign,
  );
}

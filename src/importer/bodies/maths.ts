// Formulas that were disguised so that Markdown would leave them to MathJax or KaTeX.
import type { Body } from "./body.ts";

const DISPLAYED =
  /\$\$[^$]*[\\^_=][^$]*\$\$|\\begin\{(?:align|equation|gather)|\\\\?[([][^\n]*\\[a-z]{2}/;
const INLINE = /(?<![\\$\w])\$(?=\S)[^$\n]*(?:\\[a-zA-Z]{2}|[\^_][{\w])[^$\n]*(?<=\S)\$(?!\d)/;
const IN_BACKTICKS =
  /^`(?<tex>\\\([^]+\\\)|\\\[[^]+\\\]|\$\$[^]+\$\$|\$[^\s$](?:[^$]*[^\s$])?\$)`$/;
const DOUBLED = /\\\\\((?:(?!\n\n)[^])+?\\\\\)|\\\\\[(?:(?!\n\n)[^])+?\\\\\]/g;
const DOLLARS = /\$\$(?:(?!\n\n)[^$])+\$\$|(?<![\\$])\$(?=\S)[^$\n]+(?<=\S)\$(?!\d)/g;

/** Matches the names of the scripts that typeset maths. */
export const MATHS_SCRIPT = /mathjax|katex/i;

/** Takes formulas out of their backticks, where the R package blogdown puts them. */
export function withoutBackticks(text: string, body: Body): string {
  return text.replace(/\0\d+\0/g, (mark) => {
    const tex = IN_BACKTICKS.exec(body.restore(mark))?.groups?.tex;
    return tex ? body.keep(tex) : mark;
  });
}

/** Whether text whose code is marked holds a formula that could be nothing else. */
export function surelyHasMaths(text: string): boolean {
  return DISPLAYED.test(text) || /\\[a-z]{2,}|[\^_]\{/.test(INLINE.exec(text)?.[0] ?? "");
}

/** MathJax took `$ x_1 $` for a formula, where tino sees two dollars. */
export function withTightDollars(text: string): string {
  return text.replace(/\$\$[^$]*\$\$|\\\$|\$(?<tex>[^$\n]+)\$(?!\d)/g, (all, tex?: string) => {
    const isTex = tex !== undefined && /\\[a-zA-Z]{2}|[\^_][{\w]|^ \S{1,12} $|^ .*=.* $/.test(tex);
    return isTex && !/^\d.* $/.test(tex) && !tex.includes("\0") ? `$${tex.trim()}$` : all;
  });
}

/** Whether text whose code is marked seems to hold a formula. */
export function hasMaths(text: string, body: Body): boolean {
  return DISPLAYED.test(text) || INLINE.test(text) || withoutBackticks(text, body) !== text;
}

/**
 * Undoes the backslashes that protected formulas from Markdown.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(withoutEscapes(String.raw`\\(a\_1\\)`), String.raw`\(a_1\)`);
 * ```
 */
export function withoutEscapes(text: string): string {
  return text.replace(DOUBLED, (tex) => tex.replace(/\\([\\_*])/g, "$1"))
    .replace(DOLLARS, (tex) => {
      const parts = tex.split(/(\\(?:text|mathrm|texttt|operatorname)\w*\{[^}]*\})/);
      return parts.map((part, index) => index % 2 ? part : unescaped(part)).join("");
    });
}

function unescaped(tex: string): string {
  return tex.replace(/\\{3,4}(?=\s)/g, "\\\\").replace(/(?<!\\)\\([_*])/g, "$1")
    .replace(/(?<!\\)\\\\(?=[{}])/g, "\\");
}

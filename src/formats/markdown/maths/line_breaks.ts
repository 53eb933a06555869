// In display maths KaTeX starts a line at `\\`. Temml, like LaTeX, does so only in an environment
// that has rows.

const EQUATION =
  /^(?<begin>\s*\\begin\{equation\*?\})(?<body>[^]*)(?<end>\\end\{equation\*?\}\s*)$/;
const TOKEN =
  /%.*|(?<lineBreak>\\\\|\\newline(?![a-z]))|(?<open>\{|\\(?:begin|left)(?![a-z]))|(?<close>\}|\\(?:end|right)(?![a-z]))|\\./gi;

/**
 * Puts display maths that has line breaks of its own into an environment that centres each line.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(gatherLines("a \\newline b"), "\\begin{gathered}a \\\\ b\n\\end{gathered}");
 * deepStrictEqual(gatherLines("\\substack{a \\\\ b}"), "\\substack{a \\\\ b}");
 * ```
 */
export function gatherLines(tex: string): string {
  const equation = EQUATION.exec(tex)?.groups;
  if (equation) return equation.begin + gatherLines(equation.body) + equation.end;
  let depth = 0;
  let hasLines = false;
  const lines = tex.replace(TOKEN, (token, lineBreak, open, close, at: number) => {
    if (open) depth++;
    else if (close) depth--;
    if (!lineBreak || depth > 0) return token;
    const isBetweenLines = tex.slice(0, at).trim() !== "" &&
      tex.slice(at + token.length).trim() !== "";
    hasLines ||= isBetweenLines;
    return "\\\\";
  });
  // These environments must be the whole formula, and number their own rows.
  const hasRows = /\\begin\{(?:align|alignat|equation|gather|multline)\*?\}/.test(tex);
  return hasLines && !hasRows ? `\\begin{gathered}${lines}\n\\end{gathered}` : tex;
}

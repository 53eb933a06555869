// Commands that MathJax and KaTeX have taught authors to expect, and that Temml lacks or is
// stricter about.

interface Token {
  readonly text: string;
}

/**
 * The object that Temml passes to a macro that is a function. Its lists of tokens are in reverse
 * order.
 */
interface Expander {
  readonly macros: { set(name: string, macro: unknown, isGlobal: boolean): void };
  future(): Token;
  popToken(): Token;
  pushTokens(tokens: Token[]): void;
  consumeSpaces(): void;
  consumeArg(delimiters?: string[]): { tokens: Token[] };
}

const textOf = (tokens: readonly Token[]): string =>
  tokens.map(({ text }) => /^\\[a-z]+$/i.test(text) ? `${text} ` : text).reverse().join("");

function takes(expander: Expander, text: string): boolean {
  expander.consumeSpaces();
  const isNext = expander.future().text === text;
  if (isNext) expander.popToken();
  return isNext;
}

function optionalArgument(expander: Expander): string | undefined {
  return takes(expander, "[") ? textOf(expander.consumeArg(["]"]).tokens) : undefined;
}

function commandName(expander: Expander): string {
  const name = textOf(expander.consumeArg().tokens).trim();
  if (!/^\\(?:[a-z]+|.)$/i.test(name)) {
    throw new SyntaxError(`Expected the name of a command, not "${name}"`);
  }
  return name;
}

/**
 * `\newcommand`. Unlike LaTeX's, it may redefine a name, since Temml has many of its own, such as
 * `\R`.
 */
function newCommand(expander: Expander): string {
  takes(expander, "*");
  const name = commandName(expander);
  const numArgs = Number(optionalArgument(expander) ?? 0);
  const fallback = optionalArgument(expander);
  const { tokens } = expander.consumeArg();
  if (fallback === undefined) expander.macros.set(name, { tokens, numArgs }, true);
  else {
    const inner = `${name}@inner`;
    expander.macros.set(inner, { tokens, numArgs }, true);
    const outer = (caller: Expander) => `${inner}{${optionalArgument(caller) ?? fallback}}`;
    expander.macros.set(name, outer, true);
  }
  return "";
}

function declareOperator(expander: Expander): string {
  const star = takes(expander, "*") ? "*" : "";
  const name = commandName(expander);
  expander.macros.set(name, `\\operatorname${star}{${textOf(expander.consumeArg().tokens)}}`, true);
  return "";
}

function ignoreArgument(expander: Expander): string {
  expander.consumeArg();
  return "";
}

/** The macros that a post starts with. Temml adds those that the post defines. */
export function startingMacros(): Record<string, unknown> {
  return {
    "\\newcommand": newCommand,
    "\\renewcommand": newCommand,
    "\\DeclareMathOperator": declareOperator,
    "\\require": ignoreArgument,
    "\\bbox": (expander: Expander) => {
      optionalArgument(expander);
      return "\\boxed";
    },
    "\\displaylines": "\\begin{gathered}#1\\end{gathered}",
    "\\mbox": "\\text",
    // Authors escape it to keep Markdown from reading emphasis.
    "\\*": "*",
  };
}

/**
 * Makes definitions outlast their formula, lets `\text{a_b}` stand as MathJax does, and renames
 * the environments that Temml lacks.
 */
export function adaptTex(tex: string): string {
  return tex
    .replace(/\\(?:text[a-z]*|mbox)\{[^{}$]*\}/g, (text) => text.replace(/(?<!\\)[_&%]/g, "\\$&"))
    .replace(/(?<!\\global\s*)\\(?:def|let)(?=\s*\\(?!array))/g, "\\global$&")
    .replace(
      /(?<=\\begin\{eqnarray\*?\})[^]*?(?=\\end\{eqnarray|$)/g,
      (rows) => rows.replace(/&(?<relation>(?:[^&\\]|\\[a-z]+)*)&/gi, "&$<relation> "),
    )
    .replace(/(?<=\\(?:begin|end)\{)(?:eqnarray|flalign)/g, "align")
    .replace(/(?<=\\(?:begin|end)\{)displaymath/g, "equation*");
}

const EQUATION =
  /^(?<begin>\s*\\begin\{equation\*?\})(?<body>[^]*)(?<end>\\end\{equation\*?\}\s*)$/;
const LINE_BREAK_OR_GROUP =
  /%.*|(?<lineBreak>\\\\|\\newline(?![a-z]))|(?<open>\{|\\(?:begin|left)(?![a-z]))|(?<close>\}|\\(?:end|right)(?![a-z]))|\\./gi;

/**
 * Puts display maths that has line breaks of its own into an environment that centres each line.
 * KaTeX starts a line at any `\\`, but Temml, like LaTeX, does so only where there are rows.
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
  const lines = tex.replace(LINE_BREAK_OR_GROUP, (token, lineBreak, open, close, at: number) => {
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

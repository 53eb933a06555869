import { NAME, readArguments } from "../../call.ts";
import type { BodyFault } from "../body.ts";
import { BlockReader, type Line, withoutMargin } from "./blocks.ts";
import { type Formula, formulaAt, mistakeAt, type Opener, PARAGRAPH_END } from "./delimiters.ts";
import { Lookahead } from "./lookahead.ts";

const ENVIRONMENTS =
  "equation|align(?:at|ed|edat)?|flalign|gather(?:ed)?|multline|split|eqnarray|" +
  "displaymath|d?array|d?cases|[pbBvV]?matrix|CD";
const OPENER = [
  String.raw`\$\$|\$\x60|\$`,
  String.raw`\\\\?[([]`,
  String.raw`\\begin\{(?:${ENVIRONMENTS})\*?\}`,
  String.raw`\\(?:eq)?ref\{[^{}\n]{1,100}\}`,
  String.raw`\\(?:(?:re)?newcommand|DeclareMathOperator)\b`,
].join("|");

/** Where a dollar or a backslash is no delimiter. */
const NO_MATHS = [
  String.raw`\\[^\n]`,
  // A tag, a URL, the target of a link and that of a wikilink.
  String.raw`<[A-Za-z][\w-]*(?:\s+[\w:.@-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?)*\s*/?>`,
  String.raw`https?://[^\s<>()[\]|\x60]*`,
  String.raw`\]\((?:[^()\n]|\([^()\n]*\))*\)`,
  String.raw`\[\[[^[\]|\n]*(?=\||\]\])`,
].join("|");

const TOKEN = [
  String.raw`(?<lineBreak>\n)`,
  String.raw`\${3,}`,
  `(?<opener>${OPENER})`,
  "(?<backticks>`+)",
  String
    .raw`(?<comment><!--)|<(?<element>pre|code|kbd|samp|script|style|textarea|math|svg)(?=[\s>])`,
  NO_MATHS,
].join("|");

const PARTIAL_NAME = new RegExp(`[ \\t]*${NAME}(?=\\()`, "uy");
const FENCE = /^(?<fence>`{3,}(?=[^`]*$)|~{3,})\s*(?<info>.*)/;
const MATHS_INFO = /^(?:math|\{\.?math\})\s*$/;
const LINK_DEFINITION = /^\[[^^\]][^\]]*\]:\s*\S+(?:\s+["'(].*)?$/;
const TABLE_RULE = /^[ \t>]*\|?(?: *:?-+:? *\|)+(?: *:?-+:?)? *$/;

const MISTAKES = {
  unclosed: {
    message: "this formula is never closed, so it is read as Markdown",
    hint: "end it with its closing delimiter, at the end of a line",
  },
  spaced: {
    message: "a space inside the dollars keeps this from being a formula",
    hint: "write $x$, not $ x $",
  },
};

/** The formulas of a text, and warnings about what was meant to be one. */
export interface Scan {
  readonly formulas: Formula[];
  readonly faults: BodyFault[];
}

function countCells(row: string): number {
  return row.replace(/^[\s>]*\|/, "").trimEnd().replace(/\|$/, "").split(/(?<!\\)\|/).length;
}

class Scanner implements Scan {
  readonly formulas: Formula[] = [];
  readonly faults: BodyFault[] = [];
  private readonly token: RegExp;
  private readonly blocks: BlockReader;
  private readonly ahead: Lookahead;
  /** How many columns the table has that the last line was in, or 0. */
  private columns = 0;

  constructor(private readonly text: string, flowTag: string) {
    this.token = new RegExp(`(?<call>${RegExp.escape(flowTag)})|${TOKEN}`, "g");
    this.blocks = new BlockReader(text);
    this.ahead = new Lookahead(text);
    for (let at = 0; at < text.length;) at = this.scanBlock(this.blocks.read(at)) + 1;
  }

  /** Scans a line and whatever runs on from it. Gives the offset of the line break after that. */
  private scanBlock(line: Line): number {
    if (line.kind !== "text") {
      this.columns = 0;
      return line.end;
    }
    const content = this.text.slice(line.start, line.end);
    const opening = FENCE.exec(content)?.groups;
    if (opening) return this.scanFence(line, opening.fence, opening.info);
    if (LINK_DEFINITION.test(content)) return line.end;
    if (this.columns === 0 && content.includes("|")) {
      const next = this.text.slice(line.end + 1, this.ahead.next("\n", line.end + 1));
      if (TABLE_RULE.test(next)) this.columns = countCells(next);
    }
    return this.scanText(line, this.columns > 0 && countCells(content) <= this.columns);
  }

  private scanFence(line: Line, fence: string, info: string): number {
    const { end, isClosed } = this.blocks.readFence(line, fence);
    if (isClosed && MATHS_INFO.test(info)) {
      const tex = withoutMargin(this.text.slice(line.end, end), line).replace(/[^\n]*$/, "");
      this.formulas.push({ start: line.start, end, tex, typed: `$$${tex}$$`, isDisplay: true });
    }
    return end;
  }

  /**
   * Scans text for formulas. `barsEndCells` is true in a table row with no more `|` than its
   * columns need, where a `|` cannot be part of a formula.
   */
  private scanText(line: Line, barsEndCells: boolean): number {
    const { text, ahead, token } = this;
    token.lastIndex = line.start;
    for (let match; (match = token.exec(text));) {
      const { lineBreak, opener: mark, backticks, comment, element, call } = match.groups!;
      const at = match.index;
      if (lineBreak) return at;
      if (backticks) this.skipTo(`(?<!\`)${backticks}(?!\`)`, backticks.length, PARAGRAPH_END);
      else if (comment) this.skipTo("-->", 0);
      else if (element) this.skipTo(`</${element}`, 0);
      else if (call) this.skipArguments();
      else if (mark) this.scanFormula({ text, ahead, line, at, mark }, barsEndCells);
    }
    return text.length;
  }

  private scanFormula(opener: Opener, barsEndCells: boolean): void {
    const formula = formulaAt(opener);
    if (formula && !(barsEndCells && /(?<!\\)\||\n/.test(formula.tex))) {
      this.formulas.push(this.columns > 0 ? inTable(formula) : formula);
      this.token.lastIndex = formula.end;
      return;
    }
    // The backtick may yet open a code span.
    if (opener.mark === "$`") this.token.lastIndex--;
    const mistake = formula ? undefined : mistakeAt(opener);
    if (!mistake) return;
    const { message, hint } = MISTAKES[mistake];
    this.faults.push({ severity: "warning", message, hint, at: opener.at, fold: message });
  }

  /** The arguments of a partial are text, and the dollars of two must not be paired. */
  private skipArguments(): void {
    PARTIAL_NAME.lastIndex = this.token.lastIndex;
    if (!PARTIAL_NAME.test(this.text)) return;
    const list = readArguments(this.text, PARTIAL_NAME.lastIndex);
    if ("end" in list) this.token.lastIndex = list.end;
  }

  /** Goes on after a closer of some length, if there is one before `limit` matches. */
  private skipTo(closer: string, length: number, limit = "$"): void {
    const from = this.token.lastIndex;
    const found = this.ahead.next(closer, from);
    if (found < this.ahead.next(limit, from)) this.token.lastIndex = found + length;
  }
}

/** A lone `\|` in a cell is Markdown's escaped bar. A pair is TeX's norm. */
function inTable(formula: Formula): Formula {
  const parts = formula.tex.split("\\|");
  return parts.length === 2 ? { ...formula, tex: parts.join("|") } : formula;
}

/**
 * Finds the formulas in Markdown. Code, comments, tags, URLs and the arguments of partials have none.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const { formulas } = scanFormulas("From $5 to $10, or $x_1$ in `$y$`.", "<==");
 * deepStrictEqual(formulas.map(({ tex }) => tex), ["x_1"]);
 * ```
 */
export function scanFormulas(markdown: string, flowTag: string): Scan {
  return new Scanner(markdown, flowTag);
}

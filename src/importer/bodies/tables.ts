// Tables that other Markdown parsers read, and that GitHub's rules take for text.
import type { Body } from "./body.ts";

/** Matches a run of lines with bars in them, at the start of a block. */
const BARRED_LINES =
  /(?<=(?<![^])\n?|\n[ \t]*\n|^[ \t]*(?:#|\{:).*\n)(?:.*\|.*(?:\n|(?![^]))|[ \t]*\+[-+=: ]+\n)+/gm;
const RULE = /^[\s+|:]*[-=][\s+|:=-]*$/;

function cellsOf(row: string): string[] {
  return row.trim().replace(/^\||(?<!\\)\|$/g, "").split(/(?<!\\)\|/);
}

/** A table as one row, a rule of as many cells, and then the other rows. */
function table(block: string, isKramdown: boolean): string {
  const lines = block.trimEnd().split("\n");
  // For other parsers, a later row of dashes is data.
  const rows = lines.filter((line, at) => !(RULE.test(line) && (isKramdown || at === 1)));
  const start = lines.indexOf(rows[0]);
  const hasHead = RULE.test(lines[start + 1] ?? "");
  const rule = cellsOf((lines[hasHead ? start + 1 : start - 1] ?? "").replaceAll("+", "|"));
  const width = Math.max(...rows.map((row) => cellsOf(row).length));
  const head = cellsOf(hasHead ? rows.shift()! : "");
  const isFine = start === 0 && lines.length === rows.length + 2 && head.length === width &&
    rule.length === width && !lines[1].includes("+") &&
    rule.every((it) => /^\s*:?-+:?\s*$/.test(it));
  if (isFine) return block;
  const row = (cellAt: (at: number) => string): string =>
    `${/^[ \t]*/.exec(block)![0]}|${
      Array.from({ length: width }, (_, at) => cellAt(at)).join("|")
    }|`;
  const aligned = (cell = ""): string =>
    `${/^\s*:/.test(cell) ? ":" : ""}---${/.:\s*$/.test(cell.trim()) ? ":" : ""}`;
  return `${[row((at) => head[at] || " "), row((at) => aligned(rule[at])), ...rows].join("\n")}\n`;
}

/**
 * Mends tables whose rule has too few or too many cells. For kramdown the rule may also come first,
 * come again or be absent, and a bar in code ends no cell.
 */
export function withTablesMended(text: string, body: Body, { isKramdown = false } = {}): string {
  return text.replace(/^>.*(?:\n>.*)*/gm, (quotation) => {
    const inner = quotation.replace(/^> ?/gm, "");
    const mended = withTablesMended(inner, body, { isKramdown });
    return mended === inner ? quotation : mended.trimEnd().replace(/^/gm, "> ");
  }).replace(BARRED_LINES, (block) => {
    const isRule = block.trimEnd().split("\n").map((line) => RULE.test(line));
    if (!isRule.includes(false) || /^\s*(?:[<>]|[-*+] )/.test(block)) return block;
    if (!isKramdown) {
      const [head, rule = ""] = block.split("\n");
      return isRule[1] && cellsOf(head).length < cellsOf(rule).length ? table(block, false) : block;
    }
    if (!/^\s*\|/.test(block) && !isRule.includes(true)) return block;
    return table(block, true).replace(/\0\d+\0/g, (mark) => {
      const code = body.restore(mark);
      return /^`.*\|/.test(code) ? body.keep(code.replace(/(?<!\\)\|/g, "\\|")) : mark;
    });
  });
}

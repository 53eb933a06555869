import type { Extension } from "../extension.ts";
import type { ParsedBody } from "../parsed.ts";
import { type AnyToken, walkBlocks } from "../tree.ts";

const BARS = /(?<!\\)\|/;

/** The rows of a table that have words beyond its last column, as they were typed. */
function overfullRows(table: AnyToken): string[] {
  const rows: string[] = table.raw.split("\n").slice(2).map((row: string) => row.trim());
  return rows.filter((row) => {
    const extra = row.replace(/^\|/, "").split(BARS).slice(table.header.length);
    return extra.join("").replace(/<!--.*?-->/g, "").trim() !== "";
  });
}

function transform(parsed: ParsedBody): void {
  let searched = 0;
  walkBlocks(parsed.tokens, (table) => {
    for (const row of table.type === "table" ? overfullRows(table) : []) {
      let at = parsed.source.indexOf(row, searched);
      // A post about Markdown may show the same row in a fence.
      while (at >= 0 && parsed.positions().leafAt(at)?.token.type === "code") {
        at = parsed.source.indexOf(row, at + 1);
      }
      searched = Math.max(at + 1, searched);
      parsed.warn(Math.max(at, 0), {
        message:
          `this row has more cells than the table's ${table.header.length}, so its end is left out`,
        hint: "write \\| for a bar inside a cell, even in backticks",
        fold: "extra cells",
      });
    }
  });
}

/** Warns of the cells that a table drops, since its head has no column for them. */
export function extension(): Extension {
  return { transform };
}

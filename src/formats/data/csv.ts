// CSV as spreadsheets save it. Its encoding and its line ends have been dealt with by now.
import { CsvError, parse } from "csv-parse/sync";
import { quote } from "../../base/diagnostics.ts";
import { type Data, DataError, nameForKey } from "./data.ts";

/** A row's cells, and the line that it starts on. */
interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

const DELIMITERS = ["\t", ";", ","];
const SAMPLE_LINES = 50;
const MAX_TITLE_ROWS = 3;

/** Excel's way to name the delimiter, on the first line. */
const DELIMITER_LINE = /^"?sep=(.)"?[ \t]*(?=\n)/i;

/**
 * The delimiter that the most lines have equally often. A comma may be a decimal sign, so it is
 * last.
 */
function guessDelimiter(text: string): string {
  const lines = text.slice(0, 100_000).replace(/"[^"]*"/g, "x").split("\n")
    .filter((line) => line.trim() !== "" && !line.startsWith("# ")).slice(0, SAMPLE_LINES);
  const agreement = (delimiter: string): number => {
    const counts = lines.map((line) => line.split(delimiter).length - 1);
    // The headings are on the first line, or on the second below a title.
    const inHeadings = counts[0] || (counts.length > 2 && counts[1]) || 0;
    const agreeing = inHeadings > 0 ? counts.filter((count) => count === inHeadings).length : 0;
    return counts[0] > 0 ? agreeing + 0.5 : agreeing;
  };
  return DELIMITERS.reduce((best, next) => agreement(next) > agreement(best) ? next : best);
}

/**
 * Removes the spaces around each cell. The parser's own `trim` would refuse `"Dune" again`, which
 * only starts with a quote.
 */
function trimCells(text: string, delimiter: string): string {
  const end = `${RegExp.escape(delimiter)}\\n`;
  const space = `[^\\S${end}]*`;
  const cell = `(?<![^${end}])(?:${space}("[^"]*(?:""[^"]*)*")${space}(?![^${end}])|[^${end}]+)`;
  return text.replace(new RegExp(cell, "g"), (plain, quoted) => quoted ?? plain.trim());
}

function rowsOf(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(trimCells(text, delimiter), {
      delimiter,
      relax_column_count: true,
      // A quote inside a cell is an inch sign.
      relax_quotes: true,
      on_record(cells: string[], { lines }) {
        if (cells.some((cell) => cell.trim() !== "")) rows.push({ cells, line });
        line = lines + 1;
        return null;
      },
    });
  } catch (thrown) {
    if (!(thrown instanceof CsvError)) throw thrown;
    if (thrown.code !== "CSV_QUOTE_NOT_CLOSED") throw new DataError(thrown.message, line);
    throw new DataError(
      "a quote in this row is never closed",
      line,
      'write "" for a quote inside quotes',
    );
  }
  return rows;
}

const filledCells = (row: Row | undefined): number =>
  row?.cells.filter((cell) => cell.trim() !== "").length ?? 0;

/**
 * Drops what stands above the headings: a title alone in its row, and `# notes` that fit no
 * columns.
 */
function withoutPreamble(rows: readonly Row[]): readonly Row[] {
  const width = rows.at(-1)?.cells.length;
  const isNote = (row: Row): boolean =>
    filledCells(row) === 1 || (row.cells[0].startsWith("#") && row.cells.length !== width);
  const start = rows.findIndex((row) => !isNote(row));
  // Rows of one cell are a preamble only above a wider table. Otherwise the table has one column.
  const isTable = start > 0 && start < rows.length - 1 &&
    rows.slice(1, start).every((row) => start <= MAX_TITLE_ROWS || row.cells[0].startsWith("#"));
  return isTable ? rows.slice(start) : rows;
}

function recordOf({ cells, line }: Row, names: readonly string[], delimiter: string): Data {
  const needed = names.findLastIndex((name) => name !== "") + 1;
  const isTooLong = cells.slice(names.length).some((cell) => cell.trim() !== "");
  if (cells.length < needed || isTooLong) {
    throw new DataError(
      `this row has ${cells.length} ${
        cells.length === 1 ? "cell" : "cells"
      }, but there are ${needed} headings`,
      line,
      isTooLong
        ? `put quotes round a cell that has ${quote(delimiter)} in it`
        : "give it a cell for each",
    );
  }
  return Object.fromEntries(
    names.flatMap((name, index) => name === "" ? [] : [[name, cells[index]]]),
  );
}

/**
 * Reads a table as a list of maps, whose keys are its headings. Every cell is text.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(readCsvData("Name;Unit price\nRye;1,50\n;\n"), [{ name: "Rye", "unit-price": "1,50" }]);
 * ```
 */
export function readCsvData(text: string): Data {
  const body = text.replace(DELIMITER_LINE, "");
  const delimiter = DELIMITER_LINE.exec(text)?.[1] ?? guessDelimiter(body);
  const [headings, ...records] = withoutPreamble(rowsOf(body, delimiter));
  const names = headings?.cells.map(nameForKey) ?? [];
  const repeated = names.find((name, index) => name !== "" && names.indexOf(name) < index);
  if (repeated) {
    throw new DataError(`two columns are named ${quote(repeated)}`, headings.line, "rename one");
  }
  return records.map((row) => recordOf(row, names, delimiter));
}

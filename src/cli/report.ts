import {
  type Detail,
  type Diagnostic,
  distinct,
  formatLocation,
  isError,
} from "../base/diagnostics.ts";
import { counted } from "../base/text.ts";
import { paint, print, printable, write } from "./terminal.ts";

const FOLDED_PLACES_SHOWN = 3;
const CHAIN_SHOWN = 8;

/** The source line, with a caret under the column. */
function excerptOf({ excerpt, line }: Detail, colour: "red" | "yellow" | "cyan"): string[] {
  if (!excerpt?.text.trim()) return [];
  const gutter = `  ${line} | `;
  return [
    paint("dim", gutter) + printable(excerpt.text),
    paint("dim", "| ".padStart(gutter.length)) + " ".repeat(excerpt.caret) + paint(colour, "^"),
  ];
}

function format(diagnostic: Diagnostic, alike: readonly Diagnostic[]): string {
  const { severity, message, related, hint, chain = [] } = diagnostic;
  const colour = isError(diagnostic) ? "red" : "yellow";
  const where = paint("bold", printable(formatLocation(diagnostic)) + ":");
  const lines = [`${where} ${paint(colour, severity + ":")} ${printable(message)}`];
  lines.push(...excerptOf(diagnostic, colour));
  if (related) {
    lines.push(
      `  ${printable(formatLocation(related))}: ${related.note}`,
      ...excerptOf(related, "cyan"),
    );
  }
  const links = chain.map((place) => `  included from ${printable(formatLocation(place))}`);
  const hidden = links.length - CHAIN_SHOWN;
  if (hidden > 1) links.splice(CHAIN_SHOWN / 2, hidden, "  …");
  lines.push(...links);
  if (hint) lines.push(`  ${paint("cyan", "hint:")} ${printable(hint)}`);
  if (alike.length > 0) {
    const places = alike.slice(0, FOLDED_PLACES_SHOWN).map((other) =>
      printable(formatLocation(other))
    );
    if (alike.length > places.length) places.push("…");
    lines.push(`  and ${counted(alike.length, "more place")}: ${places.join(", ")}`);
  }
  return lines.join("\n") + "\n";
}

/** Diagnostics as text: warnings first, with repeats folded, so that errors end up in sight. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const { warning = [], error = [] } = Object.groupBy(distinct(diagnostics), (it) => it.severity);
  const folds = Map.groupBy(warning, (it) => it.fold ?? it.message).values();
  return [
    ...folds.map(([first, ...alike]) => format(first, alike)),
    ...error.map((it) => format(it, [])),
  ].join("");
}

/**
 * Prints the hints among some diagnostics. They tell of no fault, so they go to standard output.
 */
export function printHints(diagnostics: readonly Diagnostic[]): void {
  for (const hint of distinct(diagnostics.filter(({ severity }) => severity === "hint"))) {
    print(`${formatLocation(hint)}: hint: ${hint.message}`);
  }
}

/** Writes errors and warnings to standard error. */
export function report(diagnostics: readonly Diagnostic[]): void {
  write(Deno.stderr, formatDiagnostics(diagnostics));
}

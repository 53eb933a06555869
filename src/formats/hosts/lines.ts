import { locationAt, type Source, type SourceLocation } from "../../base/diagnostics.ts";

/** A line of `_redirects` or `_headers` that is neither empty nor a comment. */
export interface RuleLine {
  /** Without the white space around it. */
  readonly text: string;
  readonly location: SourceLocation;
}

/** Why a host would ignore a line, and perhaps what to write instead. */
export interface Problem {
  readonly problem: string;
  readonly hint?: string;
}

/** The lines of a rules file that say something. */
export function ruleLines(source: Source): RuleLine[] {
  const lines: RuleLine[] = [];
  let offset = 0;
  for (const line of source.text.split("\n")) {
    const text = line.trim();
    if (text !== "" && !text.startsWith("#")) {
      const indent = line.length - line.trimStart().length;
      lines.push({ text, location: locationAt(source, offset + indent) });
    }
    offset += line.length + 1;
  }
  return lines;
}

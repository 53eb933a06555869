// The parts of iCalendar (RFC 5545) that are tedious to get right by hand.

/** The most bytes on a line, without its line end. */
const LINE_BYTES = 75;
const PROPERTY = /^[A-Za-z][A-Za-z\d-]*[;:]/;

/** Escapes the text of a property such as `SUMMARY`. */
export function escapeCalendarText(text: string): string {
  return text.replace(/[\\;,]/g, "\\$&").replace(/\r\n?|\n/g, "\\n").replace(
    /[\0-\x08\x0b-\x1f\x7f]/g,
    "",
  );
}

function folded(line: string): string {
  const encoder = new TextEncoder();
  const room = new Uint8Array(LINE_BYTES);
  let text = "";
  for (let at = 0; at < line.length;) {
    // This never cuts a character in two. Each later line starts with a space, which counts.
    const { read } = encoder.encodeInto(
      line.slice(at, at + LINE_BYTES),
      room.subarray(at > 0 ? 1 : 0),
    );
    text += `${at > 0 ? " " : ""}${line.slice(at, at + read)}\r\n`;
    at += read;
  }
  return text;
}

/** A date without a time must say so, and a stamp must have a time in UTC. */
function withDateType(line: string): string {
  return line.replace(/^(DTSTART|DTEND|DUE)(?=:\d{8}$)/i, "$1;VALUE=DATE")
    .replace(
      /^((?:DTSTAMP|CREATED|LAST-MODIFIED):\d{8})(T\d{6})?$/i,
      (_, day, time = "T000000") => `${day}${time}Z`,
    );
}

/**
 * A calendar as it must be stored: with CRLF, folded lines and no blank ones. A line that starts
 * with a space continues the one before, unless it is only a property that has been indented.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(finishCalendar("  DTSTART:20240305 \n\nSUMMARY:So\n up\n"), "DTSTART;VALUE=DATE:20240305\r\nSUMMARY:Soup\r\n");
 * ```
 */
export function finishCalendar(text: string): string {
  const lines: string[] = [];
  for (const line of text.split("\n").filter((it) => it.trim() !== "")) {
    const isProperty = PROPERTY.test(line) || /^\s+[A-Z][A-Z\d-]+[;:]/.test(line);
    if (isProperty || !/^[ \t]/.test(line) || lines.length === 0) lines.push(line.trimStart());
    else lines[lines.length - 1] += line.slice(1);
  }
  return lines.map((line) => folded(withDateType(line.trimEnd()))).join("");
}

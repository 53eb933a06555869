import { reasonOf } from "../../base/diagnostics.ts";
import { type Data, DataError, toData } from "./data.ts";

/** Whether a text is valid JSON, or could become so with more text after it. */
function isValidStart(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (thrown) {
    const position = /position (\d+)/.exec(reasonOf(thrown))?.[1];
    return position ? +position >= text.length : reasonOf(thrown).includes("Unexpected end");
  }
}

/**
 * The line of a syntax error. The parser does not always give it, so this finds the longest valid
 * start of the text by binary search.
 */
export function lineOfFault(text: string): number {
  let [sound, faulty] = [0, text.length + 1];
  while (faulty - sound > 1) {
    const middle = Math.floor((sound + faulty) / 2);
    if (isValidStart(text.slice(0, middle))) sound = middle;
    else faulty = middle;
  }
  return text.slice(0, Math.min(sound, text.trimEnd().length)).split("\n").length;
}

/** Keeps a number as it was typed: `1.10` is not `1.1`. */
function asTyped(_key: string, value: unknown, context?: { source?: string }): unknown {
  return typeof value === "number" ? context?.source : value;
}

/** Reads JSON, with every scalar as text. */
export function readJsonData(text: string): Data {
  try {
    return toData(text.trim() === "" ? "" : JSON.parse(text, asTyped));
  } catch (thrown) {
    if (thrown instanceof RangeError) throw new DataError("it nests too deep");
    if (!(thrown instanceof SyntaxError)) throw thrown;
    const reason = thrown.message.replace(/(?: in JSON)? at position[^]*|, (?:\.{3})?"[^]*/, "");
    const hint = "look for a comma too many or too few, or a quote that is not closed";
    throw new DataError(
      reason.replace(/^./, (first) => first.toLowerCase()),
      lineOfFault(text),
      hint,
    );
  }
}

// The brackets of `<== card.html(label="New" text=title)` and of `<== date(long)`. Templates and
// posts share this syntax.
import { caseFold } from "../base/paths.ts";

/** One entry between the brackets. With neither `text` nor `reference`, it is a lone word. */
export interface Argument {
  /** In lower case. */
  readonly name: string;
  /** What stands between its quotes, or a number, `true` or `false`. */
  readonly text?: string;
  /** The name of the value that it passes on. */
  readonly reference?: string;
}

/** The arguments and the offset after their closing bracket, or what is wrong and where. */
export type ArgumentList =
  | { readonly args: readonly Argument[]; readonly end: number }
  | { readonly problem: string; readonly at: number };

/** The source of a pattern for a character that may end a name. It needs the `u` flag. */
export const NAME_END = "[\\p{L}\\p{M}\\p{N}_]";

/** The source of a pattern for the name of a partial or a value. It needs the `u` flag. */
export const NAME = `[\\p{L}\\p{M}\\p{N}_.:/-]*${NAME_END}`;

const SEPARATOR = /[\s,]*/y;
const WORD = new RegExp(NAME, "uy");
const EQUALS = /\s*=\s*/y;
const LITERAL = /^(?:-?[\d.]+|true|false)$/;

/** Editors turn quotes into curly ones, so those count too. */
const CLOSING_QUOTES = new Map([['"', '"'], ["'", "'"], ["“", "”"]]);

/**
 * Reads the quoted text that starts at an offset. A backslash makes the closing quote, or another
 * backslash, part of the text. It gives nothing if no quote opens there, or none closes.
 */
export function readQuoted(source: string, at: number): { text: string; end: number } | undefined {
  const closing = CLOSING_QUOTES.get(source[at]);
  if (!closing) return undefined;
  let text = "";
  for (let index = at + 1; index < source.length; index++) {
    if (source[index] === closing) return { text, end: index + 1 };
    // A curly quote that opens again was never closed.
    if (source[index] === source[at]) return undefined;
    const next = source[index + 1];
    if (source[index] === "\\" && (next === closing || next === "\\")) index++;
    text += source[index];
  }
  return undefined;
}

/**
 * Reads the arguments after the opening bracket at an offset. They may span lines.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(readArguments('(label="New" text=title wide)', 0), {
 *   args: [{ name: "label", text: "New" }, { name: "text", reference: "title" }, { name: "wide" }],
 *   end: 29,
 * });
 * ```
 */
export function readArguments(source: string, bracket: number): ArgumentList {
  const args: Argument[] = [];
  let at = bracket + 1;
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (match) at = pattern.lastIndex;
    return match?.[0];
  }

  for (take(SEPARATOR); source[at] !== ")"; take(SEPARATOR)) {
    const written = take(WORD);
    if (!written) return { problem: 'expected name="text" or the closing bracket', at };
    const name = caseFold(written);
    if (!take(EQUALS)) {
      args.push({ name });
    } else if (CLOSING_QUOTES.has(source[at])) {
      const quoted = readQuoted(source, at);
      if (!quoted) return { problem: "this quote is never closed", at };
      args.push({ name, text: quoted.text });
      at = quoted.end;
    } else {
      const word = take(WORD);
      if (!word) {
        return { problem: `expected a quoted text or a value's name after ${written}=`, at };
      }
      args.push(LITERAL.test(word) ? { name, text: word } : { name, reference: word });
    }
  }
  return { args, end: at + 1 };
}

// Finds all that looks like a partial call or its closer. Whether it is in code is not known yet.
import { type Argument, NAME_END, readArguments } from "../../call.ts";

/** A call, a closer, or something that only looks like one. */
export interface Mark {
  /**
   * `escaped` is a backslash and the flow tag. `broken` is a call whose brackets cannot be read.
   */
  readonly kind: "call" | "closer" | "escaped" | "broken";
  readonly partial: string;
  readonly start: number;
  readonly end: number;
  readonly args: readonly Argument[];
  readonly problem?: { readonly problem: string; readonly at: number };
  /** The indentation and the marks of lists and quotations that its line starts with. */
  readonly prefix: string;
  readonly startsLine: boolean;
  readonly endsLine: boolean;
}

/** The extension tells a partial from prose such as `x <== max(a, b)`. */
const PARTIAL = String.raw`${NAME_END}[\p{L}\p{M}\p{N}_./-]*\.(?:html?|svg|xml|txt|md|css|js|json)`;
const AFTER_TAG = new RegExp(
  String.raw`[ \t]*(?:/(?<closed>${PARTIAL})(?!${NAME_END})|(?<called>${PARTIAL})(?=\())`,
  "iuy",
);
const LINE_PREFIX = /(?:[ \t>]|(?:[-+*]|\d{1,9}[.)])[ \t])*/y;
const LINE_END = /[ \t]*(?:\n|$)/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function isEscaped(markdown: string, at: number): boolean {
  let backslashes = 0;
  while (markdown[at - backslashes - 1] === "\\") backslashes++;
  return backslashes % 2 === 1;
}

/** Every mark of a body, in order. */
export function findMarks(markdown: string, flowTag: string): Mark[] {
  const marks: Mark[] = [];
  /**
   * The Markdown with its `>` marks blanked out, for arguments that span the lines of a quotation.
   */
  let unquoted: string | undefined;
  let [lineStart, nextLineStart, prefix] = [0, 0, ""];
  let start = markdown.indexOf(flowTag);
  while (start >= 0) {
    let end = start + flowTag.length;
    const head = matchAt(AFTER_TAG, markdown, end);
    if (head) {
      const { closed, called } = head.groups!;
      // The line's prefix is found once for each line, since one line may hold thousands of marks.
      if (start >= nextLineStart) {
        lineStart = markdown.lastIndexOf("\n", start) + 1;
        nextLineStart = markdown.indexOf("\n", start) + 1 || Infinity;
        prefix = matchAt(LINE_PREFIX, markdown, lineStart)![0];
      }
      let found: Pick<Mark, "kind"> & Partial<Mark>;
      if (isEscaped(markdown, start)) found = { kind: "escaped", start: start - 1 };
      else if (closed) {
        found = { kind: "closer" };
        end += head[0].length;
      } else {
        const text = prefix.includes(">") ? unquoted ??= withoutQuoteMarks(markdown) : markdown;
        const list = readArguments(text, end + head[0].length);
        found = "problem" in list
          ? { kind: "broken", problem: list }
          : { kind: "call", args: list.args };
        if ("end" in list) end = list.end;
      }
      const startsLine = lineStart + prefix.length === start;
      const endsLine = matchAt(LINE_END, markdown, end) !== null;
      marks.push({
        partial: closed ?? called,
        start,
        end,
        args: [],
        prefix,
        startsLine,
        endsLine,
        ...found,
      });
    }
    start = markdown.indexOf(flowTag, end);
  }
  return marks;
}

function withoutQuoteMarks(markdown: string): string {
  return markdown.replace(/^[ \t>]+/gm, (marks) => " ".repeat(marks.length));
}

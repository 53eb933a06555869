/** A top-level field of YAML front matter, with the rest of its line and the lines below it. */
export interface Entry {
  readonly field: string;
  readonly value: string;
  /** Counts from 0 within the block. */
  readonly line: number;
  readonly more: string[];
}

/** Matches a value that may be more than plain text: quoted, a list, a map, a block or an alias. */
export const STRUCTURE = /^(?:["'[{]|[|>][\d+-]{0,2}(?:\s+#.*)?$|&[\w-]+(?:\s|$)|\*[\w-]+$)/;

const MAY_HAVE_COMMENT = new Set(["date", "draft", "published", "tags"]);

/** Whether a line is empty or only a comment. */
export function isBlank(line: string): boolean {
  return /^\s*(?:#|$)/.test(line);
}

/** The white space before a line's text. */
export function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

const COMMENT = /(?<=^|\s)#/;
/** Among tags, `a, #b` is two tags. A comment has a space after its `#`, or no comma before it. */
const COMMENT_AFTER_TAGS = /(?<=^|\s)#\s|(?<=\s)#$|(?<=[^,\s]\s)#/;

/**
 * A plain value. `#` starts a comment only in the fields whose values tino must understand.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(asTyped("title", "Issue #3"), "Issue #3");
 * deepStrictEqual(asTyped("draft", "true # for now"), "true");
 * ```
 */
export function asTyped(field: string, value: string): string {
  if (!MAY_HAVE_COMMENT.has(field)) return value;
  const commentStart = value.search(field === "tags" ? COMMENT_AFTER_TAGS : COMMENT);
  return commentStart < 0 ? value : value.slice(0, commentStart).trim();
}

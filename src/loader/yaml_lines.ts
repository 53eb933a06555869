/** A top-level key of YAML front matter, with the rest of its line and the lines below it. */
export interface Entry {
  readonly key: string;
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

/** A plain value. `#` starts a comment only under the keys whose values tino must understand. */
export function asTyped(key: string, value: string): string {
  if (!MAY_HAVE_COMMENT.has(key)) return value;
  const comment = value.search(key === "tags" ? /(?:^|\s)#\s|\s#$|[^,\s]\s#/ : /(?:^|\s)#/);
  return comment < 0 ? value : value.slice(0, value.indexOf("#", comment + +(comment > 0))).trim();
}

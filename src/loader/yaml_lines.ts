import { EXPIRY_DATE_FIELDS, PUBLISH_DATE_FIELDS } from "./fields.ts";

/** A top-level field of YAML front matter, with the rest of its line and the lines below it. */
export interface YamlField {
  readonly field: string;
  readonly value: string;
  /** Counts from 0 within the block. */
  readonly line: number;
  readonly more: string[];
}

/** Matches a value that may be more than plain text: quoted, a list, a map, a block or an alias. */
export const STRUCTURE = /^(?:["'[{]|[|>][\d+-]{0,2}(?:\s+#.*)?$|&[\w-]+(?:\s|$)|\*[\w-]+$)/;

/** The fields whose values tino must understand. */
const MAY_HAVE_COMMENT = new Set([
  ...["date", "tags", "draft", "published", "publish", "headless", "unlisted", "status"],
  ...["build", "_build", "cascade", "nested", "feed", "tag-keys", "permalink"],
  ...PUBLISH_DATE_FIELDS,
  ...EXPIRY_DATE_FIELDS,
]);

/** Whether a line is empty or only a comment. */
export function isBlank(line: string): boolean {
  return /^\s*(?:#|$)/.test(line);
}

/** The white space before a line's text. */
export function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

/**
 * YAML's words for no value. `Null #3` may be a title, so a comment needs a space after its `#`.
 */
const NULL = /^(?:null|Null|NULL|~)(?:\s+#(?:\s.*)?)?$/;
const COMMENT = /(?<=^|\s)#/;
/** Among tags, `a, #b` is two tags. A comment has a space after its `#`, or no comma before it. */
const COMMENT_AFTER_TAGS = /(?<=^|\s)#\s|(?<=\s)#$|(?<=[^,\s]\s)#/;
/**
 * Where the tags are hashtags, as in `#a #b`, only a `#` with a space after it starts a comment.
 */
const COMMENT_AFTER_HASHTAGS = /(?<=\s)#(?:\s|$)/;

function commentPattern(field: string, value: string): RegExp {
  if (field !== "tags") return COMMENT;
  return /^\[?#\S/.test(value) ? COMMENT_AFTER_HASHTAGS : COMMENT_AFTER_TAGS;
}

/**
 * A plain value. `#` starts a comment only in the fields whose values tino must understand,
 * and `null` is empty.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(asTyped("title", "Issue #3"), "Issue #3");
 * deepStrictEqual(asTyped("draft", "true # for now"), "true");
 * ```
 */
export function asTyped(field: string, value: string): string {
  const commentStart = MAY_HAVE_COMMENT.has(field)
    ? value.search(commentPattern(field, value))
    : -1;
  const text = commentStart < 0 ? value : value.slice(0, commentStart).trim();
  return NULL.test(text) ? "" : text;
}

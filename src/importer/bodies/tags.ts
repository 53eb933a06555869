// What Liquid tags, Hugo's and Zola's shortcodes and Hexo's tags share: a name, arguments, and
// perhaps a closer.
import type { Body } from "./body.ts";
import { type CodeOptions, fenced } from "./code.ts";

/** One tag, with its closer if it has one. */
export interface Tag {
  readonly name: string;
  /** Its arguments as they were written. */
  readonly rest: string;
  /** What stands before the closer, already converted. */
  readonly inner?: string;
  /** The text of its line before it and after it. */
  readonly before: string;
  readonly after: string;
}

/** Matches `{% name rest %}` and `{% endname %}`. */
export const PERCENT_TAG =
  /\{%-?\s*(?<closer>end_?)?(?<name>[A-Za-z_][\w-]*)(?<rest>(?:(?!\{%)[^])*?)-?%\}/g;

interface Open {
  readonly match?: RegExpExecArray;
  text: string;
}

/**
 * Replaces each tag by what `convert` gives, the innermost first. `pattern` has the groups `name`,
 * `rest` and `closer`, and may have `alone` for a tag that takes no closer. A closer without a name
 * closes any tag.
 */
export function replaceTags(text: string, pattern: RegExp, convert: (tag: Tag) => string): string {
  const stack: Open[] = [{ text: "" }];

  function converted(opener: RegExpExecArray, closer = opener, inner?: string): string {
    const end = closer.index + closer[0].length;
    const lineEnd = text.indexOf("\n", end);
    return convert({
      name: opener.groups!.name,
      rest: opener.groups!.rest.trim(),
      inner,
      before: text.slice(text.lastIndexOf("\n", opener.index) + 1, opener.index),
      after: text.slice(end, lineEnd < 0 ? undefined : lineEnd),
    });
  }

  /** Tags above that depth turn out to have no closer. */
  function settle(depth: number): void {
    for (const open of stack.splice(depth + 1)) {
      stack[depth].text += converted(open.match!) + open.text;
    }
  }

  let from = 0;
  for (const match of text.matchAll(pattern)) {
    stack.at(-1)!.text += text.slice(from, match.index);
    from = match.index + match[0].length;
    const { name, closer, alone } = match.groups!;
    if (alone) stack.at(-1)!.text += converted(match);
    else if (!closer) stack.push({ match, text: "" });
    else {
      const depth = stack.findLastIndex((open) => !name || open.match?.groups?.name === name);
      if (depth < 1) continue;
      settle(depth);
      const open = stack.pop()!;
      stack.at(-1)!.text += converted(open.match!, match, open.text);
    }
  }
  stack.at(-1)!.text += text.slice(from);
  settle(0);
  return stack[0].text;
}

/** One argument of a tag. */
export interface Word {
  readonly name?: string;
  readonly value: string;
  readonly isQuoted: boolean;
}

const QUOTED = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|`[^`]*`|“[^”]*”/.source;
const NAME = /(?:(?<name>[A-Za-z_][\w-]*)\s*=\s*)?/.source;
const SPACED = new RegExp(`${NAME}(?:(?<quoted>${QUOTED})|(?<bare>\\S+))`, "g");
const LISTED_NAME = /(?:(?<name>[A-Za-z_][\w-]*)\s*(?:=|:(?=[\s"']))\s*)?/.source;
const LISTED = new RegExp(
  `${LISTED_NAME}(?:(?<quoted>${QUOTED})|(?<bare>\\[[^\\]]*\\]|[^\\s,]+))`,
  "g",
);

/**
 * A tag's arguments, between spaces or also between commas.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(wordsOf(`a.jpg alt="A cat"`).map((word) => word.value), ["a.jpg", "A cat"]);
 * ```
 */
export function wordsOf(rest: string, { commas = false } = {}): Word[] {
  return Array.from(rest.matchAll(commas ? LISTED : SPACED), (match) => {
    const { name, quoted, bare } = match.groups!;
    if (quoted === undefined) return { name, value: bare, isQuoted: false };
    const inside = quoted.slice(1, -1);
    const value = quoted[0] === "`" ? inside : inside.replaceAll(`\\${quoted[0]}`, quoted[0]);
    return { name, value, isQuoted: true };
  }).filter((word) => word.isQuoted || word.value !== ",");
}

/** Arguments by name. Those without one are `arg1`, `arg2` and so on. */
export function argumentsOf(words: readonly Word[]): Map<string, string> {
  let count = 0;
  return new Map(words.map(({ name, value }) => [name?.toLowerCase() ?? `arg${++count}`, value]));
}

const MARGIN = /^[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?/;

/** What the lines below a line must start with, to stay in its quotation or list item. */
export function marginOf(line: string): string {
  return MARGIN.exec(line)![0].replace(/[^\s>]/g, " ");
}

/** Whether a line has more than its margin. */
export function hasText(line: string): boolean {
  return line.replace(MARGIN, "") !== "";
}

/** Markdown blocks in a tag's place, parted from any text on the tag's lines. */
export function asBlock(markdown: string, { before, after }: Tag): string {
  const gap = `\n${marginOf(before).trimEnd()}\n${marginOf(before)}`;
  return (hasText(before) ? gap : "") + markdown + (after.trim() ? gap : "");
}

/** A tag's inner text as a fenced block, which later steps leave alone. */
export function asCode(code: string, options: CodeOptions, tag: Tag, body: Body): string {
  return asBlock(body.keep(fenced(body.restore(code), options, marginOf(tag.before))), tag);
}

/** Text less the indentation that all its lines share, and less blank lines round it. */
export function dedented(text: string): string {
  const lines = text.replace(/^[ \t]*\n|\s+$/g, "").split("\n");
  const depth = lines.filter((line) => line.trim() !== "")
    .reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity);
  return lines.map((line) => line.slice(depth)).join("\n").replace(/^\n+/, "");
}

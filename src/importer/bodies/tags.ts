// What Liquid tags, Hugo's and Zola's shortcodes and Hexo's tags share: a name, arguments, and
// perhaps a closer.
import { HTML } from "../../base/paths.ts";
import { type Body, markdownPart } from "./body.ts";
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
  /** Whether the line above it, and the line below it, have text. */
  readonly touchesAbove?: boolean;
  readonly touchesBelow?: boolean;
}

/** Matches `{% name rest %}` and `{% endname %}`. */
export const PERCENT_TAG =
  /\{%-?\s*(?<closer>end_?)?(?<name>[A-Za-z_][\w-]*)(?<rest>(?:(?!\{%)[^])*?)-?%\}/g;

const HTML_BLOCK = /^\s*<\/?(?:div|p|center|figure|table|t[rdh]|[uo]l|li|section|details)[\s>]/i;

interface Open {
  readonly match?: RegExpExecArray;
  text: string;
}

/**
 * The indentation that a line needs to stay in its list item, or in step with the tag that holds
 * it. Any more only tidies HTML, and would turn a block of Markdown into code.
 */
export function neededIndentation(text: string, start: number, indentation: string): string {
  for (const line of text.slice(Math.max(0, start - 20_000), start).split("\n").reverse()) {
    const depth = line.search(/\S/);
    if (depth < 0 || depth >= indentation.length) continue;
    if (/^\s*(?:(?:[-*+:]|\d+[.)])\s|\[\^|\{[{%](?!\s*include))/.test(line)) break;
    indentation = line.slice(0, depth);
    if (depth === 0) break;
  }
  return indentation;
}

/**
 * Replaces each tag by what `convert` gives, the innermost first. `pattern` has the groups `name`,
 * `rest` and `closer`, and may have `alone` for a tag that takes no closer. A closer without a name
 * closes any tag.
 */
export function replaceTags(text: string, pattern: RegExp, convert: (tag: Tag) => string): string {
  const stack: Open[] = [{ text: "" }];

  function append(to: Open, opener: RegExpExecArray, closer = opener, inner?: string): void {
    const end = closer.index + closer[0].length;
    const start = text.lastIndexOf("\n", opener.index) + 1;
    const [after, below] = /(.*)\n?(.*)/y.exec(text.slice(end))!.slice(1);
    let before = text.slice(start, opener.index);
    if (/^[ \t]+$/.test(before)) {
      before = neededIndentation(text, start, before);
      to.text = to.text.replace(/(?<![ \t])[ \t]+$/, before);
    }
    const { name, rest } = opener.groups!;
    const written = convert({
      name,
      rest: rest.trim(),
      inner,
      before,
      after,
      touchesAbove: /[^\s>][ \t>]*\n[ \t>]*$/.test(to.text.slice(-200)),
      touchesBelow: /^[\s>]*(?!\{:)[^\s>]/.test(below),
    });
    // A link or an image in Markdown counts in a block of HTML only between blank lines.
    const paragraph = text.slice(Math.max(0, start - 2000), opener.index).split(/\n\s*\n/).at(-1)!;
    const isInHtml = /^!?\[.*\]\(/.test(written) && HTML_BLOCK.test(paragraph);
    const gap = `\n\n${marginOf(before)}`;
    to.text += isInHtml ? gap + written + (after.trim() ? gap : "\n") : written;
  }

  /** Tags above that depth turn out to have no closer. */
  function settle(depth: number): void {
    for (const open of stack.splice(depth + 1)) {
      append(stack[depth], open.match!);
      stack[depth].text += open.text;
    }
  }

  let from = 0;
  for (const match of text.matchAll(pattern)) {
    stack.at(-1)!.text += text.slice(from, match.index);
    from = match.index + match[0].length;
    const { name, closer, alone } = match.groups!;
    if (alone) append(stack.at(-1)!, match);
    else if (!closer) stack.push({ match, text: "" });
    else {
      const depth = stack.findLastIndex((open) => !name || open.match?.groups?.name === name);
      if (depth < 1) continue;
      settle(depth);
      const open = stack.pop()!;
      append(stack.at(-1)!, open.match!, match, open.text);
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

/** Markdown blocks in a tag's place, with blank lines between them and any text round the tag. */
export function asBlock(markdown: string, tag: Tag, body: Body): string {
  const { before, after } = tag;
  // A table's cell has only the one line.
  if (/^[\s>]*\|/.test(before) && after.includes("|")) return markdown.replace(/\s*\n\s*/g, " ");
  if (HTML.test(body.page.document.source)) return markdownPart(markdown);
  const margin = marginOf(before);
  const [blank, next] = [`\n${margin.trimEnd()}`, `\n${margin}`];
  const opensItem = margin !== before;
  const above = hasText(before) ? blank + next : tag.touchesAbove && !opensItem ? next : "";
  const below = after.trim() ? blank + next : tag.touchesBelow ? blank : "";
  return above + (margin ? body.withMargin(markdown, /(?:)/, margin) : markdown) + below;
}

/** A tag's inner text as blocks of their own, without the margin that they had in the post. */
export function innerOf({ inner, before }: Tag, body: Body): string | undefined {
  if (inner === undefined) return undefined;
  const depth = marginOf(before).split(">").length - 1;
  const text = depth ? body.withMargin(inner, new RegExp(`(?: *> ?){0,${depth}}`), "") : inner;
  const indentation = body.restore(text).split("\n").slice(1).filter((line) => line.trim())
    .reduce((least, line) => Math.min(least, line.search(/\S/)), 99);
  const flush = body.withMargin(text, new RegExp(`[ \\t]{0,${indentation}}`), "");
  return flush.replace(/^\s*\n|^[ \t]+|\s+$/g, "");
}

/** A tag's inner text as a fenced block, which later steps leave alone. */
export function asCode(code: string, options: CodeOptions, tag: Tag, body: Body): string {
  const whole = body.restore(code);
  // The closer shows how far the whole block was indented.
  const margin = /\n([ \t>]+)$/.exec(whole)?.[1] ?? marginOf(tag.before);
  const lines = whole.replace(/^[ \t]*\n|\n[ \t>]*$/g, "").split("\n");
  const hasMargin = lines.every((line) => line.startsWith(margin) || line.trim() === margin.trim());
  const flush = lines.map((line) => hasMargin ? line.slice(margin.length) : line).join("\n");
  return asBlock(body.keep(fenced(flush, options)), tag, body);
}

/** Text less the indentation that all its lines share, and less blank lines round it. */
export function dedented(text: string): string {
  const lines = text.replace(/^[ \t]*\n|\s+$/g, "").split("\n");
  const depth = lines.filter((line) => line.trim() !== "")
    .reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity);
  return lines.map((line) => line.slice(depth)).join("\n").replace(/^\n+/, "");
}

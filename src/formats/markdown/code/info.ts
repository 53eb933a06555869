// Reads the info string, which follows the backticks that open a fence. Every generator has its own
// spelling of the same three options, and whatever else stands there is for other tools.
import { decodeHTMLStrict } from "entities/decode";
import { readBoolean } from "../../../base/settings.ts";

/** The first and the last of some lines. */
export type LineRange = readonly [number, number];

/** What a fence asks for. */
export interface FenceInfo {
  /** In lower case. It is empty if none is named. */
  language: string;
  title?: string;
  /** Every option that could be the title, in order. `file=` is one of them. */
  titles?: string[];
  /** Where the title leads. */
  url?: string;
  /** What `file=` names, and what `lines=` says. An empty fence shows those lines of that file. */
  file?: string;
  lines?: string;
  marked: LineRange[];
  /** The number of the first line, if the lines are numbered. */
  firstNumber?: number;
  /** The same, if the fence gives the number itself. */
  start?: number;
  /** Whether the fence asks for numbers or for none, if it says. */
  isNumbered?: boolean;
}

// Names are compared in lower case, without `-` and `_`.
const TITLE = /^(?:title|filename|file|name|caption)$/;
const MARKED = /^(?:hllines|hl|highlight|highlightlines|mark|emphasizelines)$/;
const NUMBERED = /^(?:(?:show|code)?linenumbers?|linenos|linenums|numberlines)$/;
const FIRST_NUMBER = /^(?:linenostart|startfrom|firstline|startlinenumber|start)$/;

const LANGUAGE = /^\{?\s*\.?(?<language>[^\s,{}:=[]*)/;
const RANGE = /(?<first>\d+)(?:\s*(?:-|–|\.\.)\s*(?<last>\d+))?/g;
const ONLY_RANGES = /^[\d\s,|.–-]+$/;
/** Hexo's `js Some title https://example.com link text`. */
const TITLE_WITH_URL = /^(?<title>.*?)\s*(?<url>https?:\/\/\S+)/;
/** Other tools' flags are lower-case words too, so a bare title must not look like one or two. */
const BARE_TITLE = /^[\p{Lu}\p{Lo}]|^[\w./~@-]*[./]\w[\w.-]*$|^\p{L}+(?: \p{L}+){2}/u;

const QUOTED = String.raw`"[^"]*"|'[^']*'|“[^”]*”`;
const BRACKETS = String.raw`\[(?:[^[\]]|\[[^[\]]*\])*\]`;
const NUMBERS = String.raw`\d[\d-]*(?:[ ,]+\d[\d-]*)*(?![^\s,{}])`;
const VALUE = String.raw`${QUOTED}|${BRACKETS}|\{[^{}]*\}|${NUMBERS}|[^\s,{}]*`;
const OPTION = new RegExp(
  [
    String.raw`(?<url>https?://\S+)`,
    String
      .raw`(?<name>[\w-]+)(?: ?= ?|: ?(?=[\d"']|true|false)|(?<=Numbers)(?=\{))(?<value>${VALUE})`,
    String.raw`(?<braces>\{[\d\s,.–-]+\})`,
    String.raw`(?<brackets>${BRACKETS})`,
    // Words for other tools to mark: `"word"`, `/word/`.
    String.raw`${QUOTED}|/[^/]+/[\d,-]*(?!\S)`,
    String.raw`(?<word>[^\s,{}]+)`,
  ].join("|"),
  "g",
);

const plainName = (name: string): string => name.toLowerCase().replace(/^[.:]|[-_]/g, "");
const unquoted = (value: string): string => /^["'“[{]/.test(value) ? value.slice(1, -1) : value;

function rangesIn(text: string): LineRange[] {
  return Array.from(text.matchAll(RANGE), ({ groups }) => {
    const { first, last = first } = groups!;
    return [Number(first), Number(last)];
  });
}

function firstNumberIn(text: string): number | undefined {
  return rangesIn(text)[0]?.[0];
}

/** The options that follow the language, and the words among them that are no option. */
function readOptions(text: string): Omit<FenceInfo, "language"> & { words: string[] } {
  const marked: LineRange[][] = [];
  const words: string[] = [];
  const titles: string[] = [];
  let file: string | undefined;
  let lines: string | undefined;
  let isNumbered: boolean | undefined;
  let start: number | undefined;
  for (const { groups } of text.matchAll(OPTION)) {
    const { url, braces, brackets, word } = groups!;
    const name = plainName(groups!.name ?? "");
    const value = unquoted(groups!.value ?? braces ?? brackets ?? "");
    if (name === "file") file ??= value;
    if (name === "lines") lines ??= value;
    else if (braces || MARKED.test(name) || brackets && ONLY_RANGES.test(value)) {
      marked.push(rangesIn(value));
    } else if (brackets || TITLE.test(name)) titles.push(value);
    else if (FIRST_NUMBER.test(name)) start = firstNumberIn(value);
    else if (NUMBERED.test(name)) {
      start ??= firstNumberIn(value);
      isNumbered = value === "0" || readBoolean(value) !== false;
    } else if (word && NUMBERED.test(plainName(word))) isNumbered = true;
    else if (url || word) words.push(url ?? word);
  }
  const firstNumber = (isNumbered ?? start !== undefined) ? start ?? 1 : undefined;
  return {
    title: titles[0],
    titles,
    file,
    lines,
    marked: marked.flat(),
    firstNumber,
    start,
    isNumbered,
    words,
  };
}

/** Rewrites what is joined to the language, `js:a.js` or `js=10`, as an ordinary option. */
function spelledOut(rest: string): string {
  if (rest.startsWith("=")) return rest.replace(/^=(?<start>\d*)(?!\S)/, " linenos=$<start>,");
  const suffix = /^:(?<suffix>[^\s{]+)/.exec(rest)?.groups?.suffix;
  if (suffix === undefined) return rest;
  const isOption = /=|^(?:no-)?line-numbers$/.test(suffix);
  return (isOption ? ` ${suffix}` : ` title="${suffix}"`) + rest.slice(suffix.length + 1);
}

/**
 * Reads the info string of a fence.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const { language, title, marked, firstNumber } = readInfo("JS:a.js {2,4-5} showLineNumbers");
 * deepStrictEqual([language, title, marked, firstNumber], ["js", "a.js", [[2, 2], [4, 5]], 1]);
 * ```
 */
export function readInfo(info: string): FenceInfo {
  if (/^[\w+#-]*$/.test(info)) return { language: info.toLowerCase(), marked: [] };
  const text = decodeHTMLStrict(info);
  const opening = LANGUAGE.exec(text)!;
  let language = opening.groups!.language;
  let rest = text.slice(opening[0].length);
  const name = plainName(language);
  const opensWithOption = /^[#\d]/.test(language) && text.startsWith("{") || NUMBERED.test(name) ||
    rest.startsWith("=") &&
      [TITLE, MARKED, FIRST_NUMBER, /^lines$/].some((option) => option.test(name));
  if (opensWithOption) [language, rest] = ["", text];

  const { words, ...options } = readOptions(spelledOut(rest));
  // Pandoc names the language by a class, anywhere between the braces.
  language ||= words.find((word) => word.startsWith("."))?.slice(1) ?? "";
  const fence: FenceInfo = { language: language.toLowerCase(), ...options };
  const mayHaveBareTitle = !text.startsWith("{") && /^\s+[^\s{]/.test(rest);
  if (fence.title === undefined && mayHaveBareTitle) {
    const caption = words.join(" ");
    const linked = TITLE_WITH_URL.exec(caption)?.groups;
    if (linked) return { ...fence, title: linked.title || linked.url, url: linked.url };
    if (BARE_TITLE.test(caption)) fence.title = caption;
  }
  return fence;
}

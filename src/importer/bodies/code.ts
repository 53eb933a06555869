// Finding the code in Markdown that still holds another generator's tags.
import type { Body } from "./body.ts";

const MARGIN = String.raw`[ \t>]*(?:(?:[-*+]|\d+[.)])[ \t]+)?`;
const FENCED = String.raw`(?<=^${MARGIN})(?<fence>(?<sign>[\`~])\k<sign>{2,})(?!\k<sign>)` +
  String.raw`(?:(?<=~).*|[^\`\n]*)\n(?:[^]*?^[ \t>]*\k<fence>\k<sign>*(?=[ \t]*(?:$|\{%|\0)))`;
const INDENTED = String
  .raw`(?<=(?<![^])|\n[ \t]*\n)(?<indented>(?: {4}|\t).*(?:\n+(?: {4}|\t).*)*)`;
const ELEMENT = String.raw`<(?<element>pre|code)(?:\s[^>]*)?>[^]*?</\k<element>>`;
/** Converters of old blogs have left `<pre>` elements that a fence closes. */
const HALF_FENCED = String
  .raw`(?<half><pre\b[^>]*>(?:(?!</?pre\b)[^])*?\n)\`{3}[ \t]*$(?!(?:(?!<pre\b)[^])*</pre>)`;
const SPAN = String.raw`(?<![\`\\])(?<ticks>\`+)(?!\`)(?:(?!\n[ \t>]*(?:\n|\`{3}))[^])+?` +
  String.raw`(?<!\`)\k<ticks>(?!\`)`;

/** Indented text under one of these continues it, and is not code. */
const CONTAINER = /^ {0,3}(?:[-*+:]\s|\d+[.)]\s|\[\^|<|\{[{%]|\s\S)/;

function isInContainer(text: string, at: number): boolean {
  const paragraphs = text.slice(Math.max(0, at - 4000), at).split(/\n\s*\n/);
  const above = paragraphs.findLast((paragraph) => /^ {0,3}\S/m.test(paragraph)) ?? "";
  return above.split("\n").some((line) => CONTAINER.test(line));
}

/** How a generator's syntax meets code. */
export interface CodeRules {
  /** Matches a tag, whose backticks open no code. It may have no named group. */
  readonly tags?: RegExp;
  /** What a piece of code becomes. */
  readonly inCode?: (code: string) => string;
}

/** Replaces each code block and code span by a mark. */
export function keepCode(text: string, body: Pick<Body, "keep">, rules: CodeRules = {}): string {
  const { tags = /(?!)/, inCode = (code: string) => code } = rules;
  const forms = [FENCED, INDENTED, `(?<tag>${tags.source})`, HALF_FENCED, ELEMENT, SPAN];
  const pattern = new RegExp(forms.join("|"), "gm");
  let result = "";
  let from = 0;
  for (let match; (match = pattern.exec(text));) {
    if (match.groups!.tag !== undefined) continue;
    if (match.groups!.indented !== undefined && isInContainer(text, match.index)) {
      pattern.lastIndex = match.index + 1;
      continue;
    }
    const { half } = match.groups!;
    result += text.slice(from, match.index) + body.keep(inCode(half ? `${half}</pre>` : match[0]));
    from = pattern.lastIndex;
  }
  return result + text.slice(from);
}

/**
 * Converters of old blogs have left fences at the ends of lines of text, so that code and prose
 * change places below. These get lines of their own, if that leaves fewer links inside code.
 */
export function withFencesOnOwnLines(text: string): string {
  const mended = text.replace(/(?<=^[^`\n]*[^`\s])```$/gm, "\n```");
  const faultsIn = (version: string): number => {
    const keep = (code: string): string => /^```\n[^]*<(?:a|img) /.test(code) ? "```" : "";
    return keepCode(version, { keep }).match(/^```/gm)?.length ?? 0;
  };
  return mended !== text && faultsIn(mended) < faultsIn(text) ? mended : text;
}

/** How a block of code is shown. */
export interface CodeOptions {
  readonly language?: string;
  readonly title?: string;
  /** Lines and ranges, such as `2` and `4-5`. */
  readonly marked?: readonly string[];
  readonly isNumbered?: boolean;
}

/**
 * Code as a fenced block.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(fenced("\nx\n", { language: "js", marked: ["1"] }), "~~~js {1}\nx\n~~~".replaceAll("~", "`"));
 * ```
 */
export function fenced(code: string, options: CodeOptions): string {
  const { language, title, marked = [], isNumbered } = options;
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  const notes = [
    title && `title="${title.replace(/["`]/g, "'")}"`,
    marked.length > 0 && `{${marked.join(",")}}`,
    isNumbered && "showLineNumbers",
  ].filter(Boolean);
  const info = notes.length > 0 ? [language || "text", ...notes].join(" ") : language ?? "";
  return [fence + info, code.replace(/^[ \t]*\n|\n[ \t]*$/g, ""), fence].join("\n");
}

/** Takes a body that is tino's Markdown already. Only its links will change. */
export function asTinoMarkdown(body: Body, text = body.page.document.body): string {
  body.isTinoMarkdown = true;
  return keepCode(text, body);
}

// Definition lists, as in PHP Markdown Extra and Pandoc: a term, then a line that starts with `: `.
// A definition is read as a block of its own, and then takes the paragraph above it as its terms.
import type { Lexer } from "marked";
import type { MarkdownOptions } from "../body.ts";
import type { Extension } from "../extension.ts";
import { linesOf } from "../lines.ts";
import { extraIsOff, type ParsedBody } from "../parsed.ts";
import type { BodyRenderer } from "../renderer.ts";
import { type AnyToken, asTyped, editBlocks } from "../tree.ts";
import { readHangingBlocks } from "./hanging_blocks.ts";

const START = /:[ \t]+\S/;
const FIRST_LINE = /^(?<marker> *:[ \t]+)(?<text>[^\n]*)/;
/** Any blank lines, then a line that is indented and starts no definition. */
const INDENTED_LINE = /(?:\n[ \t]*(?=\n))*\n(?! {0,3}:[ \t])(?: {2}| ?\t)[ \t]*\S[^\n]*/y;
/** The start of the next definition, or of the term just above that. */
const NEXT_ENTRY = /^\n(?:[^\n]*\n)? {0,3}:[ \t]/;
/** One short line and a definition. French that is wrapped before a colon has a longer line. */
const PLAINLY_AN_ENTRY =
  /(?<=^\n?|\n\n)[^\s:][^\n]{0,50}(?<![.!?:,])\n\n?(?=: +[\p{L}\p{N}`*_["])/gu;

function read(source: string, lexer: Lexer): AnyToken {
  const { 0: first, groups } = FIRST_LINE.exec(source)!;
  const { raw, tokens } = readHangingBlocks(source, lexer, {
    end: first.length,
    text: groups!.text,
    indentedLine: INDENTED_LINE,
    indent: new RegExp(
      `\\n(?: {0,3}\\t| {1,${
        groups!.marker.includes("\t") ? 4 : Math.min(4, groups!.marker.length)
      }})`,
      "g",
    ),
    next: NEXT_ENTRY,
  });
  return { type: "definition", raw, tokens };
}

/** The definition as the text that it was typed as, for want of a term. */
function withoutTerm({ tokens }: AnyToken): AnyToken[] {
  const [first, ...rest] = tokens as AnyToken[];
  const colon = asTyped(": ");
  if (first?.type === "paragraph") {
    return [{ ...first, tokens: [colon, ...first.tokens!] }, ...rest];
  }
  return [{ type: "paragraph", raw: ":", text: ":", tokens: [colon] }, ...tokens!];
}

function withLists(blocks: AnyToken[]): AnyToken[] {
  const result: AnyToken[] = [];
  const lastBlock = (): AnyToken | undefined => result.findLast(({ type }) => type !== "space");
  for (const block of blocks) {
    const above = block.type === "definition" ? lastBlock() : undefined;
    if (!above || !["paragraph", "text", "definitions"].includes(above.type)) {
      result.push(...block.type === "definition" ? withoutTerm(block) : [block]);
      continue;
    }
    block.isLoose = /\n[ \t]*\n/.test(result.at(-1)!.type === "space" ? result.at(-1)!.raw : "");
    if (above.type !== "definitions") {
      result.length = result.lastIndexOf(above);
      if (lastBlock()?.type !== "definitions") {
        result.push({ type: "definitions", raw: "", tokens: [] });
      }
      for (const tokens of linesOf(above)) {
        if (tokens.length > 0) lastBlock()!.tokens!.push({ type: "term", raw: "", tokens });
      }
    }
    const list = lastBlock()!;
    list.tokens!.push(block);
    result.length = result.lastIndexOf(list) + 1;
  }
  return result;
}

/** As in a list, one paragraph with no blank line above it gets no `<p>`. */
function definitionHtml({ tokens, isLoose }: AnyToken, { parser }: BodyRenderer): string {
  const [first] = tokens as AnyToken[];
  const isTight = !isLoose && tokens!.length === 1 && first.type === "paragraph" &&
    !first.attributes;
  return `<dd>${isTight ? parser.parseInline(first.tokens!) : parser.parse(tokens!)}</dd>\n`;
}

function warnOfFirstEntry(parsed: ParsedBody): void {
  for (const { 0: term, index } of parsed.source.matchAll(PLAINLY_AN_ENTRY)) {
    const at = index + term.length;
    const positions = parsed.positions();
    if (positions.leafAt(at)?.token.type !== "text" || positions.isCode(at)) continue;
    if (/^#+ /.test(term)) continue;
    const [typed] = parsed.source.slice(at).split("\n", 1);
    const otherwise = "put a backslash before the colon";
    return parsed.warn(at, extraIsOff("definitions", typed, "is shown as typed", otherwise));
  }
}

/** Definition lists, or without the extra a warning of one. */
export function extension({ extras }: MarkdownOptions): Extension {
  if (!extras.includes("definitions")) return { transform: warnOfFirstEntry };
  return {
    blocks: [{ start: START, interrupts: true, read }],
    transform: ({ tokens }) => editBlocks(tokens, withLists),
    renderers: {
      definitions: ({ tokens }, { parser }) => `<dl>\n${parser.parse(tokens!)}</dl>\n`,
      term: ({ tokens }, { parser }) => `<dt>${parser.parseInline(tokens!)}</dt>\n`,
      definition: definitionHtml,
    },
  };
}

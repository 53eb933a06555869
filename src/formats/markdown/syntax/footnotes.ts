// Footnotes as on GitHub: a mark `[^label]` in the text, and a block `[^label]: The note.`
import type { Lexer, Token } from "marked";
import { caseFold } from "../../../base/paths.ts";
import { escapeHtml } from "../../html/escape.ts";
import type { Extension } from "../extension.ts";
import type { BodyRenderer } from "../renderer.ts";
import { type AnyToken, walkBlocks } from "../tree.ts";
import { readHangingBlocks } from "./hanging_blocks.ts";

const MARK = /\[\^(?<label>[^\]\n\0]{1,999})\]/;
const DEFINITION_START = /\[\^[^\]\n\0]{1,999}\]:/;
const FIRST_LINE = /^ *\[\^(?<label>[^\]]+)\]:[ \t]*(?<text>[^\n]*)/;
/** Any blank lines, then a line that is indented. */
const INDENTED_LINE = /(?:\n[ \t]*(?=\n))*\n(?: {4}| {0,3}\t)[ \t]*\S[^\n]*/y;
const INDENT = /\n(?: {4}| {0,3}\t)/g;

/** A note that has a mark. */
interface Note {
  readonly definition: AnyToken;
  readonly number: number;
  marks: number;
}

const keyOf = (label: string): string => caseFold(label.trim());
const idOf = ({ definition }: Note): string => encodeURIComponent(definition.label.toWellFormed());
const markId = (note: Note, nth: number): string =>
  `footnote-ref-${idOf(note)}${nth > 1 ? `-${nth}` : ""}`;

function readDefinition(source: string, lexer: Lexer): AnyToken {
  const first = FIRST_LINE.exec(source)!;
  const { label, text } = first.groups!;
  const hanging = { end: first[0].length, text, indentedLine: INDENTED_LINE, indent: INDENT };
  return { type: "footnote", label, ...readHangingBlocks(source, lexer, hanging) };
}

function itemHtml(note: Note, content: string): string {
  let links = "";
  for (let nth = 1; nth <= note.marks; nth++) {
    const label = `Back to reference ${escapeHtml(note.definition.label)}`;
    const arrow = nth > 1 ? `↩<sup>${nth}</sup>` : "↩";
    links += ` <a href="#${
      markId(note, nth)
    }" data-footnote-backref aria-label="${label}">${arrow}</a>`;
  }
  const linked = content.endsWith("</p>")
    ? `${content.slice(0, -"</p>".length)}${links}</p>`
    : content + links;
  return `<li id="footnote-${idOf(note)}">\n${linked}\n</li>\n`;
}

/** The notes of one body, numbered in the order of their first marks. */
class Notes {
  private readonly definitions = new Map<string, AnyToken>();
  private readonly marked = new Map<string, Note>();

  /** The first definition of a label wins. */
  collect(tokens: Token[]): void {
    walkBlocks(tokens, (block) => {
      const isNew = block.type === "footnote" && !this.definitions.has(keyOf(block.label));
      if (isNew) this.definitions.set(keyOf(block.label), block);
    });
  }

  markHtml({ label, raw }: AnyToken, renderer: BodyRenderer): string {
    const definition = this.definitions.get(keyOf(label));
    if (!definition) return escapeHtml(raw);
    if (renderer.inIntro) return "";
    const note = this.marked.get(keyOf(label)) ??
      { definition, number: this.marked.size + 1, marks: 0 };
    this.marked.set(keyOf(label), note);
    note.marks++;
    const html = `<sup><a id="${markId(note, note.marks)}" href="#footnote-${idOf(note)}" ` +
      `data-footnote-ref aria-describedby="footnote-label">${note.number}</a></sup>`;
    return renderer.holes.add({ kind: "body-only", html: () => html });
  }

  sectionHtml(renderer: BodyRenderer): string {
    if (this.marked.size === 0) return "";
    // A note may have marks of its own, which add to the notes and to their links back.
    const contents = new Map<Note, string>();
    for (const note of this.marked.values()) {
      contents.set(note, renderer.parser.parse(note.definition.tokens!).trimEnd());
    }
    const items = Array.from(contents, ([note, content]) => itemHtml(note, content)).join("");
    return '<section class="footnotes" data-footnotes>\n' +
      `<h2 id="footnote-label" class="sr-only">Footnotes</h2>\n<ol>\n${items}</ol>\n</section>\n`;
  }
}

/** Footnotes, which are listed at the end of the body. */
export function extension(): Extension {
  const defined = new Set<string>();
  const notes = new Notes();
  return {
    blocks: [{
      start: DEFINITION_START,
      interrupts: true,
      read(source, lexer) {
        const definition = readDefinition(source, lexer);
        defined.add(keyOf(definition.label));
        return definition;
      },
    }],
    inlines: [{
      pattern: MARK,
      read({ 0: raw, groups }) {
        const { label } = groups!;
        return defined.has(keyOf(label)) ? { type: "footnote-mark", raw, label } : undefined;
      },
    }],
    transform({ tokens }) {
      notes.collect(tokens);
      tokens.push({ type: "footnotes", raw: "" });
    },
    renderers: {
      "footnote": () => "",
      "footnote-mark": (token, renderer) => notes.markHtml(token, renderer),
      "footnotes": (_, renderer) => notes.sectionHtml(renderer),
    },
  };
}

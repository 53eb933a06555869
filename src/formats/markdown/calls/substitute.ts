// Puts a placeholder in the Markdown for each call and closer, so that marked never reads their
// arguments. One that is a block is written `<?…?>`: marked takes that for raw HTML, which ends a
// paragraph, a list or a table above it, and is wrapped in no <p>. Any other is in brackets that
// nobody types, `⸢…⸣`, so that emphasis can start and end beside it as beside any punctuation.
import { escapeHtml } from "../../html/escape.ts";
import { addressEndingAt, type Extension } from "../extension.ts";
import type { Holes } from "../holes.ts";
import type { Mark } from "./find.ts";

/** How the marks of a body are to be read. */
export interface MarkRoles {
  readonly marks: readonly Mark[];
  readonly partners: ReadonlyMap<Mark, Mark>;
  readonly blocks: ReadonlySet<Mark>;
  /** The calls that need a blank line above them, to end the raw HTML that they are in. */
  readonly detached: ReadonlySet<Mark>;
}

/** The Markdown to read. */
export interface Substituted {
  readonly source: string;
  /** Where each mark is in `source`. */
  readonly offsets: ReadonlyMap<Mark, number>;
  /** By placeholder, 1 for a call that wraps something and -1 for its closer. */
  readonly steps: ReadonlyMap<string, number>;
  readonly typedOffset: (offset: number) => number;
}

/**
 * What a call wraps may be indented without becoming code, so the indent `typed` is replaced by
 * `meant`.
 */
interface Indentation {
  readonly typed: string;
  readonly meant: string;
}

/** Keeps a bare address from running on into a placeholder. */
export const PLACEHOLDERS: Extension = { inlines: [addressEndingAt("⸢")] };

const AS_TYPED: Indentation = { typed: "", meant: "" };
const NEXT_INDENT = /[ \t]*\n(?<indent>[ \t]*)\S/y;

/** A text made of another, piece by piece, which can say where an offset came from. */
class EditedText {
  text = "";
  private readonly pieces: { readonly at: number; readonly from: number }[] = [];

  add(piece: string, from: number): void {
    this.pieces.push({ at: this.text.length, from });
    this.text += piece;
  }

  originOf(offset: number): number {
    const { at, from } = this.pieces.findLast((piece) => piece.at <= offset)!;
    return from + offset - at;
  }
}

function reindent(indent: string, { typed, meant }: Indentation): string {
  if (indent.length >= typed.length) return meant + indent.slice(typed.length);
  return indent.length > meant.length ? meant : indent;
}

/** What a further line must start with, to be in the same list item or quotation. */
const continuation = (mark: Mark): string => mark.prefix.replace(/[^\s>]/g, " ");

function indentationInside(call: Mark, outer: Indentation, markdown: string): Indentation {
  if (call.prefix.includes(">")) return AS_TYPED;
  const own = continuation(call);
  NEXT_INDENT.lastIndex = call.end;
  const first = NEXT_INDENT.exec(markdown)?.groups?.indent ?? "";
  return { typed: first.length > own.length ? first : own, meant: reindent(own, outer) };
}

/** Copies part of the Markdown, with its lines indented as they are meant. */
function copy(edited: EditedText, text: string, from: number, indentation: Indentation): void {
  if (indentation.typed === indentation.meant) return edited.add(text, from);
  for (const { 0: piece, index } of text.matchAll(/\n[ \t]*|[^\n]+/g)) {
    const isLineStart = piece.startsWith("\n");
    edited.add(isLineStart ? "\n" + reindent(piece.slice(1), indentation) : piece, from + index);
  }
}

/** Removes the `<?…?>` or `⸢…⸣` around each placeholder. */
export function withBarePlaceholders(text: string): string {
  return text.replace(/(?:<\?|⸢)(\0\d+\0)(?:\?>|⸣)/g, "$1");
}

/** The Markdown with placeholders, whose holes are added to `holes`. */
export function substitute(markdown: string, layout: MarkRoles, holes: Holes): Substituted {
  const edited = new EditedText();
  const offsets = new Map<Mark, number>();
  const steps = new Map<string, number>();
  const indentations = [AS_TYPED];
  let done = 0;
  for (const mark of layout.marks) {
    const { kind, partial, args, start, end } = mark;
    const indentation = indentations.at(-1)!;
    const isBlock = layout.blocks.has(mark);
    const isPaired = layout.partners.has(mark);
    copy(edited, markdown.slice(done, start), done, indentation);
    done = end;
    if (kind === "escaped" || kind === "broken") {
      offsets.set(mark, edited.text.length);
      edited.add(escapeHtml(markdown.slice(start, end).replace(/^\\/, "")), start);
      continue;
    }

    const placeholder = holes.add(
      kind === "call" ? { kind, call: { partial, args, at: start }, wraps: isPaired } : { kind },
    );
    if (isPaired) steps.set(placeholder, kind === "call" ? 1 : -1);
    const newLine = "\n" +
      reindent(continuation(mark), mark.prefix.includes(">") ? AS_TYPED : indentation);
    if (isBlock && !mark.startsLine || layout.detached.has(mark)) edited.add(newLine, start);
    offsets.set(mark, edited.text.length);
    edited.add(isBlock ? `<?${placeholder}?>` : `⸢${placeholder}⸣`, start);
    if (isBlock && !mark.endsLine) edited.add(newLine, end);

    if (!isBlock || !isPaired) continue;
    if (kind === "call") indentations.push(indentationInside(mark, indentation, markdown));
    else indentations.pop();
  }
  edited.add(markdown.slice(done), done);
  return { source: edited.text, offsets, steps, typedOffset: (offset) => edited.originOf(offset) };
}

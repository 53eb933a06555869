import { type Diagnostic, locationAt, quote, warning } from "../../base/diagnostics.ts";
import type { NoteDetail } from "../findings.ts";
import type { OldPage } from "../old/site.ts";

/** A shortcode or include of one page, on its way to being a partial call. */
export interface Call {
  readonly name: string;
  /** Arguments without a name are `arg1`, `arg2` and so on. */
  readonly args: ReadonlyMap<string, string>;
  readonly inner?: string;
  /** What the old template printed, if that is known. It stands for the call inside code. */
  readonly printed?: string;
  /** Whether it means tino's own partial of that name, and not a template of the old site. */
  readonly isBuiltIn?: boolean;
}

type Held =
  | { readonly text: string }
  | { readonly call: Call }
  | { readonly message: string; readonly detail: NoteDetail };

/** Decoded text holds no NUL, so these cannot be mistaken for anything that an author wrote. */
const MARK = /\0(\d+)\0/g;

/**
 * One page's body while it is converted. Code, partial calls and notes are taken out of its text
 * and leave marks, so that later steps cannot change them.
 */
export class Body {
  readonly calls: Call[] = [];
  /** Whether the text was written for tino, so that no other parser's habits need mending. */
  isTinoMarkdown = false;
  private readonly held: Held[] = [];

  constructor(readonly page: OldPage) {}

  private mark(held: Held): string {
    return `\0${this.held.push(held) - 1}\0`;
  }

  /** A mark for text that must stay as it is. */
  keep(text: string): string {
    return this.mark({ text });
  }

  /** A mark for a partial call. */
  call(call: Call): string {
    this.calls.push(call);
    return this.mark({ call });
  }

  /** A mark that prints nothing, and gives the author a note at its line. */
  note(message: string, detail: NoteDetail = {}): string {
    return this.mark({ message, detail });
  }

  /** Puts back the text that was kept. */
  restore(text: string): string {
    return text.replace(MARK, (mark, index) => {
      const held = this.held[index];
      return held && "text" in held ? this.restore(held.text) : mark;
    });
  }

  /** Text with its code, and with the arguments and inner text of its calls, to search in. */
  asRead(text: string): string {
    return this.restore(text).replace(MARK, (_mark, index) => {
      const held = this.held[index];
      if (!held || !("call" in held)) return "";
      return this.asRead([...held.call.args.values(), held.call.inner].join(" "));
    });
  }

  /** Changes what each line but the first starts with, also in the code and calls that it holds. */
  withMargin(text: string, old: RegExp, margin: string): string {
    return text.replace(new RegExp(`\\n${old.source}`, "g"), `\n${margin}`)
      .replace(/(?<=\n[> ]*>) (?=\n)|(?<=\n) +(?=\n)/g, "")
      .replace(MARK, (mark, index) => {
        const held = this.held[index];
        if ("text" in held) return this.keep(this.withMargin(held.text, old, margin));
        if ("call" in held && held.call.inner !== undefined) {
          const call = { ...held.call, inner: this.withMargin(held.call.inner, old, margin) };
          this.calls[this.calls.indexOf(held.call)] = call;
          this.held[index] = { call };
        }
        return mark;
      });
  }

  /** Text with the inner text of every call after it, to search in. */
  withInner(text: string): string {
    return [text, ...this.calls.map((call) => call.inner ?? "")].join("\n\n");
  }

  /**
   * Puts each call in place of its mark, as `write` spells it. That gets the line before it too,
   * and whether it stands in a comment.
   */
  writeCalls(
    text: string,
    write: (call: Call, before: string, isHidden: boolean) => string,
    isHidden = false,
  ): string {
    const comments = [...text.matchAll(/<!--[^]*?-->/g)];
    // A call cannot take the attribute list that followed an include.
    return text.replace(/\0(\d+)\0(?:[ \t]*\n?\{:[^}\n]*\})?/g, (mark, index, at: number) => {
      const held = this.held[index];
      if (!held || !("call" in held)) return mark;
      const before = text.slice(text.lastIndexOf("\n", at) + 1, at);
      const hides = isHidden ||
        comments.some((it) => it.index < at && at < it.index + it[0].length);
      return this.writeCalls(write(held.call, before, hides), write, hides);
    });
  }

  /** The finished text of the file at `path`, and the notes at their lines in it. */
  finish(path: string, marked: string): { text: string; notes: Diagnostic[] } {
    // The calls that have not been written by now stand inside code, where no partial can.
    const withoutCalls = (part: string): string =>
      this.restore(part).replace(MARK, (mark, index) => {
        const held = this.held[index];
        if (!held || !("call" in held)) return mark;
        const { name, inner = "", printed } = held.call;
        const message = `left out ${quote(name)}, which stood inside code`;
        return withoutCalls(printed ?? this.note(message, { fold: "call in code" }) + inner);
      });
    let text = "";
    const found = [];
    for (const [index, piece] of withoutCalls(marked).split(MARK).entries()) {
      const held = index % 2 ? this.held[Number(piece)] : undefined;
      if (index % 2 === 0) text += piece.replaceAll("\0", "");
      else if (held && "message" in held) found.push({ ...held, at: text.length });
    }
    const source = { path, text };
    const notes = found.map(({ message, detail, at }) =>
      warning(message, { ...detail, file: path, line: locationAt(source, at).line })
    );
    return { text, notes };
  }
}

/** Changes the parts of a text that lie outside HTML comments. */
export function outsideComments(text: string, change: (part: string) => string): string {
  return text.split(/(<!--[^]*?-->)/).map((part, at) => at % 2 ? part : change(part)).join("");
}

/** Text less its marks. */
export function withoutMarks(text: string): string {
  return text.replace(MARK, "");
}

/** Matches Markdown that stands inside HTML, between two signs. */
export const MARKDOWN_PART = /(\x01[^\x02]*\x02)/;

/** Markdown that is to stand inside HTML, such as what a template's Markdown filter gives. */
export function markdownPart(text: string): string {
  return `\x01${withoutParts(text)}\x02`;
}

/** Text without the signs round its Markdown. */
export function withoutParts(text: string): string {
  return text.replace(/[\x01\x02]/g, "");
}

// marked renders to a string. What cannot be text yet is put aside as a hole, and a placeholder
// stands for it in that string: its number, between two NULs. No source holds a NUL.
import type { Token } from "marked";
import type { BodyLink, Fragment, IncludedFile, OptionalLink, PartialCall } from "./body.ts";
import { codeHtml, type PendingCode } from "./code/block.ts";

/** What a placeholder stands for. */
export type Hole =
  | { readonly kind: "link"; readonly link: BodyLink | OptionalLink }
  | { readonly kind: "code"; readonly code: PendingCode }
  | { readonly kind: "file"; readonly file: IncludedFile }
  /** A call that wraps takes all up to its `closer` as its inner text. */
  | { readonly kind: "call"; readonly call: PartialCall; readonly wraps: boolean }
  | { readonly kind: "closer" }
  /** HTML that points into the body, such as a footnote's mark. Intros and excerpts lack it. */
  | { readonly kind: "body-only"; readonly html: () => string }
  /** Nothing. It marks where a piece of raw HTML starts, so that a warning can find its source. */
  | { readonly kind: "origin"; readonly token: Token };

const PLACEHOLDERS = /\0\d+\0/g;

/** A text with no placeholder in it. */
export function withoutPlaceholders(text: string): string {
  return text.includes("\0") ? text.replace(PLACEHOLDERS, "") : text;
}

/** Puts parts in a row, and nests those between a call and its closer. */
class FragmentBuilder {
  private parts: Fragment[number][] = [];
  private text = "";
  /** For each call that is open, the parts that it stands among. */
  private readonly outer: Fragment[number][][] = [];

  addText(text: string): void {
    this.text += text;
  }

  addHole(hole: Exclude<Fragment[number], string>): void {
    this.endText();
    this.parts.push(hole);
  }

  open(call: PartialCall): void {
    const inner: Fragment[number][] = [];
    this.addHole({ ...call, inner });
    this.outer.push(this.parts);
    this.parts = inner;
  }

  close(): void {
    this.endText();
    this.parts = this.outer.pop() ?? this.parts;
  }

  /** An intro or an excerpt may end before a closer, so that closes what is still open. */
  finish(): Fragment {
    this.endText();
    return this.outer[0] ?? this.parts;
  }

  private endText(): void {
    if (this.text !== "") this.parts.push(this.text);
    this.text = "";
  }
}

/** The holes of one body. */
export class Holes {
  private readonly holes: Hole[] = [];

  /** Puts something aside, and gives its placeholder. */
  add(hole: Hole): string {
    return `\0${this.holes.push(hole) - 1}\0`;
  }

  /** Some text whose calls give only their words, and which has no other hole. */
  callsAsText(html: string): string {
    return html.replace(PLACEHOLDERS, (placeholder) => {
      const hole = this.holes[Number(placeholder.slice(1, -1))];
      if (hole?.kind === "call") return this.add({ ...hole, call: { ...hole.call, asText: true } });
      return hole?.kind === "closer" ? placeholder : "";
    });
  }

  /** The origin nearest before an offset in some HTML, and the offset of its placeholder. */
  originBefore(html: string, offset: number): { token: Token; at: number } | undefined {
    for (let end = html.lastIndexOf("\0", offset); end > 0;) {
      const at = html.lastIndexOf("\0", end - 1);
      const hole = this.holes[Number(html.slice(at + 1, end))];
      if (hole?.kind === "origin") return { token: hole.token, at };
      end = at > 0 ? html.lastIndexOf("\0", at - 1) : -1;
    }
    return undefined;
  }

  /** Turns HTML with placeholders into a fragment. Code is highlighted on the way. */
  async fragmentOf(html: string, part: "body" | "summary"): Promise<Fragment> {
    const builder = new FragmentBuilder();
    const pieces = html.split("\0");
    // Text and the numbers of holes take turns.
    for (let index = 0; index < pieces.length; index += 2) {
      builder.addText(pieces[index]);
      const hole = this.holes[Number(pieces[index + 1])] as Hole | undefined;
      if (hole?.kind === "link") builder.addHole(hole.link);
      else if (hole?.kind === "code") builder.addText(await codeHtml(hole.code));
      else if (hole?.kind === "file") builder.addHole(hole.file);
      else if (hole?.kind === "call" && hole.wraps) builder.open(hole.call);
      else if (hole?.kind === "call") builder.addHole(hole.call);
      else if (hole?.kind === "closer") builder.close();
      else if (hole?.kind === "body-only" && part === "body") {
        // A table of contents may have holes of its own.
        for (const inner of await this.fragmentOf(hole.html(), part)) {
          if (typeof inner === "string") builder.addText(inner);
          else builder.addHole(inner);
        }
      }
    }
    return builder.finish();
  }

  /** Whether any hole is an image's URL. */
  hasImage(): boolean {
    return this.holes.some((hole) => hole.kind === "link" && hole.link.role === "image");
  }

  /** The text of every code block that is to be highlighted. */
  codeTexts(): string[] {
    return this.holes.flatMap((hole) => hole.kind === "code" ? [hole.code.code] : []);
  }
}

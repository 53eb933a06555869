// Reads a template's HTML once, to learn where each value stands, where the URLs are and which
// white space can go. Making a page is then only a matter of joining strings.
import { minifyCss } from "../formats/css.ts";
import type { EscapeContext } from "../formats/html/escape.ts";
import { BLOCK_MARKERS } from "../formats/html/markers.ts";
import type { Reference } from "../formats/html/reference.ts";
import { attributeReferences, contentReferences, contextIn } from "../formats/html/references.ts";
import {
  attributeText,
  isKeptComment,
  type OpenTag,
  scanHtml,
  type Span,
} from "../formats/html/scan.ts";
import { WhiteSpace } from "../formats/html/white_space.ts";
import { type Instruction, ProgramWriter } from "./instructions.ts";
import type { Tree } from "./tree.ts";

/** How to compile. */
export interface CompileOptions {
  readonly minify: boolean;
  /** The selectors under which the site's style sheets show white space. */
  readonly spacedSelectors: readonly string[];
  readonly noindex: boolean;
}

const NOINDEX = '<meta name="robots" content="noindex">';

class Compiler {
  private readonly html: string;
  private readonly writer: ProgramWriter;
  private readonly space: WhiteSpace;

  constructor(tree: Tree, private readonly options: CompileOptions) {
    this.html = tree.flat;
    this.writer = new ProgramWriter(tree);
    this.space = new WhiteSpace(this.html, options.spacedSelectors);
  }

  compile(): Instruction[] {
    const { html, writer, space, options: { minify, noindex } } = this;
    const tokens = scanHtml(html);
    // A browser opens the head by itself for a `<meta>` that comes before any content.
    const noindexAfter = !noindex
      ? undefined
      : tokens.find((token) => token.kind === "open" && token.name === "head") ??
        tokens.findLast((token) => /^<(?:!doctype|html)\b/i.test(this.textOf(token)));
    if (noindex && !noindexAfter) writer.write(NOINDEX, "text");

    for (const token of tokens) {
      const text = this.textOf(token);
      if (token.kind === "open") this.tag(token);
      else if (token.kind === "text" && token.rawIn) this.rawText(token, token.rawIn);
      else if (token.kind === "text") writer.write(minify ? space.squeeze(text) : text, "text");
      else if (
        token.kind === "comment" && minify && !isKeptComment(text) && text.search(BLOCK_MARKERS) < 0
      ) {
        continue;
      } else writer.write(text, "text");
      space.pass(token);
      if (token === noindexAfter) writer.write(NOINDEX, "text");
    }
    return writer.program;
  }

  private textOf({ start, end }: Span): string {
    return this.html.slice(start, end);
  }

  private withUrls(span: Span, references: readonly Reference[], context: EscapeContext): void {
    let done = span.start;
    for (const reference of references) {
      this.writer.write(this.html.slice(done, reference.start), context);
      this.writer.writeUrl(this.textOf(reference), context, reference.role, reference.start);
      done = reference.end;
    }
    this.writer.write(this.html.slice(done, span.end), context);
  }

  private rawText(span: Span, parent: OpenTag): void {
    const references = contentReferences(this.html, parent, span);
    const text = this.textOf(span);
    // Offsets into a sheet with URLs or directives must stay true, to report where they stand.
    const canMinify = parent.name === "style" && references.length === 0 && !text.includes("\0");
    const minified = canMinify && this.options.minify ? minifyCss(text) : undefined;
    if (minified && "code" in minified) this.writer.write(minified.code, "style");
    else this.withUrls(span, references, contextIn(this.html, parent));
  }

  private tag(tag: OpenTag): void {
    const { html, writer } = this;
    const writeMarkup = (start: number, end: number): void => {
      const text = html.slice(start, end);
      const tight = this.options.minify && text.replace(/[ \t\n\f]+/g, " ").replace(/ >$/, ">");
      writer.write(tight || text, "tag");
    };
    let done = tag.start;
    for (const attribute of tag.attributes) {
      const value = this.textOf(attribute);
      if (value === "") continue;
      // An inserted value may hold a space.
      const quote = attribute.unquoted && value.includes("\0") ? '"' : "";
      writeMarkup(done, attribute.start);
      writer.write(quote, "tag");
      const charset = tag.name === "meta" && utf8Declaration(html, tag, attribute.name, value);
      if (charset) writer.write(charset, "attribute");
      else this.withUrls(attribute, attributeReferences(html, tag, attribute), "attribute");
      writer.write(quote, "tag");
      done = attribute.end;
    }
    writeMarkup(done, tag.end);
  }
}

/** Pages are written in UTF-8, so a template saved in another encoding must stop naming it. */
function utf8Declaration(html: string, tag: OpenTag, name: string, value: string): string | false {
  if (/utf-?8|\0/i.test(value)) return false;
  if (name === "charset") return "utf-8";
  const isType = /^content-type$/i.test(attributeText(html, tag, "http-equiv") ?? "");
  return name === "content" && isType && "text/html; charset=utf-8";
}

/** Compiles the tree of a whole page. */
export function compile(tree: Tree, options: CompileOptions): Instruction[] {
  return new Compiler(tree, options).compile();
}

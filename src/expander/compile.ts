// The fourth step: a tree's HTML is read once, to learn where each value stands, where the URLs are
// and which white space can go. Making a page is then only a matter of joining strings.
import { once } from "../base/collections.ts";
import type { SourceLocation } from "../base/diagnostics.ts";
import { minifyCss } from "../formats/css.ts";
import { balancedLength, isBalanced, MARKERS } from "../formats/html/markers.ts";
import type { Reference } from "../formats/html/reference.ts";
import { attributeReferences, contentReferences, contextIn } from "../formats/html/references.ts";
import {
  type Attribute,
  attributeText,
  isKeptComment,
  type OpenTag,
  scanHtml,
  type Span,
} from "../formats/html/scan.ts";
import { WhiteSpace } from "../formats/html/white_space.ts";
import { always, inAttribute, inRawText, inUrl } from "./escaping.ts";
import { type EscapingReader, InstructionWriter, type Program } from "./instructions.ts";
import type { CompileOptions } from "./scope.ts";
import { locate, type Tree } from "./tree.ts";

const NOINDEX = '<meta name="robots" content="noindex">';
const IN_TEXT = always("text");
const IN_TAG = always("tag");

class Compiler {
  private readonly html: string;
  private readonly writer: InstructionWriter;
  private readonly space: WhiteSpace;
  private readonly ids = new Map<string, () => SourceLocation>();

  constructor(private readonly tree: Tree, private readonly options: CompileOptions) {
    this.html = tree.flat;
    this.writer = new InstructionWriter(tree);
    this.space = new WhiteSpace(this.html, options.spacedSelectors, !!options.isFragment);
  }

  compile(): Program {
    const { html, writer, space, options: { minify, noindex } } = this;
    const tokens = scanHtml(html);
    // A browser opens the head by itself for a `<meta>` that comes before any content.
    const noindexAfter = !noindex
      ? undefined
      : tokens.find((token) => token.kind === "open" && token.name === "head") ??
        tokens.findLast((token) => /^<(?:!doctype|html)\b/i.test(this.textOf(token)));
    if (noindex && !noindexAfter) writer.write(NOINDEX, IN_TEXT);

    for (const token of tokens) {
      const text = this.textOf(token);
      // A comment in which a block starts or ends has to stay for the block's sake.
      if (token.kind === "comment" && minify && !isKeptComment(text) && isBalanced(text)) continue;
      if (token.kind === "open") this.tag(token);
      else if (token.kind === "text" && token.rawIn) this.rawText(token, token.rawIn);
      else writer.write(token.kind === "text" && minify ? space.squeeze(text) : text, IN_TEXT);
      space.pass(token);
      if (token === noindexAfter) writer.write(NOINDEX, IN_TEXT);
    }
    return { tree: this.tree, format: "html", instructions: writer.instructions, ids: this.ids };
  }

  private textOf({ start, end }: Span): string {
    return this.html.slice(start, end);
  }

  private withUrls(span: Span, references: readonly Reference[], escaping: EscapingReader): void {
    let done = span.start;
    for (const reference of references) {
      this.writer.write(this.html.slice(done, reference.start), escaping);
      this.writer.writeUrl(
        this.textOf(reference),
        inUrl(escaping),
        reference.role,
        reference.start,
      );
      done = reference.end;
    }
    this.writer.write(this.html.slice(done, span.end), escaping);
  }

  private rawText(span: Span, parent: OpenTag): void {
    const references = contentReferences(this.html, parent, span);
    const text = this.textOf(span);
    // Offsets into a sheet with URLs or directives must stay true, to report where they stand.
    const canMinify = parent.name === "style" && references.length === 0 && !text.includes("\0");
    const minified = canMinify && this.options.minify ? minifyCss(text) : undefined;
    if (minified && "code" in minified) this.writer.write(minified.code, IN_TEXT);
    else this.withUrls(span, references, inRawText(contextIn(this.html, parent)));
  }

  /**
   * The span of an attribute's value. In `<== if a class=b<== /if` the value has no quotes to end
   * it, so the block's closer must be cut off it.
   */
  private valueSpanOf(attribute: Attribute): Attribute {
    if (!attribute.unquoted) return attribute;
    const value = this.textOf(attribute);
    const length = balancedLength(value);
    const isOnlyMarkers = value.slice(length).replace(MARKERS, "") === "";
    return isOnlyMarkers ? { ...attribute, end: attribute.start + length } : attribute;
  }

  private tag(tag: OpenTag): void {
    const { html, writer } = this;
    const writeMarkup = (start: number, end: number): void => {
      const text = html.slice(start, end);
      const tight = this.options.minify && text.replace(/[ \t\n\f]+/g, " ").replace(/ >$/, ">");
      writer.write(tight || text, IN_TAG);
    };
    let done = tag.start;
    for (const attribute of tag.attributes.map((it) => this.valueSpanOf(it))) {
      const { name, start } = attribute;
      const value = this.textOf(attribute);
      if (value === "") continue;
      if (name === "id") this.ids.set(value, once(() => locate(this.tree, start)));
      // An inserted value may hold a space.
      const quote = attribute.unquoted && value.includes("\0") ? '"' : "";
      writeMarkup(done, start);
      writer.write(quote, IN_TAG);
      const charset = tag.name === "meta" && utf8Declaration(html, tag, name, value);
      if (charset) writer.write(charset, IN_TAG);
      else {
        const references = attributeReferences(html, tag, attribute);
        this.withUrls(attribute, references, inAttribute(name, value));
      }
      writer.write(quote, IN_TAG);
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

/** Compiles the tree of a whole page, or of a partial that a post calls. */
export function compile(tree: Tree, options: CompileOptions): Program {
  return new Compiler(tree, options).compile();
}

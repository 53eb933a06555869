// Takes a block of code back out of the markup that a highlighter made of it.
import type { Element } from "hast";
import {
  attributeOf,
  classesOf,
  element,
  find,
  hasClass,
  isBlock,
  isElement,
  rowsOf,
  styleOf,
  text,
  textOf,
} from "./tree.ts";

const LANGUAGE_CLASS =
  /(?:^|\s)(?:lang(?:uage)?[-:]|brush: ?|highlight-(?:source-|text-)?|hl-|src-)([\w+#.-]+)/;
/** These are followed by a class that is only the language's name. */
const CLASS_BEFORE_LANGUAGE = /(?:^|\s)(?:highlight|hljs|sourceCode|code)\s([\w+#]+)(?:\s|$)/;
const LANGUAGE_ATTRIBUTES =
  "dataLang dataLanguage dataEnlighterLanguage dataCodeBlockLang dataCodeLanguage".split(" ");
const NO_LANGUAGE =
  /^(?:plain(?:text)?|te?xt|none|fallback|default|generic|auto|undefined|null|markup-none|nohighlight|raw)$/;
const NOT_A_NAME =
  /^(?:rouge|highlight|hljs|sourcecode|code|notranslate|wrapper|container|literal)$/;

const NUMBER_CLASS =
  /^(?:lnt?|linenos?|line-?n(?:o|um(?:ber)?s?)(?:-rows)?|(?:rouge-)?gutter|hljs-ln-n(?:umbers)?|blob-num|giallo-ln|.*-line-number)$/;
const LINE_CLASS = /^(?:line|code-line|token-line|giallo-l|gatsby-highlight-code-line)$/;
const MARKED_CLASS =
  /^(?:hll?|marked|highlighted|highlight-line-active|.*highlight(?:ed)?-(?:code-)?line)$/;

/** Whether an element's own style gives it a font for code. */
export function isMonospace(node: Element): boolean {
  const font = styleOf(node, "font-family") || attributeOf(node, "face");
  return /courier|consolas|mono|menlo|lucida console/i.test(font);
}

/** Whether the line ends in an element's text are shown. */
export function keepsLineEnds(node: Element): boolean {
  return isElement(node, "pre", "xmp", "listing") || styleOf(node, "white-space").startsWith("pre");
}

function languageOf(node: Element): string | undefined {
  const classes = classesOf(node).join(" ");
  return [
    ...LANGUAGE_ATTRIBUTES.map((name) => attributeOf(node, name)),
    LANGUAGE_CLASS.exec(classes)?.[1],
    hasClass(node, /^mermaid$/) ? "mermaid" : CLASS_BEFORE_LANGUAGE.exec(classes)?.[1],
    node.tagName === "pre" ? attributeOf(node, "lang") : "",
  ].map((name) => name?.toLowerCase().replace(/^ipython\d?$/, "python") ?? "")
    .find((name) => /^[\w+#.-]+$/.test(name) && !NOT_A_NAME.test(name));
}

const isOnlyNumbers = (node: Element): boolean => /^[\d\s]*$/.test(textOf(node));

function isLineNumber(node: Element): boolean {
  return (hasClass(node, NUMBER_CLASS) || styleOf(node, "user-select") === "none") &&
    isOnlyNumbers(node);
}

/** Whether a table only sets line numbers beside code. */
function isCodeTable(table: Element): boolean {
  const [cells = []] = rowsOf(table);
  if (cells.length !== 2 || !isOnlyNumbers(cells[0])) return false;
  return isLineNumber(cells[0]) ||
    cells.every((cell) => find(cell, "pre") !== undefined);
}

/** The text of a block of code, and what its markup says of its lines. */
class CodeReader {
  code = "";
  hasNumbers = false;
  language: string | undefined;
  readonly marked = new Set<number>();
  /** Links and images, which a fence cannot hold, each with the span of the code that it takes. */
  readonly inlines: { node: Element; start: number; end: number }[] = [];
  private line = 1;
  private endsLine = true;
  /** An element that is a line has ended, and no line end has followed it yet. */
  private owesLineEnd = false;

  private add(value: string): void {
    if (this.owesLineEnd && !value.startsWith("\n")) value = `\n${value}`;
    this.owesLineEnd = false;
    this.code += value;
    this.endsLine = value === "" ? this.endsLine : value.endsWith("\n");
    for (let at = -1; (at = value.indexOf("\n", at + 1)) >= 0;) this.line++;
  }

  /** Outside a `<pre>`, only a `<br>` or a block ends a line. */
  read(node: Element, isInPre: boolean): void {
    const { tagName } = node;
    const isExact = isInPre || keepsLineEnds(node) || hasClass(node, /^mermaid$/);
    if (tagName === "br") return this.add("\n");
    if (isElement(node, "button", "script", "style", "svg")) return;
    if (isLineNumber(node)) {
      this.hasNumbers = true;
      return;
    }
    if (isElement(node, "pre", "code")) this.language = languageOf(node) ?? this.language;
    const isLine = isBlock(node) || hasClass(node, LINE_CLASS);
    if (isLine && isBlock(node) && !this.endsLine) this.owesLineEnd = true;
    if (isLine) this.add("");
    const [start, firstLine, startsLine] = [this.code.length, this.line, this.endsLine];

    const cells = node.children.filter((child) => isElement(child, "td"));
    const numbers = cells.length === 2 && isOnlyNumbers(cells[0]) ? cells[0] : undefined;
    // White space between the parts of a table, or round a `<pre>` in it, is not code.
    const hasLayout = /^t(?:able|body|r)$/.test(tagName) ||
      tagName !== "pre" && node.children.some((child) => isElement(child, "pre"));
    for (const child of node.children) {
      if (child === numbers) this.hasNumbers = true;
      else if (child.type === "element") this.read(child, isExact);
      else if (child.type !== "text" || hasLayout) continue;
      else if (isExact) this.add(child.value);
      else if (!/^\s*\n[ \t\n]*$/.test(child.value)) {
        this.add(child.value.replace(this.endsLine ? /^\n+/ : /^$/, "").replace(/\n+/g, " "));
      }
    }

    const end = this.code.length;
    if (isLine && (end === start || !this.endsLine)) this.owesLineEnd = true;
    if (startsLine && (hasClass(node, MARKED_CLASS) || tagName === "mark" && isLine)) {
      this.marked.add(firstLine);
    }
    const isLink = tagName === "a" && end > start && attributeOf(node, "href") !== "";
    if (isLink || tagName === "img") this.inlines.push({ node, start, end });
  }
}

function isCodeBlock(node: Element): boolean {
  switch (node.tagName) {
    case "pre":
    case "xmp":
    case "listing":
      return true;
    case "table":
      return isCodeTable(node);
    case "code":
    case "tt":
      return find(node, (it) => isElement(it, "br", "div", "p", "pre")) !== undefined &&
        !find(node, (it) => /^(?:img|iframe|hr|h\d|[uo]l|table)$/.test(it.tagName));
    case "div":
      // The second is how editors put code on the clipboard.
      return hasClass(node, /^mermaid$/) && !find(node, "svg") ||
        styleOf(node, "white-space") === "pre" && isMonospace(node);
    default:
      return false;
  }
}

/**
 * A plain `<pre>` for an element that is a block of code. It holds only text, links and images. Its
 * language may be named by one of the element's nearest `ancestors`.
 */
export function codeBlockOf(node: Element, ancestors: readonly Element[]): Element | undefined {
  if (!isCodeBlock(node)) return undefined;
  const reader = new CodeReader();
  reader.read(node, false);
  const code = reader.code.replaceAll("\u00a0", " ");
  const isOneLine = !code.trim().includes("\n") && !find(node, "pre");
  if (isElement(node, "code", "tt") && isOneLine) return undefined;
  const children = [];
  let from = Math.min(/^\s*\n/.exec(code)?.[0].length ?? 0, reader.inlines[0]?.start ?? Infinity);
  const skippedLines = code.slice(0, from).split("\n").length - 1;
  for (const { node: inline, start, end } of reader.inlines) {
    if (start < from) continue;
    const { href, src, alt } = inline.properties;
    const words = end > start ? [text(code.slice(start, end))] : [];
    children.push(
      text(code.slice(from, start)),
      element(inline.tagName, { href, src, alt }, words),
    );
    from = end;
  }
  children.push(text(code.slice(from).trimEnd()));
  const wrappers = ancestors.filter((it) => isElement(it, "div", "figure")).slice(-3).reverse()
    .filter((it) => it.children.length < 10 && !it.children.some((child) => isElement(child, "p")));
  const language = reader.language ??
    [node, ...wrappers].map(languageOf).find(Boolean) ?? "";
  return element("pre", {
    dataLanguage: NO_LANGUAGE.test(language) ? undefined : language || undefined,
    dataNumbered: reader.hasNumbers,
    // Prism's plugin names the marked lines in an attribute.
    dataMarked: attributeOf(node, "dataLine").match(/\d+(?:-\d+)?/g) ??
      Array.from(reader.marked, (line) => line - skippedLines),
  }, children);
}

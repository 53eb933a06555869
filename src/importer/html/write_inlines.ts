// Writes the text of a block as Markdown.
import type { Element, ElementContent } from "hast";
import { NOTE_MARK } from "./footnotes.ts";
import { FORMULA } from "./formulas.ts";
import { isVerbatim } from "./kept.ts";
import { attributeOf, classesOf, textOf } from "./tree.ts";
import { delimited, entityOf, startTag, writeHtml } from "./write_html.ts";

/** One way to write a block. The plainest one that tino reads rightly is taken. */
export interface Spelling {
  /** Whether to escape a sign that may be markup, or the word `start` for one that starts a line. */
  readonly escapes: (sign: string) => boolean;
  /** Whether to use tags for emphasis, and other uglier forms that cannot be misread. */
  readonly isStrict: boolean;
}

/** Signs that are markup wherever they stand, or that mean something to another block. */
const SURELY_MARKUP = String
  .raw`\\(?=[!-/:-@[-\x60{-~]|$)|<(?=[A-Za-z/!?]|==)|&(?=#?\w+;)|(?<=\[)\^|%(?=%)|\$(?=\$)|(?<=\$)\$|\\(?=begin\{)`;
const MAYBE_MARKUP =
  String.raw`[*\x60[\]$~{^<\\]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<!<)=(?==)|` +
  String.raw`:(?=//|[\w+-]+:)|!$|#$|(?<=www)\.|@`;
const SIGNS = new RegExp(`(${SURELY_MARKUP})|${MAYBE_MARKUP}`, "gu");
const LINE_START = /(?<=^\d{1,9})[.)](?= |$)|^[-+#>=|]/gm;
const SURE_LINE_START = /^(?::(?= )|\{(?=[:.#]))/gm;

const BARE_ADDRESS = /^(?![<[!`])(?!.*\]\().*(?::\/\/|www\.)/;

/** Matches a character of Chinese, Japanese or Korean. */
export const CJK = /[\u3000-\u9fff\uac00-\ud7a3\uff00-\uffef]/;
/** Emphasis cannot open or close between punctuation and one of these. */
const LETTER = new RegExp(`(?!${CJK.source})[\\p{L}\\p{N}]`, "u");
const PUNCTUATION = /[\p{P}\p{S}]/u;
const DELIMITERS: Readonly<Record<string, string>> = { strong: "**", em: "*", del: "~~" };

function escaped(words: string, { escapes, isStrict }: Spelling): string {
  return words.replace(SIGNS, (sign: string, isSure: string | undefined, at: number) => {
    if (!isSure && !escapes(sign)) return sign;
    // To tino, `\[`, `\\[` and `\\(` may open a formula.
    const opensMaths = sign === "\\"
      ? /[([]/.test(words[at + 1] ?? "")
      : /[[\]]/.test(sign) && isStrict;
    return opensMaths ? entityOf(sign) : `\\${sign}`;
  });
}

function codeSpan(code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [ticks, pad] = ["`".repeat(longest + 1), /^`|`$/.test(code) ? " " : ""];
  return ticks + pad + code + pad + ticks;
}

/** The address and the title of a link or an image, in their brackets. */
function target(url: string, title: string): string {
  const isBalanced = /^[^()]*(?:\([^()]*\)[^()]*)*$/.test(url);
  const address = isBalanced ? url : url.replace(/[()]/g, "\\$&");
  const quoted = title && ` "${title.replace(/["\\]/g, "\\$&")}"`;
  return `(${address}${quoted})`.replace(/&(?=#?\w+;)/g, "&amp;");
}

/** The classes and some other attributes of an element, as the items of an attribute list. */
export function attributeItems(node: Element, ...names: string[]): string {
  const pairs = names.filter((name) => node.properties[name]).map((name) => {
    const value = attributeOf(node, name);
    return `${name.toLowerCase()}=${/^\d+$/.test(value) ? value : `"${value}"`}`;
  });
  return [...classesOf(node).map((name) => `.${name}`), ...pairs].join(" ");
}

function withAttributes(markdown: string, node: Element): string {
  const items = attributeItems(node, "id", "width", "useMap");
  return items ? `${markdown}{${items}}` : markdown;
}

class InlineWriter {
  constructor(private readonly spelling: Spelling, private readonly isOneLine: boolean) {}

  all(nodes: readonly ElementContent[]): string {
    const parts: string[] = [];
    for (const [index, node] of nodes.entries()) {
      const next = nodes[index + 1];
      const after = next?.type === "text" ? next.value[0] : "";
      if (node.type === "text") parts.push(escaped(node.value, this.spelling));
      else if (node.type === "element") parts.push(this.one(node, parts.at(-1) ?? "", after));
    }
    return parts.join("");
  }

  private one(node: Element, before: string, after: string): string {
    const { tagName } = node;
    const { isStrict } = this.spelling;
    if (isVerbatim(node)) return writeHtml(node, isStrict).replaceAll("\n", " ");
    switch (tagName) {
      case "br":
        if (this.isOneLine) return "<br>";
        // A bare address would take the backslash for more of itself.
        return BARE_ADDRESS.test(before.slice(before.lastIndexOf(" ") + 1)) ? " \\\n" : "\\\n";
      case "code":
        return codeSpan(textOf(node));
      case FORMULA:
        return delimited(node, isStrict);
      case NOTE_MARK:
        return `[^${node.properties.dataNumber}]`;
      case "img": {
        if (isStrict) return startTag(node);
        const alt = attributeOf(node, "alt").replace(/[\\[\]*`<$]|&(?=#?\w+;)|\b_|_\b/g, "\\$&");
        const source = target(attributeOf(node, "src"), attributeOf(node, "title"));
        return withAttributes(`![${alt}]${source}`, node);
      }
    }
    const inner = this.all(node.children);
    const href = attributeOf(node, "href");
    if (tagName === "a" && href) {
      const isBare = /^https?:\/\//.test(href) && node.children.length === 1 &&
        node.children[0].type === "text" && node.children[0].value === href;
      const title = attributeOf(node, "title");
      const link = isBare && !title && !isStrict ? `<${href}>` : `[${inner}]${target(href, title)}`;
      return withAttributes(link, node);
    }
    const cannotBeDelimited =
      LETTER.test(before.slice(-1)) && PUNCTUATION.test(inner.slice(0, 1)) ||
      LETTER.test(after) && PUNCTUATION.test(inner.slice(-1));
    const delimiter = isStrict || cannotBeDelimited ? undefined : DELIMITERS[tagName];
    return delimiter ? delimiter + inner + delimiter : `${startTag(node)}${inner}</${tagName}>`;
  }
}

/** The Markdown of a paragraph's nodes, or with `isOneLine` of a heading's or a cell's. */
export function writeInlines(
  nodes: readonly ElementContent[],
  spelling: Spelling,
  isOneLine = false,
): string {
  const markdown = new InlineWriter(spelling, isOneLine).all(nodes);
  if (isOneLine) return markdown;
  // At the start of a line, `\[` could open a formula that a later block closes.
  return markdown.replace(/^\\\[/gm, entityOf("[")).replace(SURE_LINE_START, "\\$&")
    .replace(LINE_START, (sign) => spelling.escapes("start") ? `\\${sign}` : sign)
    .replace(/^\u00a0+/gm, (indent) => "&nbsp;".repeat(indent.length));
}

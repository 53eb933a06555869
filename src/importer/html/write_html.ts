// Writes an element as HTML that can stand in Markdown.
import type { Element, ElementContent, Nodes } from "hast";
import { toHtml } from "hast-util-to-html";
import { NOTE_MARK } from "./footnotes.ts";
import { FORMULA } from "./formulas.ts";
import { isVerbatim } from "./kept.ts";
import { MORE } from "./simplify.ts";
import { attributeOf, BLOCKS, element, isElement } from "./tree.ts";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  "\u00a0": "&nbsp;",
};

/** A character as a reference. */
export const entityOf = (sign: string): string => ENTITIES[sign] ?? `&#${sign.charCodeAt(0)};`;

function serialised(node: Nodes): string {
  return toHtml(node, { characterReferences: { useNamedReferences: true } })
    .replaceAll("&#x27;", "'").replace(/<(?===)|\n/g, entityOf);
}

/** The start tag of an element. */
export function startTag({ tagName, properties }: Element): string {
  const kept = Object.entries(properties).filter(([name]) => !/^data(?:Callout|Float)$/.test(name));
  return serialised(element(tagName, Object.fromEntries(kept))).replace(/<\/[^<]*$/, "");
}

/** The TeX of a formula between delimiters. `isStrict` picks those that tino cannot mistake. */
export function delimited(formula: Element, isStrict: boolean): string {
  const tex = attributeOf(formula, "dataTex");
  if (formula.properties.dataDisplay) return `$$\n${tex.replace(/\s*\n\s*/g, "\n")}\n$$`;
  const line = tex.replace(/\s+/g, " ");
  return isStrict ? `\\(${line}\\)` : `$${line}$`;
}

const HAS_NO_END = /^(?:area|br|col|embed|hr|img|input|param|source|track|wbr)$/;
/** In these, a lone paragraph needs no tags. */
const HOLDS_TEXT = /^(?:li|t[dh]|d[dt]|figcaption|summary)$/;
/** These get a line for each child. */
const HOLDS_LINES = /^(?:table|tr|[uod]l|blockquote|figure|details)$/;

/**
 * An element as HTML with no blank line, which would end it. With `isStrict`, the signs that tino
 * reads even in HTML are written as references.
 */
export function writeHtml(root: Element, isStrict: boolean): string {
  const signs = isStrict ? /[&<\u00a0$\\{%*_`[~=:|]/g : /[&<\u00a0]/g;

  function write(node: ElementContent, parent: string, isExact: boolean): string {
    if (node.type === "comment") return "";
    if (node.type === "text") {
      if (parent === "script" || parent === "style") return node.value;
      if (parent === "iframe") return node.value.replace(/\s+/g, " ").trim();
      const escaped = node.value.replace(signs, entityOf);
      return isExact ? escaped.replace(/\n(?=[ \t]*\n)/g, entityOf) : escaped.replace(/\s+/g, " ");
    }
    const { tagName } = node;
    if (tagName === MORE) return "<!--more-->";
    if (tagName === FORMULA) {
      return node.properties.dataDisplay
        ? `\n${delimited(node, true)}\n`
        : delimited(node, isStrict);
    }
    // A mark is Markdown, which is read only after a blank line.
    if (tagName === NOTE_MARK) return `\n\n[^${node.properties.dataNumber}]\n\n`;
    // What these hold is not written by the rules of HTML.
    if (/^(?:svg|math|mjx-container|template)$/.test(tagName)) return serialised(node);
    if (HAS_NO_END.test(tagName)) return startTag(node);

    const [only, ...others] = node.children;
    const isBare = HOLDS_TEXT.test(tagName) && isElement(only, "p") && others.length === 0;
    const inner = (isBare ? only.children : node.children)
      .map((child) => write(child, tagName, isExact || /^(?:pre|textarea)$/.test(tagName)));
    if (tagName === "pre") {
      const language = attributeOf(node, "dataLanguage");
      return `<pre><code${language && ` class="language-${language}"`}>${
        inner.join("")
      }</code></pre>`;
    }
    const gap = HOLDS_LINES.test(tagName) && !isVerbatim(root) ? "\n" : "";
    return [startTag(node), ...inner, `</${tagName}>`].join(gap);
  }

  return write(root, "", false);
}

/** The same as a block. Markdown would make a paragraph of any element that it does not know. */
export function writeHtmlBlock(node: Element, isStrict: boolean): string {
  const html = writeHtml(node, isStrict);
  const isKnown = BLOCKS.has(node.tagName) || /^(?:iframe|script|style)$/.test(node.tagName);
  return isKnown ? html : `<div>${html}</div>`;
}

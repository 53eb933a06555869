// The body of a post of Blogger, whose editors make lines and never paragraphs.
import type { Element, ElementContent, Root } from "hast";
import { isMonospace } from "../../html/code.ts";
import { type Converted, type ConvertOptions, htmlToMarkdown } from "../../html/markdown.ts";
import { floatOf } from "../../html/media.ts";
import { isHidden, isSeen } from "../../html/simplify.ts";
import {
  element,
  find,
  hasClass,
  hasText,
  isBlock,
  isElement,
  parseHtml,
  replaceElements,
  rowsOf,
} from "../../html/tree.ts";
import { breakLines } from "./markup.ts";

function captionTable(table: Element): Element {
  const parts = rowsOf(table).flat().map((cell) =>
    element(hasClass(cell, /^tr-caption$/) ? "figcaption" : "div", {}, cell.children)
  );
  return element("figure", { className: [floatOf(table) ?? ""] }, parts);
}

/** Whether an element is only a line, or some lines, of text. */
function isLines(node: ElementContent): node is Element & { tagName: "div" } {
  return isElement(node, "div") && !node.properties.id && !node.properties.className &&
    !isHidden(node) && node.children.every((it) => !isBlock(it)) &&
    !find(node, (it) => it.tagName === "img");
}

const isBlank = (node: ElementContent): boolean => node.type !== "element" && !hasText(node);

/** Whether the last of some nodes leaves a line open. */
function endsInLine(nodes: readonly ElementContent[]): boolean {
  const last = nodes.findLast((node) => isElement(node, "br") || !isBlank(node));
  if (!last || isElement(last, "br") || isBlock(last)) return false;
  return last.type !== "element" || last.children.length === 0 || endsInLine(last.children);
}

/** Puts line breaks in place of each `<div>` that is a line. */
function withBreaks(nodes: readonly ElementContent[]): ElementContent[] {
  const lines: ElementContent[] = [];
  for (const node of nodes) {
    if (!isLines(node)) {
      lines.push(node);
      continue;
    }
    if (endsInLine(lines)) lines.push(element("br"));
    lines.push({ ...node, tagName: "span" });
    if (endsInLine(node.children)) lines.push(element("br"));
  }
  return lines;
}

/** Whether a node is text in a font for code, and nothing else. */
function isTypewritten(node: ElementContent): boolean {
  if (
    !isElement(node, "span", "font", "code", "tt") ||
    find(node, (it) => it.tagName === "img" || isBlock(it))
  ) {
    return false;
  }
  if (isElement(node, "code", "tt") || isMonospace(node)) return true;
  return hasText(node) && node.children.every((it) => !isSeen(it) || isTypewritten(it));
}

/** Makes code of typewritten text. Whole lines of it that follow each other become one block. */
function withCode(nodes: readonly ElementContent[]): ElementContent[] {
  const result: ElementContent[] = [];
  for (let start = 0; start < nodes.length; start++) {
    const node = nodes[start];
    if (!isTypewritten(node) || !hasText(node)) {
      result.push(node);
      continue;
    }
    let end = start + 1;
    if (!endsInLine(result)) {
      for (let at = end; at <= nodes.length; at++) {
        const next = nodes[at];
        if (
          !next || isBlock(next) ||
          !endsInLine(nodes.slice(at - 1, at + Number(isElement(next, "br"))))
        ) {
          if (nodes.slice(end, at).some(hasText)) end = at;
        }
        if (!next || isBlock(next) || isSeen(next) && !isTypewritten(next)) break;
      }
    }
    result.push(element("code", {}, nodes.slice(start, end)));
    start = end - 1;
  }
  return result;
}

function tidy(parent: Root | Element): void {
  if (isElement(parent, "pre", "code", "tt")) return;
  const nodes = parent.children as ElementContent[];
  for (const node of nodes) if (node.type === "element") tidy(node);
  parent.children = withBreaks(nodes);
}

function findCode(parent: Root | Element): void {
  parent.children = withCode(parent.children as ElementContent[]);
  for (const node of parent.children) {
    if (node.type === "element" && !isElement(node, "pre", "code")) findCode(node);
  }
}

/** Converts the body of a post or a page. */
export async function bloggerBody(html: string, options: ConvertOptions): Promise<Converted> {
  const root = parseHtml(html);
  // With the setting "Convert line breaks", a post was stored as it was typed.
  if (!/<(?:br|p|div)\b/i.test(html)) breakLines(root);
  replaceElements(root, (node) => {
    if (hasClass(node, /^tr-caption-container$/)) return captionTable(node);
    return hasClass(node, /^blogger-post-footer$/) ? [] : undefined;
  });
  tidy(root);
  findCode(root);
  return await htmlToMarkdown(root, options);
}

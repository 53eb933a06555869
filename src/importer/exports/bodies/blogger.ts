// The body of a post of Blogger, whose editors make lines and never paragraphs.
import type { Element, ElementContent, Root } from "hast";
import { isMonospace, keepsLineEnds } from "../../html/code.ts";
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
    !isHidden(node) && !keepsLineEnds(node) && node.children.every((it) => !isBlock(it)) &&
    !find(node, "img");
}

const isBlank = (node: ElementContent): boolean => node.type !== "element" && !hasText(node);

/** Whether the last of some nodes leaves a line open. */
function endsInLine(nodes: readonly ElementContent[]): boolean {
  const last = nodes.findLast((node) => isElement(node, "br") || !isBlank(node));
  if (!last || isElement(last, "br") || isBlock(last)) return false;
  return last.type !== "element" || last.children.length === 0 || endsInLine(last.children);
}

/** Puts line breaks in place of each `<div>` that is a line. */
function replaceLines(parent: Root | Element): void {
  const children: ElementContent[] = [];
  for (const node of parent.children as ElementContent[]) {
    if (node.type === "element" && !keepsLineEnds(node)) replaceLines(node);
    if (!isLines(node)) {
      children.push(node);
      continue;
    }
    if (endsInLine(children)) children.push(element("br"));
    children.push({ ...node, tagName: "span" });
    if (endsInLine(node.children)) children.push(element("br"));
  }
  parent.children = children;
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

/** Cuts siblings into lines. Each keeps the break that ends it, and a block is a line by itself. */
function linesOf(nodes: readonly ElementContent[]): ElementContent[][] {
  const lines: ElementContent[][] = [[]];
  for (const node of nodes) {
    if (isBlock(node)) lines.push([]);
    lines.at(-1)!.push(node);
    if (!isBlank(node) && !endsInLine([node])) lines.push([]);
  }
  return lines;
}

/** Makes code of typewritten text. Whole lines of it that follow each other become one element. */
function markCode(parent: Root | Element): void {
  const children: ElementContent[] = [];
  let code: Element | undefined;
  for (const line of linesOf(parent.children as ElementContent[])) {
    const shown = line.filter(isSeen);
    const isCode = shown.every(isTypewritten) && !line.some(isBlock);
    if (!isCode) code = undefined;
    else if (!code && shown.length > 0) children.push(code = element("code"));
    for (const node of line) {
      if (code) code.children.push(node);
      else if (isTypewritten(node)) children.push(element("code", {}, [node]));
      else {
        if (node.type === "element" && node.tagName !== "pre") markCode(node);
        children.push(node);
      }
    }
  }
  parent.children = children;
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
  replaceLines(root);
  markCode(root);
  return await htmlToMarkdown(root, options);
}

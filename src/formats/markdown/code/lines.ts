import type { FenceInfo } from "./info.ts";

const SPAN_TAG = /<span[^>]*>|<\/span>/g;

/** Each line of highlighted code as whole HTML. A token of several lines is opened anew on each. */
function splitLines(html: string): string[] {
  const open: string[] = [];
  // Code ends in a line end, so only end tags follow the last one.
  return html.split("\n").slice(0, -1).map((line) => {
    const reopened = open.join("");
    for (const [tag] of line.matchAll(SPAN_TAG)) {
      if (tag === "</span>") open.pop();
      else open.push(tag);
    }
    return reopened + line + "</span>".repeat(open.length);
  });
}

/** What the marks of a block call its first line: 1, unless only the numbers shown can be meant. */
export function topLine(count: number, { marked, firstNumber = 1 }: FenceInfo): number {
  return marked.every(([first]) => first > count) ? firstNumber : 1;
}

/**
 * Wraps the marked and the numbered lines of some code's HTML. A number is an attribute for CSS to
 * show, so that it is never copied with the code.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(
 *   wrapLines("<span>a\nb</span>\n", { language: "", marked: [[2, 2]] }),
 *   '<span>a</span>\n<mark class="line"><span>b</span>\n</mark>',
 * );
 * ```
 */
export function wrapLines(html: string, info: FenceInfo): string {
  const { marked, firstNumber } = info;
  const lines = splitLines(html);
  const top = topLine(lines.length, info);
  return lines.map((line, index) => {
    const isMarked = marked.some(([first, last]) => first <= top + index && top + index <= last);
    if (!isMarked && firstNumber === undefined) return `${line}\n`;
    const element = isMarked ? "mark" : "span";
    const number = firstNumber === undefined ? "" : ` data-line="${firstNumber + index}"`;
    return `<${element} class="line"${number}>${line}\n</${element}>`;
  }).join("");
}

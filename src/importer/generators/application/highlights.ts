// Comments such as `// highlight-line`, which Gatsby, Docusaurus and Shiki take out of code.
import { tokensOf } from "../../mdx/tokens.ts";

const MARKER =
  /[ \t]*(?:\/\/|#|--|\{?\/\*|<!--)\s*(?:highlight-(?<kind>line|next-line|start|end)|\[!code (?:highlight|hl)\])\s*(?:\*\/\}?|-->)?[ \t]*$/;

function withMarksInFence(block: string): string {
  const [opener, ...rest] = block.split("\n");
  const lines: string[] = [];
  const marked: number[] = [];
  let [isInRange, marksNext] = [false, false];
  for (const line of rest) {
    const marker = MARKER.exec(line);
    const kind = marker && (marker.groups?.kind ?? "line");
    if (kind === "start" || kind === "end") isInRange = kind === "start";
    else if (kind === "next-line") marksNext = true;
    else {
      lines.push(line.slice(0, marker?.index));
      if (kind || isInRange || marksNext) marked.push(lines.length);
      marksNext = false;
    }
  }
  const shown = marked.filter((number) => number < lines.length);
  return shown.length > 0 ? [`${opener} {${shown.join(",")}}`, ...lines].join("\n") : block;
}

/**
 * Markdown whose fences name the lines that such comments marked. Gatsby's way to give a code span
 * a language, as in `js›let a`, goes too.
 */
export function withMarkedLines(markdown: string): string {
  return tokensOf(markdown).filter(({ kind }) => kind === "code").reduceRight(
    (text, { start, end }) => {
      const code = text.slice(start, end);
      const plain = /^(?:```|~~~)/.test(code)
        ? withMarksInFence(code)
        : code.replace(/(?<=^`+)\w+[›•±]/, "");
      return plain === code ? text : text.slice(0, start) + plain + text.slice(end);
    },
    markdown,
  );
}

// marked turns the tabs at the start of a list item's lines into spaces, in its code too. A
// makefile needs them, so they are taken from the source again.
import type { Extension } from "../extension.ts";
import type { ParsedBody } from "../parsed.ts";
import { type AnyToken, walkBlocks } from "../tree.ts";

const TAB_WIDTH = 4;

function columnAfter(character: string, column: number): number {
  return character === "\t" ? column + TAB_WIDTH - column % TAB_WIDTH : column + 1;
}

/** A line less so many columns of indentation. A tab that reaches past them stays. */
function withoutIndent(line: string, columns: number): string {
  let at = 0;
  for (let column = 0; /[ \t>]/.test(line.charAt(at)); at++) {
    column = columnAfter(line[at], column);
    if (column > columns) break;
  }
  return line.slice(at);
}

function restoreTabs(fence: AnyToken, { source, positions }: ParsedBody): void {
  const leaf = positions().leafOf(fence);
  if (!leaf) return;
  const prefix = source.slice(source.lastIndexOf("\n", leaf.start) + 1, leaf.start);
  const indent = [...prefix].reduce((column, character) => columnAfter(character, column), 0);
  const typedLines = source.slice(leaf.start, leaf.end).split("\n").slice(1);
  fence.text = fence.text.split("\n").map((line: string, index: number) => {
    const typed = withoutIndent(typedLines[index] ?? "", indent);
    return /^ *\t/.test(typed) && typed.trimStart() === line.trimStart() ? typed : line;
  }).join("\n");
}

/** Keeps the tabs of fenced code in lists. */
export function extension(): Extension {
  return {
    transform(parsed) {
      walkBlocks(parsed.tokens, (block, siblings) => {
        const isFence = block.type === "code" && block.codeBlockStyle !== "indented";
        if (isFence && siblings !== parsed.tokens) restoreTabs(block, parsed);
      });
    },
  };
}

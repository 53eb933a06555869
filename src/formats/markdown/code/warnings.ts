import type { Extension } from "../extension.ts";
import type { ParsedBody, Warning } from "../parsed.ts";
import { walkBlocks } from "../tree.ts";
import { type FenceInfo, readInfo } from "./info.ts";
import { topLine } from "./lines.ts";

/** The warning for the marks of a fence that are on no line of its code, if any are. */
export function missedMark(code: string, info: FenceInfo): Warning | undefined {
  const count = code.split("\n").length;
  const top = topLine(count, info);
  const missed = info.marked.find(([first, last]) =>
    Math.max(first, top) > Math.min(last, top + count - 1)
  );
  if (!missed) return undefined;
  return {
    message: `this block has no line ${[...new Set(missed)].join("-")} to mark`,
    hint: `its lines count from ${top} to ${top + count - 1}`,
    fold: "marked line",
  };
}

function warningOf(code: string, infoString: string): Warning | undefined {
  if (/\bhide_lines=/.test(infoString)) {
    const message = "hide_lines hides nothing, so every line of this block is shown";
    return { message, hint: "remove the lines, and the option", fold: "hide_lines" };
  }
  const info = readInfo(infoString);
  // The lines of an included file are counted when it is read.
  return info.file && code.trim() === "" ? undefined : missedMark(code, info);
}

function transform(parsed: ParsedBody): void {
  walkBlocks(parsed.tokens, (block) => {
    const warning = block.type === "code" && block.lang && warningOf(block.text, block.lang);
    if (warning) parsed.warn(parsed.positions().leafOf(block)?.start ?? 0, warning);
  });
}

/** Warns of the options of a fence that cannot do what they ask. */
export function extension(): Extension {
  return { transform };
}

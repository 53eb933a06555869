// Only marked knows what is code and where a block ends. So each text that looks like a call is
// first treated as one, and the body is parsed again if that proves wrong. Most bodies are parsed
// once.
import type { BodyFault } from "../body.ts";
import type { Extension } from "../extension.ts";
import type { Holes } from "../holes.ts";
import { parse } from "../parse.ts";
import type { ParsedBody } from "../parsed.ts";
import type { Leaf } from "../positions.ts";
import { walk, walkBlocks } from "../tree.ts";
import { findMarks, type Mark } from "./find.ts";
import { errorsAtBoth, pairMarks } from "./pair.ts";
import { PLACEHOLDERS, substitute, type Substituted, withBarePlaceholders } from "./substitute.ts";

const PLACEHOLDER = /(\0\d+\0)/;

const standsAlone = (mark: Mark): boolean => mark.startsLine && mark.endsLine;

/** The text or the raw HTML at an offset; nothing in code, a comment, an address or an image. */
function proseAt(parsed: ParsedBody, offset: number): Leaf | undefined {
  const leaf = parsed.positions().leafAt(offset);
  const isProse = leaf?.token.type === "text" || leaf?.token.type === "html";
  return isProse && !parsed.positions().isCode(offset) ? leaf : undefined;
}

/**
 * Whether a call inside a raw HTML block wraps Markdown. That is parsed as Markdown only after a
 * blank line.
 */
function needsBlankLine(call: Mark, leaf: Leaf, markdown: string): boolean {
  const isInRawHtml = leaf.token.block && !leaf.token.raw.trimStart().startsWith("<?\0");
  const wrapsTags = /^\s*<[a-z!]/i.test(markdown.slice(call.end, call.end + 200));
  // Four spaces after a blank line would make code.
  return isInRawHtml && !wrapsTags && !/ {4}|\t/.test(call.prefix);
}

/** Whether a paragraph has no words but those that its calls wrap. */
function isOnlyCalls(text: string, steps: Substituted["steps"]): boolean {
  let depth = 0;
  for (const piece of text.split(PLACEHOLDER)) {
    depth += steps.get(piece) ?? 0;
    if (depth === 0 && !piece.startsWith("\0") && piece.trim() !== "") return false;
  }
  return text.includes("\0");
}

/**
 * Removes the brackets that were put around the placeholders, and marks the blocks that a call
 * wraps.
 */
function finish({ tokens }: ParsedBody, { steps }: Substituted): void {
  walk(tokens, (token) => {
    if (token.text?.includes("\0")) token.text = withBarePlaceholders(token.text);
  });
  let depth = 0;
  walkBlocks(tokens, (block) => {
    block.isWrapped = depth > 0;
    if (block.type === "paragraph" && isOnlyCalls(block.text, steps)) {
      // marked renders a `text` block as a paragraph without its <p>.
      Object.assign(block, { type: "text", isWrapped: true });
    }
    if (block.type !== "html") return;
    for (const piece of block.text.split(PLACEHOLDER)) depth += steps.get(piece) ?? 0;
  });
}

function brokenCallWarning({ partial, problem }: Mark): BodyFault {
  return {
    severity: "warning",
    at: problem!.at,
    message: `this call of ${partial} is shown as text: ${problem!.problem}`,
    hint: `write it as ${partial}(name="text"), or put a backslash before it`,
    fold: "broken call",
  };
}

function crossingErrors(call: Mark, closer: Mark): BodyFault[] {
  const message = `/${call.partial} is not in the same list, quotation, cell or phrase as its call`;
  return errorsAtBoth(call, closer, message, "close the call where it was opened");
}

/** Reads a body that may call partials. Each call and closer becomes a hole. */
export function parseWithCalls(
  markdown: string,
  extensions: readonly Extension[],
  flowTag: string,
  holes: Holes,
): ParsedBody {
  let marks = findMarks(markdown, flowTag);
  if (marks.length === 0) return parse(markdown, extensions);
  /** The calls that have proved to wrap several blocks, and their closers. */
  const widened = new Set<Mark>();
  const detached = new Set<Mark>();
  while (true) {
    const { partners, faults } = pairMarks(marks);
    const blocks = new Set(
      marks.filter((mark) =>
        widened.has(mark) || standsAlone(mark) && standsAlone(partners.get(mark) ?? mark)
      ),
    );
    const substituted = substitute(markdown, { marks, partners, blocks, detached }, holes);
    const parsed = parse(
      substituted.source,
      [...extensions, PLACEHOLDERS],
      substituted.typedOffset,
    );
    const leafOf = (mark: Mark): Leaf | undefined =>
      proseAt(parsed, substituted.offsets.get(mark)!);
    if (!marks.every(leafOf)) {
      marks = marks.filter(leafOf);
      continue;
    }

    const corrections = widened.size + detached.size;
    for (const [call, closer] of partners) {
      if (call.kind !== "call") continue;
      if (blocks.has(call) && needsBlankLine(call, leafOf(call)!, markdown)) detached.add(call);
      if (leafOf(call)!.siblings === leafOf(closer)!.siblings) continue;
      const spansLines = markdown.slice(call.end, closer.start).includes("\n");
      if (spansLines && !blocks.has(call)) widened.add(call).add(closer);
      else parsed.faults.push(...crossingErrors(call, closer));
    }
    if (widened.size + detached.size > corrections) continue;

    parsed.faults.push(...faults, ...marks.filter((it) => it.problem).map(brokenCallWarning));
    finish(parsed, substituted);
    return parsed;
  }
}

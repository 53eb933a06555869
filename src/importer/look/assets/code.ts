// The look of the old code blocks, for tino's `pre > code`.
import type { Element } from "hast";
import { select } from "hast-util-select";
import { commonest } from "../../../base/collections.ts";
import { classesOf, element, find, hasClass, isElement, textOf } from "../../html/tree.ts";
import { carryOver } from "./carry_over.ts";
import type { Path } from "./cascade.ts";
import { classFromScript, colourRules, GUTTER, LANGUAGE, languageOf, spansOf } from "./colours.ts";
import { type NewRule, plainRule } from "./new_rules.ts";
import { isInBody, type Sample } from "./samples.ts";

const MOST_BLOCKS = 150;
const INDENT = /^padding-(?:inline|left|right)/;

/** Titles, marked lines and line numbers, which tino writes in a way of its own. */
const LINES = [
  plainRule("figure.code", "margin-inline: 0"),
  plainRule("figure.code > figcaption", "font: .85em monospace; text-align: start"),
  plainRule("pre > code > .line:is(mark, [data-line])", "display: block; color: inherit"),
  plainRule("pre > code > mark.line", "background: #8883"),
  plainRule(
    "pre > code > .line[data-line]::before",
    "content: attr(data-line); display: inline-block; min-width: 3ch; margin-right: 2ch; " +
      "text-align: right; opacity: .5",
  ),
];

/** Whether an element is a block of code, and not a column of line numbers. */
function isCodeBlock(sample: Sample): boolean {
  return sample.element.tagName === "pre" && isInBody(sample) &&
    /[^\d\s]/.test(textOf(sample.element));
}

/** How many of a block's ancestors only wrap it, with perhaps its numbers and a title. */
function wrappersOfBlock({ path, body, element: pre }: Sample): number {
  const isWrapper = (it: Element): boolean =>
    /^(?:div|figure|table|tbody|tr|td)$/.test(it.tagName) && !select("p, li, h2, h3", it) &&
    textOf(it).replace(/[\d\s]/g, "").length < textOf(pre).replace(/[\d\s]/g, "").length + 60;
  const above = path.slice(body.length, -1);
  const wrappers = above.slice(above.findLastIndex((it) => !isWrapper(it)) + 1);
  // Further out, what holds more than the block is the author's, and is still there.
  const outermost = wrappers.findIndex((it) =>
    hasClass(it, /highlight|code|chroma|syntax|language/i) ||
    it.children.filter((child) => isElement(child)).length === 1
  );
  return outermost < 0 ? Math.min(wrappers.length, 1) : wrappers.length - outermost;
}

function isNumbered(block: Sample): boolean {
  const whole = block.path.at(-1 - wrappersOfBlock(block))!;
  return !!find(whole, (it) => hasClass(it, GUTTER) && textOf(it).trim().startsWith("1"));
}

/** A text that is equal for the blocks of one highlighter, whatever their languages. */
function markupOf(block: Sample): string {
  return block.path.slice(-1 - wrappersOfBlock(block))
    .map((it) => it.tagName + (classesOf(it).find((name) => !LANGUAGE.test(name)) ?? "")).join();
}

/** The path of a block's `code`, or of its `pre` if it had none, as the browser showed them. */
function innerPath({ path, element: pre, cascade }: Sample, wasColoured: boolean): Path {
  const code = select("code", pre);
  const added = wasColoured ? undefined : classFromScript(cascade);
  if (!added) return code ? [...path, code] : path;
  const add = (it: Element): Element =>
    element(it.tagName, { ...it.properties, className: [...classesOf(it), added] });
  return [...path.slice(0, -1), added === "hljs" ? pre : add(pre), add(code ?? element("code"))];
}

/** The rules for code, and what the old blocks showed. `holder` is an element that held a body. */
export async function codeRules(
  samples: readonly Sample[],
  holder: Sample,
): Promise<{ rules: NewRule[]; lacksColours: boolean; hasNumbers: boolean }> {
  const blocks = samples.filter(isCodeBlock).slice(0, MOST_BLOCKS);
  const coloured = blocks.filter((it) => spansOf(it).length > 1);
  const bare = element("pre");
  const block = commonest(coloured.length > 0 ? coloured : blocks, markupOf) ??
    { ...holder, element: bare, path: [...holder.body, bare] };
  const { cascade, body, path } = block;

  // Where blocks without a language had no wrappers, they stay as the old sheets make them.
  const hasPlain = coloured.length > 0 &&
    blocks.some((it) => wrappersOfBlock(it) === 0 && !languageOf(it) && !coloured.includes(it));
  const name = hasPlain ? 'code[class^="language-"]' : "code";
  const inner = innerPath(block, coloured.length > 0);
  const pre = {
    selector: `pre:has(> ${name})`,
    now: [...body, element("pre")],
    old: inner.slice(0, path.length),
    wrappers: wrappersOfBlock(block),
  };
  const code = {
    selector: `pre > ${name}`,
    now: [...pre.now, element("code", { className: ["language-js"] })],
    old: inner,
  };
  const rules = [plainRule("pre:has(> code)", "overflow-x: auto"), ...carryOver(pre, cascade)];
  if (inner.length > path.length) rules.push(...carryOver(code, cascade));
  // With no `code` in the old blocks, the old rules for it are meant for code within a sentence.
  else if (blocks.length > 0) rules.push(plainRule(code.selector, "all: unset !important"));
  // Where each line is a block, it holds the space at the sides.
  const line = spansOf(block)[0]?.slice(0, -1);
  if (line?.at(-1)?.tagName === "div") {
    rules.push(...carryOver({ ...code, old: line, only: INDENT }, cascade));
  }

  const colours = await colourRules(block, code, coloured);
  return {
    rules: [...rules, ...LINES, ...colours.rules],
    hasNumbers: blocks.filter(isNumbered).length > blocks.length * 0.6,
    lacksColours: !colours.areOld && coloured.length > 0,
  };
}

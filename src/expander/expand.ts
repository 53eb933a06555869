// The last step: instructions are run, to make a page.
import { Failure, quote, warning } from "../base/diagnostics.ts";
import { LIMITS } from "../base/limits.ts";
import { kindOf } from "../base/urls.ts";
import { escapeFor } from "../formats/html/escape.ts";
import { logForPart } from "../links/render_log.ts";
import { isWanted, passesOf, scopeInside } from "./block_scopes.ts";
import { pageTooLarge } from "./flatten.ts";
import type {
  BlockInstruction,
  Instruction,
  Program,
  UrlInstruction,
  ValueInstruction,
} from "./instructions.ts";
import { isMarked, textOf, type Value } from "./item.ts";
import { canMemoise, memoised } from "./memo.ts";
import { withOptions } from "./options.ts";
import { outlineOf } from "./outline.ts";
import { type Page, pageScope, type RenderContext, type Scope } from "./scope.ts";
import {
  finishUrl,
  isCompleteUrl,
  originFor,
  pathTagBefore,
  type UrlStart,
} from "./template_urls.ts";
import { type LoopBlock, repeats, type ValueDirective } from "./tree.ts";
import { valueOf } from "./values.ts";

function shownValue(directive: ValueDirective, scope: Scope, start?: UrlStart): Value {
  const value = valueOf(directive.subject, scope);
  return directive.options ? withOptions(value, directive, scope, start?.role) : value;
}

function expandValue(
  { directive, escaping }: ValueInstruction,
  scope: Scope,
  start?: UrlStart,
): string {
  const value = shownValue(directive, scope, start);
  if ("escape" in escaping) return escaping.escape(value);
  const plain = textOf(value);
  if (plain === "" || isMarked(value, "encoded")) {
    if (start && plain !== "") start.isKnown = true;
    return plain;
  }
  if (start && !start.isKnown) {
    start.isKnown = true;
    start.lead = { value, subject: directive.subject, scope };
  }
  let text = escapeFor(escaping[0], plain, isMarked(value, "html"));
  if (escaping.length > 1) text = escapeFor(escaping[1], text, false);
  if (escaping[0] === "tag" && text !== plain) {
    scope.context.log.warnings.push(
      warning(`left out part of ${quote(plain)}: inside a tag, a value can give only plain words`, {
        ...directive.location(),
        hint: 'put the value inside an attribute: class="…"',
        fold: "value in a tag",
      }),
    );
  }
  return text;
}

/** The path tag depends on what follows it. */
function expandPathTag(next: Instruction | undefined, scope: Scope, start?: UrlStart): string {
  if (typeof next !== "object") return pathTagBefore(next ?? "", scope);
  if (next.kind !== "value") return pathTagBefore("more", scope);
  const value = shownValue(next.directive, scope, start);
  if (!isCompleteUrl(value)) return pathTagBefore(value === "" ? "" : "more", scope);
  return kindOf(textOf(value)) === "root-relative" ? originFor(scope) : "";
}

function expandUrl(instruction: UrlInstruction, scope: Scope): string {
  const start: UrlStart = { role: instruction.role, isKnown: false, hasPathTag: false };
  // A block leaves the spaces round its words: `href="<== if a /x <== else /y <== /if"`.
  const written = expand(instruction.parts, scope, start).trim();
  return finishUrl(written, start, instruction, scope);
}

function checkSize(length: number, { block }: BlockInstruction): void {
  if (length > LIMITS.page) throw new Failure([pageTooLarge(block.location())]);
}

// Joining and repeating only link strings together, so a size is known before it takes any memory.
function expandRepeats(instruction: BlockInstruction, scope: Scope, start?: UrlStart): string {
  const { block, body, otherwise } = instruction;
  const separator = expand(instruction.separator, scope);
  if (!block.loop) {
    const times = block.times!;
    if (times === 0) return "";
    const once = expand(body, scopeInside(block, scope), start);
    checkSize((once.length + separator.length) * times - separator.length, instruction);
    return (once + separator).repeat(times - 1) + once;
  }
  const passes = passesOf(block as LoopBlock, scope);
  if (passes.length === 0) return expand(otherwise, scope, start);
  let text = "";
  for (const [index, inner] of passes.entries()) {
    text += (index > 0 ? separator : "") + expand(body, inner, start);
    checkSize(text.length, instruction);
  }
  return text;
}

/** Runs instructions. Inside a URL, it notes in `start` what they begin with. */
export function expand(first: readonly Instruction[], outermost: Scope, start?: UrlStart): string {
  let text = "";
  // Blocks go on a stack of their own in place of the call stack, so that thousands can nest.
  const stack = [{ instructions: first, index: 0, scope: outermost }];
  while (stack.length > 0) {
    const level = stack[stack.length - 1];
    const { instructions, scope } = level;
    const instruction = instructions[level.index++];
    if (instruction === undefined) {
      stack.pop();
    } else if (typeof instruction === "string") {
      if (start && instruction.trim() !== "") start.isKnown = true;
      text += instruction;
    } else if (instruction.kind === "value") {
      text += expandValue(instruction, scope, start);
    } else if (instruction.kind === "root") {
      if (start && !start.isKnown) start.hasPathTag = true;
      text += expandPathTag(instructions[level.index], scope, start);
    } else if (instruction.kind === "url") {
      text += canMemoise(instruction, scope)
        ? memoised(instruction, scope, (inner) => expandUrl(instruction, inner))
        : expandUrl(instruction, scope);
    } else if (!isWanted(instruction.block, scope)) {
      stack.push({ instructions: instruction.otherwise, index: 0, scope });
    } else if (!repeats(instruction.block)) {
      stack.push({
        instructions: instruction.body,
        index: 0,
        scope: scopeInside(instruction.block, scope),
      });
    } else if (!start && canMemoise(instruction, scope)) {
      text += memoised(instruction, scope, (inner) => expandRepeats(instruction, inner));
    } else {
      text += expandRepeats(instruction, scope, start);
    }
    if (text.length > LIMITS.page) throw new Failure([pageTooLarge()]);
  }
  return text;
}

/** Runs a whole program. A call from a post passes `scopeOf`, to add its arguments to the scope. */
export function expandPage(
  { tree, format, instructions, ids }: Program,
  page: Page,
  context: RenderContext,
  scopeOf: (top: Scope) => Scope = (top) => top,
): string {
  const { names, countsExtra } = outlineOf(tree);
  const run = (page: Page, context: RenderContext): string => {
    const state = {
      format,
      paginated: page.paginated,
      templateIds: ids,
      readsBody: names.has("body"),
      loopPasses: 0,
      relativeUrls: 0,
    };
    return expand(instructions, scopeOf(pageScope(context, page, state)));
  };
  if (!countsExtra) return run(page, context);
  // `extra` counts the whole page wherever it stands, so a first pass finds the items.
  const log = { ...logForPart(context.log), lookups: context.log.lookups };
  run(page, { ...context, log });
  return run({ ...page, shown: log.items }, context);
}

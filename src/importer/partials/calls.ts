// What becomes of a shortcode or include where it stands in a body.
import type { Body } from "../bodies/body.ts";
import { embed } from "../bodies/embeds.ts";
import { htmlAsMarkdown } from "../bodies/html.ts";
import { asCode, dedented, type Tag } from "../bodies/tags.ts";
import { type OldTemplate, type Operand, type Step, stepsOf, Untranslatable } from "./dialects.ts";
import { printedBy } from "./translate.ts";

type Arguments = ReadonlyMap<string, string>;

/** A template's steps, if it only places its arguments. */
export function stepsIfPlain(template: OldTemplate | undefined): Step[] | undefined {
  try {
    return template && stepsOf(template);
  } catch (thrown) {
    if (thrown instanceof Untranslatable) return undefined;
    throw thrown;
  }
}

/** What a template prints for one call. */
export function filledIn(steps: readonly Step[], args: Arguments): string {
  const valueOf = (operand: Operand): string =>
    "text" in operand
      ? operand.text
      : args.get(operand.argument) || (operand.fallback ? valueOf(operand.fallback) : "");
  const blocks: { isOn: boolean; wasOn: boolean }[] = [];
  let text = "";
  for (const step of steps) {
    if (step.kind === "if") blocks.push({ isOn: false, wasOn: false });
    const block = blocks.at(-1);
    if (step.kind === "print") text += blocks.every((it) => it.isOn) ? valueOf(step.operand) : "";
    else if (step.kind === "end") blocks.pop();
    else if (block) {
      let holds = true;
      if ("condition" in step) {
        const { operand, equals, isNegated = false } = step.condition;
        holds = (equals ? valueOf(operand) === equals : valueOf(operand) !== "") !== isNegated;
      }
      block.isOn = holds && !block.wasOn;
      block.wasOn ||= block.isOn;
    }
  }
  return text;
}

/** The inner text of a call as Markdown, which it need not have been for the old template. */
function innerOf(tag: Tag, args: Arguments, body: Body, template?: OldTemplate): string {
  const inner = tag.inner!;
  const text = body.restore(inner);
  const showsCode = /<pre\b|highlight /.test(template?.text ?? "") || /^code/.test(tag.name);
  if (showsCode && !/^\s*(?:```|~~~)/m.test(text)) {
    const language = args.get("lang") ?? args.get("language");
    return `\n${asCode(inner, { language }, { ...tag, before: "", after: "" }, body)}\n`;
  }
  const isHtml = /^\s*<(?!==)[^]*>\s*$/.test(inner) && !/markdown/i.test(template?.text ?? "");
  return isHtml && /\n\s*\n/.test(inner) ? `\n${htmlAsMarkdown(inner, body)}` : inner;
}

/** A call to the partial of the tag's name, or plain Markdown where a call cannot do its work. */
export function convertCall(tag: Tag, args: Arguments, body: Body, template?: OldTemplate): string {
  const { name, inner } = tag;
  const steps = stepsIfPlain(template);
  if (inner !== undefined) {
    if (name === "mermaid") return asCode(dedented(inner), { language: name }, tag, body);
    if (/^(?:math|katex|mathjax|tex|latex)$/.test(name)) return asFormula(inner.trim());
    const isHidden = steps ? !printedBy(steps).hasInner : /^(?:comment|todo|private)$/.test(name);
    if (isHidden && !steps) return "";
    if (isHidden) return body.call({ name, args });
  }
  // A partial is HTML, and cannot stand inside a link or an attribute.
  const isInUrl = /\]\([^)\s]*$|^\s*\[[^\]]+\]:\s*\S*$|="[^"]*$/.test(tag.before);
  if (steps && (isInUrl || template!.source.endsWith(".md"))) {
    return filledIn(steps, new Map([...args, ["inner", inner ?? ""]])).trim();
  }
  const known = steps || inner !== undefined ? undefined : embed(name, args, body);
  return known ?? body.call({ name, args, inner: inner && innerOf(tag, args, body, template) });
}

function asFormula(tex: string): string {
  if (/\$|\\[([]/.test(tex)) return tex;
  return tex.includes("\n") ? `$$\n${tex}\n$$` : `$${tex}$`;
}

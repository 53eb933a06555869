// What becomes of a shortcode or include where it stands in a body.
import type { Body } from "../bodies/body.ts";
import { embed } from "../bodies/embeds.ts";
import { htmlAsMarkdown } from "../bodies/html.ts";
import { asCode, dedented, marginOf, type Tag } from "../bodies/tags.ts";
import { type OldTemplate, type Operand, type Step, stepsOf, Untranslatable } from "./dialects.ts";
import { printedBy } from "./translate.ts";

type Arguments = ReadonlyMap<string, string>;

/** Matches a line that ends inside a link's target, or inside an attribute that holds a URL. */
const IN_URL = /\]\([^)\s]*$|^\s*\[(?!\^)[^\]]+\]:\s*\S*$|<\w+\s[^<>]*\b(?:src|href)=["'][^"']*$/;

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

/** Whether a template shows its inner text as code. */
function showsCode(name: string, template: OldTemplate | undefined): boolean {
  return template
    ? /<pre\b|\bhighlight\s/.test(template.text)
    : /^code(?!pen|sandbox|berg)/.test(name);
}

/** The inner text of a call as Markdown, which it need not have been for the old template. */
function innerOf(tag: Tag, args: Arguments, body: Body, template?: OldTemplate): string {
  const inner = tag.inner!;
  const margin = marginOf(tag.before);
  if (showsCode(tag.name, template) && !/^\s*(?:```|~~~)/m.test(body.restore(inner))) {
    const fixed = /highlight .*?\)? "(\w+)"/.exec(template?.text ?? "")?.[1];
    const language = args.get("lang") ?? args.get("language") ?? fixed ?? args.get("arg1");
    return `\n${margin}${
      asCode(inner, { language }, { ...tag, before: margin, after: "" }, body)
    }\n`;
  }
  const isHtml = /^\s*<(?!==)[^]*>\s*$/.test(inner) && !/markdown/i.test(template?.text ?? "");
  return isHtml && /\n\s*\n/.test(inner) ? `\n${htmlAsMarkdown(inner, body)}` : inner;
}

/** What a tag gives inside a link's target or an attribute, where no partial call can stand. */
function inUrl(tag: Tag, args: Arguments, body: Body, template?: OldTemplate): string {
  const steps = stepsIfPlain(template);
  if (!steps) {
    const note = body.note(`check this link, which ${tag.name} made`, { fold: "made link" });
    return note + (args.values().next().value ?? "");
  }
  const text = filledIn(steps, args).trim();
  const address = template!.constants["site.baseurl"];
  if (!address || !text.startsWith(address)) return text;
  return `/${text.slice(address.length)}`.replace(/^\/+/, "/").replace(
    /\/$/,
    tag.after[0] === "/" ? "" : "/",
  );
}

/** A call to the partial of the tag's name, or plain Markdown where a call cannot do its work. */
export function convertCall(tag: Tag, args: Arguments, body: Body, template?: OldTemplate): string {
  const { name, inner } = tag;
  const steps = stepsIfPlain(template);
  if (inner !== undefined) {
    if (name === "mermaid") return asCode(dedented(inner), { language: name }, tag, body);
    if (/^(?:math|katex|mathjax|tex|latex)$/.test(name)) return asFormula(inner.trim());
    if (!steps && /^(?:comment|todo|private)$/.test(name)) return "";
    if (steps && !printedBy(steps).hasInner) return body.call({ name, args });
  } else if (IN_URL.test(tag.before)) return inUrl(tag, args, body, template);
  // A partial is HTML, so a template of Markdown has to go into the post itself.
  if (steps && template!.source.endsWith(".md")) {
    return filledIn(steps, new Map([...args, ["inner", inner ?? ""]])).trim();
  }
  const known = steps || inner !== undefined ? undefined : embed(name, args, body);
  return known ?? body.call({ name, args, inner: inner && innerOf(tag, args, body, template) });
}

function asFormula(tex: string): string {
  if (/\$|\\[([]/.test(tex)) return tex;
  return tex.includes("\n") ? `$$\n${tex}\n$$` : `$${tex}$`;
}

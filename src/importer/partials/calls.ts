// What becomes of a shortcode or include where it stands in a body.
import { quote } from "../../base/diagnostics.ts";
import { nameOf } from "../../base/paths.ts";
import { type Body, withoutParts } from "../bodies/body.ts";
import { hasMarkup } from "../bodies/embeds.ts";
import { htmlAsMarkdown } from "../bodies/html.ts";
import { asCode, marginOf, type Tag } from "../bodies/tags.ts";
import { ifTranslatable, type OldTemplate, type Operand, type Step, stepsOf } from "./dialects.ts";
import { PICTURE } from "./given.ts";
import { knownTag } from "./known_tags.ts";
import { printedBy, translate } from "./translate.ts";
import { inPost } from "./worked_out.ts";

type Arguments = ReadonlyMap<string, string>;

/** Matches a line that ends inside a link's target, or inside an attribute that holds a URL. */
const IN_URL = /\]\([^)\s]*$|^\s*\[(?!\^)[^\]]+\]:\s*\S*$|<\w+\s[^<>]*\b(?:src|href)=["'][^"']*$/;

/** A template's steps, if it only places its arguments. */
export function stepsIfPlain(template: OldTemplate | undefined): Step[] | undefined {
  return template && ifTranslatable(() => stepsOf(template));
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
        const value = valueOf(operand);
        holds = (equals ? value === equals : value !== "" && value !== "false") !== isNegated;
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
function wrappedText(tag: Tag, args: Arguments, body: Body, template?: OldTemplate): string {
  const inner = tag.inner!;
  const margin = marginOf(tag.before);
  if (showsCode(tag.name, template) && !/^\s*(?:```|~~~)/m.test(body.restore(inner))) {
    const fixed = /highlight .*?\)? "(\w+)"/.exec(template?.text ?? "")?.[1];
    const language = args.get("lang") ?? args.get("language") ?? fixed ?? args.get("arg1");
    return `\n${margin}${
      asCode(inner, { language }, { name: tag.name, rest: "", before: margin, after: "" }, body)
    }\n`;
  }
  const isHtml = /^\s*<(?!==)[^]*>\s*$/.test(inner) && !/markdown/i.test(template?.text ?? "") &&
    !/\n\s*\n\s*[![\0]/.test(inner);
  return isHtml && /\n\s*\n/.test(inner) ? `\n${htmlAsMarkdown(inner, body)}` : inner;
}

/** What a template prints for one call, if that can be worked out. */
function outputOf(
  template: OldTemplate | undefined,
  args: Arguments,
  tag: Tag,
  body: Body,
): string | undefined {
  const inner = tag.inner && body.restore(tag.inner);
  try {
    return template?.run?.(args, { ...tag, inner }, body.page);
  } catch {
    // A template can be wrong in any way, and a stand-in then takes its place.
    return undefined;
  }
}

/** What a tag gives inside a link's target or an attribute, where no partial call can stand. */
function inUrl(tag: Tag, args: Arguments, body: Body, template?: OldTemplate): string {
  const steps = stepsIfPlain(template);
  const output = steps ? filledIn(steps, args) : outputOf(template, args, tag, body);
  if (output === undefined) {
    const note = body.note(`check this link, which ${tag.name} made`, { fold: "made link" });
    return note + (args.values().next().value ?? "");
  }
  const text = withoutParts(output).trim();
  const address = template!.constants["site.baseurl"];
  if (!address || !text.startsWith(address)) return text;
  return `/${text.slice(address.length)}`.replace(/^\/+/, "/").replace(
    /\/$/,
    tag.after[0] === "/" ? "" : "/",
  );
}

/** Whether a partial can do a template's job for a call. Its arguments can only be plain text. */
export function fitsPartial(template: OldTemplate | undefined, args: Arguments): boolean {
  const steps = stepsIfPlain(template);
  if (!steps || !ifTranslatable(() => translate(steps))) return false;
  const { markdown, hasInner } = printedBy(steps);
  const marked = new Set(markdown.filter((name) => hasMarkup(args.get(name) ?? "")));
  const escapes = template!.dialect !== "liquid" && !/\bsafe(?:HTML)?\b/.test(template!.text);
  const hasHtml = [...args].some(([name, value]) =>
    !marked.has(name) && /<\/?[a-z]|&#?\w+;/.test(value)
  );
  return marked.size <= (hasInner ? 0 : 1) && (escapes || !hasHtml);
}

/** The inner text of these was never shown, or only to a reader who had the password. */
const UNSHOWN = /^(?:comment|todo|private|secret|protected|speaker_note)$/i;

/**
 * What a tag becomes. The site's own template is a partial if it only places its arguments. Else
 * the tag is Markdown if it is well known, or what its template prints, or a call to a stand-in.
 */
export function convertCall(tag: Tag, args: Arguments, body: Body, template?: OldTemplate): string {
  const { name, inner } = tag;
  const steps = stepsIfPlain(template);
  if (inner === undefined && IN_URL.test(tag.before)) return inUrl(tag, args, body, template);
  if (inner !== undefined && !steps && UNSHOWN.test(name)) {
    return body.note(`left out the text of ${quote(name)}, which readers did not see`, {
      fold: "hidden text",
    });
  }
  const isDrawn = /^(?:mermaid|math|katex|mathjax|tex|latex)$/.test(name);
  // A script or a style sheet that a template needs has stayed behind.
  const needsTheme = template?.isOfTheme || /<(?:script|link)\b/.test(template?.text ?? "");
  const prefersKnown = isDrawn || needsTheme && inner !== undefined ||
    !steps && (needsTheme || inner !== undefined || /<iframe\b/.test(template?.text ?? ""));
  const known = (): string | undefined => knownTag(tag, args, body);
  const first = prefersKnown ? known() : undefined;
  if (first !== undefined) return first;

  const printed = steps && filledIn(steps, new Map([...args, ["inner", inner ?? ""]])).trim();
  // A partial is HTML, so a template of Markdown has to go into the post itself.
  if (printed !== undefined && template!.source.endsWith(".md")) return printed;
  if (steps && inner !== undefined && !printedBy(steps).hasInner) {
    return body.call({ name, args, printed });
  }
  const output = fitsPartial(template, args) ? undefined : outputOf(template, args, tag, body);
  // A template that does not show the picture that it was given has been misread.
  const stems = [...args.values()].filter((value) => PICTURE.test(value))
    .map((path) => /^[\w-]*/.exec(nameOf(path))![0]);
  if (output !== undefined && stems.every((stem) => output.includes(stem))) {
    const empty = `${quote(name)} printed nothing here, so nothing takes its place`;
    return output.trim()
      ? inPost(output, tag, body)
      : body.note(empty, { fold: "printed nothing" });
  }
  return (steps || template && !template.isOfTheme ? undefined : known()) ??
    body.call({ name, args, printed, inner: inner && wrappedText(tag, args, body, template) });
}

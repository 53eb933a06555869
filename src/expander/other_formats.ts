// Templates such as `podcast.template.xml`, which make something other than HTML.
import { fail, locationAt, quote, reasonOf, type SourceLocation } from "../base/diagnostics.ts";
import { finishCalendar } from "../formats/icalendar.ts";
import type { TemplateFormat } from "../loader/template_names.ts";
import { expandPage } from "./expand.ts";
import { escapingIn, quoteFields } from "./format_escaping.ts";
import { InstructionWriter, type Program } from "./instructions.ts";
import { outlineOf } from "./outline.ts";
import type { Page, RenderContext } from "./scope.ts";
import type { Tree } from "./tree.ts";

/** Why an output is malformed, and on which of its lines, counting from 1. */
interface Malformed {
  readonly reason: string;
  readonly line: number;
  readonly hint: string;
}

async function faultInXml(text: string): Promise<Malformed | undefined> {
  const { parseXml, XmlError } = await import("@rgrove/parse-xml");
  try {
    parseXml(text);
    return undefined;
  } catch (thrown) {
    if (!(thrown instanceof XmlError)) throw thrown;
    const hint = 'close every element, put quotes round every attribute, and write "&" as "&amp;"';
    return { reason: thrown.message.replace(/ \(line \d[^]*/, ""), line: thrown.line, hint };
  }
}

async function faultInJson(text: string, flowTag: string): Promise<Malformed | undefined> {
  try {
    JSON.parse(text);
    return undefined;
  } catch (thrown) {
    const { lineOfFault } = await import("../formats/data/json.ts");
    const reason = reasonOf(thrown).replace(/(?: in JSON)? at position[^]*|, (?:\.{3})?"[^]*/, "");
    const hint =
      `look for a comma too many or too few. In a loop, write ${flowTag} unless is-last , ${flowTag} /unless`;
    return { reason, line: lineOfFault(text), hint };
  }
}

/** The line of a template or partial that most likely gave a line of the output. */
function likelyOrigin(outputLine: string, tree: Tree, flowTag: string): SourceLocation {
  const directive = new RegExp(
    `${RegExp.escape(flowTag)}\\s*(?:(?:if|unless|each)\\s+)?[\\w./:-]*(?:\\([^)]*\\))?`,
  );
  let best = { length: 0, location: { file: tree.template.path } as SourceLocation };
  for (const template of outlineOf(tree).templates) {
    for (const { 0: line, index } of template.text.matchAll(/\S.*/g)) {
      const pieces = line.split(directive).map((piece) => piece.trim());
      const length = pieces.filter((piece) => outputLine.includes(piece)).join("").length;
      if (length > best.length) best = { length, location: locationAt(template, index) };
    }
  }
  return best.location;
}

/** Compiles a tree for a format, and gives a function that makes its file. */
export function makerOf(
  tree: Tree,
  format: Exclude<TemplateFormat, "html">,
): (page: Page, context: RenderContext) => Promise<string> {
  const writer = new InstructionWriter(tree);
  writer.write(tree.flat, escapingIn(format));
  const program: Program = { tree, format, instructions: writer.instructions, ids: new Map() };
  return async (page, context) => {
    const expanded = expandPage(program, page, context);
    if (format === "ics") return finishCalendar(expanded);
    if (format === "csv") return quoteFields(expanded);
    if (format === "txt") return expanded;
    // Nothing may come before an XML declaration.
    const text = expanded.trimStart();
    const flowTag = context.site.settings["flow-tag"];
    const fault = format === "xml" ? await faultInXml(text) : await faultInJson(text, flowTag);
    if (!fault) return text;
    const line = text.split("\n", fault.line).at(-1)!.trim();
    const reason = fault.reason.replace(/^./, (first) => first.toLowerCase());
    fail(`${page.path} would be malformed at its line ${fault.line}, ${quote(line)}: ${reason}`, {
      ...likelyOrigin(line, tree, flowTag),
      hint: fault.hint,
    });
  };
}

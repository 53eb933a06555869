import {
  type Diagnostic,
  error,
  locationAt,
  type Source,
  type SourceLocation,
  warning,
} from "../base/diagnostics.ts";
import { LIMITS } from "../base/limits.ts";
import { BlockError, type Fields, flattenInto, tooLarge } from "./fields.ts";
import { readYaml } from "./yaml_block.ts";

/** The head of a Markdown file. */
export interface FrontMatter {
  readonly fields: Fields;
  /** The offset of the body in the text. */
  readonly bodyStart: number;
  readonly diagnostics: Diagnostic[];
}

const OPENING = /^\s*(---|\+\+\+|\{)[^\S\n]*(?:\n|$)/;
const CLOSING: Readonly<Record<string, RegExp>> = {
  "---": /(?<=\n)(?:-{3,}|\.\.\.)[^\S\n]*(?:\n|$)/,
  "+++": /(?<=\n)\+\+\+[^\S\n]*(?:\n|$)/,
  "{": /(?<=\n)\}[^\S\n]*(?:\n|$)/,
};
const KNOWN_FIELD = /^[ \t]*"?(title|date|draft|published|tags)"?[ \t]*[:=]/gim;

/** Front matter with a lost or mistyped fence would be published as text, drafts and all. */
function strayFrontMatter(source: Source, from = 0): Diagnostic[] {
  const text = source.text.slice(from, from + 4000);
  const start = text.replace(/^\s*(?:<!--[^]*?-->\s*)?/, "");
  const paragraph = start.split(/\n[ \t]*\n|^```|^~~~/m, 1)[0];
  const names = Array.from(paragraph.matchAll(KNOWN_FIELD), (match) => match[1].toLowerCase());
  const mayBeDraft = names.includes("draft") || /^published:\s*false/im.test(paragraph);
  if (!mayBeDraft && !names.includes("title")) return [];
  return [(mayBeDraft ? error : warning)("this looks like front matter, but it is read as text", {
    ...locationAt(source, from + text.search(/\S/)),
    hint: "put it at the very top, between two lines of exactly ---",
  })];
}

/** Hugo's third form. Anything else that starts with a brace is the body. */
function readJson(object: string): Fields | undefined {
  const fields: Fields = new Map();
  try {
    flattenInto(fields, JSON.parse(object));
  } catch (thrown) {
    if (thrown instanceof BlockError) throw thrown;
    return undefined;
  }
  return fields;
}

async function readBlock(block: string, fence: string): Promise<Fields | undefined> {
  if (fence === "---") return await readYaml(block);
  if (fence === "+++") return (await import("./toml_block.ts")).readToml(block);
  return readJson(`{${block}}`);
}

function isTooLarge(block: string): boolean {
  const limit = LIMITS.frontMatter;
  return block.length * 3 > limit && new TextEncoder().encode(block).length > limit;
}

/** Reads the front matter of any text. What cannot be read is a diagnostic, never an exception. */
export async function readFrontMatter(source: Source): Promise<FrontMatter> {
  const { text } = source;
  const none = (diagnostics: Diagnostic[]): FrontMatter => ({
    fields: new Map(),
    bodyStart: 0,
    diagnostics,
  });
  const opening = OPENING.exec(text);
  if (!opening) return none(strayFrontMatter(source));
  const [{ length: start }, fence] = opening;
  const closing = CLOSING[fence].exec(text.slice(start - 1));
  if (!closing) {
    if (fence === "{") return none(strayFrontMatter(source));
    return none([error("the front matter is never closed", {
      ...locationAt(source, text.indexOf(fence)),
      hint: `end it with a line of ${fence}`,
    })]);
  }
  const block = text.slice(start, start - 1 + closing.index);
  const bodyStart = start + block.length + closing[0].length;
  try {
    if (isTooLarge(block)) throw tooLarge();
    const fields = await readBlock(block, fence);
    if (!fields) return none(strayFrontMatter(source));
    return {
      fields,
      bodyStart,
      diagnostics: fields.size ? [] : strayFrontMatter(source, bodyStart),
    };
  } catch (thrown) {
    if (!(thrown instanceof BlockError)) throw thrown;
    const before = block.split("\n", thrown.line).reduce((sum, line) => sum + line.length + 1, 0);
    return none([error(`cannot read the front matter: ${thrown.message}`, {
      ...locationAt(source, start + before),
      hint: thrown.hint,
    })]);
  }
}

/** The place of a field's value in a file's front matter; the file alone if it is not found. */
export function locateField(source: Source, field: string): SourceLocation {
  const name = RegExp.escape(field.slice(field.lastIndexOf(".") + 1));
  const find = (indent: string): RegExpExecArray | null =>
    new RegExp(`^${indent}["']?${name}["']?[ \\t]*[:=][ \\t]*`, "im").exec(source.text);
  const match = (field.includes(".") ? null : find("")) ?? find("[ \\t]*");
  return match ? locationAt(source, match.index + match[0].length) : { file: source.path };
}

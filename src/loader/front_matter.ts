import { deepCopy } from "../base/collections.ts";
import {
  type Diagnostic,
  error,
  locationAt,
  type Source,
  type SourceLocation,
  warning,
} from "../base/diagnostics.ts";
import { LIMITS } from "../base/limits.ts";
import {
  BlockError,
  EXPIRY_DATE_FIELDS,
  Fields,
  flattenInto,
  PUBLISH_DATE_FIELDS,
  tooLarge,
} from "./fields.ts";
import { readYaml } from "./yaml_block.ts";

/** The front matter of a Markdown file, and where its body starts. */
export interface FrontMatter {
  readonly fields: Fields;
  /** The offset of the body in the text. */
  readonly bodyStart: number;
  readonly diagnostics: Diagnostic[];
}

const OPENING = /^\s*(?<fence>---|\+\+\+)[^\S\n]*(?:\n|$)/;
const CLOSING: Readonly<Record<string, RegExp>> = {
  "---": /(?<=\n)(?:-{3,}|\.\.\.)[^\S\n]*(?:\n|$)/,
  "+++": /(?<=\n)\+\+\+[^\S\n]*(?:\n|$)/,
};
const JSON_OPENING = /^\s*\{(?:[^\S\n]*\n|\s*")/;
const JSON_STRING_OR_BRACE = /"(?:[^"\\\n]|\\.)*"|[{}]/g;
const TYPICAL_FIELDS = [
  ...["title", "date", "tags", "draft", "published", "publish", "headless", "build.render"],
  "cascade.draft",
  ...PUBLISH_DATE_FIELDS,
  ...EXPIRY_DATE_FIELDS,
];

const TITLE_LINE = /^[ \t]*"?title"?[ \t]*[:=]/im;
/** Matches text that would hold a post back, if it were read as front matter. */
const DRAFT_LINE =
  /^[ \t]*"?draft"?[ \t]*[:=]|^[ \t]*"?publish(?:ed)?"?[ \t]*[:=][ \t]*false|^\{.*"draft"\s*:\s*true/im;

/** The first paragraph from an offset, after any comment. */
function openingParagraph(source: Source, from: number): string {
  const start = source.text.slice(from, from + 4000).replace(/^\s*(?:<!--[^]*?-->\s*)?/, "");
  return start.split(/\n[ \t]*\n|^```|^~~~/m, 1)[0];
}

function locateText(source: Source, from: number): SourceLocation {
  return locationAt(source, from + source.text.slice(from).search(/\S/));
}

/** Front matter with a lost or mistyped fence would be published as text, drafts and all. */
function strayFrontMatter(source: Source, from = 0): Diagnostic[] {
  const paragraph = openingParagraph(source, from);
  const mayBeDraft = DRAFT_LINE.test(paragraph);
  if (!mayBeDraft && !TITLE_LINE.test(paragraph)) return [];
  return [(mayBeDraft ? error : warning)("this looks like front matter, but it is read as text", {
    ...locateText(source, from),
    hint: "put it at the very top, between two lines of exactly ---",
  })];
}

/** Some editors add front matter of their own above the author's, which then becomes text. */
function secondBlock(source: Source, bodyStart: number): Diagnostic[] {
  const start = source.text.slice(bodyStart, bodyStart + 4000);
  const opening = OPENING.exec(start);
  if (!opening) return [];
  const [block] = start.slice(opening[0].length).split(CLOSING[opening.groups!.fence], 1);
  if (!DRAFT_LINE.test(block)) return [];
  return [warning("this second block is read as text, so it does not hold the post back", {
    ...locateText(source, bodyStart),
    hint: 'to make the post a draft, put "draft: true" in the first block',
    fold: "second block",
  })];
}

/** The offset after the brace that closes the first one of a text. */
function endOfObject(text: string): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(JSON_STRING_OR_BRACE)) {
    if (token === "{") depth++;
    else if (token === "}" && --depth === 0) return index + 1;
  }
  return undefined;
}

/**
 * Reads JSON front matter, as Hugo allows. It gives nothing if the braces hold anything else, which
 * is then part of the body.
 */
function readJson(text: string): { fields: Fields; bodyStart: number } | undefined {
  const end = endOfObject(text);
  if (end === undefined) return undefined;
  const object = text.slice(0, end);
  if (isTooLarge(object)) throw tooLarge();
  const fields = new Fields();
  try {
    flattenInto(fields, JSON.parse(object));
  } catch (thrown) {
    if (thrown instanceof BlockError) throw thrown;
    return undefined;
  }
  // A post may well open with a line of JSON as its text.
  const hasOwnLines = /^\s*\{[^\S\n]*\n/.test(object);
  if (!hasOwnLines && !TYPICAL_FIELDS.some((field) => fields.has(field))) return undefined;
  return { fields, bodyStart: end + /^[^\S\n]*\n?/.exec(text.slice(end))![0].length };
}

async function readBlock(block: string, fence: string): Promise<Fields> {
  if (isTooLarge(block)) throw tooLarge();
  return fence === "---"
    ? await readYaml(block)
    : (await import("./toml_block.ts")).readToml(block);
}

function isTooLarge(block: string): boolean {
  const limit = LIMITS.frontMatter;
  return block.length * 3 > limit && new TextEncoder().encode(block).length > limit;
}

function withoutFields(diagnostics: Diagnostic[]): FrontMatter {
  return { fields: new Fields(), bodyStart: 0, diagnostics };
}

/** Turns an error in the block that starts at an offset into a diagnostic with its line. */
function unreadable(thrown: unknown, source: Source, start: number): FrontMatter {
  if (!(thrown instanceof BlockError)) throw thrown;
  const linesBefore = source.text.slice(start).split("\n", thrown.line);
  const offset = linesBefore.reduce((sum, line) => sum + line.length + 1, start);
  return withoutFields([error(`cannot read the front matter: ${thrown.message}`, {
    ...locationAt(source, offset),
    hint: thrown.hint,
  })]);
}

function unfenced(source: Source): FrontMatter {
  try {
    const json = JSON_OPENING.test(source.text) && readJson(source.text);
    return json ? { ...json, diagnostics: [] } : withoutFields(strayFrontMatter(source));
  } catch (thrown) {
    return unreadable(thrown, source, 0);
  }
}

/** Reads the front matter of any text. What cannot be read is a diagnostic, never an exception. */
export async function readFrontMatter(source: Source): Promise<FrontMatter> {
  const { text } = source;
  const opening = OPENING.exec(text);
  if (!opening) return unfenced(source);
  const { fence } = opening.groups!;
  const start = opening[0].length;
  // The search starts on the opening's line end, so that an empty block closes too.
  const closing = CLOSING[fence].exec(text.slice(start - 1));
  if (!closing) {
    return withoutFields([error("the front matter is never closed", {
      ...locationAt(source, text.indexOf(fence)),
      hint: `end it with a line of ${fence}`,
    })]);
  }
  // The fields are slices of the block, and are kept long after the text is needed.
  const block = deepCopy(text.slice(start, start - 1 + closing.index));
  const bodyStart = start + block.length + closing[0].length;
  try {
    const fields = await readBlock(block, fence);
    const checkBody = fields.size > 0 ? secondBlock : strayFrontMatter;
    return { fields, bodyStart, diagnostics: checkBody(source, bodyStart) };
  } catch (thrown) {
    return unreadable(thrown, source, start);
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

import { load, YAMLException } from "js-yaml";
import { quote } from "../base/diagnostics.ts";
import { TEXT_SCHEMA } from "../formats/data/yaml.ts";
import { BlockError, Fields, flattenInto } from "./fields.ts";
import { asTyped, indentOf, isBlank, STRUCTURE, type YamlField } from "./yaml_lines.ts";

const LINE =
  /^(?<lead> *(?:-(?: +|$))*)(?<label>(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s"'[{#][^:]*):(?:\s+|$))?(?<value>.*)$/s;
const ANCHOR_OR_COMMENT = /^(?:&[\w-]+|#.*)$/;
const MISPLACED_FIELD = /^\s*(?<field>title|date|draft|publish(?:ed)?|tags)\s*:/i;

/**
 * The fields that are never maps. Read as one, `title: {WIP}` would leave the post without a title.
 */
const NEVER_MAPS = new Set(["title", "tags"]);

function parse(yaml: string): unknown {
  return load(yaml, { schema: TEXT_SCHEMA });
}

/** Whether a one-line value is the YAML that it starts like, as `"Dune" again` is not. */
function isWellFormed(field: string, value: string, anchors: ReadonlySet<string>): boolean {
  if (value.startsWith("*")) return anchors.has(value.slice(1));
  if (value.startsWith("&")) return anchors.has(value.slice(1).split(/\s/, 1)[0]);
  if (!/["'\]}]\s*(?:#|$)/.test(value)) return false;
  try {
    const unaliased = value.replace(/\*([\w-]+)/g, (all, name) => anchors.has(name) ? name : all);
    const [read] = Object.values(parse(`key: ${unaliased}`) as object);
    return !NEVER_MAPS.has(field) || [read].flat().every((item) => typeof item === "string");
  } catch {
    return false;
  }
}

/** One line of an entry, such as `  - name: Ann`. */
interface Line {
  /** Its indentation and list dashes: `  - `. */
  readonly lead: string;
  /** `name: `, if it has one. */
  readonly label: string;
  readonly value: string;
}

function splitLine(line: string, entry: YamlField): Line {
  const { lead, label = "", value } = LINE.exec(line)!.groups!;
  // An item of a list of tags is one tag, colon or not.
  const isTag = entry.field === "tags" && lead.includes("-");
  if (isTag) return { lead, label: "", value: (label + value).trim() };
  return { lead, label, value: value.trim() };
}

/** The column that a later line must be indented beyond, to continue this line's value. */
function depthOf({ lead, label }: Line): number {
  if (label) return lead.length;
  return lead.includes("-") ? lead.lastIndexOf("-") : lead.length - 1;
}

/** The index after the last line that continues the value of the line at `start`. */
function endOfValue(lines: readonly string[], start: number, depth: number): number {
  let end = start + 1;
  while (end < lines.length && (lines[end].trim() === "" || indentOf(lines[end]) > depth)) end++;
  return end;
}

/** An indented `draft: true` would become part of the text above it, and the post be published. */
function refuseMisplacedField(continuation: readonly string[], firstLine: number): void {
  for (const [index, line] of continuation.entries()) {
    const field = MISPLACED_FIELD.exec(line)?.groups?.field;
    if (!field) continue;
    const message = `${quote(field)} is indented, so it would be part of the value above it`;
    throw new BlockError(message, firstLine + index, "remove the space before it");
  }
}

/**
 * Turns the tabs of a line's indentation into spaces, and adds one space, since YAML refuses a
 * closing bracket that is not indented.
 */
function indented(line: string): string {
  return " " + line.replace(/^\s+/, (gap) => gap.replace(/[^ ]/g, "  "));
}

/**
 * An entry as strict YAML, by putting its plain values in quotes: `- Bread #2` becomes
 * `- "Bread #2"`. The number of lines stays, so that the parser's errors name the right one.
 */
function toStrictYaml(entry: YamlField, anchors: ReadonlySet<string>): string[] {
  const first: Line = { lead: "", label: `${JSON.stringify(entry.field)}: `, value: entry.value };
  const lines = [first.label + first.value, ...entry.more.map(indented)];
  for (let at = 0; at < lines.length; at++) {
    if (isBlank(lines[at])) continue;
    const line = at === 0 ? first : splitLine(lines[at], entry);
    const { value } = line;
    const opensBlock = value === "" || ANCHOR_OR_COMMENT.test(value) && hasChildren(lines, at);
    if (opensBlock) continue;

    const end = endOfValue(lines, at, depthOf(line));
    const continuation = lines.slice(at + 1, end);
    const moreText = continuation.filter((it) => !isBlank(it)).map((it) => it.trim());
    const spansLines = moreText.length > 0 || /^[|>]/.test(value);
    const isYaml = STRUCTURE.test(value) &&
      (spansLines || isWellFormed(entry.field, value, anchors));
    if (!isYaml) {
      refuseMisplacedField(continuation, entry.line + at + 1);
      const text = asTyped(entry.field, [value, ...moreText].join(" "));
      lines[at] = line.lead + line.label + JSON.stringify(text);
      lines.fill("", at + 1, end);
    }
    at = end - 1;
  }
  return lines;
}

function hasChildren(lines: readonly string[], at: number): boolean {
  return at + 1 < lines.length && indentOf(lines[at + 1]) > indentOf(lines[at]);
}

/** The names that are both anchored and used: `*Wow` alone is only text. */
function anchorsOf(entries: readonly YamlField[]): Set<string> {
  const text = entries.map((entry) => [entry.value, ...entry.more].join("\n")).join("\n");
  const names = (pattern: RegExp): Set<string> =>
    new Set(Array.from(text.matchAll(pattern), (match) => match[1]));
  return names(/&([\w-]+)/g).intersection(names(/\*([\w-]+)/g));
}

/** Reads the entries that have structure as one document, so that aliases reach across them. */
export function readStructured(fields: Fields, entries: readonly YamlField[]): void {
  const anchors = anchorsOf(entries);
  const lines: string[] = [];
  for (const entry of entries) {
    while (lines.length < entry.line) lines.push("");
    for (const line of toStrictYaml(entry, anchors)) lines.push(line);
  }
  parseInto(fields, lines);
}

/** Reads front matter that is one map between braces, as JSON is. */
export function readFlowMap(block: string): Fields {
  const fields = new Fields();
  parseInto(fields, block.trimEnd().split("\n"));
  return fields;
}

function parseInto(fields: Fields, lines: readonly string[]): void {
  try {
    flattenInto(fields, parse(lines.join("\n")) as object);
  } catch (thrown) {
    if (!(thrown instanceof YAMLException)) throw thrown;
    const hint = "check the indentation, and that each quote and bracket is closed";
    throw new BlockError(thrown.reason, Math.min(thrown.mark?.line ?? 0, lines.length - 1), hint);
  }
}

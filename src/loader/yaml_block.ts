// Front matter is YAML, except that a plain value is the text as typed. This module settles the
// one-line entries and leaves anything with structure to the YAML parser, which most posts never
// load.
import { quote } from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import { BlockError, Fields } from "./fields.ts";
import { asTyped, indentOf, isBlank, STRUCTURE, type YamlField } from "./yaml_lines.ts";

const FIELD = /^("[^"]*"|'[^']*'|[^\s:#"'[\]{}-][^:]*)\s?:(.*)$/s;
const PREFIXED_FIELD = /^(\S+?):(\s.*|)$/s;
const INVISIBLE = /[\u200b\u200e\u200f\u2060]/g;
const PLAINLY_QUOTED = /^(?:"[^"\\]*"|'[^']*')$/;
const PLAIN_ITEM = /^(?:[\p{L}\p{N}][\p{L}\p{N} ./+_-]*|"[^"\\]*"|'[^']*')$/u;

const unquoted = (text: string): string => PLAINLY_QUOTED.test(text) ? text.slice(1, -1) : text;

/** Cuts a block into its top-level entries, each with the lines that continue it. */
function entriesOf(block: string): YamlField[] {
  const lines = block.split("\n");
  const margin = indentOf(lines.find((line) => !isBlank(line)) ?? "");
  const entries: YamlField[] = [];
  for (const [number, indented] of lines.entries()) {
    const line = indented.slice(Math.min(margin, indentOf(indented)));
    const last = entries.at(-1);
    // `og:image: a.png` has a colon in its name, where `title:Soup: a history` has none.
    const match = /^(?:og|twitter|article|fb|dc):\w/i.test(line) && PREFIXED_FIELD.exec(line) ||
      FIELD.exec(line);
    if (match) {
      const field = caseFold(unquoted(match[1].replace(INVISIBLE, "").trim()));
      entries.push({ field, value: match[2].trim(), line: number, more: [] });
    } else if (last && (isBlank(line) || /^[\s-]/.test(line) || /^["'[{]/.test(last.value))) {
      last.more.push(line);
    } else if (!isBlank(line)) {
      const hint = /^\w+ *=/.test(line) ? "key = value belongs between +++ lines" : undefined;
      throw new BlockError(`${quote(line)} is not of the form "key: value"`, number, hint);
    }
  }
  return entries;
}

/** The value of an entry that needs no parser. */
function simpleValue({ field, value, more }: YamlField): string | string[] | undefined {
  if (!more.every(isBlank)) return undefined;
  if (!STRUCTURE.test(value)) return asTyped(field, value);
  if (PLAINLY_QUOTED.test(value)) return unquoted(value);
  if (!value.startsWith("[") || !value.endsWith("]")) return undefined;
  const items = value.slice(1, -1).split(",").map((item) => item.trim());
  if (!items.every((item) => PLAIN_ITEM.test(item))) return undefined;
  return items.map((item) => PLAINLY_QUOTED.test(item) ? unquoted(item) : asTyped(field, item));
}

/** Reads the lines between the `---` fences. */
export async function readYaml(block: string): Promise<Fields> {
  if (/^\s*\{/.test(block)) return (await import("./yaml_structure.ts")).readFlowMap(block);
  const fields = new Fields();
  const structured: YamlField[] = [];
  const seen = new Map<string, YamlField>();
  for (const entry of entriesOf(block)) {
    const earlier = seen.get(entry.field);
    if (earlier?.value === entry.value && entry.value && entry.more.every(isBlank)) continue;
    if (earlier) throw new BlockError(`the key ${quote(entry.field)} is given twice`, entry.line);
    seen.set(entry.field, entry);
    const value = simpleValue(entry);
    if (value === undefined) structured.push(entry);
    else fields.set(entry.field, value);
    if (entry.value === "") fields.blanks.add(entry.field);
    if (value === "" && /^(?:null|~)$/i.test(entry.value)) {
      fields.nulls.set(entry.field, entry.value);
    }
  }
  if (structured.length > 0) {
    const { readStructured } = await import("./yaml_structure.ts");
    readStructured(fields, structured);
  }
  return fields;
}

import { FAILSAFE_SCHEMA, load, YAMLException } from "js-yaml";
import { quote } from "../base/diagnostics.ts";
import { BlockError, type Fields, flattenInto } from "./fields.ts";
import { asTyped, type Entry, indentOf, isBlank, STRUCTURE } from "./yaml_lines.ts";

// Indentation and list dashes, then perhaps a key, then the value.
const LINE = /^( *(?:-(?: +|$))*)((?:"[^"]*"|'[^']*'|[^\s"'[{#][^:]*):(?:\s+|$))?(.*)$/s;
const MISPLACED_KEY = /^\s*(title|date|draft|published|tags)\s*:/i;

/** Read as a map, `title: {WIP}` would leave the post without a title. */
const NEVER_MAPS = new Set(["title", "tags"]);

function parse(yaml: string): unknown {
  return load(yaml, { schema: FAILSAFE_SCHEMA });
}

/** Whether a one-line value is the YAML that it starts like, as `"Dune" again` is not. */
function isWellFormed(key: string, value: string, anchors: ReadonlySet<string>): boolean {
  if (value.startsWith("*")) return anchors.has(value.slice(1));
  if (value.startsWith("&")) return anchors.has(value.slice(1).split(/\s/, 1)[0]);
  if (!/["'\]}]\s*(?:#|$)/.test(value)) return false;
  try {
    const unaliased = value.replace(/\*([\w-]+)/g, (all, name) => anchors.has(name) ? name : all);
    const [read] = Object.values(parse(`key: ${unaliased}`) as object);
    return !NEVER_MAPS.has(key) || [read].flat().every((item) => typeof item === "string");
  } catch {
    return false;
  }
}

/** An entry as strict YAML with the same number of lines: plain values are put in quotes. */
function strictLines(entry: Entry, anchors: ReadonlySet<string>): string[] {
  // Indenting every line keeps a closing bracket at the margin inside its entry.
  const lines = [
    `${JSON.stringify(entry.key)}: ${entry.value}`,
    ...entry.more.map((line) => " " + line.replace(/^\s+/, (gap) => gap.replace(/[^ ]/g, "  "))),
  ];
  for (let at = 0; at < lines.length; at++) {
    if (isBlank(lines[at])) continue;
    let [, lead, key = "", value] = LINE.exec(lines[at])!;
    if (at === 0) [key, value] = [`${JSON.stringify(entry.key)}: `, entry.value];
    // An item of a list of tags is one tag, colon or not.
    else if (entry.key === "tags" && lead.includes("-")) [key, value] = ["", key + value];
    value = value.trim();
    if (value === "" || /^(?:&[\w-]+|#.*)$/.test(value) && hasChildren(lines, at)) continue;

    const depth = key ? lead.length : lead.includes("-") ? lead.lastIndexOf("-") : lead.length - 1;
    let end = at + 1;
    while (end < lines.length && (!lines[end].trim() || indentOf(lines[end]) > depth)) end++;
    const rest = lines.slice(at + 1, end).filter((line) => !isBlank(line));
    const isYaml = STRUCTURE.test(value) &&
      (rest.length > 0 || /^[|>]/.test(value) || isWellFormed(entry.key, value, anchors));
    if (!isYaml) {
      const stray = lines.slice(at + 1, end).findIndex((line) => MISPLACED_KEY.test(line));
      if (stray >= 0) {
        const name = MISPLACED_KEY.exec(lines[at + 1 + stray])![1];
        const message = `${quote(name)} is indented, so it would be part of the value above it`;
        throw new BlockError(message, entry.line + at + 1 + stray, "remove the space before it");
      }
      const text = [value, ...rest.map((line) => line.trim())].join(" ");
      lines.fill("", at + 1, end);
      lines[at] = lead + key + JSON.stringify(asTyped(entry.key, text));
    }
    at = end - 1;
  }
  return lines;
}

function hasChildren(lines: readonly string[], at: number): boolean {
  return at + 1 < lines.length && indentOf(lines[at + 1]) > indentOf(lines[at]);
}

/** The names that are both anchored and used: `*Wow` alone is only text. */
function anchorsOf(entries: readonly Entry[]): Set<string> {
  const text = entries.map((entry) => [entry.value, ...entry.more].join("\n")).join("\n");
  const names = (pattern: RegExp): Set<string> =>
    new Set(Array.from(text.matchAll(pattern), (match) => match[1]));
  return names(/&([\w-]+)/g).intersection(names(/\*([\w-]+)/g));
}

/** Reads the entries that have structure as one document, so that aliases reach across them. */
export function readStructured(fields: Fields, entries: readonly Entry[]): void {
  const anchors = anchorsOf(entries);
  const lines: string[] = [];
  for (const entry of entries) {
    while (lines.length < entry.line) lines.push("");
    for (const line of strictLines(entry, anchors)) lines.push(line);
  }
  try {
    flattenInto(fields, parse(lines.join("\n")) as object);
  } catch (thrown) {
    if (!(thrown instanceof YAMLException)) throw thrown;
    const hint = "check the indentation, and that each quote and bracket is closed";
    throw new BlockError(thrown.reason, Math.min(thrown.mark?.line ?? 0, lines.length - 1), hint);
  }
}

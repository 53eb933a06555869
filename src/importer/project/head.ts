// Changing a few keys of front matter, while every other line keeps its bytes.
import { readFrontMatter } from "../../loader/front_matter.ts";
import { isError } from "../../base/diagnostics.ts";
import { isMap } from "../old/data.ts";
import type { OldDocument } from "../old/document.ts";

/** New values by key. `undefined` removes a key. */
export type Changes = ReadonlyMap<string, unknown>;

/** A top-level key with all its lines. Text before the first key has none. */
interface KeyLines {
  readonly key?: string;
  text: string;
}

const YAML_KEY = /^["']?(?<key>[^\s#"'[{-][^:"']*?)["']?[ \t]*:/;
const TOML_KEY = /^[ \t]*["']?(?<key>[\w.-]+)["']?[ \t]*=/;

function yamlValue(value: unknown): string {
  if (Array.isArray(value) && !value.some(isMap)) {
    const items = value.map((item) =>
      /^[\p{L}][\p{L}\d /._+-]*$/u.test(item) ? item : JSON.stringify(item)
    );
    return `[${items.join(", ")}]`;
  }
  const isPlain = typeof value === "string" && /^[\p{L}\d/][^#\n]*$/u.test(value) &&
    !/:\s|[:\s]$/.test(value);
  return isPlain ? value : JSON.stringify(value ?? "");
}

/**
 * Keys as the lines of a YAML map. Those without a value are left out.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(yamlLines({ title: "Q: why?", tags: ["a"] }), 'title: "Q: why?"\ntags: [a]\n');
 * ```
 */
export function yamlLines(data: Readonly<Record<string, unknown>>): string {
  return Object.entries(data).filter(([, value]) => value !== undefined).map(([key, value]) => {
    const name = /^[\w.-][\w./-]*$/.test(key) ? key : JSON.stringify(key);
    const below = isMap(value) && !(value instanceof Date) ? yamlLines(value) : "";
    return below
      ? `${name}:\n${below.replace(/^(?=.)/gm, "  ")}`
      : `${name}: ${yamlValue(value)}\n`;
  }).join("");
}

function entriesOf(block: string, isToml: boolean): KeyLines[] {
  const entries: KeyLines[] = [{ text: "" }];
  let isInTable = false;
  for (const line of block.match(/[^\n]*\n/g) ?? []) {
    const last = entries.at(-1)!;
    const isInString = isToml && last.text.split(/"""|'''/).length % 2 === 0;
    if (
      isToml && !isInString && !isInTable && /^[ \t]*\[\[?[\w.-]+\]\]?[ \t]*(?:#.*)?\n/.test(line)
    ) {
      isInTable = true;
      entries.push({ text: line });
      continue;
    }
    const key = isInString || isInTable
      ? undefined
      : (isToml ? TOML_KEY : YAML_KEY).exec(line)?.groups?.key;
    if (key) entries.push({ key: key.toLowerCase(), text: line });
    else last.text += line;
  }
  return entries;
}

function edited(block: string, isToml: boolean, changes: Changes): string {
  // Of two equal keys, the last counted.
  const entries = entriesOf(block, isToml).filter((entry, at, all) =>
    !entry.key || all.findLastIndex((other) => other.key === entry.key) === at
  );
  for (const [key, value] of changes) {
    const toml = value === undefined ? "" : `${key} = ${JSON.stringify(value)}\n`;
    const text = isToml ? toml : yamlLines({ [key]: value });
    const old = entries.find((entry) => entry.key === key);
    if (old) old.text = text + /(?<=\n)(?:[ \t]*\n|#.*\n)*$/.exec(old.text)![0];
    else entries.splice(Math.max(0, entries.findLastIndex((it) => it.key)) + 1, 0, { key, text });
  }
  return entries.map((entry) => entry.text).join("");
}

/** Front matter with its fences, changed, in a form that tino reads. */
export async function headWith(document: OldDocument, changes: Changes): Promise<string> {
  const { source, format, head, block, data } = document;
  const isToml = format === "toml";
  const fence = isToml ? "+++" : "---";
  const hasUsualFences = new RegExp(`^\\s*${RegExp.escape(fence)}[ \\t]*\\n`).test(head);
  const lines = format === "json" ? undefined : edited(block, isToml, changes);
  if (!head && !lines) return "";
  const at = head.lastIndexOf(block, head.length - 4);
  const kept = hasUsualFences && block
    ? head.slice(0, at) + lines + head.slice(at + block.length)
    : `${fence}\n${lines}${fence}\n`;
  if (lines !== undefined) {
    const { diagnostics } = await readFrontMatter({ path: source, text: kept });
    if (!diagnostics.some(isError)) return kept;
  }
  const others = Object.entries(data).filter(([key]) => !changes.has(key.toLowerCase()));
  return `---\n${yamlLines(Object.fromEntries([...others, ...changes]))}---\n`;
}

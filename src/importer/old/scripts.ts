// The plain values in a config that is a program. The program is searched, and never run.
import type { Data } from "./data.ts";

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`/.source;
const USUAL_KEYS = [
  "title",
  "name",
  "description",
  "url",
  "language",
  "lang",
  "permalink",
  "date",
  "tags",
];

/** JavaScript less its comments. */
export function withoutComments(script: string): string {
  return script.replace(new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, "g"), "$1");
}

/**
 * The string that a script gives a key or a variable.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(stringAt(`export default { dir: { input: "src" } };`, "input"), "src");
 * ```
 */
export function stringAt(script: string, key: string): string | undefined {
  const string = new RegExp(String.raw`\b${key}["']?\s*[:=]\s*(${STRING})`).exec(script)?.[1];
  return string?.includes("${") ? undefined : string?.slice(1, -1).replace(/\\(.)/g, "$1");
}

/** The strings in the list that a script gives a key. */
export function stringsAt(script: string, key: string): string[] | undefined {
  const list = new RegExp(String.raw`\b${key}["']?\s*[:=]\s*\[(?:${STRING}|[^\]"'\`])*\]`).exec(
    script,
  );
  return list?.[0].slice(list[0].indexOf("[")).match(new RegExp(STRING, "g"))?.map((it) =>
    it.slice(1, -1)
  );
}

/** The usual keys of a page or a site, where a script gives them as plain strings. */
export function literalsOf(script: string): Data {
  const code = withoutComments(script);
  const entries = USUAL_KEYS.map((key) => [key, stringsAt(code, key) ?? stringAt(code, key)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

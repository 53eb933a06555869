// Configs, data files and front matter as the old generator read them. Numbers and dates stay text.
import { boolCoreTag, FAILSAFE_SCHEMA, mergeTag, nullCoreTag } from "js-yaml";
import { parse as parseToml } from "smol-toml";
import { getOwn } from "../../base/collections.ts";
import { readBoolean } from "../../base/settings.ts";
import { parseYaml } from "../../formats/data/yaml.ts";

/** A map of parsed values. */
export type Data = Readonly<Record<string, unknown>>;

/** The formats that configs and front matter come in. */
export type Format = "yaml" | "toml" | "json";

const SCHEMA = FAILSAFE_SCHEMA.withTags(nullCoreTag, boolCoreTag, mergeTag);

/** Parses text, and throws what the parser throws. */
export function parse(text: string, format: Format): unknown {
  if (format === "json") return JSON.parse(text);
  if (format === "toml") return JSON.parse(JSON.stringify(parseToml(text)));
  // Ruby's own tags, such as `!ruby/regexp`, mean nothing here.
  const untagged = text.replace(/(?<=[:-] +)!(?:ruby\/\S+|binary)? (?=\S)/g, "");
  // With `json`, the last of two equal keys wins, as in Ruby.
  return parseYaml(untagged, { schema: SCHEMA, json: true })[0];
}

/** The format that a file's name promises, if any. */
export function formatOf(path: string): Format | undefined {
  if (/\.ya?ml$/i.test(path)) return "yaml";
  if (/\.toml$/i.test(path)) return "toml";
  return /\.json$/i.test(path) ? "json" : undefined;
}

/** Whether a value is a map. */
export function isMap(value: unknown): value is Data {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * The value at a path of keys, whatever their case.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(valueAt({ Params: { author: "Ada" } }, "params.author"), "Ada");
 * ```
 */
export function valueAt(data: unknown, path: string): unknown {
  let value = data;
  for (const key of path.split(".")) {
    if (Array.isArray(value)) value = value[Number(key)];
    else if (!isMap(value)) return undefined;
    else {
      const spelling = Object.keys(value).find((name) => name.toLowerCase() === key.toLowerCase());
      value = getOwn(value, key) ?? (spelling === undefined ? undefined : value[spelling]);
    }
  }
  return value ?? undefined;
}

function isScalar(value: unknown): boolean {
  return value !== undefined && typeof value !== "object";
}

/** The first of the paths that holds a scalar that is not blank, as text. */
export function textAt(data: unknown, ...paths: string[]): string | undefined {
  return paths.map((path) => valueAt(data, path)).filter(isScalar)
    .map((value) => String(value).trim()).find((text) => text !== "");
}

/** The map at a path, or an empty one. */
export function mapAt(data: unknown, path: string): Data {
  const value = valueAt(data, path);
  return isMap(value) ? value : {};
}

/** The maps at a path that holds one, or a list of them. */
export function mapsAt(data: unknown, path: string): Data[] {
  return [valueAt(data, path)].flat().filter(isMap);
}

/** The texts at a path. A lone text is one item, unless a `separator` splits it. */
export function listAt(data: unknown, path: string, separator?: RegExp): string[] {
  const value = valueAt(data, path);
  const items = typeof value === "string" && separator ? value.split(separator) : [value].flat(9);
  return items.filter(isScalar).map((item) => String(item).trim()).filter((item) => item !== "");
}

/** Whether the value at a path is true; `undefined` if it is neither true nor false. */
export function switchAt(data: unknown, path: string): boolean | undefined {
  return readBoolean(textAt(data, path) ?? "");
}

/** Maps laid over each other at every depth, the last on top. Keys ignore case. */
export function merged(...layers: readonly Data[]): Data {
  const entries = new Map<string, [string, unknown]>();
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    const below = entries.get(key.toLowerCase())?.[1];
    const both = isMap(below) && isMap(value) ? merged(below, value) : value;
    entries.set(key.toLowerCase(), [key, both]);
  }
  return Object.fromEntries(entries.values());
}

import { LIMITS, overLimit } from "../../base/limits.ts";
import { caseFold } from "../../base/paths.ts";

/**
 * What a data file holds. Every scalar is text, and every key is a name that a template can write.
 */
export type Data = string | readonly Data[] | { readonly [name: string]: Data };

/** Why a data file cannot be read. Lines count from 1. */
export class DataError extends Error {
  constructor(message: string, readonly line?: number, readonly hint?: string) {
    super(message);
  }
}

const MAX_DEPTH = 200;

/** A key or a column's heading as a template writes it: `First name` is `first-name`. */
export function nameForKey(key: string): string {
  return caseFold(key.trim()).replace(/\s+/g, "-");
}

/** A parser's result as data, with YAML's `<<` merged in. */
export function toData(parsed: unknown): Data {
  let size = 0;
  function convert(value: unknown, depth: number): Data {
    // A YAML alias can repeat an object many times, so the size must be counted while walking.
    size += typeof value === "string" ? value.length + 1 : 8;
    if (size > LIMITS.source) {
      throw new DataError(`it is ${overLimit("source")}, with its aliases expanded`);
    }
    if (depth > MAX_DEPTH) throw new DataError(`it nests deeper than the limit of ${MAX_DEPTH}`);
    if (Array.isArray(value)) return value.map((entry) => convert(entry, depth + 1));
    if (typeof value !== "object" || value === null) return String(value ?? "");
    const { "<<": merged = [], ...own } = value as Record<string, unknown>;
    const inherited = [merged].flat().toReversed().flatMap((map) =>
      Object.entries(convert(map, depth + 1))
    );
    const entries = Object.entries(own).map((
      [key, entry],
    ) => [nameForKey(key), convert(entry, depth + 1)]);
    return Object.fromEntries([...inherited, ...entries]);
  }
  return convert(parsed, 0);
}

/** One map laid over another, key by key and at any depth. Anything else is replaced whole. */
export function overlay(under: Data, over: Data): Data {
  const isMap = (data: Data): data is Record<string, Data> =>
    typeof data === "object" && !Array.isArray(data);
  if (!isMap(under) || !isMap(over)) return over === "" && isMap(under) ? under : over;
  const laid = Object.entries(over)
    .map(([name, data]) => [name, Object.hasOwn(under, name) ? overlay(under[name], data) : data]);
  return Object.fromEntries([...Object.entries(under), ...laid]);
}

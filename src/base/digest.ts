/**
 * A text that changes whenever anything in a value does. Cache keys are made with it, so that a
 * field that is added to the value is covered without anyone having to think of it.
 *
 * An object that has a `cacheKey`, such as a post, is represented by that. Functions are left out,
 * and so are undefined fields, which a value loses when it is kept as JSON.
 *
 * ```ts
 * import { deepStrictEqual, notDeepStrictEqual } from "node:assert";
 * notDeepStrictEqual(digestOf({ tags: new Set(["a"]) }), digestOf({ tags: new Set(["b"]) }));
 * deepStrictEqual(digestOf({ cacheKey: "1", size: 2 }), digestOf({ cacheKey: "1", size: 3 }));
 * ```
 */
export function digestOf(value: unknown): string {
  if (typeof value === "string") return `${value.length}"${value}`;
  if (typeof value === "function") return "";
  if (typeof value !== "object" || value === null) return `${value},`;
  if ("cacheKey" in value) return `${value.cacheKey},`;
  let digest = "";
  if (Symbol.iterator in value) {
    for (const member of value as Iterable<unknown>) digest += digestOf(member);
    return `[${digest}]`;
  }
  for (const key in value) {
    const field = value[key as keyof object];
    if (field !== undefined) digest += `${key}:${digestOf(field)}`;
  }
  return `{${digest}}`;
}

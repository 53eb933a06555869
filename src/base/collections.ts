/** What `Map` and `WeakMap` share. */
interface Store<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The stored value for a key, made and stored on first use. */
export function getOrInsert<K, V>(store: Store<K, V>, key: K, make: (key: K) => NoInfer<V>): V {
  let value = store.get(key);
  if (value === undefined) store.set(key, value = make(key));
  return value;
}

/** A function that calls `make` at most once. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** A function that calls `make` at most once for each argument. */
export function memoise<K, V>(make: (key: K) => V): (key: K) => V {
  const made = new Map<K, V>();
  return (key) => getOrInsert(made, key, make);
}

/** Orders by code unit, so that no locale changes a build. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A record's own entry: authors may well have a key named `constructor`. */
export function getOwn<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

/** A copy of JSON data that is to be kept. A slice of a string holds the whole string in memory. */
export function deepCopy<T>(data: T): T {
  return JSON.parse(JSON.stringify(data));
}

/** How often each value occurs. */
export function tally<T>(values: Iterable<T>): Map<T, number> {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** Each value with how often it occurs, the most frequent first. Equals keep their order. */
export function byFrequency<T>(values: Iterable<T>): [value: T, count: number][] {
  return [...tally(values)].sort(([, a], [, b]) => b - a);
}

/**
 * The first value of the most frequent kind. `undefined` is never counted.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(commonest([undefined, undefined, "pie", "jam"]), "pie");
 * deepStrictEqual(commonest(["soup", "pie", "jam"], (word) => word.length), "pie");
 * ```
 */
export function commonest<T>(
  values: Iterable<T | undefined>,
  kindOf: (value: T) => unknown = (value) => value,
): T | undefined {
  const kinds = Map.groupBy([...values].filter((value) => value !== undefined), kindOf);
  return [...kinds.values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** The total of some numbers. */
export function sum(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}

/** The share of some values that pass a test, from 0 to 1. */
export function shareOf<T>(values: readonly T[], test: (value: T) => unknown): number {
  return values.filter(test).length / Math.max(1, values.length);
}

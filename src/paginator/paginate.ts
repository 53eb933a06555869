import type { Category, Tag } from "../loader/site.ts";

/** Where a page stands among those of its list. */
export interface PageNumber {
  /** Counts from 1. */
  readonly number: number;
  /** How many pages the list has. */
  readonly count: number;
}

/** One page of a category's list, or of a tag's. */
export interface ListPage extends PageNumber {
  readonly category: Category;
  readonly tag?: Tag;
}

/**
 * Cuts items into pages of `size`. No items make one empty page.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(paginate(["a", "b", "c"], 2), [
 *   { number: 1, count: 2, items: ["a", "b"] },
 *   { number: 2, count: 2, items: ["c"] },
 * ]);
 * deepStrictEqual(paginate([], 2), [{ number: 1, count: 1, items: [] }]);
 * ```
 */
export function paginate<T>(items: readonly T[], size: number): (PageNumber & { items: T[] })[] {
  const step = Math.max(1, Math.min(size, items.length));
  const count = Math.max(1, Math.ceil(items.length / step));
  return Array.from({ length: count }, (_, index) => {
    return { number: index + 1, count, items: items.slice(index * step, (index + 1) * step) };
  });
}

import type { Category, Post, Tag } from "../loader/site.ts";
import { postsWithTag } from "../loader/tags.ts";

/** One page of a category's list, or of a tag's. */
export interface ListPage {
  readonly category: Category;
  readonly tag?: Tag;
  /** Counts from 1. */
  readonly number: number;
  /** How many pages the list has. */
  readonly count: number;
  readonly posts: readonly Post[];
}

/**
 * Cuts items into pages of `size`. No items make one empty page.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(splitIntoPages(["a", "b", "c"], 2), [["a", "b"], ["c"]]);
 * deepStrictEqual(splitIntoPages([], 2), [[]]);
 * ```
 */
export function splitIntoPages<T>(items: readonly T[], size: number): T[][] {
  const step = Math.max(1, size);
  const pages = [items.slice(0, step)];
  for (let start = step; start < items.length; start += step) {
    pages.push(items.slice(start, start + step));
  }
  return pages;
}

/** The pages of a list, `size` posts to each. An empty list has one empty page. */
export function paginate(category: Category, tag: Tag | undefined, size: number): ListPage[] {
  const pages = splitIntoPages(tag ? postsWithTag(category, tag) : category.posts, size);
  const count = pages.length;
  return pages.map((posts, index) => ({ category, tag, number: index + 1, count, posts }));
}

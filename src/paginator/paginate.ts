import type { Category, Post, Tag } from "../loader/site.ts";
import { joinPath } from "../base/paths.ts";
import type { Settings } from "../base/settings.ts";

/** One page of a category's list, or of a tag's. */
export interface ListPage {
  readonly category: Category;
  readonly tag?: Tag;
  /** Where the list's pages are in the output. */
  readonly directory: string;
  /** Counts from 1. */
  readonly number: number;
  /** How many pages the list has. */
  readonly count: number;
  readonly posts: readonly Post[];
}

/** The output directory of a category's list, or of its list for a tag. */
export function listDirectory(
  category: Category,
  tag: Tag | undefined,
  settings: Settings,
): string {
  const { directory } = category;
  return tag ? joinPath(directory, `${settings["tags-dir"]}/${tag.directory}`) : directory;
}

/** The output path of a list's page. */
export function listPath(directory: string, number: number): string {
  return joinPath(directory, `page-${number}.html`);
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
export function paginate(
  category: Category,
  tag: Tag | undefined,
  size: number,
  settings: Settings,
): ListPage[] {
  const pages = splitIntoPages(tag ? category.byTag.get(tag)! : category.posts, size);
  const directory = listDirectory(category, tag, settings);
  return pages.map((posts, index) => (
    { category, tag, directory, number: index + 1, count: pages.length, posts }
  ));
}

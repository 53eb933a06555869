import { getOrInsert } from "../base/collections.ts";
import {
  ancestorsOf,
  directoryOf,
  MARKDOWN,
  nameOf,
  publishedDirectory,
  toNfc,
} from "../base/paths.ts";
import type { Category } from "./site.ts";

/** The type of the posts directly in `content/`, and the last resort for a page template. */
export const ROOT_TYPE = "content";

/** What a directory of `content/` is for. */
export interface Folder {
  /** The category that its posts belong to. */
  readonly category: Category;
  /** Its path in the output. */
  readonly directory: string;
  /** The `index.md` that is the only Markdown file in or around it, if there is one. */
  readonly owner?: string;
}

function typeOf(directory: string): string {
  const names = directory.split("/").slice(1).map((name) => name.split(":").at(-1) || name);
  return toNfc(names.join(".")) || ROOT_TYPE;
}

/** The directories whose only Markdown file, at any depth, is their own `index.md`. */
function soleIndexes(markdown: readonly string[]): Map<string, string> {
  const indexes = new Map<string, string>();
  const shared = new Set<string>();
  for (const path of markdown) {
    const directory = directoryOf(path);
    const isIndex = nameOf(path).replace(MARKDOWN, "").toLowerCase() === "index";
    const owns = isIndex && !indexes.has(directory);
    if (owns) indexes.set(directory, path);
    const nearest = owns ? directoryOf(directory) : directory;
    if (!shared.has(nearest)) { for (const above of ancestorsOf(nearest)) shared.add(above); }
  }
  for (const directory of [...shared, "content"]) indexes.delete(directory);
  return indexes;
}

/**
 * Sorts the directories of `content/`, parents first, into categories and posts. `isNamed` says
 * whether a template names a type, which makes its directory a category whatever it holds.
 */
export function classifyFolders(
  directories: readonly string[],
  markdown: readonly string[],
  isNamed: (type: string) => boolean,
): { folders: Map<string, Folder>; categories: Category[] } {
  const indexes = soleIndexes(markdown);
  const categories = new Map<string, Category>();
  const folders = new Map<string, Folder>();
  for (const source of directories) {
    const parent = folders.get(directoryOf(source));
    const directory = publishedDirectory(source.slice("content/".length));
    const owner = indexes.get(source) ?? parent?.owner;
    const type = typeOf(source);
    const isPost = parent && owner && parent.category.directory !== "" && !isNamed(type);
    const category = isPost ? parent.category : getOrInsert(categories, directory, () => ({
      directory,
      source,
      type,
      groups: [],
      info: {},
      cacheKey: "",
      posts: [],
      byTag: new Map(),
    }));
    if (!isPost) category.groups.push(...toNfc(nameOf(source)).split(":").slice(0, -1));
    folders.set(source, { category, directory, owner });
  }
  return { folders, categories: [...categories.values()] };
}

// Sorts the directories of `content/` into categories, plain folders and bundles.
import { type Diagnostic, warning } from "../base/diagnostics.ts";
import { ancestorsOf, directoryOf, nameOf, publishedDirectory, toNfc } from "../base/paths.ts";
import type { IndexFiles } from "./index_files.ts";
import type { Language } from "./languages.ts";

/** The type of the posts directly in `content/`, and the last resort for a page template. */
export const ROOT_TYPE = "content";

/** The built-in group of every category below `content/`. */
export const ALL = "all";

const BUNDLED_POST = /\/index\.(?:md|markdown)$/i;

/** A directory that is a category, whatever the language. */
export interface CategoryFolder {
  /** Its path in the project. */
  readonly source: string;
  /** Its path in the output. */
  readonly directory: string;
  readonly type: string;
  groups: readonly string[];
  readonly parent?: CategoryFolder;
  readonly isBundle: boolean;
}

/** What a directory of `content/` is for. */
export interface Folder {
  /** The category that its posts belong to. */
  readonly category: CategoryFolder;
  /** Its path in the output. */
  readonly directory: string;
  /**
   * The path in the output of the bundle that it is or lies in. A bundle is a directory that holds
   * one post, `index.md`, and that post's files.
   */
  readonly bundle?: string;
}

/** The inputs that decide which directories are categories. */
export interface FolderInputs {
  /** Every Markdown file, without its language suffix. */
  readonly markdown: readonly string[];
  readonly indexFiles: IndexFiles;
  readonly languages: readonly Language[];
  /** Whether a template names a type, which makes its directory a category whatever it holds. */
  readonly isNamed: (type: string) => boolean;
  readonly report: Diagnostic[];
}

/** Where a directory of `content/`, given by its path in the project, is published. */
export function outputDirectoryOf(source: string): string {
  return publishedDirectory(source.slice("content/".length));
}

function typeOf(directory: string): string {
  const names = directory.split("/").slice(1).map((name) => name.split(":").at(-1) || name);
  return toNfc(names.join(".")) || ROOT_TYPE;
}

/** The directories whose only Markdown file, at any depth, is their own `index.md`. */
function findBundles(markdown: readonly string[]): Set<string> {
  const withIndex = new Set<string>();
  const withOthers = new Set(["content"]);
  for (const path of markdown) {
    const directory = directoryOf(path);
    const isIndex = BUNDLED_POST.test(path);
    if (isIndex) withIndex.add(directory);
    const nearest = isIndex ? directoryOf(directory) : directory;
    if (withOthers.has(nearest)) continue;
    for (const above of ancestorsOf(nearest)) withOthers.add(above);
  }
  return withIndex.difference(withOthers);
}

/** Only a category has a list and a feed, so a plain folder's `_index.md` cannot shape them. */
function warnOfUnusedFields(directory: string, { indexFiles, report }: FolderInputs): void {
  for (const { info, rules } of indexFiles.in(directory)) {
    if (!info.sort && !info.aliases && !info.feedOf && !rules.tagFields) continue;
    report.push(warning("this folder has no list or feed of its own, since one above is nested", {
      file: info.source,
      hint: "move sort, aliases, feed and tag-keys there, or give this folder a list template",
      fold: "idle _index.md",
    }));
  }
}

/** Classifies the directories, which must come parents first. */
export function classifyFolders(
  directories: readonly string[],
  inputs: FolderInputs,
): { folders: Map<string, Folder>; categories: CategoryFolder[] } {
  const { indexFiles, languages, isNamed } = inputs;
  const bundles = findBundles(inputs.markdown);
  const categories = new Map<string, CategoryFolder>();
  const folders = new Map<string, Folder>();
  for (const source of directories) {
    const above = folders.get(directoryOf(source));
    const directory = outputDirectoryOf(source);
    const bundle = bundles.has(source) ? directory : above?.bundle;
    const type = typeOf(source);
    const ownFiles = indexFiles.in(directory);
    const groups = [
      toNfc(nameOf(source)).split(":").slice(0, -1),
      ...ownFiles.map((it) => it.groups),
    ]
      .flat();

    const isPartOfPost = bundle !== undefined && above!.category.directory !== "";
    const isNested = above !== undefined &&
      languages.some((language) => indexFiles.rulesOf(above.directory, language).nested);
    const isSection = above?.directory === "" && ownFiles.length > 0;
    const isPlainFolder = isNested && groups.length === 0 && !isSection;
    if ((isPartOfPost || isPlainFolder) && !isNamed(type)) {
      warnOfUnusedFields(directory, inputs);
      folders.set(source, { category: above!.category, directory, bundle });
      continue;
    }
    // `blog/` and `feed:blog/` are one category.
    const category = categories.get(directory) ??
      {
        source,
        directory,
        type,
        groups: [],
        parent: above?.category,
        isBundle: bundle !== undefined && !isNamed(type),
      };
    category.groups = [...new Set([...category.groups, ...groups])];
    categories.set(directory, category);
    folders.set(source, { category, directory, bundle });
  }
  return { folders, categories: [...categories.values()] };
}

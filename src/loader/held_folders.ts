// Which files of `content/` belong to held-back pages. Such a file is published only while
// something that is published links to it.
import { getOrInsert, once } from "../base/collections.ts";
import {
  ancestorsOf,
  ASSET,
  caseFold,
  directoryOf,
  HTML,
  joinPath,
  nameOf,
  publishedName,
} from "../base/paths.ts";
import { decodeLeniently } from "../base/urls.ts";
import type { Guess } from "./decode.ts";
import { readBytes, readText } from "./read.ts";
import type { CopiedFile } from "./site.ts";

/** A post, or another text file with front matter. */
export interface PageFile {
  /** Its path in the project. */
  readonly source: string;
  /** Its path in the output if nothing moved it, which its translations share. */
  readonly name: string;
  /** Its encoding, if that is not UTF-8. */
  readonly guess?: Guess;
}

/** The pages of a site, by whether they are published. */
export interface Pages {
  readonly root: string;
  readonly published: () => readonly PageFile[];
  readonly held: readonly PageFile[];
  /** Whether a `cascade` holds back everything in a directory of the output. */
  readonly isHeldDirectory: (directory: string) => boolean;
}

/** The folder of a post `a.md` is `a/`, or as editors name it `a.assets/` or `a_files/`. */
const EDITOR_SUFFIX = /(?:\.assets|_files)$/;

/** A language's code stays in a page's name where the site does not list that language. */
const INDEX = /^index(?:\.[a-z]{2,3}(?:[-_]\w+)*)?$/i;

const withoutExtension = (path: string): string => path.replace(/\.\w+$/, "");

/** The folders that may hold a page's files: `soup` and `soup.de` for `soup.de.md`. */
function foldersOf({ source, name }: PageFile): string[] {
  const stem = withoutExtension(name);
  const shared = INDEX.test(nameOf(stem)) ? directoryOf(stem) : stem;
  const own = joinPath(directoryOf(name), withoutExtension(publishedName(nameOf(source))));
  return shared === own ? [own] : [shared, own];
}

/** A text or a file's name without the case, escapes and backslashes that a link may add. */
function comparable(text: string): string {
  return caseFold(decodeLeniently(text)).replaceAll("&amp;", "&").replace(/\\(?=[^a-z\d])/g, "");
}

/** Whether a text, as `comparable` gives it, has a file's name as a whole word. */
function mentions(text: string, file: CopiedFile): boolean {
  const name = comparable(nameOf(file.path));
  return text.includes(name) &&
    new RegExp(`(?<![a-z\\d])${RegExp.escape(name)}(?![a-z\\d])`).test(text);
}

/**
 * The files that a held-back page names, directly or through a page, style sheet, script or
 * drawing among those files. The text is searched, and not rendered, because a draft may have
 * faults and a name may stand anywhere: in front matter, in a link or in a partial's arguments.
 */
function filesNamedBy(
  { source, guess }: PageFile,
  files: readonly CopiedFile[],
  root: string,
): Set<CopiedFile> {
  const named = new Set<CopiedFile>();
  const texts = [readText(root, source, undefined, guess).text];
  while (texts.length > 0) {
    const text = comparable(texts.pop()!);
    for (const file of files) {
      if (named.has(file) || !mentions(text, file)) continue;
      named.add(file);
      const mayLink = HTML.test(file.path) || ASSET.test(file.path) || /\.svg$/i.test(file.path);
      if (mayLink) texts.push(new TextDecoder().decode(readBytes(root, file.path)));
    }
  }
  return named;
}

/**
 * Finds the files that belong to held-back pages: all those in such a page's folders. Where a
 * published page has the folder too, as the original of a draft translation does, they are only
 * the files that the held-back page names, so that starting a draft takes nothing off the site.
 */
export function findHeldFiles(files: readonly CopiedFile[], pages: Pages): Set<CopiedFile> {
  const heldOwners = new Map<string, PageFile[]>();
  for (const page of pages.held) {
    for (const folder of foldersOf(page)) getOrInsert(heldOwners, folder, () => []).push(page);
  }
  const publishedFolders = once(() =>
    new Set(pages.published().flatMap((page) => [...foldersOf(page), directoryOf(page.name)]))
  );

  const held = new Set<CopiedFile>();
  /** The files in the folders that each held-back page shares with a published one. */
  const shared = new Map<PageFile, CopiedFile[]>();
  for (const file of files) {
    const directory = directoryOf(file.output);
    if (pages.isHeldDirectory(directory)) held.add(file);
    if (heldOwners.size === 0) continue;
    let isPublished = false;
    for (const folder of ancestorsOf(directory)) {
      const spellings = [folder, folder.replace(EDITOR_SUFFIX, "")];
      isPublished ||= spellings.some((it) => publishedFolders().has(it));
      for (const owner of new Set(spellings.flatMap((it) => heldOwners.get(it) ?? []))) {
        if (isPublished) getOrInsert(shared, owner, () => []).push(file);
        else held.add(file);
      }
    }
  }
  for (const [page, candidates] of shared) {
    for (const file of filesNamedBy(page, candidates, pages.root)) held.add(file);
  }
  return held;
}

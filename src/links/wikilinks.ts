// Finds the file that a wikilink names, by Obsidian's rules.
import { compareText, getOrInsert } from "../base/collections.ts";
import { caseFold, directoryOf, MARKDOWN, nameOf } from "../base/paths.ts";
import { encodePath, resolvePath } from "../base/urls.ts";
import { splitLanguage } from "../loader/languages.ts";
import type { Site } from "../loader/site.ts";

/** A file of `content/` under one of the paths by which a wikilink may name it. */
interface NamedFile {
  /** As `comparable` gives it. */
  readonly path: string;
  /** The path to ask the route table for. */
  readonly link: string;
}

/** A path below `content/` without what a wikilink may leave out: case, groups and `.md`. */
function comparable(path: string): string {
  return caseFold(path).replace(/(?<=^|\/)[^/]*:(?=[^/]*\/)/g, "").replace(MARKDOWN, "");
}

const belowContent = (source: string): string => source.slice("content/".length);

/** Of files that are equally good by their directory, the one with the shortest path is meant. */
function shortest(entries: readonly NamedFile[]): NamedFile | undefined {
  return entries.toSorted((a, b) =>
    a.path.length - b.path.length || compareText(a.path, b.path)
  )[0];
}

/**
 * The files of `content/` by name. It knows the held-back ones too, as the author's editor does.
 */
export class WikilinkIndex {
  private readonly byName = new Map<string, NamedFile[]>();
  /** `[[trip]]` may mean `trip/index.md`, if no file has that name. */
  private readonly byDirectoryName = new Map<string, NamedFile[]>();

  constructor({ editions, files, heldFiles }: Site) {
    const add = (index: Map<string, NamedFile[]>, path: string, link: string): void => {
      getOrInsert(index, nameOf(path), () => []).push({ path, link });
    };
    const languages = editions.map((edition) => edition.language);
    for (const { document } of editions.flatMap(({ posts, held }) => [...posts, ...held])) {
      const source = belowContent(document.source);
      const { path: anyLanguage, suffix } = splitLanguage(source, languages);
      const path = comparable(anyLanguage);
      add(this.byName, path, anyLanguage);
      if (suffix) add(this.byName, comparable(source), source);
      if (nameOf(path) === "index") add(this.byDirectoryName, directoryOf(path), anyLanguage);
    }
    for (const { path, name, output } of [...files, ...heldFiles]) {
      add(this.byName, comparable(belowContent(path)), name ?? output);
    }
  }

  /** The path of the file that a name means in a post, given the post's path in the project. */
  find(name: string, source: string): string | undefined {
    const from = comparable(belowContent(source));
    const written = comparable(name.trim()).replace(/\/$/, "");
    // A path that says where it starts can mean only one file.
    const isExact = /^\.{0,2}\//.test(written);
    const wanted = isExact ? resolvePath(encodePath(written), from) : written;
    const directory = directoryOf(from);
    for (const index of [this.byName, this.byDirectoryName]) {
      const namesakes = index.get(nameOf(wanted)) ?? [];
      const matching = isExact ? [] : namesakes.filter(({ path }) => path.endsWith(`/${wanted}`));
      const found = namesakes.find(({ path }) => path === wanted) ??
        shortest(matching.filter(({ path }) => path.startsWith(`${directory}/`))) ??
        shortest(matching);
      if (found) return found.link;
    }
    return undefined;
  }
}

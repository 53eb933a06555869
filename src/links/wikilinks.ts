// Finds the file that a wikilink names, by Obsidian's rules.
import { compareText, getOrInsert } from "../base/collections.ts";
import { caseFold, directoryOf, MARKDOWN, nameOf } from "../base/paths.ts";
import { encodePath, resolvePath } from "../base/urls.ts";
import { idOfHeadingPath } from "../formats/markdown/heading_paths.ts";
import { splitLanguage } from "../loader/languages.ts";
import { readText } from "../loader/read.ts";
import type { HeldPost, Post, Site } from "../loader/site.ts";

/** A file of `content/` under one of the paths by which a wikilink may name it. */
interface NamedFile {
  /** As `comparable` gives it. */
  readonly path: string;
  /** The path to ask the route table for. */
  readonly link: string;
  /** Present for a post. */
  readonly post?: Post | HeldPost;
}

/** A note to show. Of one that is held back, nothing more may be known. */
export type Note = Post | "held back";

/** Stands between a name and each heading in a question to the index. No wikilink holds it. */
export const HEADING_SEPARATOR = "\n";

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

type ByName = Map<string, NamedFile[]>;

/**
 * The files of `content/` by name. It knows the held-back ones too, as the author's editor does.
 */
export class WikilinkIndex {
  private readonly files: ByName = new Map();
  private readonly posts: ByName = new Map();
  /** `[[trip]]` may mean `trip/index.md`, if no file has that name. */
  private readonly bundles: ByName = new Map();
  /** The posts by each of their `aliases`, which count only where no file has the name. */
  private readonly aliases: ByName = new Map();
  private readonly root: string;

  constructor({ root, editions, files, heldFiles }: Site) {
    const add = (index: ByName, path: string, link: string, post?: Post | HeldPost): void => {
      getOrInsert(index, nameOf(path), () => []).push({ path, link, post });
    };
    this.root = root;
    const languages = editions.map((edition) => edition.language);
    for (const post of editions.flatMap(({ posts, held }) => [...posts, ...held])) {
      const source = belowContent(post.document.source);
      const { path: anyLanguage, suffix } = splitLanguage(source, languages);
      const path = comparable(anyLanguage);
      add(this.posts, path, anyLanguage, post);
      if (suffix) add(this.posts, comparable(source), source, post);
      if (nameOf(path) === "index") add(this.bundles, directoryOf(path), anyLanguage, post);
      for (const alias of post.document.aliases ?? []) {
        getOrInsert(this.aliases, caseFold(alias), () => []).push({
          path,
          link: anyLanguage,
          post,
        });
      }
    }
    for (const { path, name, output } of [...files, ...heldFiles]) {
      add(this.files, comparable(belowContent(path)), name ?? output);
    }
  }

  /**
   * Answers a question of a post, given the post's path in the project. For a name, the answer is
   * the path of the file that it means. For a language's code, a name and some headings, joined by
   * `HEADING_SEPARATOR`, it is the id of the heading that they lead to on a page in that language.
   */
  find(question: string, source: string): string | undefined {
    if (!question.includes(HEADING_SEPARATOR)) return this.versionsOf(question, source)[0]?.link;
    const [code, name, ...headings] = question.split(HEADING_SEPARATOR);
    const target = this.note(name, source, code);
    if (typeof target !== "object") return undefined;
    const { hash, guess, bodyStart } = target.document.cache;
    const { text } = readText(this.root, target.document.source, hash, guess);
    return idOfHeadingPath(text.slice(bodyStart), headings);
  }

  /** The note that a name means in a post: in the language with some code, if it has that. */
  note(name: string, source: string, code: string): Note | undefined {
    const versions = this.versionsOf(name, source).flatMap(({ post }) => post ?? []);
    const posts = versions.flatMap((post) => "reason" in post ? [] : [post]);
    if (posts.length === 0) return versions.length > 0 ? "held back" : undefined;
    return posts.find((post) => post.category.language.code === code) ?? posts[0];
  }

  /** The file that a name means in a post, or for a translated post each of its versions. */
  private versionsOf(name: string, source: string): NamedFile[] {
    const from = comparable(belowContent(source));
    const written = comparable(name.trim()).replace(/\/$/, "");
    // A path that says where it starts can mean only one file.
    const isExact = /^\.{0,2}\//.test(written);
    const wanted = isExact ? resolvePath(encodePath(written), from) : written;
    const directory = directoryOf(from);
    // `dog.png` means the image, even where the note `dog.png.md` is nearer.
    const meansFile = nameOf(wanted).includes(".") && !MARKDOWN.test(name.trim());
    const indexes = meansFile ? [this.files, this.posts] : [this.posts, this.files];
    for (const index of [...indexes, this.bundles]) {
      const namesakes = index.get(nameOf(wanted)) ?? [];
      const matching = isExact ? [] : namesakes.filter(({ path }) => path.endsWith(`/${wanted}`));
      const found = namesakes.find(({ path }) => path === wanted) ??
        shortest(matching.filter(({ path }) => path.startsWith(`${directory}/`))) ??
        shortest(matching);
      if (found) return namesakes.filter(({ link }) => link === found.link);
    }
    const owners = this.aliases.get(caseFold(name.trim())) ?? [];
    const owner = shortest(owners.filter(({ post }) => !("reason" in post!))) ?? shortest(owners);
    if (!owner) return [];
    return this.posts.get(nameOf(owner.path))!.filter(({ link }) => link === owner.link);
  }
}

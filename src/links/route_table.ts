import { getOrInsert, once } from "../base/collections.ts";
import {
  ASSET,
  directoryOf,
  joinPath,
  MARKDOWN,
  nameOf,
  publishedDirectory,
  publishedName,
} from "../base/paths.ts";
import { type Language, splitLanguage } from "../loader/languages.ts";
import type { Route } from "../loader/placement.ts";
import type { Site } from "../loader/site.ts";
import { type Note, WikilinkIndex } from "./wikilinks.ts";

/** What the table needs to know of an output. */
export interface Routed {
  /** Present for the pages, the feeds and the files that have moved. */
  readonly route?: Route;
  /** The edition that it belongs to. A file belongs to none, and counts as the first's. */
  readonly site?: Site;
}

/** Where a link leads. Both paths are from the site's root, and not encoded. */
export interface LinkTarget {
  readonly output: string;
  readonly url: string;
  /** It belongs to a held-back post, and is published only because of such a link. */
  readonly isHeld?: boolean;
}

/** The files that a host tries for a path: `a` may be `a.html` or `a/index.html`. */
export function filesServing(path: string): string[] {
  if (path === "" || path.endsWith("/")) return [`${path}index.html`];
  return [path, `${path}.html`, `${path}/index.html`];
}

/** Whether a target is the busted name of the asset at a path. */
export function isBustedFrom(path: string, { output }: LinkTarget): boolean {
  return ASSET.test(path) && ASSET.test(output) && nameOf(output) !== nameOf(path);
}

/** A path as it is spelt in `content/`, in the spelling of the output. */
function published(path: string): string {
  return joinPath(publishedDirectory(directoryOf(path)), publishedName(nameOf(path)));
}

/** Says where each path that an author may write leads. Every link is answered from here. */
export class RouteTable {
  /** Whether some page or file is not at the path that is its name. */
  readonly hasMoves: boolean;
  /** Whether every link must be looked up, and not just those to posts, images and assets. */
  readonly followsAllLinks: boolean;
  private readonly languages: readonly Language[];
  /** The output of each file of a held-back post, by that output and by the file's name. */
  private readonly held: ReadonlyMap<string, string>;

  /** The versions of each page, feed and moved file, by name, in the order of the languages. */
  private readonly versions = once(() => {
    const byName = new Map<string, Routed[]>();
    for (const output of this.outputs.values()) {
      if (output.route) getOrInsert(byName, output.route.name, () => []).push(output);
    }
    return byName;
  });

  private readonly wikilinks = once(() => new WikilinkIndex(this.site));

  /** `busted` has the busted name of each asset by its plain one. */
  constructor(
    private readonly site: Site,
    private readonly outputs: ReadonlyMap<string, Routed>,
    private readonly busted: ReadonlyMap<string, string>,
  ) {
    this.languages = site.editions.map((edition) => edition.language);
    this.held = new Map(
      site.heldFiles.flatMap(({ name, output }) => [[name ?? output, output], [output, output]]),
    );
    this.hasMoves = site.settings.urls !== "files" || site.language.isListed ||
      site.posts.some((post) => post.url !== post.name) ||
      site.categories.some(({ lists }) => lists.values().some((list) => list.pagePattern));
    this.followsAllLinks = this.hasMoves || this.held.size > 0;
  }

  /** Whether a file is in the output, or will be if something links to it. */
  has(path: string): boolean {
    return this.outputs.has(path) || this.held.get(path) === path;
  }

  /** The path that relative links in an output are read from. */
  nameOf(output: string): string {
    return this.outputs.get(output)?.route?.name ?? output;
  }

  /**
   * Where a path from the site's root leads on a page in some language: to the busted name of an
   * asset, to the page of a `.md` file, to where a page went, or to the file itself.
   */
  find(path: string, language: Language = this.site.language): LinkTarget | undefined {
    if (!this.hasMoves) return this.file(path) ?? this.file(published(path));
    if (MARKDOWN.test(path)) return this.file(path) ?? this.bySource(path, language);
    // In the newer styles, the first page of a list is its directory.
    const asFirstPage = path.replace(/(?<=^|\/)page-1(?:\.html|\/)?$/, "index.html");
    // A link to `about/` was written for another style than the one that gives `about.html`.
    const asFile = path.replace(/\/$/, ".html");
    for (const form of [...filesServing(path), asFirstPage, asFile]) {
      const found = this.byFile(form, language);
      if (found) return found;
    }
    return path.endsWith("/") ? undefined : this.bySource(path, language);
  }

  /** The path to `find` for the name in a wikilink of the post `source`, if any file has it. */
  wikilinkPath(name: string, source: string): string | undefined {
    return this.wikilinks().find(name, source);
  }

  /** The note that a name in the post `source` means, for a page in some language. */
  note(name: string, source: string, language: Language): Note | undefined {
    return this.wikilinks().note(name, source, language.code);
  }

  private file(path: string): LinkTarget | undefined {
    if (this.outputs.has(path)) {
      const output = this.busted.get(path) ?? path;
      return { output, url: output };
    }
    const output = this.held.get(path);
    return output === undefined ? undefined : { output, url: output, isHeld: true };
  }

  /**
   * Finds a target by the path of an output, or by a page's name. If an alias has taken that name
   * as its path, the page wins.
   */
  private byFile(path: string, language: Language): LinkTarget | undefined {
    const { route, site = this.site } = this.outputs.get(path) ?? {};
    if (!route) return this.byName(path, language) ?? this.file(path);
    // A path with a language's directory in it asks for that language.
    if (site.language === language || site.language.prefix !== "") return route;
    return this.byName(route.name, language);
  }

  /** Finds a target by its path in the project, where `soup.de.md` asks for German. */
  private bySource(source: string, pageLanguage: Language): LinkTarget | undefined {
    const { path, language, suffix } = splitLanguage(source, this.languages);
    const name = published(path).replace(/(?<=^|\/)_index\.html$/, "index.html");
    if (suffix) return this.inLanguage(name, language);
    return this.byName(name, pageLanguage) ?? this.file(name);
  }

  private inLanguage(name: string, language: Language): LinkTarget | undefined {
    return this.versions().get(name)?.find(({ site = this.site }) => site.language === language)
      ?.route;
  }

  private byName(name: string, language: Language): LinkTarget | undefined {
    return this.inLanguage(name, language) ?? this.versions().get(name)?.[0].route;
  }
}

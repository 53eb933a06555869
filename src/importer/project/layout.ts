// Where each page and file of the old site goes in the new project.
import { quote } from "../../base/diagnostics.ts";
import { ancestorsOf, caseFold, directoryOf, joinPath } from "../../base/paths.ts";
import {
  feedFileOf,
  fileOfUrl,
  type OldFile,
  type OldList,
  type OldPage,
  type OldSite,
  outputInBundle,
  wasPublic,
} from "../old/site.ts";
import type { Tree } from "../old/tree.ts";
import { freeName, freeUrl } from "../urls.ts";
import type { Placed } from "./routes.ts";
import { arrange, type Arrangement, type Section } from "./sections.ts";
import { TermLists } from "./terms.ts";

/** Files of the old site that the new one makes for itself. */
const REPLACED = /^(?:sitemap\.xml|index\.html)$/;
const LETTERS_OF_SENTENCE = 20;

/** A page's name without what would mean something to tino. */
function safeName({ name, url, language }: OldPage): string {
  if (fileOfUrl(url) === joinPath(language ?? "", "404.html")) return "404";
  // A colon names a group, and a first dot or underscore hides a file or makes it a list's.
  return name.replaceAll(":", "-").replace(/(?<=^|\/)[._]+(?=[^/])/g, "")
    .replace(/(?<=^|\/)404$/, "not-found");
}

/** Whether a body has a sentence or so of its own, outside its tags, scripts and comments. */
function hasSentence(body: string): boolean {
  const markup = /<(script|style)\b[^]*?<\/\1>|<!--[^]*?-->|\{[{%][^]*?[}%]\}|<[^<>]*>/g;
  return body.replace(markup, "").replace(/\P{L}+/gu, "").length >= LETTERS_OF_SENTENCE;
}

/** The new project's pages and copied files. */
export class ProjectLayout {
  readonly sections: readonly Section[];
  /** The sections of which the old site showed nothing, not even the name. */
  readonly privateSections: ReadonlySet<Section>;
  /** The old lists whose URLs no page has. */
  readonly lists: readonly OldList[];
  readonly placed: Placed[] = [];
  readonly terms: TermLists;
  readonly termPages: Arrangement["termPages"];
  /** The site's first language, if it names one. */
  readonly language?: string;
  /** The directory below `content/` for pages that would be misread where they lay. */
  private readonly pagesDirectory: string;
  /** The files to copy, by their paths in the project. */
  readonly copies = new Map<string, OldFile>();
  /** The old URL of each page that could not keep it, by its source. */
  readonly oldUrls = new Map<string, string>();
  /** The source behind each output that an old URL needs, in folded case. */
  private readonly outputs = new Map<string, string>();
  private readonly paths = new Set<string>();

  constructor(site: OldSite, private readonly tree: Tree) {
    const { sections, pages, lists, termPages } = arrange(site);
    this.termPages = termPages;
    this.sections = sections;
    this.language = site.values[0]?.language;
    this.pagesDirectory = freeName(["pages", "other-pages"], (name) => this.isSection(name));
    for (const page of pages.toSorted((a, b) => Number(wasPublic(b)) - Number(wasPublic(a)))) {
      this.place(this.withOwnUrl(page));
    }
    const kept = new Set(pages.map(({ document }) => document.source));
    for (const { document: { source, body } } of site.pages) {
      if (kept.has(source) || !hasSentence(body)) continue;
      tree.note(source, "its text is left behind, because a list of the new site takes its place", {
        fold: "replaced by a list",
      });
    }
    this.lists = lists.filter(({ url }) => !this.isTaken(fileOfUrl(url)));
    const shown = [...pages.filter(({ state }) => state !== "draft"), ...lists, ...site.feeds];
    const isShown = ({ name, directory }: Section): boolean =>
      shown.some(({ section }) => section === name) ||
      !!site.attachments?.some(({ path }) => path.startsWith(`${directory}/`));
    // The starter needs one list to link to.
    this.privateSections = new Set(
      sections.some(isShown) ? sections.filter((it) => !isShown(it)) : [],
    );
    for (const { directory } of sections) {
      this.outputs.set(caseFold(`${directory}/index.html`), "a list");
    }
    for (const { url } of site.feeds) {
      this.outputs.set(caseFold((feedFileOf(url) ?? url).slice(1)), "the feed");
    }
    const placed = this.placed.map(({ page }) => page);
    this.terms = new TermLists(site, placed, (output) => this.isTaken(output));
    for (const output of this.terms.outputs) this.outputs.set(caseFold(output), "a tag's list");
    for (const file of site.files) this.publish(file);
    for (const file of site.attachments ?? []) this.copies.set(`content/${file.path}`, file);
  }

  private isSection(name: string): boolean {
    return this.sections.some(({ directory }) => caseFold(directory) === caseFold(name));
  }

  /**
   * A page with a URL that tino can give it. Most generators let one page overwrite another, and
   * some publish hidden names. tino does neither.
   */
  private withOwnUrl(page: OldPage): OldPage {
    if (page.state === "draft") return page;
    const { source } = page.document;
    const visible = page.url.replace(/\/\.+/g, "/").replaceAll("\\", "-").replace(/\/{2,}/g, "/");
    const holderOf = (url: string): string | undefined =>
      this.outputs.get(caseFold(fileOfUrl(url)));
    const url = freeUrl(visible, (it) => page.kind !== "list" && holderOf(it) !== undefined);
    if (url !== page.url) {
      const holder = holderOf(visible);
      const why = holder ? `${holder} has the same URL` : "no part of a URL may start with a dot";
      this.tree.note(source, `${why}, so this is now at ${quote(url)}`, { fold: "moved page" });
      this.oldUrls.set(source, page.url);
    }
    this.outputs.set(caseFold(fileOfUrl(url)), source);
    return url === page.url ? page : { ...page, url };
  }

  /** The directory below `content/` of an old section, if that has become a category. */
  directoryOfSection(section: string | undefined): string | undefined {
    return this.sections.find(({ name }) => name === section)?.directory;
  }

  private directoryFor(page: OldPage): string {
    const directory = this.directoryOfSection(page.section);
    if (directory !== undefined) return directory;
    const top = page.name.split("/")[0];
    const wouldBePost = top !== page.name && (this.isSection(top) || top === "images");
    return wouldBePost ? this.pagesDirectory : "";
  }

  private place(page: OldPage): void {
    const name = page.kind === "list" ? page.name : safeName(page);
    const [, wanted, index] = /^(.+?)(\/index|)$/s.exec(
      joinPath(this.directoryFor(page), name),
    )!;
    const pathOf = (stem: string): string =>
      `content/${stem}${index}${page.language ? `.${page.language}` : ""}.md`;
    const stem = freeName([wanted], (it) => this.paths.has(caseFold(pathOf(it))));
    const path = pathOf(stem);
    this.paths.add(caseFold(path));
    this.placed.push({ page, path, stem });
    for (const file of page.bundle ?? []) {
      const target = `${directoryOf(path)}/${file.path}`;
      if (!this.copies.has(target)) this.copies.set(target, file);
      if (wasPublic(page)) this.outputs.set(caseFold(outputInBundle(page.url, file)), file.source);
    }
  }

  /** Copies a file into `static/`, unless something else is served at its URL. */
  publish(file: OldFile): boolean {
    const path = file.path.replace(/^\/+/, "");
    if (path.split("/").includes("..")) return false;
    const holder = ancestorsOf(caseFold(path)).map((it) => this.outputs.get(it)).find(Boolean);
    if (holder === file.source) return true;
    if (holder || REPLACED.test(path)) {
      this.tree.note(file.source, `left behind, because ${holder ?? "the new site"} has its URL`, {
        fold: "same URL",
      });
      return false;
    }
    this.outputs.set(caseFold(path), file.source);
    this.copies.set(`static/${path}`, { ...file, path });
    return true;
  }

  /** Whether an old page or file is served from this output. */
  isTaken(output: string): boolean {
    return this.outputs.has(caseFold(output));
  }
}

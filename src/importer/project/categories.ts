// The `_index.md` files, which give the categories their URLs, lists and feeds.
import { joinPath } from "../../base/paths.ts";
import { textAt } from "../old/data.ts";
import { type OldPage, type OldSite, wasPublic } from "../old/site.ts";
import { yamlLines } from "./head.ts";
import type { Layout } from "./layout.ts";
import { bestPattern, type Placed } from "./routes.ts";
import { freeName, type Section } from "./sections.ts";

/** The types or groups that stand for the starter's `blog`. */
export interface Types {
  /** All sections, which share the templates of pages and lists. */
  readonly all: string;
  /** The sections on the front page. */
  readonly main: string;
}

/** A section's name for readers. */
export function titleOf(section: Section, layout: Layout, language?: string): string {
  const list = layout.placed.find(({ page }) =>
    page.kind === "list" && page.section === section.name && page.language === language
  );
  const words = section.name.replace(/[-_]+/g, " ").trim();
  return list?.page.title ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** The categories of the new site. */
export class Categories {
  readonly types: Types;
  /** The permalink pattern of each directory at the top of `content/`, and of that itself. */
  private readonly patterns = new Map<string, string>();

  constructor(private readonly site: OldSite, private readonly layout: Layout) {
    const { sections, placed } = layout;
    const isTaken = (name: string): boolean =>
      placed.some(({ stem }) => stem.startsWith(`${name}/`)) ||
      sections.some((it) => it.directory === name);
    const isPlainBlog = sections.length === 1 && sections[0].directory === "blog";
    const main = isPlainBlog ? "blog" : freeName(["blog", "posts", "writing"], isTaken);
    const all = sections.every((it) => it.isMain) ? main : freeName(["sections"], isTaken);
    this.types = { all, main };
    const routed = placed.filter(({ page }) => page.kind !== "list" && page.state !== "draft");
    for (const [directory, members] of Map.groupBy(routed, (it) => this.directoryOf(it))) {
      this.patterns.set(directory, bestPattern(members));
    }
  }

  private directoryOf({ stem }: Placed): string {
    return stem.includes("/") ? stem.split("/")[0] : "";
  }

  /** The pattern in force for a page. */
  patternFor(placed: Placed): string {
    return this.patternAt(this.directoryOf(placed));
  }

  private patternAt(directory: string): string {
    return this.patterns.get(directory) ?? bestPattern([]);
  }

  /** The old URLs of a list and its feeds that tino does not give it by itself. */
  private aliasesOf(
    section: Section | undefined,
    language?: string,
    list?: OldPage,
  ): string[] | undefined {
    const own = `/${[language, section?.directory].filter(Boolean).join("/")}/`.replace("//", "/");
    const feeds = this.site.feeds
      .filter((feed) => feed.section === (section?.name ?? "") && feed.language === language);
    const urls = [
      ...list && section ? [list.url] : [],
      ...list?.aliases ?? [],
      ...language ? [] : section?.aliases ?? [],
      ...feeds.map((feed) => feed.url).filter((url) => url.endsWith(".xml")),
    ].filter((url) => url !== own && url !== `${own}index.xml`);
    return urls.length > 0 ? [...new Set(urls)] : undefined;
  }

  private keysOf(section: Section | undefined, language?: string): Record<string, unknown> {
    const { layout, types } = this;
    const pages = layout.placed.map(({ page }) => page).filter((page) =>
      page.section === (section?.name ?? "")
    );
    const list = pages.find((page) => page.kind === "list" && page.language === language);
    const words = {
      title: section && titleOf(section, layout, language),
      description: textAt(list?.data, "description", "summary"),
    };
    const aliases = this.aliasesOf(section, language, list);
    if (language) return { ...words, aliases };
    if (!section) return { ...words, permalink: this.patternAt(""), feed: types.main, aliases };

    const groups = [types.all, ...section.isMain ? [types.main] : []].filter((it) =>
      it !== section.directory
    );
    const posts = pages.filter((page) => page.kind === "post" && wasPublic(page));
    const tagKeys = posts.flatMap((post) =>
      Object.entries(post.taxonomies ?? {}).flatMap(([key, values]) => values.length > 0 ? key : [])
    );
    const isByWeight = posts.length > 0 && posts.every((post) => textAt(post.data, "weight"));
    return {
      ...words,
      "permalink": this.patternAt(section.directory),
      "nested": true,
      "groups": groups.length > 0 ? [...new Set(groups)] : undefined,
      "sort": isByWeight && !section.isMain ? "weight" : undefined,
      "tag-keys": tagKeys.length > 0 ? [...new Set(tagKeys)] : undefined,
      aliases,
    };
  }

  /** The front matter of each `_index.md`, with its fences, by its path. */
  heads(): Map<string, string> {
    const { sections, pagesDirectory, placed } = this.layout;
    const heads = new Map<string, Record<string, unknown>>();
    const languages = this.site.values.map(({ language }, at) => at === 0 ? undefined : language);
    for (const section of [undefined, ...sections]) {
      for (const language of languages) {
        const name = language ? `_index.${language}.md` : "_index.md";
        heads.set(
          `content/${joinPath(section?.directory ?? "", name)}`,
          this.keysOf(section, language),
        );
      }
    }
    if (placed.some(({ stem }) => stem.startsWith(`${pagesDirectory}/`))) {
      const keys = { permalink: this.patternAt(pagesDirectory), nested: true, feed: false };
      heads.set(`content/${pagesDirectory}/_index.md`, keys);
    }
    return new Map(Array.from(heads, ([path, keys]) => [path, `---\n${yamlLines(keys)}---\n`]));
  }
}

// The `_index.md` files, which give the categories their URLs, lists and feeds.
import { commonest } from "../../base/collections.ts";
import { joinPath } from "../../base/paths.ts";
import { starterWord } from "../../loader/starter.ts";
import { textAt } from "../old/data.ts";
import {
  feedFileOf,
  type OldList,
  type OldPage,
  type OldSite,
  rootedUrl,
  wasPublic,
} from "../old/site.ts";
import { freeName } from "../urls.ts";
import { yamlLines } from "./head.ts";
import type { ProjectLayout } from "./layout.ts";
import { bestPattern, type Placed } from "./routes.ts";
import type { Section } from "./sections.ts";

/** The types or groups that stand for the starter's `all`. */
export interface Types {
  /** All sections, which share the templates of pages and lists. */
  readonly all: string;
  /** The sections on the front page. */
  readonly main: string;
}

/** A section's name for readers. */
export function titleOf(section: Section, layout: ProjectLayout, language?: string): string {
  const list = layout.placed.find(({ page }) =>
    page.kind === "list" && page.section === section.name && page.language === language
  );
  const words = section.name.replace(/[-_]+/g, " ").trim();
  const usual = /^(?:blog|posts?)$/.test(words)
    ? starterWord("posts", language ?? layout.language)
    : words.charAt(0).toUpperCase() + words.slice(1);
  return list?.page.title ?? usual;
}

function typesOf({ sections, placed }: ProjectLayout): Types {
  if (sections.length === 1 && sections[0].directory === "blog") {
    return { all: "blog", main: "blog" };
  }
  const isTaken = (name: string): boolean =>
    sections.some(({ directory }) => directory === name) ||
    placed.some(({ path }) => path.startsWith(`content/${name}/`));
  const main = freeName(["blog", "posts", "writing"], isTaken);
  const all = sections.every((it) => it.isMain) ? main : freeName(["sections"], isTaken);
  return { all, main };
}

/** Each item once, or nothing for a list without any. */
function uniqueIfAny(items: readonly string[]): string[] | undefined {
  return items.length > 0 ? [...new Set(items)] : undefined;
}

/** The keys that put the later pages of lists where most of the old ones were. */
function laterPageKeys({ laterPages = [] }: OldSite): Record<string, unknown> {
  const patterns = laterPages.flatMap(({ url, first, number }) => {
    const directory = first.replace(/(?:\/index)?\.html?$|\/?$/, "/");
    const pattern = url.slice(directory.length).replace(
      new RegExp(`(?<!\\d)${number}(?!\\d)`),
      ":n",
    );
    return url.startsWith(directory) && pattern.includes(":n") ? pattern : [];
  });
  return {
    "page-permalink": commonest(patterns),
    "redirect-page-1": laterPages.some(({ number }) => number === 1) || undefined,
  };
}

const keyOf = (section: string, language = ""): string => `${section}/${language}`;

/** The categories of the new site. */
export class Categories {
  readonly types: Types;
  /** The permalink pattern of each section in each language. */
  private readonly patterns = new Map<string, string>();

  constructor(private readonly site: OldSite, private readonly layout: ProjectLayout) {
    this.types = typesOf(layout);
    const routed = layout.placed.filter(({ page }) =>
      page.kind !== "list" && page.state !== "draft"
    );
    const groups = Map.groupBy(routed, ({ page }) => keyOf(page.section, page.language));
    for (const [key, members] of groups) this.patterns.set(key, bestPattern(members));
  }

  /** The pattern in force for a page. */
  patternFor({ page }: Placed): string {
    return this.patternOf(page.section, page.language);
  }

  private patternOf(section: string, language?: string): string {
    return this.patterns.get(keyOf(section, language)) ?? this.patterns.get(keyOf(section)) ??
      bestPattern([]);
  }

  /** The old URLs of a list and its feeds that tino does not give it by itself. */
  private aliasesOf(section: Section | undefined, language?: string, list?: OldPage): string[] {
    const own = rootedUrl(`${language ?? ""}/${section?.directory ?? ""}/`);
    const isOfThis = (old: OldList): boolean =>
      old.section === (section?.name ?? "") && old.language === language;
    const feeds = this.site.feeds.filter(isOfThis);
    const urls = [
      ...list ? [list.url, ...list.aliases] : [],
      ...language || section || !this.site.homeUrl ? [] : [this.site.homeUrl],
      ...feeds.flatMap((feed) => feedFileOf(feed.url) ?? []),
    ];
    return urls.filter((url) => url.replace(/index\.(?:xml|html)$/, "") !== own);
  }

  private keysOf(section: Section | undefined, language?: string): Record<string, unknown> {
    const { layout, types } = this;
    const name = section?.name ?? "";
    const pages = layout.placed.map(({ page }) => page).filter((page) => page.section === name);
    const list = pages.find((page) => page.kind === "list" && page.language === language);
    const pattern = this.patternOf(name, language);
    const keys = {
      title: section && titleOf(section, layout, language),
      description: textAt(list?.data, "description", "summary"),
      permalink: language && pattern === this.patternOf(name) ? undefined : pattern,
      aliases: uniqueIfAny(this.aliasesOf(section, language, list)),
    };
    const terms = section ? {} : layout.terms.rulesFor(language);
    if (language) return { ...keys, ...terms };
    if (!section) {
      const tagKeys = uniqueIfAny(layout.terms.keys.filter((key) => key !== "tags"));
      const lists = { "tag-keys": tagKeys, ...terms, ...laterPageKeys(this.site) };
      return { ...keys, nested: true, feed: types.main, ...lists };
    }

    const groups = section.isMain ? [types.all, types.main] : [types.all];
    const posts = pages.filter((page) => page.kind === "post" && wasPublic(page));
    const isByWeight = !section.isMain && posts.length > 0 &&
      posts.every((post) => textAt(post.data, "weight"));
    return {
      ...keys,
      nested: true,
      groups: uniqueIfAny(groups.filter((group) => group !== section.directory)),
      sort: isByWeight ? "weight" : undefined,
      // A list with no post in it would still publish the folder's name.
      cascade: layout.privateSections.has(section) ? { draft: true } : undefined,
    };
  }

  /** The front matter of each `_index.md`, with its fences, by its path. */
  heads(): Map<string, string> {
    const heads = new Map<string, string>();
    const others = this.site.values.slice(1).map(({ language }) => language);
    for (const section of [undefined, ...this.layout.sections]) {
      for (const language of [undefined, ...others]) {
        const path = joinPath(section?.directory ?? "", language ? `_index.${language}` : "_index");
        const lines = yamlLines(this.keysOf(section, language));
        heads.set(`content/${path}.md`, lines && `---\n${lines}---\n`);
      }
    }
    return heads;
  }
}

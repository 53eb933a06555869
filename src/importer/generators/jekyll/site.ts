// Jekyll, with its common plugins and those that GitHub Pages turns on.
import { directoryOf, HTML, joinPath, nameOf } from "../../../base/paths.ts";
import { listAt, mapAt, mapsAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import { readDocument } from "../../old/document.ts";
import {
  type MenuEntry,
  type OldFeed,
  type OldFile,
  type OldList,
  type OldPage,
  rootedUrl,
  withoutExtension,
} from "../../old/site.ts";
import { cleanDirectory, type Tree } from "../../old/tree.ts";
import { isBuildFile, menuOf, REPOSITORY_DOCUMENT } from "../common.ts";
import type { Reader } from "../generator.ts";
import { JekyllConfig } from "./config.ts";
import { DATED_NAME, type Membership, readPage, readPost } from "./pages.ts";
import { JekyllTags } from "./tags.ts";
import { expand } from "./urls.ts";

const CONFIG_NAMES = ["_config.yml", "_config.yaml", "_config.toml"];
const POSTS_FOLDER = /^(?<above>(?:.*?\/)??)_(?<type>posts|drafts)\/(?<within>.*)$/;
const LISTS_POSTS = /\b(?:site\.(?:posts|tags|categories)|paginator\.)/;

/** Sorts the files of a site into pages, plain files and feeds. */
class Sorter {
  readonly pages: OldPage[] = [];
  readonly files: OldFile[] = [];
  readonly feeds: OldFeed[] = [];
  readonly lists: OldList[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly config: JekyllConfig,
    private readonly now: number,
  ) {}

  async add(path: string): Promise<void> {
    const { config } = this;
    const source = joinPath(config.source, path);
    const home = cleanDirectory(textAt(config.data, "collections_dir") ?? "");
    const inHome = home && path.startsWith(`${home}/`) ? path.slice(home.length + 1) : path;
    const post = POSTS_FOLDER.exec(inHome)?.groups;
    const [top, ...rest] = inHome.split("/");
    const collection = top.startsWith("_") ? config.collections().get(top.slice(1)) : undefined;

    if (post && (post.above === "" || config.reads(post.above.slice(0, -1)))) {
      const { type, within, above } = post;
      if (!config.reads(path, directoryOf(path)) || /^[._#~]/.test(within)) return;
      const folders = above.split("/").filter(Boolean);
      await this.addPost(source, { type, within, path: inHome, folders });
    } else if (collection) {
      const within = rest.join("/");
      if (!switchAt(collection, "output") || !config.reads(inHome, top)) return;
      if (this.tree.hasFrontMatter(source)) {
        await this.addPost(source, { type: top.slice(1), within, path: inHome, folders: [] });
      } else this.files.push({ source, path: `${top.slice(1)}/${within}` });
    } else if (config.reads(path) && !isBuildFile(path)) await this.addOther(source, path);
  }

  private async addPost(source: string, membership: Membership): Promise<void> {
    const { tree, config } = this;
    const isDated = DATED_NAME.test(withoutExtension(nameOf(source)));
    if (!config.isMarkdown(source) && !HTML.test(source)) {
      if (isDated && tree.hasFrontMatter(source)) {
        tree.note(source, "left behind: it is not Markdown");
      }
      return;
    }
    // Jekyll skips a post whose name has no date.
    const type = membership.type === "posts" && !isDated ? "drafts" : membership.type;
    const document = await readDocument(tree, source);
    if (document) this.pages.push(readPost(document, { ...membership, type }, config, this.now));
  }

  /** GitHub Pages makes pages of Markdown without front matter, and an index of a README. */
  private pathAsPage(source: string, path: string): string | undefined {
    const { tree, config } = this;
    if (tree.hasFrontMatter(source)) return path;
    const isOptional = config.isGitHubPages || config.uses("jekyll-optional-front-matter");
    if (!isOptional || !config.isMarkdown(path)) return undefined;
    const indexes = ["md", "html", "markdown"].map((it) =>
      joinPath(directoryOf(source), `index.${it}`)
    );
    if (/^readme\./i.test(nameOf(path)) && !tree.first(...indexes)) {
      return joinPath(directoryOf(path), "index.md");
    }
    return REPOSITORY_DOCUMENT.test(path) ? undefined : path;
  }

  private async addOther(source: string, path: string): Promise<void> {
    const { tree, config } = this;
    const pagePath = this.pathAsPage(source, path);
    if (!pagePath) {
      if (!config.isMarkdown(path) || !REPOSITORY_DOCUMENT.test(path)) {
        this.files.push({ source, path });
      }
      return;
    }
    const document = await readDocument(tree, source);
    if (!document) return;
    const page = readPage(document, pagePath, config);
    const { body, data } = document;
    const layout = joinPath(config.source, `_layouts/${textAt(data, "layout")}.html`);
    if (config.isMarkdown(path) && !/\.(?:txt|json|xml)$/.test(page.url)) this.pages.push(page);
    else if (page.state === "draft") return;
    else if (/<(?:rss|feed)\b/.test(body + tree.text(layout))) {
      this.feeds.push({ url: expand(textAt(data, "permalink") ?? path, {}), section: "" });
    } else if (!HTML.test(path)) {
      const text = /\{[{%]/.test(body) ? undefined : body;
      if (text?.trim()) this.files.push({ source, path: textAt(data, "permalink") ?? path, text });
      else if (!/\.(?:css|js)$|^(?:sitemap\.xml|robots\.txt)$/.test(path)) {
        tree.note(source, "left behind: it is a Liquid template");
      }
    } else if (LISTS_POSTS.test(body) || body.trim() === "" && !textAt(data, "redirect_to")) {
      this.lists.push({ url: page.url, section: "" });
    } else this.pages.push(page);
  }
}

/** The feeds of the plugin jekyll-feed, which most themes bring along. */
function pluginFeeds(config: JekyllConfig, hasOthers: boolean): OldFeed[] {
  const { data } = config;
  const hasTheme = textAt(data, "theme", "remote_theme") !== undefined;
  if (hasOthers && !config.uses("jekyll-feed") && !hasTheme) return [];
  const given = valueAt(data, "feed.collections");
  const names = Array.isArray(given) ? given.map(String) : Object.keys(given ?? {});
  return [
    { url: rootedUrl(textAt(data, "feed.path") ?? "feed.xml"), section: "" },
    ...listAt(data, "feed.categories").map((name) => ({ url: `/feed/${name}.xml`, section: "" })),
    ...names.filter((name) => name !== "posts").map((section) => ({
      url: rootedUrl(textAt(mapAt(given, section), "path") ?? `feed/${section}.xml`),
      section,
    })),
  ];
}

function menuOfSite(tree: Tree, config: JekyllConfig): MenuEntry[] {
  const all = { ...config.data, data: tree.dataBelow(joinPath(config.source, "_data")) };
  const keys = [
    "data.navigation.main",
    "data.navigation",
    "data.menu",
    "navigation",
    "menu",
    "nav",
  ];
  return keys.map((key) => menuOf(mapsAt(all, key))).find((menu) => menu.length > 0) ?? [];
}

/** Reads a site that has a `_config.yml` or a `_posts` folder, at its top or in `docs/`. */
export const readJekyll: Reader = async (tree, now) => {
  const configFile = tree.first(...CONFIG_NAMES, ...CONFIG_NAMES.map((name) => `docs/${name}`));
  if (!configFile && tree.below("_posts").length === 0) return undefined;
  const config = new JekyllConfig(tree, tree.config(configFile), directoryOf(configFile ?? ""));
  const { data } = config;
  const sorter = new Sorter(tree, config, now);
  for (const path of tree.below(config.source)) await sorter.add(path);

  const { pages, files, feeds, lists } = sorter;
  const { convert, templateOf } = new JekyllTags(tree, config, pages, now);
  return {
    generator: "Jekyll",
    address: `${config.origin}${config.base}/`,
    values: [{
      language: textAt(data, "lang", "locale", "language"),
      title: textAt(data, "title", "name"),
      description: textAt(data, "description", "tagline", "subtitle"),
      author: textAt(data, "author", "author.name", "owner.name"),
      menu: menuOfSite(tree, config),
    }],
    extras: config.uses("jemoji") ? ["smart-quotes", "emoji"] : ["smart-quotes"],
    pages,
    files,
    feeds: [...feeds, ...pluginFeeds(config, feeds.length > 0)],
    lists,
    mainSections: ["blog"],
    convert,
    templateOf,
    escapedMaths: "all but $$",
  };
};

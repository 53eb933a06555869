// Hexo.
import type { MarkdownExtra } from "../../../base/settings.ts";
import { type Data, listAt, mapAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import { type OldPage, type OldRedirect, rootedUrl, withoutExtension } from "../../old/site.ts";
import { cleanPath } from "../../old/tree.ts";
import { extrasAmong, filesBelow, withGuid } from "../common.ts";
import type { Reader, Reading } from "../generator.ts";
import { withoutLocalFiles } from "../privacy.ts";
import { Lists } from "./lists.ts";
import { readSource } from "./source.ts";
import { convertTags } from "./tags.ts";
import { findingsOf, menuOfTheme } from "./theme.ts";
import { readName } from "./urls.ts";

/** Matches what owners put among a theme's files for the site's sake, such as `robots.txt`. */
const SITE_FILE = /^(?!404\.|index\.|[._])(?:[^/]+\.(?:html|txt|xml)|CNAME|favicon\.\w+)$/;

/** The extras depend on which renderer is among the `packages`. The usual one is marked. */
function extrasOf(config: Data, packages: string): MarkdownExtra[] {
  const renderer = /hexo-renderer-(?:multi-(?:next-)?)?(pandoc|markdown-it|kramed)/.exec(packages)
    ?.[1];
  const plugins = packages + JSON.stringify(valueAt(config, "markdown.plugins") ?? "");
  const isOn = (...keys: string[]): boolean => keys.every((key) => switchAt(config, key) !== false);
  return extrasAmong({
    "smart-quotes": isOn("marked.smartypants", "kramed.smartypants", "markdown.render.typographer"),
    "emoji": plugins.includes("emoji"),
    "breaks": renderer !== "pandoc" &&
      isOn("marked.breaks", "kramed.breaks", "markdown.render.breaks", "markdown_it_plus.breaks"),
    "mark": /markdown-it-(?:mark|plus)\b/.test(plugins),
    "definitions": renderer === "pandoc" || plugins.includes("markdown-it-deflist") ||
      !renderer && isOn("marked.descriptionLists"),
  });
}

/** The redirects that the config gives hexo-generator-alias. */
function redirectsOf(config: Data): OldRedirect[] {
  const plain = (path: string): string => rootedUrl(path).replace(/index\.html$/, "");
  return Object.entries({ ...mapAt(config, "alias"), ...mapAt(config, "aliases") })
    .flatMap(([from, to]) =>
      typeof to === "string" ? [{ url: plain(from), to: to.includes("://") ? to : plain(to) }] : []
    );
}

/** The posts by the names that `post_link` may give them. A slug or a path wins over a title. */
function postsByName(pages: readonly OldPage[], config: Data): Map<string | undefined, OldPage> {
  const posts = pages.filter((page) => page.kind === "post").reverse();
  const byName = new Map(posts.map((post) => [post.title, post]));
  for (const post of posts) {
    const stem = withoutExtension(post.document.source.replace(/^.*?_(?:posts|drafts)\//, ""));
    byName.set(stem, post).set(readName(stem, config).title, post);
  }
  return byName;
}

/** Reads a site that has Hexo among its packages, or a config with Hexo's keys. */
export const readHexo: Reader = async (tree, now) => {
  const configFile = tree.first("_config.yml", "_config.yaml", "_config.json");
  if (!configFile) return undefined;
  const config = tree.config(configFile);
  const packages = tree.text("package.json");
  const isHexo = /"hexo"\s*:/.test(packages) ||
    ["source_dir", "new_post_name", "public_dir"].some((key) => valueAt(config, key)) ||
    tree.below("source/_posts").length > 0 && !valueAt(config, "source");
  if (!isHexo) return undefined;

  const home = cleanPath(textAt(config, "source_dir") ?? "source");
  const { pages, files, hasGuesses } = await readSource(tree, config, home, now);
  const lists = new Lists(config, packages, pages);
  const posts = postsByName(pages, config);
  const lookups = {
    findPost: (name: string) => posts.get(name),
    code: { tree, directory: `${home}/${textAt(config, "code_dir") ?? "downloads/code"}` },
  };
  const url = URL.parse(textAt(config, "url") ?? "");
  const root = textAt(config, "root")?.replace(/^\/$/, "") || (url?.pathname ?? "/");
  const themeFiles = filesBelow(tree, `themes/${textAt(config, "theme")}/source`);
  const address = (url?.origin ?? "") + rootedUrl(root);
  return withoutLocalFiles<Reading>({
    generator: "Hexo",
    // Such a plugin spells Chinese titles in Latin letters as it builds.
    urlsFrom: hasGuesses || /hexo-[\w-]*pinyin/.test(packages) ? "guess" : "rules",
    address,
    values: [{
      language: listAt(config, "language").find((code) => code !== "default"),
      title: textAt(config, "title"),
      description: textAt(config, "description", "subtitle"),
      author: textAt(config, "author"),
      menu: menuOfTheme(tree, config, home),
    }],
    extras: extrasOf(config, packages),
    pages: lists.pages.map((page) => withGuid(page, address)),
    files: [
      ...files,
      ...themeFiles.filter(({ path }) => SITE_FILE.test(path) && !tree.has(`${home}/${path}`)),
    ],
    spareFiles: themeFiles,
    feeds: lists.feeds(),
    lists: lists.lists,
    termLists: lists.termLists,
    laterPages: lists.laterPages,
    perPage: lists.perPage() || undefined,
    redirects: redirectsOf(config),
    findings: findingsOf(tree, config, packages),
    mainSections: ["blog"],
    convert: (body) => convertTags(body, lookups),
    escapedMaths: /pandoc|markdown-it|kramed/.test(packages) ? "none" : "all",
  }, tree);
};

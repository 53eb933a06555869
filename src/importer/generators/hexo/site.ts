// Hexo.
import { ancestorsOf, HTML, joinPath } from "../../../base/paths.ts";
import type { MarkdownExtra } from "../../../base/settings.ts";
import { localDay } from "../../../loader/dates.ts";
import { type Data, listAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import { isDate } from "../../old/dates.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import {
  type OldFeed,
  type OldFile,
  type OldPage,
  rootedUrl,
  withoutExtension,
} from "../../old/site.ts";
import { cleanDirectory, globTest, type Tree } from "../../old/tree.ts";
import { isBuildFile } from "../common.ts";
import type { Reader } from "../generator.ts";
import { convertTags } from "./tags.ts";
import { pageUrl, postUrl, readName } from "./urls.ts";

const MARKDOWN = /\.(?:md|markdown|mkd|mkdn|mdwn|mdtxt|mdtext)$/i;
const HIDDEN = /(?:^|\/)[_.]|[%~]$/;
const POST = /^_(?<folder>posts|drafts)\/(?<within>.*)$/;

function common(
  document: OldDocument,
  isDraft: boolean,
): Omit<OldPage, "kind" | "section" | "name" | "url"> {
  const { data } = document;
  // The plugin hexo-blog-encrypt shows a post with a password to nobody who lacks it.
  const isHeld = isDraft || switchAt(data, "published") === false || textAt(data, "password");
  const isUnlisted = switchAt(data, "hidden") || switchAt(data, "hide");
  return {
    document,
    data,
    state: isHeld ? "draft" : isUnlisted ? "unlisted" : "published",
    title: textAt(data, "title"),
    tags: ["tags", "tag", "categories", "category"].flatMap((key) => listAt(data, key)),
    aliases: [...listAt(data, "alias"), ...listAt(data, "aliases")].map(rootedUrl),
  };
}

function postOf(tree: Tree, document: OldDocument, path: string, config: Data): OldPage {
  const { folder, within } = POST.exec(path)!.groups!;
  const { source, data } = document;
  const stem = withoutExtension(within);
  const named = readName(stem, config);
  const inName = `${named.year}-${named.month ?? named.i_month}-${named.day ?? named.i_day}`;
  const known = [textAt(data, "date"), inName].find(isDate);
  const isDraft = folder === "drafts" && !switchAt(config, "render_drafts");
  if (!known && !isDraft) {
    tree.note(
      source,
      "it has no date, so its file's is used, as in Hexo",
      { hint: "check the date and the URL" },
    );
  }
  if (textAt(data, "password")) tree.note(source, "it has a password, so it is now a draft");
  const date = known ?? localDay(tree.modified(source));
  const assets = switchAt(config, "post_asset_folder") ? tree.below(withoutExtension(source)) : [];
  const bundle = assets.filter((asset) => !HIDDEN.test(asset) && !MARKDOWN.test(asset))
    .map((asset) => ({ source: `${withoutExtension(source)}/${asset}`, path: asset }));
  return {
    ...common(document, isDraft),
    kind: "post",
    section: "blog",
    name: bundle.length > 0 ? `${stem}/index` : stem,
    url: postUrl(data, named, date, config),
    date,
    bundle,
  };
}

async function readSource(
  tree: Tree,
  config: Data,
  home: string,
): Promise<{ pages: OldPage[]; files: OldFile[] }> {
  const [isExcluded, isIncluded, isUnrendered] = ["exclude", "include", "skip_render"]
    .map((key) => globTest(listAt(config, key)));
  const isIgnored = globTest(listAt(config, "ignore"));
  const pages: OldPage[] = [];
  const files: OldFile[] = [];
  for (const path of tree.below(home)) {
    const source = joinPath(home, path);
    const within = POST.exec(path)?.groups?.within;
    const isHidden = within ? HIDDEN.test(within) : HIDDEN.test(path) && !isIncluded(path);
    if (isHidden || isIgnored(source) || !within && isExcluded(path)) continue;
    const isPage = !isUnrendered(path) &&
      (MARKDOWN.test(path) || HTML.test(path) && tree.hasFrontMatter(source));
    const document = isPage ? await readDocument(tree, source, { hexoForms: true }) : undefined;
    if (!document) {
      if (!isPage && !within && !isBuildFile(path)) files.push({ source, path });
    } else if (within) {
      const isAsset = HTML.test(path) && ancestorsOf(source).some((it) => tree.has(`${it}.md`));
      if (!isAsset) pages.push(postOf(tree, document, path, config));
    } else {
      const name = withoutExtension(path);
      const date = [textAt(document.data, "date")].find(isDate);
      const url = pageUrl(name, document.data);
      pages.push({ ...common(document, false), kind: "page", section: "", name, url, date });
    }
  }
  return { pages, files };
}

function feedsOf(config: Data, packages: string): OldFeed[] {
  if (!packages.includes("hexo-generator-feed") && !valueAt(config, "feed")) return [];
  const paths = listAt(config, "feed.path");
  const types = listAt(config, "feed.type");
  const names = paths.length > 0 ? paths : (types.length > 0 ? types : ["atom"]);
  return names.map((name) => ({ url: rootedUrl(name.replace(/^[^.]+$/, "$&.xml")), section: "" }));
}

/** Reads a site that has Hexo among its packages, or a config with Hexo's keys. */
export const readHexo: Reader = async (tree) => {
  if (!tree.has("_config.yml")) return undefined;
  const config = tree.config("_config.yml");
  const packages = tree.text("package.json");
  const isHexo = /"hexo"\s*:/.test(packages) ||
    ["source_dir", "new_post_name", "public_dir"].some((key) => valueAt(config, key)) ||
    tree.below("source/_posts").length > 0 && !valueAt(config, "source");
  if (!isHexo) return undefined;

  const home = cleanDirectory(textAt(config, "source_dir") ?? "source");
  const { pages, files } = await readSource(tree, config, home);
  const posts = pages.filter((page) => page.kind === "post");
  const lookups = {
    findPost: (name: string) =>
      posts.find((post) => {
        const stem = withoutExtension(post.document.source.replace(/^.*?_(?:posts|drafts)\//, ""));
        return readName(stem, config).title === name || stem === name;
      }) ?? posts.find((post) => post.title === name),
    readCode: (path: string) =>
      tree.text(
        cleanDirectory(`${home}/${textAt(config, "code_dir") ?? "downloads/code"}/${path}`),
      ),
  };
  if (switchAt(config, "marked.breaks") !== false) {
    tree.note(
      "_config.yml",
      "Hexo breaks a line wherever it ends, and tino joins the lines of a paragraph",
      { hint: "where a break matters, as in verse, end the line with a backslash" },
    );
  }
  const extras: MarkdownExtra[] = [];
  if (switchAt(config, "marked.smartypants") !== false) extras.push("smart-quotes");
  if (packages.includes("emoji")) extras.push("emoji");
  const url = URL.parse(textAt(config, "url") ?? "");
  const root = textAt(config, "root")?.replace(/^\/$/, "") || (url?.pathname ?? "/");
  const themeFiles = `themes/${textAt(config, "theme")}/source`;
  return {
    generator: "Hexo",
    address: (url?.origin ?? "") + rootedUrl(root),
    values: [{
      language: listAt(config, "language")[0],
      title: textAt(config, "title"),
      description: textAt(config, "description", "subtitle"),
      author: textAt(config, "author"),
    }],
    extras,
    pages,
    files,
    spareFiles: tree.below(themeFiles).map((path) => ({ source: `${themeFiles}/${path}`, path })),
    feeds: feedsOf(config, packages),
    lists: [{ url: rootedUrl(`${textAt(config, "archive_dir") ?? "archives"}/`), section: "" }],
    mainSections: ["blog"],
    convert: (body) => convertTags(body, lookups),
    escapedMaths: /pandoc|markdown-it|kramed/.test(packages) ? "none" : "all",
  };
};

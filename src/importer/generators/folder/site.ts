// Any folder of Markdown. Its URLs follow Eleventy's rules, which are also the usual ones.
import unidecode from "unidecode";
import { directoryOf, HTML, joinPath, MARKDOWN, nameOf } from "../../../base/paths.ts";
import { decodeLeniently, encodePath } from "../../../base/urls.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { ANY_TAG, LiquidReader, settleRawAndComments } from "../../bodies/liquid.ts";
import { argumentsOf, asCode, PERCENT_TAG, replaceTags, wordsOf } from "../../bodies/tags.ts";
import { type Data, listAt, merged, switchAt, textAt } from "../../old/data.ts";
import { DATE_PREFIX, dayInPath, isDate } from "../../old/dates.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import {
  type OldFeed,
  type OldFile,
  type OldList,
  type OldPage,
  rootedUrl,
  withoutExtension,
} from "../../old/site.ts";
import { globTest, ignoreTest, type Tree } from "../../old/tree.ts";
import { convertCall } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { isBuildFile, isHidden, REPOSITORY_DOCUMENT, splitSection } from "../common.ts";
import type { Reading } from "../generator.ts";
import { urlsByLinks } from "./computed_urls.ts";
import { type Eleventy, inheritedBy, permalinkScript, readEleventy } from "./eleventy.ts";

const TEMPLATE = /\.(?:njk|liquid|webc|hbs|mustache|ejs|pug|haml|vto|11ty\.[cm]?js)$/i;
const CODE_OR_DATA = /\.(?:[cm]?js|ts|json|css|ya?ml|toml)$/i;

function slugify(text: string): string {
  const words = unidecode(text.replaceAll("&", " and ")).replace(/(?<=[a-z\d])(?=[A-Z])/g, " ");
  return words.toLowerCase().replace(/'(?=[ts]\b)/g, "").replace(/[^a-z\d]+/g, "-").replace(
    /^-|-$/g,
    "",
  );
}

const LIQUID = new LiquidReader({
  slugify,
  slug: (text) =>
    unidecode(text.replaceAll("&", "and")).replace(/[^\w\s$*+~.()'"!:@-]/g, "").trim()
      .replace(/[\s-]+/g, "-").toLowerCase(),
});

/** What Eleventy gives a template as `page`. */
function pageValues(stem: string, date: string | undefined): Data {
  const name = nameOf(stem).replace(DATE_PREFIX, "");
  const fileSlug = name === "index" ? nameOf(directoryOf(stem)).replace(DATE_PREFIX, "") : name;
  return { fileSlug, filePathStem: `/${joinPath(directoryOf(stem), name)}`, date };
}

function pageOf(tree: Tree, document: OldDocument, stem: string, site: Data): OldPage {
  const inherited = inheritedBy(tree, document.source);
  const data = merged(inherited, document.data);
  const date = [textAt(data, "date"), textAt(data, "pubDate"), dayInPath(stem)].find(isDate);
  const template = textAt(data, "permalink", "eleventyComputed.permalink");
  // Nunjucks writes a filter's arguments in brackets.
  const asLiquid = template?.replace(/(\|\s*\w+)\((.*?)\)/g, "$1: $2") ?? "";
  const permalink = LIQUID.evaluate(asLiquid, { ...site, ...data, page: pageValues(stem, date) });
  if (permalink === undefined) tree.note(document.source, "cannot work out its permalink");
  const isIndex = ["index", nameOf(directoryOf(stem))].includes(nameOf(stem));
  const usual = `${isIndex ? directoryOf(stem) : stem}/`;
  const isHeld = permalink === "false" || switchAt(data, "draft") ||
    /(?:^|\/)_drafts\//.test(stem) ||
    switchAt(data, "published") === false || switchAt(data, "publish") === false;
  const isUnlisted = switchAt(data, "eleventyExcludeFromCollections") || switchAt(data, "hidden");
  const place = splitSection(stem.replace(/(?<=\/)[\d-]+-index$/, "index"));
  return {
    document,
    data,
    kind: place.section ? "post" : "page",
    ...place,
    url: rootedUrl(permalink && permalink !== "false" ? decodeLeniently(permalink) : usual),
    state: isHeld ? "draft" : isUnlisted ? "unlisted" : "published",
    title: textAt(data, "title"),
    date,
    // A tag that a whole directory has only names its collection.
    tags: ["tags", "categories", "category"].flatMap((key) => listAt(document.data, key, /,/))
      .filter((tag) => !/^posts?$/.test(tag)),
    aliases: ["aliases", "redirect_from", "redirectFrom"].flatMap((key) => listAt(data, key)),
  };
}

function convert(
  body: Body,
  eleventy: Eleventy | undefined,
  templateOf: Reading["templateOf"],
): string {
  const { document, data, url, date, section, name } = body.page;
  const isPlain = !eleventy?.hasTemplates || textAt(data, "templateEngineOverride") === "md";
  if (isPlain) return settleRawAndComments(keepCode(document.body, body), body);
  const marked = keepCode(settleRawAndComments(document.body, body), body, { tags: ANY_TAG })
    .replace(/\{#\s[^]*?#\}/g, "")
    .replace(/(\{%-?\s*)set(?=\s+\w+\s*=)/g, "$1assign");
  const page = { ...pageValues(joinPath(section, name), date), url: encodePath(url) };
  const rendered = LIQUID.render(marked, { ...eleventy.data, ...data, page }, body);
  return replaceTags(rendered, PERCENT_TAG, (tag) => {
    const words = wordsOf(tag.rest, { commas: true });
    const first = words[0]?.value;
    if (tag.name === "highlight") return asCode(tag.inner ?? "", { language: first }, tag, body);
    if (!/^(?:include|render)$/.test(tag.name) || !first) {
      return convertCall(tag, argumentsOf(words), body);
    }
    return convertCall(
      { ...tag, name: first },
      argumentsOf(words.slice(1)),
      body,
      templateOf!(first),
    );
  });
}

/** The files in the directory of each `index.md` that has no other page with it. */
function bundlesOf(pages: readonly OldPage[], files: readonly OldFile[]): Map<OldPage, OldFile[]> {
  const bundles = new Map<OldPage, OldFile[]>();
  for (const page of pages.filter((it) => it.name.endsWith("/index"))) {
    const directory = `${directoryOf(page.document.source)}/`;
    if (pages.some((it) => it !== page && it.document.source.startsWith(directory))) continue;
    const inside = files.filter(({ source }) => source.startsWith(directory));
    bundles.set(
      page,
      inside.map(({ source }) => ({ source, path: source.slice(directory.length) })),
    );
  }
  return bundles;
}

/** URLs for the pages whose permalink a function gave. The author is told that they are a guess. */
function guessedUrls(tree: Tree, pages: readonly OldPage[]): Map<OldPage, string> {
  const open = pages.filter((page) => textAt(page.data, "permalink") === undefined);
  const byScript = Map.groupBy(open, (page) => permalinkScript(tree, page.document.source));
  return new Map([...byScript].flatMap(([script, posts]) => {
    if (!script) return [];
    const { pattern, urls } = urlsByLinks(posts, pages);
    const guess = pattern ? `${pattern}, as the site's own links suggest` : "their paths";
    tree.note(script, `a function makes the permalinks here, so the URLs are a guess: ${guess}`, {
      hint: "compare a few with the old site, and mend permalink in the category's _index.md",
    });
    return [...urls];
  }));
}

/** Reads a folder that no other generator's reader has taken. */
export async function readFolder(tree: Tree): Promise<Reading> {
  const eleventy = readEleventy(tree);
  const { input = "", data: site = {} } = eleventy ?? {};
  const ignoreFiles = [".gitignore", ".eleventyignore"].map((file) => tree.text(file));
  const isIgnored = ignoreTest(ignoreFiles.join("\n").replace(/^\.\//gm, "/"));
  const isReserved = globTest(eleventy?.reserved ?? ["_site", "_includes", "_layouts", "_data"]);
  const pages: OldPage[] = [];
  const others: OldFile[] = [];
  const feeds: OldFeed[] = eleventy?.feedPath
    ? [{ url: rootedUrl(eleventy.feedPath), section: "" }]
    : [];
  const lists: OldList[] = [];
  for (const path of tree.below(input)) {
    const source = joinPath(input, path);
    if (isHidden(path) || isIgnored(source) || isReserved(source) || isBuildFile(source)) continue;
    const isTemplate = TEMPLATE.test(path) || HTML.test(path) && tree.hasFrontMatter(source);
    if (!MARKDOWN.test(path) && !isTemplate) {
      if (!REPOSITORY_DOCUMENT.test(source)) others.push({ source, path });
      continue;
    }
    const document = await readDocument(tree, source);
    if (!document || REPOSITORY_DOCUMENT.test(source) && !document.head) continue;
    const page = pageOf(tree, document, withoutExtension(path), site);
    if (!isTemplate) pages.push(page);
    else if (/<(?:rss|feed)\b/.test(document.body)) feeds.push({ url: page.url, section: "" });
    else if (/collections\b/.test(document.block + document.body)) {
      lists.push({ url: page.url, section: "" });
    } else if (HTML.test(path)) pages.push(page);
    else tree.note(source, "left behind: it is a template");
  }

  const media = eleventy ? others.filter((file) => !CODE_OR_DATA.test(file.path)) : others;
  const bundles = bundlesOf(pages, media);
  const guessed = guessedUrls(tree, pages);
  const bundled = new Set([...bundles.values()].flat().map((file) => file.source));
  const isLoose = ({ source }: OldFile): boolean => !bundled.has(source) && !isBuildFile(source);

  function templateOf(name: string): OldTemplate | undefined {
    const source = tree.first(
      ...["", ".liquid", ".html"].map((it) => `${eleventy?.includes}/${name}${it}`),
    );
    return source ? { source, text: tree.text(source), dialect: "tera", constants: {} } : undefined;
  }

  const value = (...keys: string[]): string | undefined =>
    textAt(
      site,
      ...["metadata", "site", "meta"].flatMap((file) => keys.map((key) => `${file}.${key}`)),
    );
  const url = URL.parse(value("url") ?? "");
  const base = eleventy?.pathPrefix.replace(/^\/$/, "") || (url?.pathname ?? "/");
  return {
    generator: eleventy ? "Eleventy" : "a folder of Markdown",
    address: (url?.origin ?? "") + rootedUrl(base),
    values: [{
      language: value("language", "lang"),
      title: value("title", "name", "siteName"),
      description: value("description"),
      author: value("author", "author.name"),
    }],
    extras: [],
    pages: pages.map((page) => ({
      ...page,
      url: guessed.get(page) ?? page.url,
      bundle: bundles.get(page),
    })),
    // Eleventy publishes only what it is told to, which the config may say in ways not read here.
    files: (eleventy?.copied ?? others).filter(isLoose),
    spareFiles: eleventy && media.filter(isLoose),
    feeds,
    lists,
    findSource: (link) => tree.first(joinPath(input, link.replace(/^\.?\//, ""))),
    convert: (body) => convert(body, eleventy, templateOf),
    templateOf,
  };
}

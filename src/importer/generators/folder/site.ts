// Any folder of Markdown. Nothing tells what its site published, so it takes a reason to come along.
import slugify from "@sindresorhus/slugify";
import { directoryOf, HTML, MARKDOWN, nameOf, toNfc } from "../../../base/paths.ts";
import { decodeLeniently, resolvePath } from "../../../base/urls.ts";
import { keepCode } from "../../bodies/code.ts";
import { LiquidReader, settleRawAndComments } from "../../bodies/liquid.ts";
import { convertMdx, MDX, readPage } from "../../mdx/mdx.ts";
import { listAt, switchAt, textAt } from "../../old/data.ts";
import { DATE_PREFIX } from "../../old/dates.ts";
import type { OldDocument } from "../../old/document.ts";
import {
  type Finding,
  type OldFile,
  type OldPage,
  rootedUrl,
  wasPublic,
  withoutExtension,
} from "../../old/site.ts";
import { globTest, ignoreTest, type Tree } from "../../old/tree.ts";
import {
  isBuildFile,
  isHidden,
  OTHER_MARKUP,
  REPOSITORY_DOCUMENT,
  splitSection,
} from "../common.ts";
import type { Reading } from "../generator.ts";
import { MEDIA, outsideBundles, sourcesLinkedBy, withBundles } from "./files.ts";
import { aliasesOf, dateOf, draftFindings, holdingFolder, holdingKey, keysOf } from "./keys.ts";

const NOTEBOOK_OR_TEMPLATE = /\.(?:ipynb|rmd|qmd|njk|liquid|webc|hbs|vto)$/i;
const WEB_FILE = /\.(?:css|m?js|woff2?|[ot]tf|eot)$/i;
/** Matches the directories that hold what a site's pages show. */
const ASSETS =
  /(?:^|\/)(?:assets|images?|imgs?|pictures|pics|photos|media|figures|css|js|fonts|styles)\//i;
const SERVED =
  /^(?:static|public)\/|^(?:robots\.txt|humans\.txt|CNAME|_redirects|_headers|(?:favicon|apple-touch-icon)[^/]*)$/;

const SITE_CONFIG =
  /^[^.].*\/(?:(?:astro|docusaurus|eleventy|next|nuxt|svelte)\.config|gatsby-config|pelicanconf|hugo|_config)\.\w+$/;

const slug = (text: string): string => slugify(text, { decamelize: false });
const LIQUID = new LiquidReader({ slugify: slug, slug });

function pageOf(tree: Tree, document: OldDocument): { page: OldPage; draftReason?: string } {
  const { source, data } = document;
  const stem = withoutExtension(source);
  const date = dateOf(data, stem);
  const isIndex = ["index", nameOf(directoryOf(stem))].includes(nameOf(stem));
  const path = isIndex ? directoryOf(stem) : stem;
  const values = { ...data, page: { fileSlug: nameOf(path).replace(DATE_PREFIX, ""), date } };
  const permalink = LIQUID.evaluate(textAt(data, "permalink") ?? "", values);
  if (permalink === undefined) tree.note(source, "cannot work out its permalink");
  const draftReason = permalink === "false"
    ? "permalink: false"
    : holdingKey(data) ?? holdingFolder(source);
  const isUnlisted = switchAt(data, "unlisted") || switchAt(data, "eleventyExcludeFromCollections");
  const place = splitSection(stem.replace(/(?<=\/)[\d-]+-index$/, "index"));
  const page: OldPage = {
    document,
    data,
    kind: place.section ? "post" : "page",
    ...place,
    url: rootedUrl(permalink && permalink !== "false" ? decodeLeniently(permalink) : `${path}/`),
    state: draftReason ? "draft" : isUnlisted ? "unlisted" : "published",
    title: textAt(data, "title"),
    date,
    tags: ["tags", "categories", "category"].flatMap((key) => listAt(data, key, /,/))
      .filter((tag) => !/^posts?$/.test(tag)),
    aliases: aliasesOf(data),
    keys: keysOf(data),
  };
  return { page, draftReason };
}

/** The files that come along even if no body links to them: pages, covers, styles and the like. */
function servedFiles(files: readonly OldFile[], pages: readonly OldPage[], tree: Tree): OldFile[] {
  const [ofPublic, ofDrafts] = [true, false].map((is) =>
    new Set(
      pages.filter((page) => wasPublic(page) === is).flatMap((page) => [...sourcesLinkedBy(page)]),
    )
  );
  const ofHtml = new Set(
    files.filter(({ path }) => HTML.test(path) && !holdingFolder(path)).flatMap(({ source }) =>
      Array.from(
        tree.text(source).matchAll(/\b(?:src|href)=["']([^"':]+)["']/g),
        ([, link]) => resolvePath(link, source),
      )
    ),
  );
  return files.filter(({ path }) => {
    const isAsset = (MEDIA.test(path) || WEB_FILE.test(path)) && ASSETS.test(path) &&
      !ofDrafts.has(toNfc(path));
    const isShown = MEDIA.test(path) && ofPublic.has(toNfc(path));
    return isShown || !holdingFolder(path) &&
        (isAsset || SERVED.test(path) || HTML.test(path) || ofHtml.has(path));
  });
}

/** A repository may have its site in a directory of its own, with much else beside it. */
function siteBelow(tree: Tree): Finding[] {
  const config = tree.below("").find((path) => SITE_CONFIG.test(path));
  if (!config) return [];
  const text = `There seems to be a site in ${
    tree.shown(directoryOf(config))
  }. If so, import that directory`;
  return [{ text, blocksDeploy: true }];
}

/** Reads a folder that no other reader has taken. */
export async function readFolder(tree: Tree): Promise<Reading> {
  const isIgnored = ignoreTest(tree, ".gitignore");
  const isReserved = globTest(["_site", "_includes", "_layouts", "_data"]);
  const found = [];
  const others: OldFile[] = [];
  for (const source of tree.below("")) {
    if (isHidden(source) || isIgnored(source) || isReserved(source) || isBuildFile(source)) {
      continue;
    }
    const isText = MARKDOWN.test(source) || MDX.test(source);
    if (!isText && !(HTML.test(source) && tree.hasFrontMatter(source))) {
      if (REPOSITORY_DOCUMENT.test(source)) continue;
      if (OTHER_MARKUP.test(source) || NOTEBOOK_OR_TEMPLATE.test(source)) {
        tree.note(source, "left behind: tino cannot read a page in this format", {
          fold: "format",
        });
      }
      others.push({ source, path: source });
      continue;
    }
    const document = await readPage(tree, source);
    if (document && (document.head || !REPOSITORY_DOCUMENT.test(source))) {
      found.push(pageOf(tree, document));
    }
  }
  const pages = withBundles(found.map(({ page }) => page), others.map(({ source }) => source));
  const loose = outsideBundles(others, pages);
  return {
    generator: "a folder of Markdown",
    urlsFrom: "guess",
    address: "/",
    values: [{}],
    extras: [],
    pages,
    files: servedFiles(loose, pages, tree),
    spareFiles: others,
    feeds: [],
    findings: [...siteBelow(tree), ...draftFindings(found.map(({ draftReason }) => draftReason))],
    findSource: (link) => tree.first(link.replace(/^\.?\//, "")),
    convert(body) {
      const { source, body: text } = body.page.document;
      return MDX.test(source)
        ? convertMdx(body, tree)
        : settleRawAndComments(keepCode(text, body), body);
    },
  };
}

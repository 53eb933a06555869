// The readers of every kind of old site.
import { wasPublic } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";
import { readApplication } from "./application/site.ts";
import { OTHER_MARKUP } from "./common.ts";
import { readEleventy } from "./eleventy/site.ts";
import { readFolder } from "./folder/site.ts";
import type { Reader, Reading } from "./generator.ts";
import { readHexo } from "./hexo/site.ts";
import { readHugo } from "./hugo/site.ts";
import { readJekyll } from "./jekyll/site.ts";
import { readVault } from "./obsidian/site.ts";
import { readPelican } from "./pelican/site.ts";
import { readZola } from "./zola/site.ts";

/** Those whose marks are the least ambiguous come first. */
const READERS: readonly Reader[] = [
  readPelican,
  readApplication,
  readEleventy,
  readHexo,
  readZola,
  readHugo,
  readJekyll,
  readVault,
];

/**
 * Readers take a page in AsciiDoc or the like as any other, to learn its URL and whether it was
 * public. It cannot come along, so its URL counts as lost.
 */
function withoutOtherMarkup(site: Reading, tree: Tree): Reading {
  const { pages = [], others = [] } = Object.groupBy(
    site.pages,
    ({ document }) => OTHER_MARKUP.test(document.source) ? "others" : "pages",
  );
  for (const { document } of others) {
    tree.note(document.source, "left behind: it is not Markdown", { fold: "not Markdown" });
  }
  const lost = others.filter(wasPublic).map(({ document, url }) => ({
    source: document.source,
    url,
  }));
  return { ...site, pages, lostPages: [...site.lostPages ?? [], ...lost] };
}

/** Reads a site's sources, by the rules of whichever generator they are for. */
export async function readSources(tree: Tree, now: number): Promise<Reading> {
  for (const reader of READERS) {
    const site = await reader(tree, now);
    if (site) return withoutOtherMarkup(site, tree);
  }
  return await readApplication(tree, now, true) ?? await readFolder(tree);
}

// The readers of every kind of old site.
import type { Tree } from "../old/tree.ts";
import { readApplication } from "./application/site.ts";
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

/** Reads a site's sources, by the rules of whichever generator they are for. */
export async function readSources(tree: Tree, now: number): Promise<Reading> {
  for (const reader of READERS) {
    const site = await reader(tree, now);
    if (site) return site;
  }
  return await readApplication(tree, now, true) ?? await readFolder(tree);
}

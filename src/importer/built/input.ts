// Opens the published pages that the user named, or finds them among a site's sources.
import { fail, type OnProgress } from "../../base/diagnostics.ts";
import { entryAt } from "../../base/disk.ts";
import { HTML, MARKDOWN } from "../../base/paths.ts";
import { withoutPassword } from "../../base/urls.ts";
import type { Finding } from "../old/site.ts";
import { Tree } from "../old/tree.ts";
import { copySite, isAddress } from "./copy.ts";

/** The folders that generators write their output to. */
const OUTPUT_FOLDERS = "_site public dist build out output docs .output/public".split(" ");

/** The files of a published site. Disposing of them removes a copy that had to be made. */
export interface Pages extends Disposable {
  readonly tree: Tree;
  /** Where they were copied from. */
  readonly address?: string;
  readonly findings: readonly Finding[];
}

/** Opens an output folder, or copies the site at an address. */
export async function openPages(typed: string, onProgress?: OnProgress): Promise<Pages> {
  if (!isAddress(typed)) {
    const hint =
      "--built takes the folder that the old generator wrote, such as _site or public, " +
      "or the site's address with https://";
    const root = entryAt(typed) && Deno.realPathSync(typed);
    if (!root || !entryAt(root)?.isDirectory) {
      fail("there is no such directory", { file: typed, hint });
    }
    const tree = new Tree(root, typed);
    if (!holdsPages(tree)) {
      const inner = outputFolderIn(tree);
      const better = inner && `did you mean --built ${tree.shown(inner)}?`;
      fail("these are not the pages of a published site", { file: typed, hint: better ?? hint });
    }
    return { tree, findings: [], [Symbol.dispose]() {} };
  }
  const directory = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "tino-pages-" }));
  const remove = (): void => Deno.removeSync(directory, { recursive: true });
  try {
    const copied = await copySite(typed, directory, onProgress);
    return {
      ...copied,
      tree: new Tree(directory, withoutPassword(typed)),
      [Symbol.dispose]: remove,
    };
  } catch (thrown) {
    remove();
    throw thrown;
  }
}

/** Whether a folder holds a site's pages, and not the sources that they could have come from. */
export function holdsPages(tree: Tree, folder = ""): boolean {
  const isPage = (path: string): boolean =>
    HTML.test(path) && !tree.hasFrontMatter(folder ? `${folder}/${path}` : path);
  const texts = tree.below(folder).filter((path) => MARKDOWN.test(path) || HTML.test(path));
  const pages = new Set(texts.filter(isPage));
  // Some sites publish each page's Markdown beside it.
  const sources = texts.filter((path) =>
    !pages.has(path) && !/^[A-Z_]+\.md$/.test(path) &&
    ![".html", "/index.html"].some((end) => pages.has(path.replace(MARKDOWN, end)))
  );
  if (pages.has("index.html")) return pages.size > sources.length;
  return folder === "" && pages.size > 0 && sources.length === 0;
}

/** The folder among a site's sources that holds its output, if there is one. */
export function outputFolderIn(tree: Tree): string | undefined {
  return OUTPUT_FOLDERS.find((folder) =>
    holdsPages(tree, folder) && tree.below(folder).filter((path) => HTML.test(path)).length > 1
  );
}

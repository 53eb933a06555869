// `--import`: read the old site, work out the project, write it, then build and check it.
import { basename, dirname, join } from "node:path";
import { type Diagnostic, fail, isError, type OnProgress } from "../base/diagnostics.ts";
import { entryAt, isMissing } from "../base/disk.ts";
import { isWithin } from "../base/is_within.ts";
import { readFolder } from "./generators/folder/site.ts";
import type { Reading } from "./generators/generator.ts";
import { readHexo } from "./generators/hexo/site.ts";
import { readHugo } from "./generators/hugo/site.ts";
import { readJekyll } from "./generators/jekyll/site.ts";
import { readVault } from "./generators/obsidian.ts";
import { readZola } from "./generators/zola/site.ts";
import { type OldPage, wasPublic } from "./old/site.ts";
import { Tree } from "./old/tree.ts";
import { type NewFile, planProject } from "./project/project.ts";
import type { Starter } from "./project/starter.ts";
import { type Verdict, verify } from "./verify.ts";

/** What to import, and where to. */
export interface ImportRequest {
  /** The old site's directory, and the new project's, as the user typed them. */
  readonly from: string;
  readonly to: string;
  /** The new project's directory, absolute. */
  readonly root: string;
  readonly starter: Starter;
  readonly now: number;
  readonly onProgress?: OnProgress;
}

/** What an import did. */
export interface Imported extends Verdict {
  readonly generator: string;
  readonly posts: number;
  readonly pages: number;
  /** Posts and pages that the old site did not publish. */
  readonly held: number;
  readonly files: number;
}

/** Those whose marks are the least ambiguous come first. */
const READERS = [readHexo, readZola, readHugo, readJekyll, readVault];

/** A path with the symlinks resolved in as much of it as exists. */
function realPathOf(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch (thrown) {
    if (!isMissing(thrown) || dirname(path) === path) throw thrown;
    return join(realPathOf(dirname(path)), basename(path));
  }
}

function checkDirectories({ from, to, root }: ImportRequest): { old: string; target: string } {
  const old = realPathOf(from);
  if (!entryAt(old)?.isDirectory) {
    fail("there is no such directory", {
      file: from,
      hint: "name the top directory of the old site",
    });
  }
  const target = realPathOf(root);
  const hint = `name a new directory beside the old site: "tino new-blog --import ${from}"`;
  if (isWithin(target, old)) fail("an import never writes in the old site", { file: to, hint });
  const entry = entryAt(target);
  if (entry && (!entry.isDirectory || [...Deno.readDirSync(target)].length > 0)) {
    fail("this is not an empty directory, so --import wrote nothing", { file: to, hint });
  }
  return { old, target };
}

async function read(tree: Tree, now: number): Promise<Reading> {
  for (const reader of READERS) {
    const site = await reader(tree, now);
    if (site) return site;
  }
  return await readFolder(tree);
}

function write(files: ReadonlyMap<string, NewFile>, target: string, tree: Tree): void {
  for (const [path, file] of files) {
    const destination = join(target, path);
    if (!isWithin(destination, target)) continue;
    Deno.mkdirSync(dirname(destination), { recursive: true });
    if (typeof file === "string") Deno.writeTextFileSync(destination, file);
    else Deno.writeFileSync(destination, "source" in file ? tree.bytes(file.source) : file);
  }
}

/** Writes a tino project that can take an old site's place. */
export async function importSite(request: ImportRequest): Promise<Imported> {
  const { from, now } = request;
  const { old, target } = checkDirectories(request);
  const tree = new Tree(old, from);
  const site = await read(tree, now);
  if (site.pages.length === 0) {
    fail(`found no post or page, reading it as ${site.generator}`, {
      file: from,
      hint: "name the directory that holds the old site's config",
    });
  }
  let { files, layout, notes } = await planProject(site, tree, request, new Set());
  write(files, target, tree);
  let verdict = await verify(target, site, layout, request);
  const troubled = new Set(verdict.diagnostics.filter(isError).flatMap(({ file }) => file ?? []));
  if (troubled.size > 0) {
    ({ files, layout, notes } = await planProject(site, tree, request, troubled));
    write(new Map(files.entries().filter(([, file]) => typeof file === "string")), target, tree);
    verdict = await verify(target, site, layout, request);
  }

  const all = layout.placed.map(({ page }) => page);
  const count = (kind: OldPage["kind"]): number =>
    all.filter((page) => page.kind === kind && wasPublic(page)).length;
  const diagnostics: Diagnostic[] = [...tree.notes, ...notes, ...verdict.diagnostics];
  return {
    ...verdict,
    diagnostics,
    generator: site.generator,
    posts: count("post"),
    pages: count("page"),
    held: all.filter((page) => !wasPublic(page)).length,
    files: layout.copies.size,
  };
}

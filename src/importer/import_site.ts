// `--import`: read the old site, work out the project, write it, then build and check it.
import { basename, dirname, join } from "node:path";
import { fail, isError, type OnProgress } from "../base/diagnostics.ts";
import { entryAt, isMissing } from "../base/disk.ts";
import { isWithin } from "../base/is_within.ts";
import { PublishedSite } from "./built/published.ts";
import { openInput } from "./exports/input.ts";
import { fetchPictures } from "./fetch/pictures.ts";
import { readSources } from "./generators/list.ts";
import { keepLook } from "./look/keep_look.ts";
import { Tree } from "./old/tree.ts";
import { type NewFile, planProject, type Project } from "./project/project.ts";
import { type Imported, summarize } from "./summary.ts";
import type { Starter } from "./project/starter.ts";
import { verify } from "./verify.ts";

/** What to import, and where to. */
export interface ImportRequest {
  /** The old site's directory, and the new project's, as the user typed them. */
  readonly from: string;
  readonly to: string;
  /** The new project's directory, absolute. */
  readonly root: string;
  /** The old site's output folder or its address, as the user typed it. */
  readonly built?: string;
  readonly keepLook?: boolean;
  /** Whether to download the pictures that an export only names. */
  readonly fetch?: boolean;
  readonly starter: Starter;
  readonly now: number;
  readonly onProgress?: OnProgress;
}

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
  const target = realPathOf(root);
  const hint = `name a new directory beside the old site: "tino new-blog --import ${from}"`;
  if (isWithin(target, old)) fail("an import never writes in the old site", { file: to, hint });
  const entry = entryAt(target);
  if (entry && (!entry.isDirectory || [...Deno.readDirSync(target)].length > 0)) {
    fail("this is not an empty directory, so --import wrote nothing", { file: to, hint });
  }
  return { old, target };
}

function write(files: ReadonlyMap<string, NewFile>, target: string, tree: Tree): void {
  for (const [path, file] of files) {
    const destination = join(target, path);
    if (!isWithin(destination, target)) continue;
    Deno.mkdirSync(dirname(destination), { recursive: true });
    if (typeof file === "string") Deno.writeTextFileSync(destination, file);
    else if (file instanceof Uint8Array) Deno.writeFileSync(destination, file);
    else Deno.writeFileSync(destination, file.bytes?.() ?? tree.bytes(file.source));
  }
}

/** Writes a tino project that can take an old site's place. */
export async function importSite(request: ImportRequest): Promise<Imported> {
  const { from, now } = request;
  const { old, target } = checkDirectories(request);
  using input = await openInput(old, from, request);
  const { tree } = input;
  const site = input.exported ?? await readSources(tree, now);
  const published = request.built &&
    new PublishedSite(new Tree(realPathOf(request.built), request.built));
  if (site.pages.length === 0) {
    fail(`found no post or page, reading it as ${site.generator}`, {
      file: from,
      hint: "name the directory that holds the old site's config",
    });
  }
  async function plan(troubled: ReadonlySet<string>): Promise<Project> {
    const project = await planProject(site, tree, request, troubled);
    return published && request.keepLook ? await keepLook(project, site, published) : project;
  }

  let project = await plan(new Set());
  write(project.files, target, tree);
  let verdict = await verify(target, site, project.layout, request);
  const troubled = new Set(verdict.diagnostics.filter(isError).flatMap(({ file }) => file ?? []));
  if (troubled.size > 0) {
    project = await plan(troubled);
    const texts = project.files.entries().filter(([, file]) => typeof file === "string");
    write(new Map(texts), target, tree);
    verdict = await verify(target, site, project.layout, request);
  }
  return summarize(site, tree, project, verdict, await fetchPictures(target, request));
}

// `--import`: read the old site, work out the project, write it, then build and check it.
import { basename, dirname, join } from "node:path";
import { fail, type OnProgress } from "../base/diagnostics.ts";
import { entryAt, isMissing } from "../base/disk.ts";
import { isWithin } from "../base/is_within.ts";
import { isAddress } from "./built/copy.ts";
import { holdsPages, openPages, outputFolderIn, type Pages } from "./built/input.ts";
import { Proof } from "./built/proof.ts";
import { PublishedSite } from "./built/published.ts";
import { readPublished } from "./built/site.ts";
import { type Input, openInput } from "./exports/input.ts";
import { type Fetched, fetchPictures } from "./fetch/pictures.ts";
import { findingsFrom } from "./findings.ts";
import type { Reading } from "./generators/generator.ts";
import { readSources } from "./generators/list.ts";
import { keepLook } from "./look/keep_look.ts";
import type { Finding } from "./old/site.ts";
import type { Tree } from "./old/tree.ts";
import { type NewFile, planProject, type Project } from "./project/project.ts";
import { type Imported, summarize } from "./summary.ts";
import type { Starter } from "./project/starter.ts";
import { Trial, type Verdict } from "./verify.ts";

/** What to import, and where to. */
export interface ImportRequest {
  /** The old site's directory, export or address, as the user typed it. */
  readonly from: string;
  /** The new project's directory, as the user typed it. */
  readonly to: string;
  /** The same, absolute. */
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

/** The real path of the new project, which must be empty and outside the old site. */
function checkTarget({ from, built, to, root }: ImportRequest): string {
  const target = realPathOf(root);
  const hint = `name a new directory beside the old site: "tino new-blog --import ${from}"`;
  const folders = [from, built].filter((it) => it !== undefined).filter((it) => !isAddress(it));
  if (folders.some((folder) => isWithin(target, realPathOf(folder)))) {
    fail("an import never writes in the old site", { file: to, hint });
  }
  const entry = entryAt(target);
  if (entry && (!entry.isDirectory || [...Deno.readDirSync(target)].length > 0)) {
    fail("this is not an empty directory, so --import wrote nothing", { file: to, hint });
  }
  return target;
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

/** What the input says of the blog, or nothing if it is only the published pages. */
async function sourcesOf(input: Input, { from, now }: ImportRequest): Promise<Reading | undefined> {
  if (isAddress(from)) return undefined;
  const site = input.exported ?? await readSources(input.tree, now);
  const hasPosts = site.urlsFrom !== "guess" && site.pages.some(({ kind }) => kind === "post");
  if (!hasPosts && holdsPages(input.tree)) {
    // The reader took the pages for sources, so its notes do not apply.
    input.tree.notes.length = 0;
    return undefined;
  }
  return site;
}

/** Stops an import of sources alone that cannot work, and says how it could be better. */
function checkWithoutPages(site: Reading, tree: Tree, request: ImportRequest): Finding[] {
  const { from, keepLook } = request;
  const folder = outputFolderIn(tree);
  const option = folder && `--built ${tree.shown(folder)}`;
  if (keepLook) {
    fail("--keep-look takes the design from the published pages, and these are none", {
      file: from,
      hint: `add ${option ?? "--built with the old site's output folder, or with its address"}`,
    });
  }
  if (site.pages.length === 0) {
    fail(`found no post or page, reading it as ${site.generator}`, {
      file: from,
      hint: option ? `add ${option}` : "name the directory that holds the old site's config",
    });
  }
  const text = `The old site's pages seem to be in ${folder}/. Import again with ${option} to ` +
    "check every URL and post against them, and with --keep-look to keep the design";
  return findingsFrom(!!folder && text);
}

/** Writes a project and builds it. It redoes each file that fails, or lacks a part of its page. */
async function writeProject(
  site: Reading,
  tree: Tree,
  published: PublishedSite | undefined,
  target: string,
  request: ImportRequest,
): Promise<{ project: Project; verdict: Verdict; fetched: Fetched }> {
  const { now, onProgress } = request;
  const proof = published && new Proof(published, site, tree, onProgress);
  using trial = new Trial(target, site, now, onProgress);

  async function plan(troubled: ReadonlySet<string>): Promise<Project> {
    const project = await planProject(site, tree, request, troubled);
    return published && request.keepLook ? await keepLook(project, site, published) : project;
  }

  /** Writes those of a project's files that `isNew` picks, and builds it. */
  async function attempt(project: Project, isNew: (path: string, file: NewFile) => boolean) {
    write(new Map(project.files.entries().filter((entry) => isNew(...entry))), target, tree);
    const fetched = await fetchPictures(target, request);
    const build = await trial.build(project.layout);
    return { project, fetched, compared: build && proof?.inspect(project, trial.out, build) };
  }

  let result = await attempt(await plan(new Set()), () => true);
  if (trial.brokenFiles.size > 0) {
    result = await attempt(await plan(trial.brokenFiles), (_, file) => typeof file === "string");
  }
  for (const extent of proof ? ["parts", "whole"] as const : []) {
    const { files } = result.project;
    const project = await proof!.mend(result.project, extent, trial.brokenFiles);
    const isNew = (path: string, file: NewFile): boolean => file !== files.get(path);
    for (const path of files.keys()) {
      if (!project.files.has(path)) Deno.removeSync(join(target, path));
    }
    if (project.files.entries().some((entry) => isNew(...entry))) {
      result = await attempt(project, isNew);
    }
  }
  const { project, fetched, compared = { findings: [], diagnostics: [] } } = result;
  const checked = await trial.verdict(project.layout);
  const findings = [...compared.findings, ...checked.findings];
  const diagnostics = [...compared.diagnostics, ...checked.diagnostics];
  return { project, fetched, verdict: { ...checked, findings, diagnostics } };
}

/** Writes a tino project that can take an old site's place. */
export async function importSite(request: ImportRequest): Promise<Imported> {
  const { from, built, onProgress } = request;
  const target = checkTarget(request);
  using input: Input & Partial<Pages> = isAddress(from)
    ? await openPages(from, onProgress)
    : await openInput(realPathOf(from), from, request);
  const sources = await sourcesOf(input, request);
  using given = built === undefined ? undefined : await openPages(built, onProgress);
  const pages = given ?? (sources ? undefined : input);
  const { tree } = sources ? input : pages!;
  const findings = pages ? [...pages.findings ?? []] : checkWithoutPages(sources!, tree, request);
  const published = pages &&
    new PublishedSite(pages.tree, [pages.address, sources?.address], onProgress);
  const site = published ? await readPublished(published, sources, tree, onProgress) : sources!;
  const { project, verdict, fetched } = await writeProject(site, tree, published, target, request);
  const diagnostics = pages && pages.tree !== tree ? pages.tree.notes : [];
  return summarize(site, tree, project, verdict, fetched, { findings, diagnostics });
}

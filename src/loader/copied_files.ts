// The files of `content/` that are not posts: which are published, and where.
import { type Diagnostic, Failure, isError, warning } from "../base/diagnostics.ts";
import { ancestorsOf, directoryOf, joinPath, nameOf, publishedName, toNfc } from "../base/paths.ts";
import type { Cache } from "./cache.ts";
import type { Folder } from "./categories.ts";
import { decode } from "./decode.ts";
import { readFrontMatter } from "./front_matter.ts";
import { findHeldFiles, type PageFile } from "./held_folders.ts";
import { readStart } from "./read.ts";
import type { SourceFile } from "./scan.ts";
import type { Schedule } from "./schedule.ts";
import type { CopiedFile, HeldPost, Post } from "./site.ts";
import { dateIfAny, IN_DRAFTS_DIRECTORY, readVisibility, type Visibility } from "./visibility.ts";

/** What decides whether each file is published, and where. */
export interface FileInputs {
  readonly root: string;
  readonly cache: Cache;
  readonly schedule: Schedule;
  readonly withDrafts: boolean;
  readonly folders: ReadonlyMap<string, Folder>;
  readonly posts: readonly Post[];
  readonly held: readonly HeldPost[];
  /** The output directory of each bundle whose post a permalink has moved. */
  readonly movedBundles: ReadonlyMap<string, string>;
  /** Whether a `cascade` holds back all in an output directory. */
  readonly isHeldDirectory: (directory: string) => boolean;
  readonly report: Diagnostic[];
}

const BACKUP_OF_POST =
  /\.(?:md|markdown)(?:[._ -](?:txt|bak|backup|bk|orig|old|new|copy|prev|tmp|temp|save|autosave|sw.|rej|\d)[\w. -]*|\s*\(\d+\))$|\.mdx$/i;
/** The languages that other generators read posts in. */
const OTHER_MARKUP = /\.(?:adoc|asciidoc|org|rst|textile)$/i;
/** Files that cannot have front matter. They are not opened, since a site may have thousands. */
const NEVER_TEXT =
  /\.(?:a?png|avif|gif|heic|ico|jpe?g|jxl|tiff?|webp|mp[34]|m4[av]|mov|ogg|wav|webm|pdf|zip|gz|woff2?|[ot]tf)$/i;
const JSON_FILE = /\.(?:\w*json\w*|webmanifest)$/i;
const BYTES_TO_READ = 64 * 1024;
const SAYS_DRAFT = /^\W{0,8}(?:draft\W{1,8}(?:true|yes|on|1)|publish(?:ed)?\W{1,8}false)\b/im;

/** What a file's front matter says of publishing it; `false` if it has none. */
async function visibilityOf(root: string, file: SourceFile): Promise<Visibility | false> {
  let source;
  try {
    source = decode(file.path, readStart(root, file, BYTES_TO_READ));
  } catch (thrown) {
    if (thrown instanceof Failure) return false;
    throw thrown;
  }
  const { fields, diagnostics } = await readFrontMatter(source);
  // Broken front matter in a file that is no post does not stop the build. The file is still held
  // back if it seems to call itself a draft.
  if (diagnostics.some(isError)) return SAYS_DRAFT.test(source.text) && { draft: true };
  // The object in a JSON file is its data, not its front matter.
  const isData = JSON_FILE.test(file.path) && source.text.trimStart().startsWith("{");
  if (fields.size === 0 || isData) return false;
  return { ...readVisibility({ source, fields, report: [] }), date: dateIfAny(fields, "date") };
}

/** Whether a file is left out altogether, whatever links to it. */
async function isWithheld(file: SourceFile, inputs: FileInputs): Promise<boolean> {
  const { root, cache, schedule } = inputs;
  if (!inputs.withDrafts && IN_DRAFTS_DIRECTORY.test(file.path)) return true;
  if (NEVER_TEXT.test(file.path)) return false;
  const visibility = await cache.derive(
    `visibility ${file.path} ${cache.hashOf(file)}`,
    () => visibilityOf(root, file),
  );
  return visibility && schedule.reasonToHold(visibility) !== undefined;
}

function pageFileOf({ name, document }: Post | HeldPost): PageFile {
  return { name, source: document.source, guess: document.cache.guess };
}

/** Sorts files into those that are published and those that wait for something to link to them. */
export async function classifyFiles(
  sources: readonly SourceFile[],
  inputs: FileInputs,
): Promise<{ files: CopiedFile[]; heldFiles: CopiedFile[] }> {
  const { folders, movedBundles, report } = inputs;
  const heldPages = inputs.held.map(pageFileOf);
  const candidates: CopiedFile[] = [];
  for (const file of sources) {
    const folder = folders.get(directoryOf(file.path));
    const output = folder
      ? joinPath(folder.directory, publishedName(nameOf(file.path)))
      : toNfc(file.path.slice("content/".length));
    if (BACKUP_OF_POST.test(file.path)) {
      // It may be a copy of a draft, so it is not published as a file either.
      const hint = "if it is a post, give it a name that ends in .md";
      report.push(warning("skipped, because of its extension", { file: file.path, hint }));
    } else if (await isWithheld(file, inputs)) heldPages.push({ source: file.path, name: output });
    else candidates.push({ ...file, output });
  }

  const held = findHeldFiles(candidates, {
    root: inputs.root,
    published: () => inputs.posts.map(pageFileOf),
    held: heldPages,
    // A bundle has moved only if its post is published, whatever the cascade says.
    isHeldDirectory: (directory) =>
      inputs.isHeldDirectory(directory) &&
      !ancestorsOf(directory).some((it) => movedBundles.has(it)),
  });
  const files: CopiedFile[] = [];
  const heldFiles: CopiedFile[] = [];
  for (const file of candidates) {
    const name = file.output;
    const bundle = folders.get(directoryOf(file.path))?.bundle;
    const movedTo = bundle === undefined ? undefined : movedBundles.get(bundle);
    const placed = movedTo === undefined
      ? file
      : { ...file, name, output: joinPath(movedTo, name.slice(bundle!.length + 1)) };
    (held.has(file) ? heldFiles : files).push(placed);
    if (OTHER_MARKUP.test(file.path) && bundle === undefined && !held.has(file)) {
      report.push(warning("published as a plain file, because a post must be in Markdown", {
        file: file.path,
        hint: "convert it to Markdown, or move it to static/ if it is meant as a download",
        fold: "other markup",
      }));
    }
  }
  return { files, heldFiles };
}

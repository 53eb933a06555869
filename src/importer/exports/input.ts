// Opens what the user named after `--import`, and tells an export from a generator's sources.
import { basename, dirname, join, relative } from "node:path";
import { fail, type OnProgress, quote } from "../../base/diagnostics.ts";
import { entryAt } from "../../base/disk.ts";
import { MARKDOWN, nameOf } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import { REPOSITORY_DOCUMENT } from "../generators/common.ts";
import type { Reading } from "../generators/generator.ts";
import type { Finding } from "../old/site.ts";
import { Tree } from "../old/tree.ts";
import type { Blog, Format } from "./blog.ts";
import { BLOGGER } from "./blogger.ts";
import { GHOST } from "./ghost.ts";
import { MEDIUM } from "./medium.ts";
import { readBlog } from "./reading.ts";
import { Scratch } from "./scratch.ts";
import { SUBSTACK } from "./substack.ts";
import { type ExportFile, failDamaged, startOf } from "./text.ts";
import { type LocalFile, localFiles, uploadsBeside, uploadsIn } from "./uploads.ts";
import { WORDPRESS } from "./wordpress/wordpress.ts";
import { unpack } from "./zip.ts";

/** The old site's files. Disposing of it removes whatever had to be unpacked. */
export interface Input extends Disposable {
  /** For an export it is empty, since most of what lies in or beside one is private. */
  readonly tree: Tree;
  /** The blog, if the files are a service's export and not a generator's sources. */
  readonly exported?: Reading;
}

const FORMATS: readonly Format[] = [WORDPRESS, BLOGGER, GHOST, SUBSTACK, MEDIUM];

/** How many characters of posts are held in memory. With more, an import could need a gigabyte. */
const ROOM = 20_000_000;

/** Matches the files at the top of a generator's sources, or of a published site. */
const SITE_MARK = new RegExp(
  String.raw`^(?:(?:_config|_quarto|config|hugo|mkdocs)\.(?:ya?ml|toml)|package\.json|` +
    String.raw`pelicanconf\.py|index\.html|\.obsidian/.*)$`,
);

/** Matches files of Takeout, Medium and Substack, whose exports must never pass for a site. */
const EXPORT_MARK = new RegExp(
  String.raw`^(?:Blogger/.*\.atom|archive_browser\.html|ips/ips-\d+\.html|email_list\..*csv|` +
    String.raw`\d+\.(?:opens|delivers)\.csv)$`,
);

/** Matches what WordPress and Ghost install, where themes and plugins have sample exports. */
const INSTALLED = /(?:^|\/)(?:wp-(?:admin|includes)|(?:wp-)?content\/(?:plugins|themes))\//;

/** What the user named, once any zip is unpacked. */
interface Found {
  readonly files: readonly ExportFile[];
  readonly beside: readonly LocalFile[];
}

function formatOf({ path }: ExportFile): Format | undefined {
  const start = startOf(path);
  return FORMATS.find((format) => format.matches(start));
}

function isZip(path: string): boolean {
  return !!entryAt(path)?.isFile && /^PK(?:\x03\x04|\x05\x06)/.test(startOf(path));
}

function failUnknown(file: ExportFile): never {
  const start = startOf(file.path);
  if (start === "") failDamaged(file, "the file is empty");
  if (/^\s*<(?:\?xml|!--)/.test(start) && !/<[a-z][^<>]*>/i.test(start)) {
    failDamaged(file, "the export is truncated: it ends before its first post");
  }
  const isPacked = start.startsWith("\x1f\ufffd") || /\.t(?:ar|gz)$/.test(file.path);
  fail("this is no export of WordPress, Ghost, Substack, Medium or Blogger", {
    file: file.label,
    hint: isPacked
      ? "unpack it, and name what that gives"
      : /<(?:rss|feed)\b/.test(start)
      ? "it is a feed, which has only the newest posts: export the blog from its settings"
      : "name the file that the service gave you, or the top directory of the old site",
  });
}

/** The one blog among those of an export. Blogs with nothing published count only if all are so. */
function onlyBlog(all: readonly Blog[], label: string): Blog | undefined {
  const published = ({ entries }: Blog): number => entries.filter((it) => !it.restriction).length;
  const blogs = [all.filter(published), all.filter(({ entries }) => entries.length > 0)]
    .find((some) => some.length > 0) ?? all.slice(0, 1);
  if (blogs.length < 2) return blogs[0];
  const listed = blogs.map((blog) =>
    `${quote(blog.file.label)} (${blog.title || blog.service}, ${counted(published(blog), "post")})`
  );
  fail(`this holds ${blogs.length} blogs, and a project is for one`, {
    file: label,
    hint: `name one of these after --import: ${listed.join(", ")}`,
  });
}

class Opener {
  readonly findings: Finding[] = [];

  constructor(private readonly scratch: Scratch, private readonly onProgress?: OnProgress) {}

  /** Unpacks a zip, and gives the folder. */
  private async unpacked(zip: ExportFile): Promise<string> {
    const folder = this.scratch.newFolder();
    const leftOut = await unpack(zip, folder, this.onProgress);
    if (leftOut.length > 0) {
      const text =
        `Left out ${counted(leftOut.length, "file")} of the zip that would lie outside ` +
        `it, such as ${quote(leftOut[0])}`;
      this.findings.push({ text });
    }
    return folder;
  }

  /** Gives the export's files, or the tree of a folder that is no export. */
  async open({ path, label }: ExportFile): Promise<Found | Tree> {
    const entry = entryAt(path);
    if (entry?.isDirectory) return await this.openFolder(new Tree(path, label));
    if (entry?.isFile && !isZip(path)) {
      if (!formatOf({ path, label })) failUnknown({ path, label });
      return { files: [{ path, label }], beside: uploadsBeside(dirname(path)) };
    }
    // A path may go on inside a zip, to name one of several blogs there.
    let zip = path;
    while (!entryAt(zip) && dirname(zip) !== zip) zip = dirname(zip);
    if (!isZip(zip)) {
      const hint = "name the top directory of the old site, or the file that its service exported";
      fail("there is no such directory or file", { file: label, hint });
    }
    let folder = await this.unpacked({ path: zip, label });
    if (zip !== path) return await this.open({ path: join(folder, relative(zip, path)), label });
    const [only, other] = Deno.readDirSync(folder);
    if (only?.isDirectory && !other) {
      [folder, label] = [folder, label].map((it) => join(it, only.name));
    }
    return await this.openFolder(new Tree(folder, label), true);
  }

  private async openFolder(tree: Tree, isUnpacked = false): Promise<Found | Tree> {
    const paths = tree.below("").filter((path) => !INSTALLED.test(path));
    const texts = paths.filter((it) => MARKDOWN.test(it) && !REPOSITORY_DOCUMENT.test(nameOf(it)));
    // A generator's site may hold the export that it was once made from.
    const isSite = paths.some((path) => SITE_MARK.test(path)) ||
      texts.some((path) => tree.hasFrontMatter(path));
    const isMarked = paths.some((path) => EXPORT_MARK.test(path));
    if (isSite && !isMarked) return tree;

    const fileAt = (path: string) => ({ path: join(tree.root, path), label: tree.shown(path) });
    const files = paths.filter((path) => /\.(?:xml|wxr|atom|json|csv|html)$/i.test(path))
      .map(fileAt).filter(formatOf);
    const beside = [localFiles(tree.root, paths)];
    if (files.length === 0 && texts.length === 0 && !isUnpacked) {
      for (const zip of paths.filter((path) => /^[^/]+\.zip$/i.test(path)).map(fileAt)) {
        const inside = await this.open(zip);
        if (inside instanceof Tree) beside.push(localFiles(inside.root, inside.below("")));
        else {
          files.push(...inside.files);
          beside.push([...inside.beside]);
        }
      }
    }
    if (files.length === 0 && !isMarked) return tree;
    if (texts.length > 0 && files.length > 0) {
      const text =
        `The export was imported, and not the ${counted(texts.length, "Markdown file")} ` +
        `beside it. To import those, move ${basename(files[0].path)} out of the folder`;
      this.findings.push({ text });
    }
    return { files, beside: beside.flat() };
  }
}

/** Opens the real path `path`, which the user typed as `label`. */
export async function openInput(
  path: string,
  label: string,
  options: { now: number; built?: string; room?: number; onProgress?: OnProgress },
): Promise<Input> {
  using cleanup = new DisposableStack();
  const scratch = cleanup.use(new Scratch());
  const { onProgress } = options;
  const opener = new Opener(scratch, onProgress);
  const found = await opener.open({ path, label });
  const dispose = (kept: DisposableStack) => ({ [Symbol.dispose]: () => kept.dispose() });
  if (found instanceof Tree) return { tree: found, ...dispose(cleanup.move()) };

  const blogs = [...Map.groupBy(found.files, formatOf)]
    .flatMap(([format, files]) => format!.read(files, { store: scratch.store, onProgress }));
  const blog = onlyBlog(blogs, label);
  if (!blog?.entries.length) {
    fail("this export has no post or page", {
      file: label,
      hint: "export all of the blog's content, and name all of the export",
    });
  }
  // To compare the posts with their published pages, all must be in memory.
  const room = options.built ? Infinity : options.room ?? ROOM;
  const beside = [...blog.album ? uploadsIn(blog.album) : [], ...found.beside];
  const site = await readBlog(blog, beside, { ...options, store: scratch.store, room });
  const exported = { ...site, findings: [...site.findings ?? [], ...opener.findings] };
  return { tree: new Tree(scratch.newFolder(), label), exported, ...dispose(cleanup.move()) };
}

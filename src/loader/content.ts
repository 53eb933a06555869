import {
  type Diagnostic,
  diagnosticsOf,
  error,
  type OnProgress,
  warning,
} from "../base/diagnostics.ts";
import { sameStamp } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { directoryOf, joinPath, MARKDOWN, nameOf, publishedName, toNfc } from "../base/paths.ts";
import type { BuildOptions } from "../base/settings.ts";
import type { Cache } from "./cache.ts";
import { classifyFolders, type Folder } from "./categories.ts";
import { readCategoryInfo } from "./category_info.ts";
import { dueAt, orderOf } from "./dates.ts";
import { decode } from "./decode.ts";
import { type Document, readDocument } from "./document.ts";
import { assignTags, postSet } from "./order.ts";
import { readLimited } from "./read.ts";
import type { Listing, SourceFile } from "./scan.ts";
import type { Category, Content, CopiedFile, HeldPost, Post } from "./site.ts";

/** What loading `content/` draws on. */
export interface ContentRequest {
  readonly root: string;
  readonly options: BuildOptions;
  readonly now: number;
  readonly imagesDirectory: string;
  readonly isNamed: (type: string) => boolean;
  readonly cache: Cache;
  /** The last build's documents, by source. */
  readonly documents: ReadonlyMap<string, Document>;
  readonly report: Diagnostic[];
  readonly onProgress?: OnProgress;
}

const CATEGORY_INFO = /\/_index\.(?:md|markdown)$/i;
const DISGUISED_POST = /\.(?:(?:md|markdown)\.(?:txt|bak|orig|old|tmp|sw.|rej)[\w.]*|mdx)$/i;
const LONGEST_DAY = 24 * 60 * 60 * 1000;

async function freshDocument(file: SourceFile, request: ContentRequest): Promise<Document> {
  const bytes = readLimited(request.root, file);
  const identity = { stamp: file.stamp, hash: hash(bytes) };
  const known = request.documents.get(file.path);
  if (known?.cache.hash === identity.hash) {
    return { ...known, cache: { ...known.cache, ...identity } };
  }
  return await readDocument(decode(file.path, bytes), identity);
}

async function describe(
  category: Category,
  file: SourceFile,
  { root, cache, report }: ContentRequest,
): Promise<void> {
  const { info, groups, diagnostics } = await cache.derive(
    `category ${file.path} ${cache.hashOf(file)}`,
    () => readCategoryInfo(decode(file.path, readLimited(root, file))),
  );
  if (category.info.source) {
    report.push(error(`${category.info.source} describes this category too`, { file: file.path }));
  }
  category.info = info;
  category.groups.push(...groups);
  report.push(...diagnostics);
}

/** Why a post is left out of this build, if it is. */
function reasonToHold(
  { draft, date }: Document,
  order: number | undefined,
  { options, now }: ContentRequest,
): HeldPost["reason"] | undefined {
  if (draft && !options.drafts) return "draft";
  // Asking the local time zone is slow, and no zone is a whole day from UTC.
  const mayBeAhead = date && order! > now - LONGEST_DAY;
  return mayBeAhead && !options.future && dueAt(date) > now ? "future" : undefined;
}

function copiedFiles(
  files: readonly SourceFile[],
  folders: ReadonlyMap<string, Folder>,
  held: readonly HeldPost[],
  { options, report }: ContentRequest,
): CopiedFile[] {
  const heldSources = new Set(held.map((post) => post.document.source));
  return files.flatMap((file) => {
    const folder = folders.get(directoryOf(file.path));
    if (DISGUISED_POST.test(file.path)) {
      // It may be a copy of a draft, so it is not published as a file either.
      const hint = "if it is a post, give it a name that ends in .md";
      report.push(warning("skipped, because of its extension", { file: file.path, hint }));
      return [];
    }
    if (folder?.owner && heldSources.has(folder.owner)) return [];
    if (!options.drafts && file.path.includes("/_drafts/")) return [];
    const output = folder
      ? joinPath(folder.directory, publishedName(nameOf(file.path)))
      : toNfc(file.path.slice("content/".length));
    return [{ ...file, output }];
  });
}

function assignCacheKeys(category: Category): void {
  const { directory, type, info, posts } = category;
  category.cacheKey = hash(JSON.stringify([directory, type, info, posts.length > 0]));
  for (const post of posts) {
    const { cache, tags } = post.document;
    // Another post decides how a tag is spelt.
    const isRespelt = post.tags.some((tag, index) => tag.name !== tags[index]);
    post.cacheKey = cache.head + category.cacheKey + (isRespelt ? JSON.stringify(post.tags) : "");
  }
}

/**
 * Turns the listing of `content/` into categories of posts, reading only the files that changed.
 */
export async function loadContent(listing: Listing, request: ContentRequest): Promise<Content> {
  const { report } = request;
  const images = `content/${request.imagesDirectory}/`;
  const { markdown = [], other = [] } = Object.groupBy(
    listing.files,
    ({ path }) => MARKDOWN.test(path) && !path.startsWith(images) ? "markdown" : "other",
  );
  const { folders, categories } = classifyFolders(
    listing.directories.filter((path) => !`${path}/`.startsWith(images)),
    markdown.map((file) => file.path),
    request.isNamed,
  );

  const posts: Post[] = [];
  const held: HeldPost[] = [];
  for (const file of markdown) {
    request.onProgress?.("Reading", posts.length + held.length, markdown.length);
    const { category, directory } = folders.get(directoryOf(file.path))!;
    try {
      if (CATEGORY_INFO.test(file.path)) {
        await describe(category, file, request);
        continue;
      }
      const known = request.documents.get(file.path);
      const document = known && sameStamp(file.stamp, known.cache.stamp)
        ? known
        : await freshDocument(file, request);
      const output = joinPath(directory, publishedName(nameOf(file.path)));
      const order = document.date && orderOf(document.date);
      const reason = reasonToHold(document, order, request);
      if (reason) held.push({ document, category, output, reason });
      else posts.push({ document, category, output, order, tags: [], cacheKey: "" });
      report.push(...document.cache.diagnostics ?? []);
    } catch (thrown) {
      report.push(...diagnosticsOf(thrown));
    }
  }

  const tags = assignTags(posts);
  for (const [category, members] of Map.groupBy(posts, (post) => post.category)) {
    Object.assign(category, postSet(members, category.info.sort));
  }
  for (const category of categories) assignCacheKeys(category);
  return {
    categories,
    posts: categories.flatMap((category) => category.posts),
    held,
    tags,
    files: copiedFiles(other, folders, held, request),
  };
}

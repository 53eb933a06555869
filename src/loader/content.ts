import { type Diagnostic, diagnosticsOf } from "../base/diagnostics.ts";
import { sameStamp } from "../base/disk.ts";
import { directoryOf, MARKDOWN } from "../base/paths.ts";
import type { BuildOptions, Settings } from "../base/settings.ts";
import type { Cache } from "./cache.ts";
import { classifyFolders, outputDirectoryOf } from "./categories.ts";
import { readIndexFile } from "./category_info.ts";
import { classifyFiles } from "./copied_files.ts";
import { decodeGuessing } from "./decode.ts";
import type { Document } from "./document.ts";
import { Edition } from "./edition.ts";
import { IndexFiles } from "./index_files.ts";
import { type InLanguage, type Language, splitLanguage, unlistedLanguage } from "./languages.ts";
import { PostRouter } from "./post_routes.ts";
import { readLimited } from "./read.ts";
import { type PostFile, type PostReader, readPosts } from "./read_posts.ts";
import type { Listing, SourceFile } from "./scan.ts";
import { Schedule } from "./schedule.ts";
import type { Content, Site, Template } from "./site.ts";

/** The inputs for loading `content/`. */
export interface ContentRequest {
  readonly root: string;
  readonly options: BuildOptions;
  readonly settings: Settings;
  readonly now: number;
  readonly languages: readonly Language[];
  /** The HTML files of `static/` that serve each language. */
  readonly templates: ReadonlyMap<Language, readonly Template[]>;
  readonly isNamed: (type: string) => boolean;
  readonly cache: Cache;
  /** The last build's documents, by source. */
  readonly documents: ReadonlyMap<string, Document>;
  readonly report: Diagnostic[];
  readonly readPosts?: PostReader;
}

/** All that comes from `content/`. */
export interface LoadedContent extends Pick<Site, "files" | "heldFiles" | "nextDue"> {
  /** In the order of the languages. */
  readonly byLanguage: readonly Content[];
}

interface MarkdownFile extends InLanguage {
  readonly file: SourceFile;
}

const INDEX_FILE = /\/_index\.(?:md|markdown)$/i;

/**
 * The last build's document for a file. There is none if a change of language means that the file's
 * name must be split, or its bytes decoded, in another way.
 */
function knownDocument(
  { file, suffix, language }: MarkdownFile,
  request: ContentRequest,
): Document | undefined {
  const known = request.documents.get(file.path);
  if (known?.cache.guess && known.cache.guess.language !== language.code) return undefined;
  return known?.cache.languageSuffix === suffix ? known : undefined;
}

async function loadIndexFiles(
  files: readonly MarkdownFile[],
  { root, options, languages, cache, report }: ContentRequest,
): Promise<IndexFiles> {
  const indexFiles = new IndexFiles(languages[0], !!options.drafts, report);
  for (const { file, language } of files) {
    try {
      const fileHash = cache.hashOf(file);
      const isTranslation = language !== languages[0];
      const read = await cache.derive(
        `category ${file.path} ${fileHash} ${isTranslation} ${language.code}`,
        async () => {
          const source = await decodeGuessing(file.path, readLimited(root, file), language.code);
          return readIndexFile(source, fileHash, isTranslation);
        },
      );
      indexFiles.add(outputDirectoryOf(directoryOf(file.path)), language, read);
    } catch (thrown) {
      report.push(...diagnosticsOf(thrown));
    }
  }
  return indexFiles;
}

/** Reads the posts that have changed, and hands every post to the edition of its language. */
async function loadPosts(
  files: readonly MarkdownFile[],
  editions: ReadonlyMap<Language, Edition>,
  request: ContentRequest,
): Promise<void> {
  const { root, report } = request;
  const read: PostReader = request.readPosts ?? ((unsure) => readPosts(unsure));
  const known = files.map((markdown) => knownDocument(markdown, request));
  const isCurrent = (index: number): boolean =>
    sameStamp(files[index].file.stamp, known[index]?.cache.stamp);
  const unsure: PostFile[] = [];
  files.forEach(({ file, language, suffix }, index) => {
    if (isCurrent(index)) return;
    const knownHash = known[index]?.cache.hash;
    unsure.push({ root, file, language: language.code, languageSuffix: suffix, knownHash });
  });
  const readings = (await read(unsure)).values();

  files.forEach(({ file, language, path }, index) => {
    const last = known[index]!;
    let document = isCurrent(index) ? last : readings.next().value!;
    if (document === "unchanged") {
      document = { ...last, cache: { ...last.cache, stamp: file.stamp } };
    }
    if ("faults" in document) {
      report.push(...document.faults);
      return;
    }
    if (document.cache.diagnostics) report.push(...document.cache.diagnostics);
    editions.get(language)!.add(document, path);
  });
}

/**
 * Turns the listing of `content/` into categories of posts, reading only the files that changed.
 */
export async function loadContent(
  listing: Listing,
  request: ContentRequest,
): Promise<LoadedContent> {
  const { root, options, settings, languages, cache, isNamed, report } = request;
  const withDrafts = !!options.drafts;
  const images = `content/${settings["images-dir"]}/`;
  const markdown: MarkdownFile[] = [];
  const others: SourceFile[] = [];
  for (const file of listing.files) {
    if (MARKDOWN.test(file.path) && !file.path.startsWith(images)) {
      const { path, language, suffix } = splitLanguage(file.path, languages);
      markdown.push({ file, path, language, suffix });
      if (languages[0].isListed) report.push(...unlistedLanguage(file.path, languages));
    } else others.push(file);
  }
  const { index = [], post = [] } = Object.groupBy(
    markdown,
    ({ path }) => INDEX_FILE.test(path) ? "index" : "post",
  );
  const indexFiles = await loadIndexFiles(index, request);
  const { folders, categories } = classifyFolders(
    listing.directories.filter((path) => !`${path}/`.startsWith(images)),
    { markdown: markdown.map(({ path }) => path), indexFiles, languages, isNamed, report },
  );

  const schedule = new Schedule(options, request.now);
  const router = new PostRouter(root, settings.urls, report);
  const shared = { settings, withDrafts, folders, categories, indexFiles, schedule, router };
  const editions = new Map(languages.map((language) => [language, new Edition(language, shared)]));
  await loadPosts(post, editions, request);

  const fileNames = (): string[] => others.map(({ path }) => outputDirectoryOf(path));
  const byLanguage = Array.from(
    editions,
    ([language, edition]) => edition.finish(request.templates.get(language)!, fileNames),
  );
  const { posts, held } = mergeContent(byLanguage);
  const files = await classifyFiles(others, {
    root,
    cache,
    schedule,
    withDrafts,
    folders,
    posts,
    held,
    movedBundles: router.movedBundles,
    isHeldDirectory: (path) => !!schedule.reasonToHold(indexFiles.rulesOf(path, languages[0])),
    report,
  });
  return { byLanguage, ...files, nextDue: schedule.nextDue };
}

/** The content of all languages as one. */
export function mergeContent(parts: readonly Content[]): Content {
  if (parts.length === 1) return parts[0];
  return {
    categories: parts.flatMap((part) => part.categories),
    posts: parts.flatMap((part) => part.posts),
    held: parts.flatMap((part) => part.held),
    tags: new Map(parts.flatMap((part) => [...part.tags])),
    hasAll: parts[0].hasAll,
    tagFields: new Set(parts.flatMap((part) => [...part.tagFields])),
  };
}

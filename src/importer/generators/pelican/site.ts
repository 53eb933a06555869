// A Pelican site, by its plain settings.
import { decodeHTML } from "entities";
import { directoryOf, joinPath, nameOf } from "../../../base/paths.ts";
import type { MarkdownExtra } from "../../../base/settings.ts";
import { encodePath, resolvePath } from "../../../base/urls.ts";
import { linkTarget } from "../../bodies/embeds.ts";
import { listAt, mapAt, textAt } from "../../old/data.ts";
import {
  fileOfUrl,
  type MenuEntry,
  type OldFile,
  type OldPage,
  rootedUrl,
  wasPublic,
} from "../../old/site.ts";
import { cleanDirectory, globTest, type Tree } from "../../old/tree.ts";
import { isHidden } from "../common.ts";
import { ignoredBy } from "../folder/files.ts";
import type { Reader } from "../generator.ts";
import { unlessLocked } from "../privacy.ts";
import { convert, OWN_LINK, withNotebooks } from "./bodies.ts";
import { CONTENT, readContent, UNREADABLE } from "./documents.ts";
import { listsOf, termOutput } from "./lists.ts";
import { metadataByPath, pageOf } from "./pages.ts";
import { Settings, urlOfOutput } from "./settings.ts";

const FEED_IDS = {
  text: "Feeds keep the ids that Pelican 4 gives. An older Pelican may have given others, so " +
    "import with --built and the old site's output folder to be sure",
};

/** A test for the paths in the directories that a setting lists. */
function within({ values }: Settings, name: string): (path: string) => boolean {
  const directories = [values[name] ?? []].flat().filter((it) => typeof it === "string").map(
    cleanDirectory,
  );
  return (path) => directories.some((it) => it === "" || `${path}/`.startsWith(`${it}/`));
}

async function readPages(
  tree: Tree,
  settings: Settings,
  paths: readonly string[],
  now: number,
): Promise<OldPage[]> {
  const [isPage, isArticle, isNoPage, isNoArticle] = [
    "PAGE_PATHS",
    "ARTICLE_PATHS",
    "PAGE_EXCLUDES",
    "ARTICLE_EXCLUDES",
  ]
    .map((name) => within(settings, name));
  const readers = mapAt(settings.values, "READERS");
  const plugins = listAt(settings.values, "PLUGINS").join();
  const readsNotebooks = /markup/.test(plugins) ||
    listAt(settings.values, "MARKUP").includes("ipynb");
  const pages = [];
  for (const path of paths.filter((it) => CONTENT.test(it))) {
    const extension = path.replace(/.*\./, "");
    if (readers[extension] === null || extension === "ipynb" && !readsNotebooks) continue;
    if (isPage(path) ? isNoPage(path) : !isArticle(path) || isNoArticle(path)) continue;
    const document = await readContent(tree, joinPath(settings.content, path));
    const page = document &&
      pageOf(document, { path, isArticle: !isPage(path) }, { settings, tree, now });
    // Pelican tries to read a static HTML file as an article too, and gives up for lack of a date.
    if (page && (page.kind === "page" || page.date || !/^html?$/.test(extension))) {
      pages.push(unlessLocked(page, tree));
    }
  }
  return pages;
}

/** A translation has the name of its original, and a post in one language only is in the site's. */
function withTranslations(pages: readonly OldPage[], settings: Settings): OldPage[] {
  const keyOf = ({ kind, data, title }: OldPage): string =>
    `${kind} ${textAt(data, "slug") ?? settings.slugOf(title!)}`;
  const originals = new Map(
    pages.filter((page) => !page.language).map((page) => [keyOf(page), page]),
  );
  return pages.map((page) => {
    const original = originals.get(keyOf(page));
    return original && page.language
      ? { ...page, name: original.name }
      : { ...page, language: undefined };
  });
}

/** The source that a link such as `{static}/images/a.png` names. */
function sourceOf(link: string, from: OldPage, { content }: Settings): string {
  const path = decodeHTML(link);
  return resolvePath(path.startsWith("/") ? rootedUrl(content + path) : path, from.document.source);
}

/** The files that were published, by their sources. Some were only because a page named them. */
function staticFiles(
  settings: Settings,
  paths: readonly string[],
  pages: readonly OldPage[],
  tree: Tree,
): Map<string, OldFile> {
  const { content } = settings;
  const [isStatic, isExcluded] = ["STATIC_PATHS", "STATIC_EXCLUDES"].map((it) =>
    within(settings, it)
  );
  const sources = new Set(pages.map((page) => page.document.source));
  const fileAt = (path: string): OldFile => ({
    source: joinPath(content, path),
    path: textAt(metadataByPath(settings, path), "save_as", "path") ?? path,
  });
  const listed = paths.filter((path) => isStatic(path) && !isExcluded(path)).map(fileAt);
  const files = new Map(
    listed.filter(({ source }) => !sources.has(source)).map((it) => [it.source, it]),
  );
  for (const page of pages.filter(wasPublic)) {
    for (const { 1: kind, 2: link } of page.document.body.matchAll(OWN_LINK)) {
      const source = sourceOf(link, page, settings);
      const isInside = content === "" || source.startsWith(`${content}/`);
      if (!/static|attach/.test(kind) || !isInside || !tree.has(source) || sources.has(source)) {
        continue;
      }
      const known = files.get(source) ?? fileAt(source.slice(content ? content.length + 1 : 0));
      const [beside, output] = [page.document.source, fileOfUrl(page.url)].map(directoryOf);
      const tail = source.startsWith(`${beside}/`)
        ? source.slice(beside.length + 1)
        : nameOf(source);
      const moves = kind === "attach" && joinPath(content, known.path) === source;
      files.set(source, moves ? { source, path: joinPath(output, tail) } : known);
    }
  }
  return files;
}

function menuOf({ values }: Settings, pages: readonly OldPage[]): MenuEntry[] {
  const items = [values.MENUITEMS].flat().filter(Array.isArray).map(([title, href]) => ({
    title,
    href,
  }));
  const shown = pages.filter((page) =>
    page.kind === "page" && page.state === "published" && !page.language &&
    values.DISPLAY_PAGES_ON_MENU !== false
  );
  return [...items, ...shown.map(({ title, url }) => ({ title, href: encodePath(url) }))]
    .filter(({ title, href }) => typeof title === "string" && typeof href === "string");
}

/** Reads a site that has a `pelicanconf.py`, at its top or in a directory such as `src`. */
export const readPelican: Reader = async (tree, now) => {
  const source = tree.first("pelicanconf.py") ??
    tree.below("").find((path) => /^(?:src|source|blog|site|pelican)\/pelicanconf\.py$/.test(path));
  if (!source) return undefined;
  const settings = new Settings(tree, source);
  const { content, values, unknown } = settings;
  const top = directoryOf(source);
  const isIgnored = globTest(listAt(values, "IGNORE_FILES").map((glob) => `**/${glob}`));
  const isUntracked = ignoredBy(tree, ".gitignore");
  const isNamed = (path: string): boolean =>
    listAt(values, "STATIC_PATHS").some((it) => isHidden(it) && path.startsWith(it));
  const paths = tree.below(content).filter((path) =>
    (!isHidden(path) || isNamed(path)) && !isIgnored(path) &&
    !isUntracked(joinPath(content, path)) &&
    (content !== top || !/^(?:output|themes?|plugins|pelican-\w+)\/|\.pyc?$/.test(path))
  );
  const all = withTranslations(await readPages(tree, settings, paths, now), settings);
  const [readable, unreadable] = [false, true].map((is) =>
    all.filter((page) => UNREADABLE.test(page.document.source) === is)
  );
  const pages = readable.map((page) => withNotebooks(page, settings, tree));
  const files = staticFiles(settings, paths, [...pages, ...unreadable], tree);
  const urls = new Map(all.map((page) => [page.document.source, page.url]));

  function follow(kind: string, link: string, from: OldPage): string {
    const source = sourceOf(link, from, settings);
    const output = kind === "index"
      ? settings.text("INDEX_SAVE_AS")
      : termOutput(settings, kind.toUpperCase(), link.replace(/^\//, ""));
    const url = /^(?:index|tag|category|author)$/.test(kind)
      ? output && urlOfOutput(output)
      : urls.get(source) ?? files.get(source)?.path;
    return linkTarget(url ? encodePath(rootedUrl(url)) : link);
  }

  const theme = cleanDirectory(joinPath(top, `${settings.text("THEME") ?? "theme"}/static`));
  const lost = [
    ...unreadable.filter(wasPublic).map(({ document, url }) => ({ source: document.source, url })),
    ...Object.entries(mapAt(values, "TEMPLATE_PAGES")).map(([source, output]) => ({
      source,
      url: urlOfOutput(`${output}`),
    })),
  ];
  const extras: MarkdownExtra[] = ["definitions"];
  if (values.TYPOGRIFY === true) extras.push("smart-quotes");
  if (/math|latex|katex/.test(listAt(values, "PLUGINS").join())) extras.push("math");
  const own = {
    title: settings.text("SITENAME"),
    description: textAt(values, "SITESUBTITLE", "SITEDESCRIPTION", "TAGLINE"),
    author: settings.text("AUTHOR"),
  };
  const languages = new Set(pages.flatMap((page) => page.language ?? []));
  return {
    generator: "Pelican",
    urlsFrom: unknown.size > 0 ? "guess" : "rules",
    address: settings.text("SITEURL")?.replace(/^\/\//, "https://") ?? "/",
    values: [
      { ...own, language: settings.text("DEFAULT_LANG"), menu: menuOf(settings, pages) },
      ...Array.from(languages, (language) => ({ ...own, language })),
    ],
    extras,
    pages,
    files: [...files.values()],
    spareFiles: tree.below(theme).map((path) => ({
      source: `${theme}/${path}`,
      path: `theme/${path}`,
    })),
    ...listsOf(settings, pages),
    lostPages: lost,
    findings: [
      FEED_IDS,
      ...Array.from(unknown, (name) => ({
        text: `${name} in ${
          tree.shown(source)
        } is no plain value, so Pelican's default was taken. Write it out, and import again.`,
        blocksDeploy: true,
      })),
    ],
    convert: (body) => convert(body, settings, tree, (kind, link) => follow(kind, link, body.page)),
  };
};

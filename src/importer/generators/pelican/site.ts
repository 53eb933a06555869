// A Pelican site, by its plain settings.
import { decodeHTML } from "entities/decode";
import { directoryOf, joinPath, MARKDOWN, nameOf } from "../../../base/paths.ts";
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
import { cleanPath, globTest, ignoreTest, type Tree } from "../../old/tree.ts";
import { extrasAmong, isHidden } from "../common.ts";
import type { Reader } from "../generator.ts";
import { unlessLocked } from "../privacy.ts";
import { convert, OWN_LINK, withNotebooks } from "./bodies.ts";
import { CONTENT, readContent } from "./documents.ts";
import { listsOf, termOutput } from "./lists.ts";
import { metadataByPath, pageOf } from "./pages.ts";
import { Settings, urlOfOutput } from "./settings.ts";

const FEED_IDS = {
  text: "Feeds keep the ids that Pelican gives since 3.7. An older Pelican gave others, so " +
    "import with --built and the old site's output folder to be sure",
};

/** The length of the deepest directory that holds a path, of those in a setting. -1 is none. */
function depthIn({ values }: Settings, name: string, path: string): number {
  const lengths = [values[name]].flat().filter((it) => typeof it === "string").map(cleanPath)
    .filter((it) => it === "" || `${path}/`.startsWith(`${it}/`)).map((it) => it.length);
  return Math.max(-1, ...lengths);
}

/** Whether a path is among the `ARTICLE_PATHS` or the like, and not among their excludes. */
function isListed(settings: Settings, kind: "ARTICLE" | "PAGE" | "STATIC", path: string): boolean {
  return depthIn(settings, `${kind}_PATHS`, path) >= 0 &&
    depthIn(settings, `${kind}_EXCLUDES`, path) < 0;
}

async function readPages(
  tree: Tree,
  settings: Settings,
  paths: readonly string[],
  now: number,
): Promise<OldPage[]> {
  const readers = mapAt(settings.values, "READERS");
  const plugins = listAt(settings.values, "PLUGINS").join();
  const readsNotebooks = /markup/.test(plugins) ||
    listAt(settings.values, "MARKUP").includes("ipynb");
  const pages = [];
  for (const path of paths.filter((it) => CONTENT.test(it))) {
    const extension = path.replace(/.*\./, "");
    if (readers[extension] === null || extension === "ipynb" && !readsNotebooks) continue;
    // The directories of articles and of pages may lie within each other.
    const isArticle =
      depthIn(settings, "ARTICLE_PATHS", path) > depthIn(settings, "PAGE_PATHS", path);
    if (!isListed(settings, isArticle ? "ARTICLE" : "PAGE", path)) continue;
    const document = await readContent(tree, joinPath(settings.content, path));
    const page = document &&
      pageOf(document, { path, isArticle }, { settings, tree, now });
    if (page) pages.push(unlessLocked(page, tree));
    else if (document && MARKDOWN.test(path) && !isListed(settings, "STATIC", path)) {
      tree.note(document.source, "left behind: it has no title, so Pelican passed it over", {
        fold: "no title",
      });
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
  const sources = new Set(pages.map((page) => page.document.source));
  const fileAt = (path: string): OldFile => ({
    source: joinPath(content, path),
    path: textAt(metadataByPath(settings, path), "save_as", "path") ?? path,
  });
  const listed = paths.filter((path) => isListed(settings, "STATIC", path)).map(fileAt);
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
  const isUntracked = ignoreTest(tree, ".gitignore");
  const isNamed = (path: string): boolean =>
    listAt(values, "STATIC_PATHS").some((it) => isHidden(it) && path.startsWith(it));
  const paths = tree.below(content).filter((path) =>
    (!isHidden(path) || isNamed(path)) && !isIgnored(path) &&
    !isUntracked(joinPath(content, path)) &&
    (content !== top || !/^(?:output|themes?|plugins|pelican-\w+)\/|\.pyc?$/.test(path))
  );
  const pages = withTranslations(await readPages(tree, settings, paths, now), settings)
    .map((page) => withNotebooks(page, settings, tree));
  const files = staticFiles(settings, paths, pages, tree);
  const urls = new Map(pages.map((page) => [page.document.source, page.url]));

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

  const theme = cleanPath(joinPath(top, `${settings.text("THEME") ?? "theme"}/static`));
  const lostPages = Object.entries(mapAt(values, "TEMPLATE_PAGES"))
    .map(([source, output]) => ({ source, url: urlOfOutput(`${output}`) }));
  const extensions = JSON.stringify([values.MARKDOWN, values.MD_EXTENSIONS]);
  const extras = extrasAmong({
    "definitions": true,
    "smart-quotes": values.TYPOGRIFY === true || extensions.includes("smarty"),
    "math": /math|latex|katex/.test(listAt(values, "PLUGINS").join() + extensions),
    "breaks": extensions.includes("nl2br"),
  });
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
    lostPages,
    findings: [
      FEED_IDS,
      ...Array.from(unknown, (name) => ({
        text: `${name} in ${
          tree.shown(source)
        } is no plain value, so tino may have misread it. Write it out, and import again.`,
        blocksDeploy: true,
      })),
    ],
    convert: (body) => convert(body, settings, tree, (kind, link) => follow(kind, link, body.page)),
  };
};

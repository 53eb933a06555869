// Zola's pages and sections, their URLs, and the files beside them.
import unidecode from "unidecode";
import { ancestorsOf, directoryOf, nameOf } from "../../../base/paths.ts";
import { type Data, listAt, mapAt, switchAt, textAt } from "../../old/data.ts";
import { dayInPath, isDate } from "../../old/dates.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import { type OldFile, type OldPage, type OldSite, rootedUrl } from "../../old/site.ts";
import { globTest, type Tree } from "../../old/tree.ts";
import { PICTURE } from "../../partials/given.ts";
import { isHidden, splitLanguage, splitSection, withCover } from "../common.ts";
import { unlessLocked } from "../privacy.ts";

/** Matches the files that editors leave about. */
const TEMPORARY = /(?:\.(?:sw[px]|tmp|bck|bak)|~|___jb_(?:old|tmp|bak)___)$|\/#[^/]*$/;
const SECTION = /\/_index(?:\.[\w-]+)?\.md$/;
const DATED_NAME =
  /^(?<date>\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?)(?:\s?[_-](?<slug>.+))?/;

/** Text as Zola puts it into the URL of a page, or into that of a term. */
export function slugify(
  text: string,
  config: Data,
  kind: "paths" | "taxonomies" = "paths",
): string {
  const strategy = textAt(config, `slugify.${kind}`) ?? "on";
  if (strategy === "off") return text;
  if (strategy === "safe") return text.replace(/[ .]+$/, "").replace(/[<>:"/\\|?*]/g, "");
  return unidecode(text).toLowerCase().replace(/[^a-z\d]+/g, "-").replace(/^-|-$/g, "");
}

function pageOf(document: OldDocument, config: Data, isInDraft: boolean): OldPage {
  const { data, source } = document;
  const others = Object.keys(mapAt(config, "languages"));
  const first = textAt(config, "default_language") ?? "en";
  const named = splitLanguage(source.slice("content/".length, -".md".length), [first, ...others]);
  const language = named.language === first ? undefined : named.language;
  const isList = nameOf(named.stem) === "_index";
  const folders = named.stem.replace(/(?:^|\/)_?index$/, "").split("/");
  const name = folders.pop()!;
  const dated = DATED_NAME.exec(name)?.groups;
  const bareName = switchAt(config, "slugify.paths_keep_dates") ? name : dated?.slug ?? name;
  const last = isList ? name : slugify(textAt(data, "slug") ?? bareName, config);
  const url = rootedUrl(`${textAt(data, "path") ?? [language, ...folders, last].join("/")}/`);
  const { tags: _tags, ...taxonomies } = mapAt(data, "taxonomies");
  const isHeld = isInDraft || switchAt(data, "draft") ||
    !isList && switchAt(data, "render") === false;
  const place = splitSection(named.stem);
  return {
    document,
    data,
    kind: isList ? "list" : place.section ? "post" : "page",
    ...place,
    url,
    state: isHeld ? "draft" : switchAt(data, "hidden") ? "unlisted" : "published",
    language,
    title: textAt(data, "title"),
    date: [textAt(data, "date"), dated?.date, dayInPath(url)].find(isDate),
    tags: listAt(data, "taxonomies.tags"),
    taxonomies: Object.fromEntries(
      Object.keys(taxonomies).map((it) => [it, listAt(taxonomies, it)]),
    ),
    aliases: listAt(data, "aliases").map(rootedUrl),
  };
}

/** Zola matches the globs of a setting against absolute paths, so they may start in any directory. */
export function ignoredBy(config: Data, setting: string): (path: string) => boolean {
  const globs = listAt(config, setting).map((glob) => `**/${glob}`);
  return globTest(globs, { starsCrossSlashes: true });
}

/** Reads the pages below `content/`, and the files that Zola copies from among them. */
export async function readContent(
  tree: Tree,
  config: Data,
): Promise<Required<Pick<OldSite, "pages" | "files" | "spareFiles">>> {
  const isIgnored = ignoredBy(config, "ignored_content");
  const sources = tree.below("content").map((path) => `content/${path}`)
    .filter((source) => !isHidden(source) && !isIgnored(source) && !TEMPORARY.test(source));
  const documents: OldDocument[] = [];
  for (const source of sources.filter((it) => it.endsWith(".md"))) {
    const document = await readDocument(tree, source);
    if (document) documents.push(document);
  }
  const directoriesOf = (all: OldDocument[], name: RegExp): Set<string> =>
    new Set(all.filter((it) => name.test(it.source)).map((it) => directoryOf(it.source)));
  // Zola passes over a whole directory if its section is a draft in any language.
  const drafts = documents.filter((document) => switchAt(document.data, "draft"));
  const draftSections = directoriesOf(drafts, SECTION);
  const isInDraft = (source: string): boolean =>
    ancestorsOf(source).some((it) => draftSections.has(it));
  const sections = directoriesOf(documents, SECTION);
  const bundles = directoriesOf(documents, /\/.*\/index(?:\.[\w-]+)?\.md$/);
  const assets = Map.groupBy(
    sources.filter((source) => !source.endsWith(".md")),
    (source) => ancestorsOf(directoryOf(source)).find((it) => bundles.has(it)) ?? "content",
  );
  const filesOf = (directory: string): OldFile[] =>
    (assets.get(directory) ?? []).map((source) => ({
      source,
      path: source.slice(directory.length + 1),
    }));

  const pages = documents.map((document) => {
    const page = unlessLocked(pageOf(document, config, isInDraft(document.source)), tree);
    return page.name.endsWith("/index")
      ? withCover({ ...page, bundle: filesOf(directoryOf(document.source)) })
      : page;
  });
  // A section takes only the files right beside its `_index.md`. A shortcode may resize any picture.
  const { files = [], spareFiles = [] } = Object.groupBy(
    filesOf("content").filter(({ source }) => !isInDraft(source)),
    ({ source }) => sections.has(directoryOf(source)) ? "files" : "spareFiles",
  );
  return { pages, files, spareFiles: spareFiles.filter(({ path }) => PICTURE.test(path)) };
}

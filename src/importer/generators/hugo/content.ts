// Hugo's content: pages, bundles, sections, and what holds a page back.
import { ancestorsOf, directoryOf, HTML, joinPath, MARKDOWN, nameOf } from "../../../base/paths.ts";
import { encodePath, resolvePath } from "../../../base/urls.ts";
import {
  type Data,
  listAt,
  mapAt,
  mapsAt,
  merged,
  switchAt,
  textAt,
  valueAt,
} from "../../old/data.ts";
import { isAhead } from "../../old/dates.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import {
  type OldFile,
  type OldPage,
  outputInBundle,
  rootedUrl,
  wasPublic,
  withoutExtension,
} from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { splitLanguage, splitSection, withCover } from "../common.ts";
import { heldBack, namedIn, unlessLocked } from "../privacy.ts";
import type { Language } from "./config.ts";
import { ignoreFilesTest, isTargeted, mountedFiles } from "./mounts.ts";
import { dateOf, isHeadless, publishesFiles, scheduleOf, stateOf } from "./state.ts";
import { isUgly, urlsOf } from "./urls.ts";

/** Matches the files that are always pages. An HTML file is one if it has front matter. */
const PAGE = /\.(?:md|markdown|mdown|org|ad|adoc|asciidoc|rst|pandoc|pdc|mmark)$/i;
const FRONT_MATTER = /^\s*(?:---|\+\+\+|\{\s*")/;

/** A file below `content/`. */
interface ContentFile {
  readonly source: string;
  readonly path: string;
  /** Its path less extension and language. */
  readonly stem: string;
  readonly language: Language;
  readonly document?: OldDocument;
}

/** The `_index.md` files, in all languages, by their directories. */
type Indexes = ReadonlyMap<string, ContentFile[]>;

async function entriesOf(tree: Tree, config: Data, languages: Language[]): Promise<ContentFile[]> {
  const isIgnored = ignoreFilesTest(tree, config);
  const entries: ContentFile[] = [];
  for (const file of mountedFiles(tree, "content", config, languages)) {
    const { source, path } = file;
    if (isIgnored(source) || path.endsWith(".gotmpl")) continue;
    const named = splitLanguage(withoutExtension(path), languages.map((it) => it.code));
    const code = named.language ?? file.language;
    const language = languages.find((it) => it.code === code) ?? languages[0];
    const isPage = PAGE.test(path) || HTML.test(path) && FRONT_MATTER.test(tree.text(source));
    const document = isPage ? await readDocument(tree, source) : undefined;
    if (document || !isPage) entries.push({ source, path, stem: named.stem, language, document });
  }
  return entries;
}

/** The front matter of a directory's `_index.md`, in a language if it has one there. */
function indexData(directory: string, language: Language, indexes: Indexes): Data | undefined {
  const all = indexes.get(directory) ?? [];
  return (all.find((it) => it.language === language) ?? all[0])?.document?.data;
}

/** The front matter that the config and the sections above a page hand down to it. */
function cascadeTo({ stem, path, language }: ContentFile, kind: string, indexes: Indexes): Data {
  const logical = rootedUrl(stem.replace(/\/?_?index$/, ""));
  const paths = [logical, logical.replaceAll(" ", "-"), `/${path}`];
  const above = [...ancestorsOf(directoryOf(path)), ""]
    .flatMap((directory) => indexData(directory, language, indexes) ?? []);
  const rules = [...above, language.config].flatMap((data) => mapsAt(data, "cascade"))
    .filter((rule) => isTargeted(rule, { kind, paths, language: language.code }));
  return merged(...rules.reverse());
}

/** The plural names of the site's taxonomies. */
export function taxonomiesOf(config: Data): string[] {
  if (valueAt(config, "taxonomies") === undefined) return ["tags", "categories"];
  return Object.values(mapAt(config, "taxonomies")).filter(Boolean)
    .map((name) => String(name).toLowerCase());
}

/** An alias without a slash at its start lies beside the page. */
function aliasesOf(data: Data, url: string, { prefix, version }: Language): string[] {
  return listAt(data, "aliases", /\s+/).flatMap((alias) => {
    if (alias.includes("://")) return alias;
    if (!alias.startsWith("/")) return `/${resolvePath(alias, url.slice(1).replace(/\/$/, ""))}`;
    // Since 0.155 an alias starts at its language's root. Before, authors wrote that out.
    if (version) return version < 155 ? alias : prefix + alias;
    return !prefix || alias.startsWith(`${prefix}/`) ? alias : [prefix + alias, alias];
  });
}

function pageOf(entry: ContentFile, indexes: Indexes, first: Language, now: number): OldPage {
  const { stem, language } = entry;
  const { config } = language;
  const folders = stem.replace(/(?:^|\/)_?index$/, "").split("/");
  const name = folders.pop()!;
  const isList = /(?:^|\/)_index$|^index$/.test(stem);
  const own = isList ? [...folders, name] : folders;
  const taxonomies = taxonomiesOf(config);
  const isOfTerms = taxonomies.includes(own[0]?.toLowerCase());
  const kind = !isList ? "page" : !isOfTerms ? "section" : own.length > 1 ? "term" : "taxonomy";
  const data = merged(cascadeTo(entry, name ? kind : "home", indexes), entry.document!.data);
  const directories = own.map((_, at) => own.slice(0, at + 1).join("/"));
  const depth = directories.findLastIndex((directory, at) => at === 0 || indexes.has(directory));
  const sections = own.slice(0, depth + 1);
  const sectionSlugs = sections.map((folder, at) =>
    textAt(indexData(directories[at], language, indexes), "slug", "title") ?? folder
  );
  const { date, slug: slugInName } = dateOf(name, data, config);
  const slug = textAt(data, "slug")?.replace(/^-+|-+$/g, "") ?? slugInName;
  const parts = { kind, folders, name, sections, sectionSlugs, data, slug, date } as const;
  const [url, ...otherUrls] = urlsOf(parts, language);

  // Themes keep the pages that are no posts in a section of this name.
  const place = /^pages?\//.test(stem) && !isList
    ? { section: "", name: stem }
    : splitSection(stem);
  const termsOf = (key: string): string[] =>
    [key, `params.${key}`].flatMap((it) => listAt(data, it));
  const aliases = aliasesOf(data, url, language);
  const asFile = (alias: string): string => alias.replace(/(?:\.html|\/)?$/, ".html");
  const tagKeys = taxonomies.includes("categories") ? ["tags"] : ["tags", "categories"];
  // tino would not find a day to come that is in a cascade, or under a key of the site's own.
  const written = Object.values(scheduleOf(entry.document!.data, {}));
  const schedule = Object.entries(scheduleOf(data, config))
    .filter(([, day]) => isAhead(day, now) && !written.includes(day));
  return {
    document: entry.document!,
    data,
    keys: switchAt(config, "buildFuture") ? {} : Object.fromEntries(schedule),
    kind: isList ? "list" : place.section ? "post" : "page",
    ...place,
    url,
    state: language.isDisabled ? "draft" : stateOf(data, date, config, now),
    language: language === first ? undefined : language.code,
    title: textAt(data, "title"),
    date,
    tags: tagKeys.flatMap(termsOf),
    taxonomies: Object.fromEntries(
      taxonomies.filter((key) => key !== "tags").map((key) => [key, termsOf(key)]),
    ),
    aliases: [...isUgly(config, sections[0]) ? aliases.map(asFile) : aliases, ...otherUrls],
  };
}

/** Hugo before 0.123 held back all that lies in a draft section. If in doubt, so does tino. */
function isInDraftSection({ path, language }: ContentFile, indexes: Indexes): boolean {
  if ((language.version ?? 0) >= 123 || switchAt(language.config, "buildDrafts")) return false;
  return ancestorsOf(directoryOf(path)).flatMap((directory) => indexes.get(directory) ?? [])
    .some((index) => index.language === language && switchAt(index.document!.data, "draft"));
}

/** A page with its bundle's files. With `publishResources: false`, only those that it uses. */
function withBundle(page: OldPage, files: readonly OldFile[]): OldPage {
  const named = mapsAt(page.data, "resources").find((it) =>
    /^featured|^cover/.test(textAt(it, "name") ?? "")
  );
  const cover = files.find(({ path }) => path === textAt(named, "src"));
  const whole = cover
    ? { ...page, bundle: files, keys: { ...page.keys, image: encodePath(cover.path) } }
    : withCover({ ...page, bundle: files });
  if (publishesFiles(page.data)) return whole;
  const isNamed = namedIn([page.document, { head: "", body: String(whole.keys?.image ?? "") }]);
  return { ...whole, bundle: files.filter(({ path }) => isNamed(path)) };
}

/** What lies below `content/`. */
export interface Content {
  /** Those of taxonomies and terms are among them, as lists. */
  readonly pages: readonly OldPage[];
  /** The files outside any bundle. */
  readonly files: readonly OldFile[];
  /** Those that Hugo published only where a page used them. */
  readonly spareFiles: readonly OldFile[];
}

/** Reads the pages of a site, and the files that lie among them. */
export async function readContent(
  tree: Tree,
  config: Data,
  languages: Language[],
  now: number,
): Promise<Content> {
  const entries = await entriesOf(tree, config, languages);
  const byDirectory = (name: string): Map<string, ContentFile[]> =>
    Map.groupBy(
      entries.filter((entry) => entry.document && nameOf(entry.stem) === name),
      (entry) => directoryOf(entry.path),
    );
  const [indexes, bundles] = [byDirectory("_index"), byDirectory("index")];
  const bundleOf = (entry: ContentFile): string | undefined =>
    ancestorsOf(directoryOf(entry.path)).findLast((it) => bundles.has(it) && !indexes.has(it));
  const resources = Map.groupBy(entries.filter((entry) => !entry.document), bundleOf);

  const pages = new Map<string, OldPage>();
  for (const entry of entries) {
    const bundle = bundleOf(entry);
    // Other Markdown in a bundle has no page of its own.
    if (!entry.document || bundle && entry.stem !== `${bundle}/index`) continue;
    const files = (bundle ? resources.get(bundle) ?? [] : [])
      .toSorted((a, b) =>
        Number(b.language === entry.language) - Number(a.language === entry.language)
      )
      .map(({ source, path }) => ({ source, path: path.slice(bundle!.length + 1) }));
    const key = `${entry.language.code} ${entry.stem}`;
    if (pages.has(key) && !MARKDOWN.test(entry.path)) continue;
    let page = unlessLocked(pageOf(entry, indexes, languages[0], now), tree);
    if (isInDraftSection(entry, indexes)) page = heldBack(page, "its section is a draft", tree);
    pages.set(key, withBundle(page, files));
  }

  const files: OldFile[] = [];
  // A headless bundle has no page, but others may show its files.
  const spareFiles: OldFile[] = [...pages.values()]
    .filter(({ data }) => isHeadless(data) && !switchAt(data, "draft"))
    .flatMap(({ url, bundle = [] }) =>
      bundle.map((it) => ({ ...it, path: outputInBundle(url, it) }))
    );
  for (const entry of resources.get(undefined) ?? []) {
    // Any other file belongs to the nearest section above it, and is served below that one's URL.
    const { source, language } = entry;
    const directories = [...ancestorsOf(directoryOf(entry.path)), ""];
    const lists = directories.map((it) =>
      pages.get(`${language.code} ${joinPath(it, "_index")}`) ??
        pages.get(`${languages[0].code} ${joinPath(it, "_index")}`)
    );
    const at = lists.findIndex(Boolean);
    const path = directories[at] && lists[at]!.url.endsWith("/")
      ? lists[at]!.url + entry.path.slice(directories[at].length + 1)
      : `${language.prefix}/${entry.path}`;
    const data = lists[at]?.data ?? cascadeTo(entry, "section", indexes);
    const isHeld = lists.some((it) => it?.section && !wasPublic(it) && !isHeadless(it.data));
    const isSpare = isHeadless(data) || !publishesFiles(data);
    if (!isHeld && !language.isDisabled) {
      (isSpare ? spareFiles : files).push({ source, path: path.slice(1) });
    }
  }
  return { pages: [...pages.values()], files, spareFiles };
}

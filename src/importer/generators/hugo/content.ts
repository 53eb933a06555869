// Hugo's content: pages, bundles, sections, and what holds a page back.
import picomatch from "picomatch";
import { ancestorsOf, directoryOf, HTML, joinPath, nameOf } from "../../../base/paths.ts";
import { resolvePath } from "../../../base/urls.ts";
import { type Data, listAt, mapAt, mapsAt, merged, switchAt, textAt } from "../../old/data.ts";
import { DATE_PREFIX, isAhead, isDate } from "../../old/dates.ts";
import { type OldDocument, readDocument } from "../../old/document.ts";
import { type OldFile, type OldPage, rootedUrl, withoutExtension } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { splitLanguage, splitSection } from "../common.ts";
import { ignoredBy, type Language, mountsOf } from "./config.ts";
import { urlOf } from "./urls.ts";

const MARKDOWN = /\.(?:md|markdown|mdown)$/i;
const OTHER_MARKUP = /\.(?:org|ad|adoc|asciidoc|rst|pandoc|pdc|mmark|gotmpl)$/i;
const PUBLISH_KEYS = ["publishdate", "pubdate", "published"];
const DATE_KEYS = ["date", ...PUBLISH_KEYS, "lastmod", "modified"];

/** A file below `content/`. */
interface ContentFile {
  readonly source: string;
  readonly path: string;
  /** Its path less extension and language. */
  readonly stem: string;
  readonly language: Language;
  readonly document?: OldDocument;
}

async function entriesOf(tree: Tree, config: Data, languages: Language[]): Promise<ContentFile[]> {
  const isIgnored = ignoredBy(tree, config);
  const mounts = mountsOf("content", config, languages);
  const entries: ContentFile[] = [];
  for (const mount of mounts) {
    const inner = mounts.filter((other) => other.source.startsWith(`${mount.source}/`));
    for (const below of tree.below(mount.source)) {
      const source = joinPath(mount.source, below);
      if (isIgnored(source) || inner.some((it) => source.startsWith(`${it.source}/`))) continue;
      const path = joinPath(mount.target, below);
      const named = splitLanguage(withoutExtension(path), languages.map((it) => it.code));
      const code = named.language ?? mount.language;
      const language = languages.find((it) => it.code === code) ?? languages[0];
      const isPage = MARKDOWN.test(path) || HTML.test(path) && tree.hasFrontMatter(source);
      const document = isPage ? await readDocument(tree, source) : undefined;
      if (OTHER_MARKUP.test(path)) tree.note(source, "left behind: it is not Markdown");
      else if (document || !isPage) {
        entries.push({ source, path, stem: named.stem, language, document });
      }
    }
  }
  return entries;
}

/** The front matter that the config and the sections above a page hand down to it. */
function cascadeTo(
  entry: ContentFile,
  kind: string,
  indexes: ReadonlyMap<string, ContentFile[]>,
): Data {
  const path = rootedUrl(entry.stem.replace(/\/?_?index$/, "")).toLowerCase();
  const above = [...ancestorsOf(directoryOf(entry.path)), ""].flatMap((directory) => {
    const all = indexes.get(directory) ?? [];
    return (all.find((it) => it.language === entry.language) ?? all[0])?.document?.data ?? [];
  });
  const fits = (rule: Data, key: string, ...values: string[]): boolean => {
    const glob = textAt(rule, `_target.${key}`, `target.${key}`)?.toLowerCase();
    const matches = glob && picomatch(glob.replace(/(?<=[^/])\*\*|\*\*(?=[^/])/g, "{*,*/**}"));
    return !matches || values.some((value) => matches(value));
  };
  const rules = [...above, entry.language.config].flatMap((data) => mapsAt(data, "cascade"))
    .filter((rule) =>
      fits(rule, "path", path, `/${entry.path.toLowerCase()}`) && fits(rule, "kind", kind) &&
      fits(rule, "lang", entry.language.code) && fits(rule, "environment", "production")
    );
  return merged(...rules.reverse());
}

/** The date by the config's `frontmatter.date`, and the slug that a dated file name then gives. */
function dateOf(name: string, data: Data, config: Data): { date?: string; slug?: string } {
  const given = listAt(config, "frontmatter.date").map((key) => key.toLowerCase());
  const keys = [...given, ":default"].flatMap((key) => key === ":default" ? DATE_KEYS : key);
  for (const key of keys) {
    const date = key === ":filename" ? DATE_PREFIX.exec(name)?.groups?.day : textAt(data, key);
    if (!isDate(date)) continue;
    return { date, slug: key === ":filename" && name.replace(DATE_PREFIX, "") || undefined };
  }
  return {};
}

function stateOf(
  data: Data,
  date: string | undefined,
  config: Data,
  now: number,
): OldPage["state"] {
  const build = merged(mapAt(data, "_build"), mapAt(data, "build"));
  const expiry = textAt(data, "expirydate", "unpublishdate");
  const isExpired = isDate(expiry) && !isAhead(expiry, now);
  const isDraft = switchAt(data, "draft") ?? switchAt(data, "published") === false;
  const isHeld = isDraft && !switchAt(config, "buildDrafts") ||
    isExpired && !switchAt(config, "buildExpired") ||
    switchAt(data, "headless") || /^(?:never|link|false)$/.test(textAt(build, "render") ?? "");
  if (isHeld) return "draft";
  const due = PUBLISH_KEYS.map((key) => textAt(data, key)).find(isDate) ?? date;
  if (isAhead(due, now) && !switchAt(config, "buildFuture")) return "scheduled";
  const isUnlisted = /^(?:never|false)$/.test(textAt(build, "list") ?? "") ||
    switchAt(data, "hidden");
  return isUnlisted ? "unlisted" : "published";
}

/** The plural names of the site's taxonomies. */
function taxonomiesOf(config: Data): string[] {
  const given = Object.values(mapAt(config, "taxonomies")).filter(Boolean).map(String);
  return [...new Set(["tags", "categories", ...given.map((name) => name.toLowerCase())])];
}

function pageOf(
  entry: ContentFile,
  indexes: Map<string, ContentFile[]>,
  first: Language,
  now: number,
): OldPage {
  const { stem, language } = entry;
  const { config } = language;
  const kind = /(?:^|\/)_index$|^index$/.test(stem) ? "section" : "page";
  const data = merged(cascadeTo(entry, kind, indexes), entry.document!.data);
  const folders = stem.replace(/(?:^|\/)_?index$/, "").split("/");
  const name = folders.pop()!;
  const own = kind === "section" ? [...folders, name] : folders;
  const depth = own.findLastIndex((_, at) =>
    at === 0 || indexes.has(own.slice(0, at + 1).join("/"))
  );
  const dated = dateOf(name, data, config);
  const slug = textAt(data, "slug")?.replace(/^-+|-+$/g, "") ?? dated.slug;
  const sections = own.slice(0, depth + 1);
  const url = urlOf({ kind, folders, name, sections, data, slug, date: dated.date }, language);

  // Old versions of Hugo hold back all that lies in a draft section, and new ones do not.
  const isInDraft =
    ancestorsOf(directoryOf(entry.path)).some((directory) =>
      indexes.get(directory)?.some((index) =>
        index.language === language && switchAt(index.document!.data, "draft")
      )
    ) && !switchAt(config, "buildDrafts");
  const place = splitSection(stem);
  const termsOf = (
    key: string,
  ): string[] => [...listAt(data, key), ...listAt(data, `params.${key}`)];
  const others = taxonomiesOf(config).slice(2);
  return {
    document: entry.document!,
    data,
    kind: kind === "section" ? "list" : place.section ? "post" : "page",
    ...place,
    url,
    state: isInDraft || language.isDisabled ? "draft" : stateOf(data, dated.date, config, now),
    language: language === first ? undefined : language.code,
    title: textAt(data, "title"),
    date: dated.date,
    tags: [...termsOf("tags"), ...termsOf("categories")],
    taxonomies: Object.fromEntries(others.map((key) => [key, termsOf(key)])),
    // An alias without a slash at its start lies beside the page.
    aliases: listAt(data, "aliases").map((alias) =>
      /^\/|:\/\//.test(alias) ? alias : `/${resolvePath(alias, url.slice(1).replace(/\/$/, ""))}`
    ),
  };
}

/** The pages of a site, and the files that lie among them outside any bundle. */
export async function readContent(
  tree: Tree,
  config: Data,
  languages: Language[],
  now: number,
): Promise<{ pages: OldPage[]; files: OldFile[] }> {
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
    const isTerm = nameOf(entry.stem) === "_index" &&
      taxonomiesOf(config).includes(entry.path.split("/")[0]);
    // Other Markdown in a bundle has no page of its own.
    if (!entry.document || isTerm || bundle && entry.stem !== `${bundle}/index`) continue;
    const files = (bundle ? resources.get(bundle) ?? [] : [])
      .toSorted((a, b) =>
        Number(b.language === entry.language) - Number(a.language === entry.language)
      )
      .map(({ source, path }) => ({ source, path: path.slice(bundle!.length + 1) }));
    const key = `${entry.language.code} ${entry.stem}`;
    if (pages.has(key) && HTML.test(entry.path)) continue;
    pages.set(key, { ...pageOf(entry, indexes, languages[0], now), bundle: files });
  }

  const heldSections = [...pages.values()].filter((page) => page.kind === "list")
    .filter((page) => page.state === "draft" && page.section)
    .map((page) => `${directoryOf(page.document.source)}/`);
  const files = (resources.get(undefined) ?? [])
    .filter(({ source }) => !heldSections.some((directory) => source.startsWith(directory)))
    .map(({ source, path, language }) => ({ source, path: `${language.prefix}/${path}`.slice(1) }));
  return { pages: [...pages.values()], files };
}

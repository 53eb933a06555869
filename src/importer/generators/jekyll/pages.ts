// One Jekyll post, document or page, by Jekyll's rules.
import { decodeHTMLStrict } from "entities/decode";
import { getOwn } from "../../../base/collections.ts";
import { directoryOf, nameOf } from "../../../base/paths.ts";
import { type Data, listAt, mapAt, merged, switchAt, textAt, valueAt } from "../../old/data.ts";
import { clockOf, isAhead, isDate } from "../../old/dates.ts";
import type { OldDocument } from "../../old/document.ts";
import { type OldPage, withoutExtension } from "../../old/site.ts";
import type { JekyllConfig } from "./config.ts";
import { expand, extensionOf, placeholdersOf, withSuffix } from "./urls.ts";

/** Matches the name of a post, less its extension. */
export const DATED_NAME = /^(?<day>\d{2,4}-\d\d?-\d\d?)-(?<slug>.*)$/;

/** YAML reads such a date as UTC, unless it is in quotes. Jekyll reads any other as local time. */
const YAML_TIME = /^date *: *\d{4}-\d\d?-\d\d?(?:T| +)\d\d?:\d\d:\d\d(?:\.\d*)? *$/im;

/** Where a document lies. */
export interface Membership {
  /** `posts`, `drafts` or a collection's name. */
  readonly type: string;
  /** From the site's source folder. */
  readonly path: string;
  /** From the collection's folder. */
  readonly within: string;
  /** The folders above `_posts`, which are categories. */
  readonly folders: readonly string[];
}

/** Jekyll knows its keys only in lower case, so a `Date` or a `Permalink` had no say in the URL. */
function keysHeeded({ data }: OldDocument): Data {
  const isMiscased = (key: string): boolean =>
    /^(?:permalink|slug|date|categor(?:y|ies))$/i.test(key) && key !== key.toLowerCase();
  return Object.fromEntries(Object.entries(data).filter(([key]) => !isMiscased(key)));
}

function wordsAt(data: Data, singular: string, plural: string): string[] {
  const one = listAt(data, singular);
  return one.length > 0 ? one : listAt(data, plural, /\s+/);
}

function stateOf(data: Data, isScheduled: boolean): OldPage["state"] {
  if (switchAt(data, "published") === false) return "draft";
  if (isScheduled) return "scheduled";
  return switchAt(data, "hidden") ? "unlisted" : "published";
}

/** Layouts print a title as HTML, where tino takes it as text. */
function titleOf(data: Data): string | undefined {
  const title = textAt(data, "title")?.replace(
    /<\/?(?:a|b|br|code|em|i|s|small|span|strong|su[bp])\b[^<>]*>/g,
    "",
  );
  return title && decodeHTMLStrict(title);
}

function aliasesOf(data: Data): string[] {
  return [...listAt(data, "redirect_from"), ...listAt(data, "alias")];
}

/** Jekyll splits `a, b` into `a,` and `b`, which no author means. */
function withoutCommas(terms: readonly string[]): string[] {
  return terms.flatMap((term) => term.split(",")).map((term) => term.trim()).filter(Boolean);
}

/** Many themes take a post's authors as keys into `_data/authors.yml`, or into the config. */
function authorKeys(data: Data, config: JekyllConfig): Data {
  const people = merged(mapAt(config.data, "authors"), mapAt(config.dataFiles, "authors"));
  return Object.fromEntries(["author", "authors"].flatMap((key) => {
    const given = listAt(data, key);
    const names = given.map((id) => textAt(getOwn(people, id), "name", "display_name") ?? id);
    if (names.join() === given.join()) return [];
    return [[key, Array.isArray(valueAt(data, key)) ? names : names[0]]];
  }));
}

/** What a post's `id` ends in, and its `:title` is made from. */
export function slugOf({ data, name }: Pick<OldPage, "data" | "name">): string {
  const file = nameOf(name);
  return textAt(data, "slug") ?? (DATED_NAME.exec(file)?.groups?.slug ?? file).replace(/\.+$/, "");
}

/** A post, a draft or a document of a collection. */
export function readPost(
  document: OldDocument,
  { type, path, within, folders }: Membership,
  config: JekyllConfig,
  now: number,
): OldPage {
  const isPost = type === "posts" || type === "drafts";
  const collection = isPost ? "posts" : type;
  const defaults = config.defaultsFor(path, collection);
  const own = keysHeeded(document);
  const data = merged(defaults, own);
  const stem = withoutExtension(within);
  const dated = DATED_NAME.exec(nameOf(stem))?.groups;
  const slug = slugOf({ data, name: stem });
  const date = [textAt(data, "date"), dated?.day.replace(/^\d\d-/, "20$&")].find(isDate);
  const named = [
    ...listAt(defaults, "categories", /\s+/),
    ...listAt(own, "categories", /\s+/),
    ...listAt(data, "category"),
  ];

  const categories = [...folders, ...named];

  const template = textAt(data, "permalink") ?? config.templateFor(collection);
  const urlAt = (clock: Temporal.PlainDateTime | undefined): string =>
    expand(template, {
      ...placeholdersOf({ collection, path: stem, slug, categories, clock }),
      output_ext: extensionOf(path),
    });
  // Without a zone in the config, the URL depends on where the site was built. Hosts use UTC.
  const zone = textAt(config.data, "timezone");
  const url = urlAt(
    clockOf(date, zone ?? "UTC", YAML_TIME.test(document.block) ? "UTC" : undefined),
  );
  const urlAsWritten = urlAt(clockOf(date));

  const isScheduled = isAhead(date, now) && !switchAt(config.data, "future");
  const titleOfSlug = slug.split("-").map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  const hasHeading = config.isGitHubPages && /^\s*#/.test(document.body);
  // Chirpy's tabs, and other collections like them, hold pages that are no posts.
  const isPage = /^(?:tabs|pages)$/.test(type);
  return {
    document,
    data,
    kind: isPage ? "page" : "post",
    section: isPage ? "" : isPost ? "blog" : type,
    name: stem,
    url,
    state: type === "drafts" ? "draft" : stateOf(data, isScheduled),
    title: titleOf(data) ?? (hasHeading ? undefined : titleOfSlug.join(" ")),
    date,
    tags: withoutCommas(wordsAt(data, "tag", "tags")),
    taxonomies: { categories: withoutCommas(categories) },
    keys: authorKeys(data, config),
    aliases: [...aliasesOf(data), ...urlAsWritten === url ? [] : [urlAsWritten]],
  };
}

/** A page. `path` is from the site's source folder. */
export function readPage(document: OldDocument, path: string, config: JekyllConfig): OldPage {
  const data = merged(config.defaultsFor(path, "pages"), keysHeeded(document));
  const stem = withoutExtension(path);
  const basename = nameOf(stem);
  const style = textAt(config.data, "permalink") ?? "date";
  const template = textAt(data, "permalink") ??
    (basename === "index" ? "/:path/" : withSuffix("/:path/:basename", style));
  return {
    document,
    data,
    kind: "page",
    section: "",
    name: stem.replace(/^_[^/]*\//, ""),
    url: expand(template, { path: directoryOf(path), basename, output_ext: extensionOf(path) }),
    state: stateOf(data, false),
    title: titleOf(data),
    date: [textAt(data, "date")].find(isDate),
    tags: wordsAt(data, "tag", "tags"),
    aliases: aliasesOf(data),
  };
}

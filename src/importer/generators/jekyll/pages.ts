// One Jekyll post, document or page, by Jekyll's rules.
import { decodeHTMLStrict } from "entities/decode";
import { directoryOf, nameOf } from "../../../base/paths.ts";
import { type Data, listAt, merged, switchAt, textAt } from "../../old/data.ts";
import { clockOf, isAhead, isDate } from "../../old/dates.ts";
import type { OldDocument } from "../../old/document.ts";
import { type OldPage, withoutExtension } from "../../old/site.ts";
import type { JekyllConfig } from "./config.ts";
import { expand, placeholdersOf, postTemplate, withSuffix } from "./urls.ts";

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

function wordsAt(data: Data, singular: string, plural: string): string[] {
  const one = listAt(data, singular);
  return one.length > 0 ? one : listAt(data, plural, /\s+/);
}

/** A page that only sends its readers on, as the plugin jekyll-redirect-from makes, is unlisted. */
function stateOf(data: Data, isScheduled: boolean): OldPage["state"] {
  if (switchAt(data, "published") === false) return "draft";
  if (isScheduled) return "scheduled";
  return switchAt(data, "hidden") || textAt(data, "redirect_to") ? "unlisted" : "published";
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
  const data = merged(defaults, document.data);
  const stem = withoutExtension(within);
  const dated = DATED_NAME.exec(nameOf(stem))?.groups;
  const slug = textAt(data, "slug") ?? (dated?.slug ?? nameOf(stem)).replace(/\.+$/, "");
  const date = [textAt(data, "date"), dated?.day.replace(/^\d\d-/, "20$&")].find(isDate);
  const named = [
    ...listAt(defaults, "categories", /\s+/),
    ...listAt(document.data, "categories", /\s+/),
    ...listAt(data, "category"),
  ];

  const style = textAt(config.data, "permalink") ?? "date";
  const template = textAt(data, "permalink") ??
    textAt(config.data, `collections.${collection}.permalink`) ??
    (isPost ? postTemplate(style) : withSuffix("/:collection/:path", style));
  const urlAt = (clock: Temporal.PlainDateTime | undefined): string =>
    expand(
      template,
      placeholdersOf({ collection, path: stem, slug, categories: [...folders, ...named], clock }),
    );
  // Without a zone in the config, the URL depends on where the site was built. Hosts use UTC.
  const zone = textAt(config.data, "timezone");
  const url = urlAt(
    clockOf(date, zone ?? "UTC", YAML_TIME.test(document.block) ? "UTC" : undefined),
  );
  const urlAsWritten = urlAt(clockOf(date));

  const isScheduled = isAhead(date, now) && !switchAt(config.data, "future");
  const titleOfSlug = slug.split("-").map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  const hasHeading = config.isGitHubPages && /^\s*#/.test(document.body);
  const tags = [...wordsAt(data, "tag", "tags"), ...named];
  return {
    document,
    data,
    kind: "post",
    section: isPost ? "blog" : type,
    name: stem,
    url,
    state: type === "drafts" ? "draft" : stateOf(data, isScheduled),
    title: titleOf(data) ?? (hasHeading ? undefined : titleOfSlug.join(" ")),
    date,
    // Jekyll splits `a, b` into `a,` and `b`, which no author means.
    tags: tags.flatMap((tag) => tag.split(",")).map((tag) => tag.trim()).filter(Boolean),
    aliases: [...aliasesOf(data), ...urlAsWritten === url ? [] : [urlAsWritten]],
  };
}

/** A page. `path` is from the site's source folder. */
export function readPage(document: OldDocument, path: string, config: JekyllConfig): OldPage {
  const data = merged(config.defaultsFor(path, "pages"), document.data);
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
    url: expand(template, { path: directoryOf(path), basename }),
    state: stateOf(data, false),
    title: titleOf(data),
    date: [textAt(data, "date")].find(isDate),
    tags: wordsAt(data, "tag", "tags"),
    aliases: aliasesOf(data),
  };
}

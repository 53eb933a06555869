// Hexo's permalinks.
import { createHash } from "node:crypto";
import { getOwn } from "../../../base/collections.ts";
import { nameOf } from "../../../base/paths.ts";
import { decodeLeniently } from "../../../base/urls.ts";
import { type Data, listAt, mapAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import { clockOf, padded } from "../../old/dates.ts";
import type { OldDocument } from "../../old/document.ts";
import { rootedUrl, withoutExtension } from "../../old/site.ts";
import { withoutAccents } from "../common.ts";

const SEGMENTS: Readonly<Record<string, string>> = {
  year: "\\d{4}",
  month: "\\d\\d",
  day: "\\d\\d",
  i_month: "\\d\\d?",
  i_day: "\\d\\d?",
  hash: "[\\da-f]{12}",
};
const PLACEHOLDER = /:(\w*[^_\W])/g;
/** Matches a date with a zone that YAML reads as a date: it has seconds, and no quotes. */
const YAML_TIME =
  /^date *: *\d{4}-\d\d?-\d\d?(?:T| +)\d\d?:\d\d:\d\d[\d.]* *(?:Z|[+-]\d\d?(?::\d\d)?)/m;

function slugize(text: string): string {
  return withoutAccents(text).replace(/[\s~`!@#$%^&*()\-_+=[\]{}|\\;:"'<>,.?/]+/g, "-")
    .replace(/^-|-$/g, "");
}

/**
 * What a post's path below `_posts` says, by the setting `new_post_name`. Its `title` is the slug.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const { title, year } = readName("2024-soup", { new_post_name: ":year-:title.md" });
 * deepStrictEqual([title, year], ["soup", "2024"]);
 * ```
 */
export function readName(stem: string, config: Data): Record<string, string> {
  const pieces = withoutExtension(textAt(config, "new_post_name") ?? ":title.md").split(
    PLACEHOLDER,
  );
  const source = pieces.map((piece, index) =>
    index % 2 ? `(${getOwn(SEGMENTS, piece) ?? ".+?"})` : RegExp.escape(piece)
  );
  const values = new RegExp(`^${source.join("")}$`).exec(stem)?.slice(1) ?? [];
  const parts = values.map((value, index) => [pieces[index * 2 + 1], value]);
  return { title: slugize(stem), ...Object.fromEntries(parts) };
}

/** A tag or a category as it is in a URL. */
export function termSlug(name: string, kind: "tag" | "category", config: Data): string {
  const slug = slugize(String(getOwn(mapAt(config, `${kind}_map`), name) ?? name));
  const letterCase = textAt(config, "filename_case");
  return letterCase === "1" ? slug.toLowerCase() : letterCase === "2" ? slug.toUpperCase() : slug;
}

/** A post's categories. Each in a list lies within the one before it, and lists may be several. */
export function categoryChains(data: Data): string[][] {
  const given = [valueAt(data, "categories") ?? valueAt(data, "category") ?? []].flat();
  return (given.some(Array.isArray) ? given : [given]).map((chain) => listAt({ chain }, "chain"));
}

/** The path of a post's last category, with those above it. */
function categoryOf(data: Data, config: Data): string {
  const path = categoryChains(data).at(-1)!.map((it) => termSlug(it, "category", config)).join("/");
  return path || (textAt(config, "default_category") ?? "uncategorized");
}

/** The time of a post. Of a date that YAML reads, Hexo takes the time in UTC for the local time. */
function timeOf({ block }: OldDocument, date: string, config: Data): Temporal.ZonedDateTime {
  const zone = textAt(config, "timezone");
  const clock = clockOf(date, YAML_TIME.test(block) ? "UTC" : zone)!;
  try {
    return clock.toZonedDateTime(zone ?? "UTC");
  } catch {
    // The config names a zone that does not exist.
    return clock.toZonedDateTime("UTC");
  }
}

/**
 * A post's URL, from the site's root. Hexo puts the date into it as the building computer's clock
 * shows it, so `urlInUtc` is what a host gave. `unknown` is a placeholder that has no value.
 */
export function postUrls(
  document: OldDocument,
  named: Readonly<Record<string, string>>,
  date: string,
  config: Data,
): { url: string; urlInUtc: string; unknown?: string } {
  const time = timeOf(document, date, config);
  const [own, inUtc] = [time, time.withTimeZone("UTC")]
    .map((clock) => urlAt(clock, document.data, named, config));
  return { ...own, urlInUtc: inUtc.url };
}

function urlAt(
  clock: Temporal.ZonedDateTime,
  data: Data,
  named: Readonly<Record<string, string>>,
  config: Data,
): { url: string; unknown?: string } {
  const seconds = clock.epochMilliseconds / 1000;
  const values: Record<string, string> = {
    ...named,
    name: nameOf(named.title),
    post_title: slugize(textAt(data, "title") ?? "").toLowerCase(),
    year: padded(clock.year),
    month: padded(clock.month),
    day: padded(clock.day),
    i_month: String(clock.month),
    i_day: String(clock.day),
    hour: padded(clock.hour),
    minute: padded(clock.minute),
    second: padded(clock.second),
    timestamp: String(seconds),
    hash: createHash("sha1").update(named.title + seconds).digest("hex").slice(0, 12),
    category: categoryOf(data, config),
  };
  const pattern = textAt(config, "permalink") ?? ":year/:month/:day/:title/";
  // Any key of the front matter can be a placeholder, as `abbrlink` is for a well-known plugin.
  let unknown: string | undefined;
  const path = textAt(data, "permalink") ?? pattern.replace(PLACEHOLDER, (placeholder, name) => {
    const value = getOwn(values, name) ?? textAt(data, name) ??
      textAt(config, `permalink_defaults.${name}`);
    if (value === undefined) unknown = placeholder;
    return value ?? named.title;
  });
  return { url: withEnding(rootedUrl(decodeLeniently(path)), config), unknown };
}

function withEnding(url: string, config: Data): string {
  if (url.endsWith(".html")) {
    const isBare = switchAt(config, "pretty_urls.trailing_html") === false;
    return isBare ? url.replace(/(?:(?<=\/)index)?\.html$/, "") : url;
  }
  return switchAt(config, "post_asset_folder") ? rootedUrl(`${url}/`) : url;
}

/** A page's URL, from the site's root. */
export function pageUrl(stem: string, data: Data): string {
  const given = textAt(data, "permalink");
  const url = rootedUrl(given ? decodeLeniently(given) : `${stem}.html`);
  return /\/$|\.\w+$/.test(url) ? url.replace(/\/index\.html$/, "/") : `${url}.html`;
}

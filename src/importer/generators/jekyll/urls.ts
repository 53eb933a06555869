// Jekyll's permalinks.
import { getOwn } from "../../../base/collections.ts";
import { nameOf } from "../../../base/paths.ts";
import { decodeLeniently } from "../../../base/urls.ts";
import { nameIn, padded } from "../../old/dates.ts";
import { rootedUrl, withoutExtension } from "../../old/site.ts";

const STYLES: Readonly<Record<string, string>> = {
  date: "/:categories/:year/:month/:day/:title:output_ext",
  pretty: "/:categories/:year/:month/:day/:title/",
  ordinal: "/:categories/:year/:y_day/:title:output_ext",
  weekdate: "/:categories/:year/W:week/:short_day/:title:output_ext",
  none: "/:categories/:title:output_ext",
};

/** The template for posts under the setting `permalink`, which may name a style. */
export function postTemplate(style: string): string {
  return getOwn(STYLES, style) ?? style;
}

/** A template for pages or collections, ended as the setting `permalink` ends those of posts. */
export function withSuffix(template: string, style: string): string {
  return template + (/(?:\/|:output_ext)$/.exec(postTemplate(style))?.[0] ?? "");
}

/** Jekyll's default way to make a slug. */
export function slugify(text: string): string {
  return text.replace(/[^\p{M}\p{L}\p{Nd}]+/gu, "-").replace(/^-|-$/g, "").toLowerCase();
}

/** The extension of a page's output: `.html`, unless its source is an `.htm` file. */
export function extensionOf(source: string): string {
  return /\.htm$/i.exec(source)?.[0] ?? ".html";
}

/** What the URL of a post, or of a collection's document, is made from. */
export interface UrlParts {
  readonly collection: string;
  /** Within the collection, without its extension. */
  readonly path: string;
  readonly slug: string;
  readonly categories: readonly string[];
  readonly clock?: Temporal.PlainDateTime;
}

/** The placeholders of a document. */
export function placeholdersOf(parts: UrlParts): Record<string, string> {
  const { collection, path, slug, categories, clock } = parts;
  const joined = (names: readonly string[]): string => [...new Set(names)].join("/");
  return {
    collection,
    path,
    name: slugify(path.split("/").at(-1)!),
    title: slug.replace(/[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu, "-").replace(/^-|-$/g, ""),
    slug: slugify(slug),
    categories: joined(categories.map((name) => name.toLowerCase())),
    slugified_categories: joined(categories.map(slugify)),
    ...clock && {
      year: padded(clock.year),
      short_year: padded(clock.year % 100),
      month: padded(clock.month),
      i_month: String(clock.month),
      short_month: nameIn(clock, "month", "short"),
      long_month: nameIn(clock, "month"),
      day: padded(clock.day),
      i_day: String(clock.day),
      y_day: padded(clock.dayOfYear, 3),
      w_year: String(clock.yearOfWeek),
      week: padded(clock.weekOfYear!),
      w_day: String(clock.dayOfWeek),
      short_day: nameIn(clock, "weekday", "short"),
      long_day: nameIn(clock, "weekday"),
      hour: padded(clock.hour),
      minute: padded(clock.minute),
      second: padded(clock.second),
    },
  };
}

/**
 * Fills in a template.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const url = expand("/:categories/:title:output_ext", { categories: "", title: "soup" });
 * deepStrictEqual(url, "/soup.html");
 * ```
 */
export function expand(template: string, placeholders: Readonly<Record<string, string>>): string {
  const values = { output_ext: ".html", ...placeholders };
  const filled = decodeLeniently(template).replace(
    /:([a-z_]*[a-z])/g,
    (all, name) => getOwn<string>(values, name) ?? all,
  );
  return rootedUrl(filled.replaceAll("..", "/").replaceAll("./", ""));
}

/** The URL of a plain file of a collection, whose documents follow the `template`. */
export function fileUrl(template: string, collection: string, within: string): string {
  const path = withoutExtension(within);
  // A template that names neither would give every file the same URL.
  const used = /:(?:path|name)\b/.test(template) ? template : "/:collection/:path";
  const url = expand(used, { collection, path, name: nameOf(path), title: "", output_ext: "" });
  return url.replace(/\/$/, "") + within.slice(path.length);
}

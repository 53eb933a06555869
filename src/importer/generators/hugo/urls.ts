// Hugo's URL rules.
import { getOwn } from "../../../base/collections.ts";
import { decodeLeniently } from "../../../base/urls.ts";
import { type Data, mapAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import { clockOf, nameIn, padded } from "../../old/dates.ts";
import { rootedUrl } from "../../old/site.ts";
import { withoutAccents } from "../common.ts";
import type { Language } from "./config.ts";
import { isTargeted } from "./mounts.ts";

/** What the URL of a page, a section or a list of terms is made from. */
export interface UrlParts {
  readonly kind: "page" | "section" | "taxonomy" | "term";
  /** The folders above it, and the name of its file or bundle. */
  readonly folders: readonly string[];
  readonly name: string;
  /** The folders down to the nearest one that is a section. */
  readonly sections: readonly string[];
  /** The slug, or else the title, of each of those sections. */
  readonly sectionSlugs?: readonly string[];
  readonly data: Data;
  readonly slug?: string;
  readonly date?: string;
}

/**
 * Text as Hugo puts it into a path.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(urlize("C'est l'été - enfin !", {}), "cest-lété-enfin");
 * ```
 */
export function urlize(text: string, config: Data): string {
  const letters = switchAt(config, "removePathAccents") ? withoutAccents(text) : text;
  const path = letters.replace(/%(?![\da-f]{2})|[^\p{L}\p{Nd}\p{M}\s./\\_#+~@%-]/giu, "").trim()
    .replace(/(?<=-)\s+|\s+(?=-)/g, "").replace(/\s+/g, "-");
  return switchAt(config, "disablePathToLower") ? path : path.toLowerCase();
}

/** A date in a layout of Go's, such as `2006` or `Jan`. */
function inLayout(layout: string, clock: Temporal.PlainDateTime): string {
  const parts: Record<string, string> = {
    "January": nameIn(clock, "month"),
    "Jan": nameIn(clock, "month", "short"),
    "Monday": nameIn(clock, "weekday"),
    "Mon": nameIn(clock, "weekday", "short"),
    "2006": padded(clock.year, 4),
    "002": padded(clock.dayOfYear, 3),
    "01": padded(clock.month),
    "02": padded(clock.day),
    "04": padded(clock.minute),
    "05": padded(clock.second),
    "06": padded(clock.year % 100),
    "15": padded(clock.hour),
    "1": String(clock.month),
    "2": String(clock.day),
  };
  const longestFirst = Object.keys(parts).sort((a, b) => b.length - a.length);
  return layout.replace(new RegExp(longestFirst.join("|"), "g"), (part) => parts[part]);
}

/** The sections that `[1:]`, `[:last]` or `[0]` picks. */
function sliced(sections: readonly string[], slice: string): readonly string[] {
  const [from, to] = slice.split(":")
    .map((end) => end === "last" ? sections.length - 1 : end === "" ? undefined : Number(end));
  return sections.slice(from, slice.includes(":") ? to : (from ?? 0) + 1);
}

function expand(pattern: string, parts: UrlParts, config: Data): string {
  const { sections, sectionSlugs = sections, name, slug, data } = parts;
  const clock = clockOf(parts.date) ?? Temporal.PlainDateTime.from("0001-01-01");
  const title = textAt(data, "title") ?? (parts.kind === "page" ? "" : name);
  const values: Record<string, string> = {
    year: String(clock.year),
    month: padded(clock.month),
    monthname: nameIn(clock, "month"),
    day: padded(clock.day),
    weekday: String(clock.dayOfWeek % 7),
    weekdayname: nameIn(clock, "weekday"),
    yearday: String(clock.dayOfYear),
    section: sections[0] ?? "",
    sectionslug: sectionSlugs[0] ?? "",
    title,
    slug: slug ?? title,
    filename: name,
    contentbasename: name,
    slugorfilename: slug ?? name,
    slugorcontentbasename: slug ?? name,
  };
  return pattern.replace(/\\:|:(\w+)(?:\[(.+?)\])?/g, (_all, token?: string, slice = ":") => {
    if (!token) return ":";
    if (token === "sections") return sliced(sections, slice).join("/");
    if (token === "sectionslugs") return urlize(sliced(sectionSlugs, slice).join("/"), config);
    // Hugo parses each value as a URL, which loses an empty fragment: `C#` gives `c`.
    return urlize(getOwn(values, token) ?? inLayout(token, clock), config).replace(/#$/, "");
  });
}

/** The pattern of `permalinks`, in any of its three forms, that covers a page or a list. */
function patternFor(parts: UrlParts, { config, code }: Language): string | undefined {
  const { kind, folders, name, sections } = parts;
  const permalinks = valueAt(config, "permalinks");
  const path = [...folders, name].join("/").toLowerCase();
  if (Array.isArray(permalinks)) {
    const page = { kind, paths: [rootedUrl(path.replaceAll(" ", "-"))], language: code };
    return textAt(permalinks.find((rule) => isTargeted(rule, page)), "pattern");
  }
  const patterns = {
    ...(kind === "page" || kind === "term") && mapAt(config, "permalinks"),
    ...mapAt(permalinks, kind),
  };
  const section = (sections[0] ?? "").toLowerCase();
  return Object.entries(patterns).findLast((entry): entry is [string, string] =>
    typeof entry[1] === "string" && entry[0].replace(/^[ /]+|[ /]+$/g, "").toLowerCase() === section
  )?.[1];
}

/** Whether a section's pages are `soup.html`, and not `soup/`. */
export function isUgly(config: Data, section = ""): boolean {
  return switchAt(config, "uglyURLs") ?? switchAt(config, `uglyURLs.${section}`) ?? false;
}

function pathOf(parts: UrlParts, language: Language, version: number): string {
  const { config } = language;
  const pattern = patternFor(parts, language);
  // Hugo decodes what a pattern gives as if it were a query, where a plus is a space.
  if (pattern) return decodeLeniently(expand(pattern, parts, config).replaceAll("+", " "));
  // Since 0.123 each space in a file's or a term's name is a hyphen, even beside another.
  const hasNames = version >= 123 && !switchAt(config, "disablePathToLower");
  const names = [...parts.folders, parts.name].map((it) => hasNames ? it.replaceAll(" ", "-") : it);
  return (parts.kind === "page" && parts.slug ? names.with(-1, parts.slug) : names).join("/");
}

/**
 * The URL of a page or a list, from the site's base. Any further URLs are those that older versions
 * of Hugo gave it.
 */
export function urlsOf(parts: UrlParts, language: Language): string[] {
  const { config, prefix } = language;
  const given = textAt(parts.data, "url");
  if (given) {
    const path = decodeLeniently(/:[a-z]/.test(given) ? expand(given, parts, config) : given);
    const isRooted = path.startsWith("/") || `/${path}`.startsWith(`${prefix}/`);
    const url = rootedUrl(isRooted ? path : `${prefix}/${path}`);
    return [url.includes(".") ? url : rootedUrl(`${url}/`)];
  }
  const urls = (language.version ? [language.version] : [Infinity, 0]).flatMap((version) => {
    const names = pathOf(parts, language, version).split("/")
      .map((name) => decodeLeniently(urlize(name, config)));
    const url = rootedUrl(`${prefix}/${names.join("/")}/`);
    if (!isUgly(config, parts.sections[0]) || parts.name === "") return url;
    // The lists of sections have had both forms.
    const file = url.replace(/\/$/, ".html");
    return /^(?:page|term)$/.test(parts.kind) ? file : [url, file];
  });
  return [...new Set(urls)];
}

// Hugo's URL rules.
import picomatch from "picomatch";
import { getOwn } from "../../../base/collections.ts";
import { decodeLeniently } from "../../../base/urls.ts";
import { type Data, mapAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import { clockOf, nameIn, padded } from "../../old/dates.ts";
import { rootedUrl } from "../../old/site.ts";
import { withoutAccents } from "../common.ts";
import type { Language } from "./config.ts";

/** What the URL of a page or a section is made from. */
export interface UrlParts {
  readonly kind: "page" | "section";
  /** The folders above it, and the name of its file or bundle. */
  readonly folders: readonly string[];
  readonly name: string;
  /** The folders down to the nearest one that is a section. */
  readonly sections: readonly string[];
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
  const { sections, name, slug, data } = parts;
  const clock = clockOf(parts.date) ?? Temporal.PlainDateTime.from("0001-01-01");
  const title = textAt(data, "title") ?? "";
  const values: Record<string, string> = {
    year: String(clock.year),
    month: padded(clock.month),
    monthname: nameIn(clock, "month"),
    day: padded(clock.day),
    weekday: String(clock.dayOfWeek % 7),
    weekdayname: nameIn(clock, "weekday"),
    yearday: String(clock.dayOfYear),
    section: sections[0] ?? "",
    sectionslug: sections[0] ?? "",
    title,
    slug: slug ?? title,
    filename: name,
    contentbasename: name,
    slugorfilename: slug ?? name,
    slugorcontentbasename: slug ?? name,
  };
  return pattern.replace(/\\:|:(\w+)(?:\[(.+?)\])?/g, (_all, token?: string, slice = ":") => {
    if (!token) return ":";
    if (/^section(?:slug)?s$/.test(token)) return sliced(sections, slice).join("/");
    return urlize(getOwn(values, token) ?? inLayout(token, clock), config);
  });
}

/** The pattern of `permalinks`, in any of its three forms, that covers a page or section. */
function patternFor({ kind, folders, name, sections }: UrlParts, config: Data): string | undefined {
  const permalinks = valueAt(config, "permalinks");
  if (Array.isArray(permalinks)) {
    const path = rootedUrl([...folders, name].join("/")).toLowerCase();
    const fits = (rule: Data, key: string, value: string): boolean =>
      picomatch.isMatch(value, textAt(rule, `target.${key}`) ?? "{**,/**}");
    const rule = permalinks.find((it) => fits(it, "kind", kind) && fits(it, "path", path));
    return textAt(rule, "pattern");
  }
  const patterns = {
    ...kind === "page" && mapAt(config, "permalinks"),
    ...mapAt(permalinks, kind),
  };
  const section = (sections[0] ?? "").toLowerCase();
  return Object.entries(patterns).findLast((entry): entry is [string, string] =>
    typeof entry[1] === "string" && entry[0].replace(/^[ /]+|[ /]+$/g, "").toLowerCase() === section
  )?.[1];
}

/** The URL of a page or section, from the site's base. */
export function urlOf(parts: UrlParts, { config, prefix }: Language): string {
  const isUgly = switchAt(config, "uglyURLs") ?? switchAt(config, `uglyURLs.${parts.sections[0]}`);
  const given = textAt(parts.data, "url");
  if (given) {
    const path = decodeLeniently(/:[a-z]/.test(given) ? expand(given, parts, config) : given);
    const isRooted = path.startsWith("/") || `/${path}`.startsWith(`${prefix}/`);
    const url = rootedUrl(isRooted ? path : `${prefix}/${path}`);
    return url.includes(".") ? url : rootedUrl(`${url}/`);
  }
  const pattern = patternFor(parts, config);
  const last = parts.kind === "page" ? parts.slug ?? parts.name : parts.name;
  // Hugo decodes what a pattern gives as if it were a query, where a plus is a space.
  const path = pattern
    ? expand(pattern, parts, config).replaceAll("+", " ")
    : [...parts.folders, last].join("/");
  const names = path.split("/").map((name) => decodeLeniently(urlize(name, config)));
  const url = rootedUrl(`${prefix}/${names.join("/")}/`);
  return isUgly && parts.kind === "page" ? url.replace(/\/$/, ".html") : url;
}

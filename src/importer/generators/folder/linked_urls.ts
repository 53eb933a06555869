// Where a program made the URLs, the site's links to its own posts show what it gave.
import { nameOf } from "../../../base/paths.ts";
import { decodeLeniently } from "../../../base/urls.ts";
import { clockOf, DATE_PREFIX, padded } from "../../old/dates.ts";
import { type OldPage, rootedUrl } from "../../old/site.ts";

/** What each name in a pattern such as `/blog/:year/:slug/` stands for. */
export type UrlValues = Readonly<Record<string, string | undefined>>;

const STARTS = ["", "/blog", "/posts", "/post", "/articles", "/:section"];
const DATES = ["", "/:year", "/:year/:month", "/:year/:month/:day"];

/** The patterns that most blogs have, less any final slash. */
export const USUAL_PATTERNS = [":slug", ":name", ":path", ":title"].flatMap((last) =>
  STARTS.flatMap((start) => DATES.map((date) => `${start}${date}/${last}`))
);

/** `:path` is a page's path in its section, `:name` its end, and `:slug` that less its date. */
export function urlValuesOf({ section, name, date }: OldPage): UrlValues {
  const clock = clockOf(date);
  const path = name.replace(/\/index$/, "");
  return {
    section,
    path,
    name: nameOf(path),
    slug: nameOf(path).replace(DATE_PREFIX, "") || nameOf(path),
    ...clock && { year: padded(clock.year), month: padded(clock.month), day: padded(clock.day) },
  };
}

/** The URL that a pattern gives. A name without a value leaves no trace. */
export function expand(pattern: string, values: UrlValues): string {
  return rootedUrl(pattern.replace(/:([a-z]+)/g, (_all, name) => values[name] ?? ""));
}

/** The paths that pages link to on their own site, each without a final slash. */
export function ownLinks(pages: readonly OldPage[], address = ""): Set<string> {
  const { host = "", pathname = "" } = URL.parse(address, "file:///") ?? {};
  const base = pathname.replace(/\/$/, "");
  const anyHost = host ? `(?:www\\.)?${RegExp.escape(host.replace(/^www\./, ""))}` : "[\\w.-]+";
  const link = new RegExp(String.raw`(?<=[("']|\]: |//${anyHost})/(?!/)[^\s"')#?>]+`, "g");
  const paths = pages.flatMap(({ document }) => document.body.match(link) ?? []);
  return new Set(paths.map((path) => {
    const below = path.startsWith(`${base}/`) ? path.slice(base.length) : path;
    return decodeLeniently(below).replace(/\/$/, "");
  }));
}

/** The pattern that leads the most links to posts. Of equal ones, it is the first. */
export function bestLinkedPattern(
  patterns: readonly string[],
  posts: readonly UrlValues[],
  links: ReadonlySet<string>,
): { pattern: string; hits: number } {
  return patterns.map((pattern) => {
    const urls = new Set(posts.map((values) => expand(pattern, values).replace(/\/$/, "")));
    return { pattern, hits: urls.intersection(links).size };
  }).reduce((best, it) => it.hits > best.hits ? it : best);
}

/** The section that a feed's URL names, as in `/notes/rss.xml`. It is empty for the site's feed. */
export function sectionOfFeed(url: string, pages: readonly OldPage[]): string {
  const sections = new Set(pages.map(({ section }) => section).filter(Boolean));
  return sections.size > 1 && url.split(/[/.]/).find((name) => sections.has(name)) || "";
}

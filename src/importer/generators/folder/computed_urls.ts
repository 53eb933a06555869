// An Eleventy permalink may be a function, which is never run. The site's own links show its
// results.
import { nameOf } from "../../../base/paths.ts";
import { clockOf, DATE_PREFIX, padded } from "../../old/dates.ts";
import type { OldPage } from "../../old/site.ts";

const STARTS = ["", "/blog", "/posts", "/articles", "/:section"];
const DATES = ["", "/:year", "/:year/:month", "/:year/:month/:day"];
const PATTERNS = STARTS.flatMap((start) => DATES.map((date) => `${start}${date}/:slug/`));

function expand(pattern: string, { section, name, date }: OldPage): string {
  const clock = clockOf(date);
  const values: Record<string, string> = {
    section,
    slug: nameOf(name.replace(/\/index$/, "")).replace(DATE_PREFIX, ""),
    ...clock && { year: padded(clock.year), month: padded(clock.month), day: padded(clock.day) },
  };
  return pattern.replace(/\/:(\w+)/g, (_all, key) => values[key] ? `/${values[key]}` : "");
}

/** The usual pattern that most links to some posts follow, and the URLs that it gives them. */
export function urlsByLinks(
  posts: readonly OldPage[],
  all: readonly OldPage[],
): { pattern?: string; urls: Map<OldPage, string> } {
  const links = new Set(
    all.flatMap(({ document }) => document.body.match(/(?<=[("]|\/\/[\w.-]+)\/[\w/-]+/g) ?? [])
      .map((link) => link.replace(/\/?$/, "/")),
  );
  const [best] = PATTERNS.map((pattern) => ({
    pattern,
    hits: posts.filter((post) => links.has(expand(pattern, post))).length,
  })).sort((a, b) => b.hits - a.hits);
  if (best.hits === 0) return { urls: new Map() };
  const { pattern } = best;
  return { pattern, urls: new Map(posts.map((post) => [post, expand(pattern, post)])) };
}

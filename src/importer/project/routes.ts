// The permalink pattern that fits most of a category's posts, and what each of the rest needs.
import { directoryOf, nameOf } from "../../base/paths.ts";
import { textAt } from "../old/data.ts";
import { clockOf, DATE_PREFIX, padded } from "../old/dates.ts";
import { fileOfUrl, type OldPage } from "../old/site.ts";
import { asPermalink } from "../urls.ts";

/** A page and its file in the new project, as in `content/blog/soup.md`. */
export interface Placed {
  readonly page: OldPage;
  readonly path: string;
  /** The same from `content/`, less extension, language and any `/index`. */
  readonly stem: string;
}

/** The keys that lead a page to its URL. */
export interface RouteKeys {
  readonly slug?: string;
  readonly permalink?: string;
}

/** The pattern that gives a page the URL of its own path. */
const PLAIN_PATTERN = "/:folder/:name/";

function dayOf({ date }: OldPage): { year?: string; month?: string; day?: string } {
  const clock = clockOf(date);
  return clock
    ? { year: padded(clock.year), month: padded(clock.month), day: padded(clock.day) }
    : {};
}

function slugOf({ page, stem }: Placed): string {
  return textAt(page.document.data, "slug") ??
    (nameOf(stem).replace(DATE_PREFIX, "") || nameOf(stem));
}

function prefixOf({ language }: OldPage): string {
  return language ? `/${language}` : "";
}

function expand(pattern: string, placed: Placed, slug = slugOf(placed)): string {
  const { page, stem } = placed;
  const values = { ...dayOf(page), folder: directoryOf(stem), name: nameOf(stem), slug };
  const path = pattern.replace(/:(\w+)/g, (all, name: keyof typeof values) => values[name] ?? all);
  return prefixOf(page) + path.replace(/\/{2,}/g, "/");
}

/** The patterns that might have given a page its URL. */
function patternsOf(placed: Placed): string[] {
  const { page, stem } = placed;
  const parts = /^(?<start>.*\/)(?<last>[^/]+?)(?<end>\/|\.html|)$/
    .exec(page.url.slice(prefixOf(page).length))?.groups;
  if (!parts || asPermalink(parts.start) !== parts.start) return [];
  const { year, ...numbers } = dayOf(page);
  // A month without its zero is still the month, and must not be fixed for all later posts.
  const [month, day] = [numbers.month, numbers.day].map((it) => it?.replace(/^0/, "0?"));
  const withDate = (text: string): string =>
    text.replace(
      new RegExp(`(?<![^/])${year}(?:([/-]?)${month}(?:([/-]?)${day})?)?(?=[/-])`),
      (_all, first, second) =>
        ":year" + (first === undefined ? "" : `${first}:month`) +
        (second === undefined ? "" : `${second}:day`),
    );
  const starts = [withDate(parts.start)];
  if (parts.start === `/${directoryOf(stem)}/`) starts.push("/:folder/");
  const dateInName = /^:year[-:a-z]*?-(?!:)/.exec(withDate(parts.last))?.[0];
  const lasts = [":slug", ":name", ...dateInName ? [`${dateInName}:slug`] : []];
  return starts.flatMap((start) => lasts.map((last) => start + last + parts.end));
}

/** What a page's front matter must say, under a pattern, for the page to keep its URL. */
export function keysFor(pattern: string, placed: Placed): RouteKeys {
  const { url, document } = placed.page;
  if (expand(pattern, placed) === url) return {};
  const [before, after] = expand(pattern, placed, "\0").split("\0");
  const slug = url.slice(before.length, url.length - after?.length);
  const fits = /^[^/%]+$/.test(slug) && expand(pattern, placed, slug) === url;
  if (fits && textAt(document.data, "slug", "permalink") === undefined) return { slug };
  // tino takes `/a/index.html` and `/a/` for the same page.
  const isIndex = nameOf(fileOfUrl(url)) === "index.html";
  const permalink = isIndex ? url.replace(/index(?:\.html)?$/, "") : url;
  return { permalink: asPermalink(permalink) };
}

/** The pattern that leaves the fewest pages in need of a key of their own. */
export function bestPattern(all: readonly Placed[]): string {
  const scores = new Map<string, number>();
  for (const placed of all) {
    for (const pattern of new Set(patternsOf(placed))) {
      const { slug, permalink } = keysFor(pattern, placed);
      scores.set(pattern, (scores.get(pattern) ?? 0) + (permalink ? 0 : slug ? 2 : 3));
    }
  }
  return [...scores].sort(([, a], [, b]) => b - a)[0]?.[0] ?? PLAIN_PATTERN;
}

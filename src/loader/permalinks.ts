// The `permalink` patterns of `_index.md`, and a post's own `permalink` and `slug`.
import { getOwn } from "../base/collections.ts";
import { didYouMean, quote } from "../base/diagnostics.ts";
import { directoryOf, HTML, joinPath, nameOf, storableName } from "../base/paths.ts";
import { readBoolean } from "../base/settings.ts";
import { decodeLeniently } from "../base/urls.ts";
import { DATE_PREFIX, type Document } from "./document.ts";
import { type Route, type UrlStyle, withoutIndex } from "./placement.ts";
import type { Language } from "./languages.ts";

/** What is wrong with a field, and what to do about it. */
export interface Problem {
  readonly field: string;
  readonly message: string;
  readonly hint: string;
  /** The problem is only a warning, and the post keeps its ordinary URL. */
  readonly isMild?: boolean;
}

/** What a post's permalink is worked out from. */
export interface PermalinkSubject {
  readonly document: Document;
  /** The name of its route. */
  readonly name: string;
  /** The directory of its category. */
  readonly category: string;
  readonly language: Language;
}

type SlugReader = (written: string) => string;

const PLACEHOLDER = /:(?<word>[a-z]+)/gi;
const PLACEHOLDERS = [":year", ":month", ":day", ":category", ":folder", ":name", ":slug"];
const OF_THE_DATE = /:(?:year|month|day)(?![a-z])/i;

/** Whether a path would climb out of the output, or be hidden in it as `.git` is. */
const hasDotSegment = (path: string): boolean => /(?:^|[/\\])\./.test(path);

/** Says what is wrong with a pattern, or with a post's own permalink. */
export function checkPermalink(
  permalink: string,
  placeholders: readonly string[] = PLACEHOLDERS,
  sample = "/:year/:slug/",
): Problem | undefined {
  const refuse = (why: string, hint: string): Problem => (
    { field: "permalink", message: `cannot use the permalink ${quote(permalink)}: ${why}`, hint }
  );
  const example = `write a path such as ${sample}`;
  if (/^(?:[a-z][a-z\d+.-]*:)?\/\/|\\/i.test(permalink) || readBoolean(permalink) === false) {
    return refuse("it is not a path", example);
  }
  if (/[?#]/.test(permalink)) return refuse("a page's path has no ? or #", example);
  if (hasDotSegment(decodeLeniently(permalink))) {
    return refuse("no part of it may start with a dot", example);
  }
  const unknown = permalink.match(PLACEHOLDER)?.find((it) => !placeholders.includes(it));
  if (!unknown) return undefined;
  const closest = unknown === ":title"
    ? 'did you mean ":slug"?'
    : didYouMean(unknown, placeholders);
  return refuse(`${unknown} is unknown`, closest ?? `it may hold ${placeholders.join(", ")}`);
}

/** The name that a post's file or directory gives it: `trip` for `blog/trip/index.html`. */
export function ownName(name: string): string {
  return nameOf(name) === "index.html"
    ? nameOf(directoryOf(name))
    : nameOf(name).slice(0, -".html".length);
}

function placeholderValues(
  { document, name, category }: PermalinkSubject,
  readSlug: SlugReader,
): Record<string, string> {
  const [year, month, day] = document.date?.day.split("-") ?? [];
  const own = ownName(name);
  // `about/index.md` is alone in a category of its own name, which must not show twice.
  const isCategoryItself = name === joinPath(category, "index.html");
  const slug = getOwn(document.values, "slug")?.trim().replace(/^\/+|\/+$/g, "");
  return {
    year,
    month,
    day,
    category: isCategoryItself ? directoryOf(category) : category,
    folder: directoryOf(nameOf(name) === "index.html" ? directoryOf(name) : name),
    name: own,
    slug: readSlug(slug || own.replace(DATE_PREFIX, "") || own),
  };
}

/**
 * The file and the URL for a permalink. One that ends in `/` gets an `index.html`, and any other
 * gets `.html` if it lacks that.
 */
export function routeTo(path: string, name: string, style: UrlStyle): Route {
  const file = path === "" || path.endsWith("/") ? `${path}index.html` : path;
  const parts = (HTML.test(file) ? file : `${file}.html`).split("/").filter((part) => part !== "");
  const output = parts.map(storableName).join("/");
  if (!HTML.test(path)) return { name, output, url: withoutIndex(output).replace(/\.html$/, "") };
  return { name, output, url: style === "files" ? output : withoutIndex(output) };
}

/** A pattern with a value in place of each placeholder. */
export function fillPattern(pattern: string, values: Readonly<Record<string, string>>): string {
  // Splitting on the placeholders leaves their words at the odd places.
  return pattern.split(PLACEHOLDER).map((part, index) =>
    index % 2 ? values[part] : decodeLeniently(part)
  ).join("");
}

function followPattern(
  pattern: string,
  post: PermalinkSubject,
  style: UrlStyle,
  readSlug: SlugReader,
): Route | Problem {
  const own = getOwn(post.document.values, "permalink")?.trim();
  const problem = own && checkPermalink(own);
  if (problem) return problem;
  const permalink = own || pattern;
  if (!post.document.date && OF_THE_DATE.test(permalink)) {
    return {
      field: "date",
      message: `the post has no date, so it cannot follow the permalink ${permalink}`,
      hint: "give it a date, or a permalink of its own",
      isMild: true,
    };
  }
  const values = placeholderValues(post, readSlug);
  const path = fillPattern(permalink, values);
  if (hasDotSegment(path)) {
    return {
      field: "slug",
      message: `cannot put the post at ${quote(path)}: no part of that may start with a dot`,
      hint: "give it a slug of plain words, such as my-post",
    };
  }
  return routeTo(own ? path : joinPath(post.language.prefix, path), post.name, style);
}

/**
 * The route of a post where a pattern is in force. Its own permalink wins, and is taken from the
 * root of the site, where a pattern goes below the directory of the post's language.
 */
export function permalinkRoute(
  pattern: string,
  post: PermalinkSubject,
  style: UrlStyle,
): Route | Problem {
  // WordPress writes the slug `café` as `caf%c3%a9`.
  const route = followPattern(pattern, post, style, decodeLeniently);
  const { values, nullsInUrl } = post.document;
  const mayHaveMoved = nullsInUrl || values.slug?.includes("%") || post.name.includes("%");
  if (!mayHaveMoved || "message" in route) return route;
  // Sites were published with such a slug, and with the word `null`, as it was typed.
  const document = { ...post.document, values: { ...values, ...nullsInUrl } };
  const former = followPattern(pattern, { ...post, document }, style, (slug) => slug);
  return "message" in former || former.output === route.output ? route : { ...route, former };
}

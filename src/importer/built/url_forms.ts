// The forms that the URLs of lists have, under any generator.

const TAXONOMY = "tags?|topics?|labels?|categor(?:y|ies|ias?)|kategorien?|authors?|series";

/** Matches the URL of a term's list, by the usual names of taxonomies. */
export const TERM_URL = new RegExp(`/(?<key>${TAXONOMY})/(?<term>.+?)(?:/|\\.html?)?$`, "i");

/** Matches the URL of the page that names all the terms of a taxonomy. */
export const TERMS_URL = new RegExp(`/(?<key>${TAXONOMY})(?:/|\\.html?)?$`, "i");

/** Matches the URL of a page that is often filled by a script, and of which tino has its own. */
export const ARCHIVE_URL = /\/(?:archives?|search)(?:\/|\.html?)?$/i;

/** Matches the URL of the list of a year, a month or a day. */
export const DATE_URL = /\/(?:19|20)\d\d(?:\/\d\d?){0,2}(?:\/|\.html?)?$/;

const PAGE_NUMBER =
  /(?:(?<=\/)(?<word>(?:pages?|p|seite)[-/_]?)|(?<=\/)index)?(?<number>\d{1,4})(?:\/|\.html?)?$/;

/**
 * A URL read as that of a later page of a list. It is `sure` if it says so in a word.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(asLaterPage("/soup/page/2/"), { first: "/soup/", number: 2, isSure: true });
 * deepStrictEqual(asLaterPage("/soup3.html"), { first: "/soup", number: 3, isSure: false });
 * ```
 */
export function asLaterPage(
  url: string,
): { first: string; number: number; isSure: boolean } | undefined {
  const match = PAGE_NUMBER.exec(url);
  if (!match) return undefined;
  const [number, isSure] = [Number(match.groups!.number), match.groups!.word !== undefined];
  if (!isSure && (number > 999 || DATE_URL.test(url))) return undefined;
  return { first: url.slice(0, match.index), number, isSure };
}

/** Whether a URL is of a form that lists have. */
export function isListUrl(url: string): boolean {
  return url === "/" || asLaterPage(url)?.isSure ||
    [TERM_URL, TERMS_URL, ARCHIVE_URL, DATE_URL].some((form) => form.test(url));
}

/** Whether a URL is that of the page for what is not found. */
export function isNotFoundUrl(url: string): boolean {
  return /^(?:\/[a-z]{2})?\/404(?:\/|\.html)?$/.test(url);
}

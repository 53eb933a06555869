import { compareText, getOrInsert, getOwn, once } from "../base/collections.ts";
import { quote } from "../base/diagnostics.ts";
import type { Sort } from "./category_info.ts";
import { orderOf, readDate } from "./dates.ts";
import type { Language } from "./languages.ts";
import type { Post, PostSet, Tag } from "./site.ts";

/** A number, a time or a text to sort by. It is `undefined` for a member that lacks the key. */
export type SortValue = number | string | undefined;

const NUMBER = /^[+-]?\d*\.?\d+$/;
/** A date whose day may come first or second. */
const EITHER_ORDER = /^(?<first>\d\d?)[/-](?<second>\d\d?)[/-](?<year>\d{4}|\d\d)(?!\d)/;
const MONTH_FORMS = [
  /^(?<year>\d{4})[-/](?<month>\d\d?)$/,
  /^(?<month>\d\d?)[-/](?<year>\d{4})$/,
  /^(?<month>[a-z]{3,9})\.?,?[ -](?<year>\d{4})$/i,
];

/** What a text sorts by if it is no date: its number, or else itself. */
export function sortValueOf(text: string | undefined): SortValue {
  if (!text) return undefined;
  return NUMBER.test(text) ? +text : text;
}

function timeOf(text: string): number | undefined {
  const reading = /\D/.test(text) && /\d{4}/.test(text) ? readDate(text) : undefined;
  return reading && "date" in reading && !reading.ignored ? orderOf(reading.date) : undefined;
}

/** The start of a month such as `2004-3` or `March 2004`. */
function startOfMonth(text: string): number | undefined {
  const parts = MONTH_FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  return parts && timeOf(`1-${parts.month}-${parts.year}`.replace(EITHER_ORDER, "$3-$2-$1"));
}

/** The first date that can only have its day first, and the first that can only have it second. */
function clearDates(texts: readonly string[]): { dayFirst?: string; monthFirst?: string } {
  const withDayAs = (place: string): string | undefined =>
    texts.find((text) =>
      Number(EITHER_ORDER.exec(text)?.groups?.[place]) > 12 && timeOf(text) !== undefined
    );
  return { dayFirst: withDayAs("first"), monthFirst: withDayAs("second") };
}

/**
 * The texts under one key, with the year first in each date if one clear date shows their order.
 */
export function withClearDates(texts: readonly string[]): readonly string[] {
  const { dayFirst, monthFirst } = clearDates(texts);
  if (!dayFirst === !monthFirst) return texts;
  const yearFirst = dayFirst ? "$<year>-$<second>-$<first>" : "$<year>-$<first>-$<second>";
  return texts.map((text) => text.replace(EITHER_ORDER, yearFirst));
}

/**
 * What each of the texts under one key sorts by. Dates sort by time, however they are spelt. The
 * texts are read together, because only the others can say what `01/12/2023` or `2005` means.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(sortValuesOf(["25/03/2024", "01/12/2023"]), sortValuesOf(["2024-03-25", "2023-12-01"]));
 * deepStrictEqual(sortValuesOf(["2005", "10", "Rye", ""]), [2005, 10, "Rye", undefined]);
 * ```
 */
export function sortValuesOf(texts: readonly string[]): SortValue[] {
  const days = withClearDates(texts).map(timeOf);
  const months = texts.map((text, index) => days[index] ?? startOfMonth(text));
  const years = texts.map((text, index) =>
    months[index] ?? (/^\d{4}$/.test(text) ? timeOf(`${text}-01-01`) : undefined)
  );
  // Beside `2019-20`, `2009-10` is a season and no month. Among numbers, `2005` is no year.
  const areDates = months.some((time) => time !== undefined) &&
    texts.every((text, index) => years[index] !== undefined || !/^\d/.test(text));
  return texts.map((text, index) => (areDates ? years : days)[index] ?? sortValueOf(text));
}

/** Why the dates among the texts under one key cannot be put in order, if they cannot. */
export function doubtAboutDates(texts: readonly string[]): string | undefined {
  const { dayFirst, monthFirst } = clearDates(texts);
  if (dayFirst && monthFirst) {
    return `${quote(dayFirst)} has its day first, but ${quote(monthFirst)} has its month first`;
  }
  const values = sortValuesOf(texts);
  const unread = texts.find((text, index) =>
    EITHER_ORDER.test(text) && typeof values[index] === "string"
  );
  const reading = unread === undefined ? undefined : readDate(unread);
  return reading && "problem" in reading
    ? `${quote(unread!)} is sorted as text: ${reading.problem}`
    : undefined;
}

/** What each post sorts by under a key other than `date`. */
function valuesUnder(field: string, posts: readonly Post[]): SortValue[] {
  if (field === "title") return posts.map(({ document }) => sortValueOf(document.title));
  const values = sortValuesOf(posts.map(({ document }) => getOwn(document.values, field) ?? ""));
  if (field !== "updated") return values;
  return posts.map(({ document: { updated } }, index) =>
    updated ? orderOf(updated) : values[index]
  );
}

/** Numbers come before text, and a missing field comes last in either direction. */
function compareValues(
  a: SortValue,
  b: SortValue,
  descending: boolean,
  compare: (a: string, b: string) => number,
): number {
  if (a === b) return 0;
  if (a === undefined) return 1;
  if (b === undefined) return -1;
  const sign = descending ? -1 : 1;
  if (typeof a === "number" && typeof b === "number") return sign * (a - b);
  if (typeof a === "string" && typeof b === "string") return sign * compare(a, b);
  return typeof a === "number" ? -sign : sign;
}

/** Whether a post comes before another when the oldest are first. */
export function isOlder(a: Post, b: Post): boolean {
  return (compareValues(a.order, b.order, false, compareText) || compareText(a.name, b.name)) < 0;
}

/** Posts of one language in order: newest first unless told otherwise, and ties by path. */
export function sorted(posts: readonly Post[], sort?: Sort): Post[] {
  const { field = "date", descending = true } = sort ?? {};
  if (posts.length === 0) return [];
  const { language } = posts[0].category;
  if (field === "date") {
    return posts.toSorted((a, b) =>
      compareValues(a.order, b.order, descending, compareText) || compareText(a.name, b.name)
    );
  }
  const byPath = posts.toSorted((a, b) => compareText(a.name, b.name));
  const values = valuesUnder(field, byPath);
  return sortedBy(byPath, (_, index) => values[index], descending, language);
}

/** Sorts members by a value of each, in a language. Members that sort alike keep their order. */
export function sortedBy<Member>(
  members: readonly Member[],
  valueOf: (member: Member, index: number) => SortValue,
  descending: boolean,
  language: Language,
): Member[] {
  const folded = (value: SortValue): SortValue =>
    typeof value === "string" ? language.foldCase(value) : value;
  return members.map((member, index) => ({ member, value: folded(valueOf(member, index)) }))
    .sort((a, b) => compareValues(a.value, b.value, descending, language.compare))
    .map(({ member }) => member);
}

function filedUnder(posts: readonly Post[], field: "tags" | "otherTags"): Map<Tag, Post[]> {
  const byTag = new Map<Tag, Post[]>();
  const newList = (): Post[] => [];
  posts.forEach((post) =>
    post[field].forEach((tag) => getOrInsert(byTag, tag, newList).push(post))
  );
  return byTag;
}

/** Puts posts in order. They are filed under their tags when that is first asked for. */
export function postSet(posts: readonly Post[], sort?: Sort): PostSet {
  const ordered = sorted(posts, sort);
  const byTag = once(() => filedUnder(ordered, "tags"));
  const byOtherTag = once(() => filedUnder(ordered, "otherTags"));
  return {
    posts: ordered,
    get byTag() {
      return byTag();
    },
    get byOtherTag() {
      return byOtherTag();
    },
  };
}

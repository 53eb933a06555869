// Dates in a reader's language, through `Intl`.
import { getOrInsert } from "../base/collections.ts";

/** One of the language's own ways to show a date, or a pattern such as `D MMM YYYY`. */
export type DateStyle = "long" | "short" | "year" | "month" | { readonly pattern: string };

/** The language to show a date in, and the site's own names for the months if it has them. */
export interface DateLocale {
  readonly language: string;
  readonly months?: readonly string[];
}

const SHAPES = {
  long: { day: "numeric", month: "long", year: "numeric" },
  short: { day: "numeric", month: "short", year: "numeric" },
  year: { year: "numeric" },
  month: { month: "long" },
  shortMonth: { month: "short" },
  weekday: { weekday: "long" },
  shortWeekday: { weekday: "short" },
} as const satisfies Record<string, Intl.DateTimeFormatOptions>;

const PATTERN_PART = /\[(?<literal>[^\]]*)\]|YYYY|YY|M{1,4}|Do|DD?|dddd?|HH?|hh?|mm|ss|\b[Aa]\b/g;
const ORDINALS: Readonly<Record<string, string>> = { one: "st", two: "nd", few: "rd", other: "th" };

// Making a formatter takes over a hundred times as long as using one.
const formatters = new Map<string, Intl.DateTimeFormat>();
const knownLanguages = new Map<string, boolean>();

/** Sites write `en_GB` too, which `Intl` refuses. */
const tagOf = (language: string): string => language.trim().replaceAll("_", "-");

/** Whether `Intl` has real month names for a language. For some it has only `M03`, or nothing. */
export function knowsDatesOf(language: string): boolean {
  return getOrInsert(knownLanguages, language, () => {
    try {
      const [tag] = Intl.DateTimeFormat.supportedLocalesOf(tagOf(language));
      const sample = (month: "long" | "short"): string =>
        new Intl.DateTimeFormat(tag, { month }).format(new Date(2024, 2, 15));
      return !!tag && !/M\d\d/.test(sample("long") + sample("short"));
    } catch {
      return false;
    }
  });
}

function formatter(
  shape: keyof typeof SHAPES,
  { language, months }: DateLocale,
): Intl.DateTimeFormat {
  // Left to itself, `Intl` would fall back on the language of the machine.
  const fallback = months ? "en-GB" : "en";
  const tag = knowsDatesOf(language) ? tagOf(language) : fallback;
  // A page shows the day that its author wrote, unless the language's tag names another calendar.
  const calendar = tag.includes("-ca-") ? undefined : "gregory";
  return getOrInsert(
    formatters,
    `${tag} ${shape}`,
    () => new Intl.DateTimeFormat(tag, { ...SHAPES[shape], timeZone: "UTC", calendar }),
  );
}

function inShape(moment: Date, shape: keyof typeof SHAPES, locale: DateLocale): string {
  const ownName = locale.months?.[moment.getUTCMonth()];
  if (!ownName) return formatter(shape, locale).format(moment);
  if (shape === "month" || shape === "shortMonth") return ownName;
  return formatter(shape, locale).formatToParts(moment)
    .map(({ type, value }) => type === "month" ? ownName : value).join("");
}

/** A month's name. Many languages inflect it when it follows a day: `март`, but `5 марта`. */
function monthName(moment: Date, isLong: boolean, hasDay: boolean, locale: DateLocale): string {
  const parts = formatter(isLong ? "long" : "short", locale).formatToParts(moment);
  const afterDay = parts.find(({ type }) => type === "month")!.value;
  const isInflected = hasDay && !locale.months && !/^\p{N}+$/u.test(afterDay);
  return isInflected ? afterDay : inShape(moment, isLong ? "month" : "shortMonth", locale);
}

function inPattern(moment: Date, pattern: string, locale: DateLocale): string {
  const [day, hour] = [moment.getUTCDate(), moment.getUTCHours()];
  const numbers: Readonly<Record<string, number>> = {
    M: moment.getUTCMonth() + 1,
    D: day,
    H: hour,
    h: hour % 12 || 12,
    m: moment.getUTCMinutes(),
    s: moment.getUTCSeconds(),
  };
  return pattern.replace(PATTERN_PART, (part: string, literal: string | undefined) => {
    if (literal !== undefined) return literal;
    switch (part) {
      case "YYYY":
      case "YY":
        return String(moment.getUTCFullYear()).padStart(4, "0").slice(-part.length);
      case "MMMM":
      case "MMM":
        return monthName(moment, part === "MMMM", pattern.includes("D"), locale);
      case "dddd":
      case "ddd":
        return inShape(moment, part === "dddd" ? "weekday" : "shortWeekday", locale);
      case "Do":
        if (!locale.language.startsWith("en")) return String(day);
        return day + ORDINALS[new Intl.PluralRules("en", { type: "ordinal" }).select(day)];
      case "A":
        return hour < 12 ? "AM" : "PM";
      case "a":
        return hour < 12 ? "am" : "pm";
      default:
        return String(numbers[part[0]]).padStart(part.length, "0");
    }
  });
}

/**
 * A day and time as they were written, whatever the machine's zone and language.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const date = { day: "2024-03-05", time: "23:30:00" };
 * deepStrictEqual(formatDate(date, "long", { language: "de" }), "5. März 2024");
 * deepStrictEqual(formatDate(date, { pattern: "D MMM [at] H:mm" }, { language: "en" }), "5 Mar at 23:30");
 * ```
 */
export function formatDate(
  { day, time = "00:00:00" }: { readonly day: string; readonly time?: string },
  style: DateStyle,
  locale: DateLocale,
): string {
  const moment = new Date(`${day}T${time}Z`);
  return typeof style === "string"
    ? inShape(moment, style, locale)
    : inPattern(moment, style.pattern, locale);
}

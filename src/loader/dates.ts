/** A date as its author wrote it. No time zone ever moves the day. */
export interface PostDate {
  /** `YYYY-MM-DD`. */
  readonly day: string;
  /** `hh:mm:ss`, with milliseconds if they were given. */
  readonly time?: string;
  /** `+hh:mm` or `-hh:mm`. */
  readonly zone?: string;
}

/** A date and any text after it that was not understood, or the reason that there is no date. */
export type DateReading = { date: PostDate; ignored: string } | { problem: string };

const MONTHS = ("January February March April May June July August September October November " +
  "December").split(" ");

/** The zone names of RFC 822, as hours from UTC. */
const ZONES = new Map(
  Object.entries({ EDT: -4, EST: -5, CDT: -5, CST: -6, MDT: -6, MST: -7, PDT: -7, PST: -8 }),
);

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const DAY_FORMS = [
  /^(?<year>\d{4})[-/.] ?(?<month>\d\d?)[-/.] ?(?<day>\d\d?)(?!\d)/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?!\d)/,
  /^(?<year>\d{4})年(?<month>\d\d?)月(?<day>\d\d?)日/,
  /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})(?!\d)/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?(?: of)?[ -](?<month>[a-z]{3,9})\.?,?[ -](?<year>\d{4})(?!\d)/i,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})(?!\d)/i,
  /^(?<day>\d\d?)(?<eitherOrder>[/-])(?<month>\d\d?)[/-](?<year>\d{4})(?!\d)/,
];
const TIME =
  /^(?:T|,? (?:at )?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?: ?(?<half>[ap])\.?m\b\.?)?/i;
const OFFSET = /^ ?(?:UTC|GMT)?(?<sign>[+-])(?<hours>\d\d?)(?::?(?<minutes>\d\d))?(?!\d)/i;
const ZONE_NAME = /^ ?(Z|UTC?|GMT|[ECMP][SD]T)\b/i;

const twoDigits = (value: number | string): string => String(value).padStart(2, "0");

function monthNumber(month: string): number {
  if (/^\d/.test(month)) return +month;
  return MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1;
}

function readDay(parts: Record<string, string>): { day: string } | { problem: string } {
  let [month, day] = [monthNumber(parts.month), +parts.day];
  const isMonth = (number: number): boolean => number >= 1 && number <= 12;
  if (parts.eitherOrder && month > 12) [month, day] = [day, month];
  else if (parts.eitherOrder && isMonth(day) && isMonth(month) && day !== month) {
    const readings = `${day} ${MONTHS[month - 1]} or ${month} ${MONTHS[day - 1]}`;
    return { problem: `it is ambiguous, and could be ${readings}` };
  }
  if (!isMonth(month)) return { problem: `there is no month ${parts.month}` };
  const length = new Date(Date.UTC(+parts.year, month, 0)).getUTCDate();
  if (day < 1 || day > length) {
    return { problem: `${MONTHS[month - 1]} ${parts.year} has no day ${day}` };
  }
  return { day: `${parts.year}-${twoDigits(month)}-${twoDigits(day)}` };
}

function readZone(text: string): { zone?: string; rest: string } {
  const offset = OFFSET.exec(text);
  if (offset) {
    const { sign, hours, minutes = "00" } = offset.groups!;
    const zone = `${sign}${twoDigits(hours)}:${minutes}`;
    if (+hours < 24 && +minutes < 60) return { zone, rest: text.slice(offset[0].length) };
  }
  const name = ZONE_NAME.exec(text);
  if (!name) return { rest: text };
  const hours = ZONES.get(name[1].toUpperCase());
  return { zone: hours ? `-${twoDigits(-hours)}:00` : "+00:00", rest: text.slice(name[0].length) };
}

/**
 * Reads a date in any common spelling that has only one meaning.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(readDate("5 March 2024"), { date: { day: "2024-03-05" }, ignored: "" });
 * deepStrictEqual(readDate("2024-02-30"), { problem: "February 2024 has no day 30" });
 * ```
 */
export function readDate(written: string): DateReading {
  const text = written.replace(/\s+/g, " ").replace(/[‐-―−]/g, "-").trim().replace(WEEKDAY, "");
  let match: RegExpExecArray | null = null;
  for (const form of DAY_FORMS) if ((match = form.exec(text))) break;
  if (!match?.groups) return { problem: "it is not a day, a month and a four-digit year" };
  const read = readDay(match.groups);
  if ("problem" in read) return read;

  const afterDay = text.slice(match[0].length);
  const clock = TIME.exec(afterDay);
  if (!clock) return { date: read, ignored: afterDay.trim() };
  const [all] = clock;
  const { hour: hourText, minute, second = "00", fraction, half } = clock.groups!;
  const onHalfDay = half !== undefined && +hourText <= 12;
  const hour = onHalfDay ? +hourText % 12 + (/p/i.test(half) ? 12 : 0) : +hourText;
  if (hour > 23 || +minute > 59 || +second > 59) {
    return { problem: `there is no time ${all.replace(/^\D+/, "")}` };
  }
  const milliseconds = fraction ? "." + fraction.padEnd(3, "0").slice(0, 3) : "";
  const time = `${twoDigits(hour)}:${minute}:${second}${milliseconds}`;
  const { zone, rest } = readZone(afterDay.slice(all.length));
  return { date: { day: read.day, time, zone }, ignored: rest.trim() };
}

/** A number that orders dates, the same on every machine: no zone counts as UTC. */
export function orderOf({ day, time = "00:00:00", zone = "Z" }: PostDate): number {
  return Date.parse(`${day}T${time}${zone}`);
}

/** When a date arrives: without a zone, by the local clock. */
export function dueAt({ day, time = "00:00:00", zone = "" }: PostDate): number {
  return Date.parse(`${day}T${time}${zone}`);
}

/** The local day of a moment, as `YYYY-MM-DD`. */
export function localDay(moment: Date): string {
  return `${moment.getFullYear()}-${twoDigits(moment.getMonth() + 1)}-${
    twoDigits(moment.getDate())
  }`;
}

/** `1 January 1970`. */
export function expandedUk({ day }: PostDate): string {
  return `${+day.slice(8)} ${MONTHS[+day.slice(5, 7) - 1]} ${day.slice(0, 4)}`;
}

/**
 * A date as RSS has it. `-0000` says that the zone is unknown.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(rfc822({ day: "1970-01-01" }), "Thu, 01 Jan 1970 00:00:00 -0000");
 * ```
 */
export function rfc822({ day, time = "00:00:00", zone = "-00:00" }: PostDate): string {
  return new Date(`${day}T${time}Z`).toUTCString().replace("GMT", zone.replace(":", ""));
}

import { dueAt, readDate } from "../../loader/dates.ts";

/** Matches a day at the start of a name, with what parts it from the rest. */
export const DATE_PREFIX = /^(?<day>\d{4}-\d\d?-\d\d?)(?:[-_ ]+|$)/;

/** Whether tino can read a text as a date. */
export function isDate(text: string | undefined): text is string {
  return text !== undefined && "date" in readDate(text);
}

/** Whether a date is still to come. */
export function isAhead(text: string | undefined, now: number): boolean {
  const reading = readDate(text ?? "");
  return "date" in reading && dueAt(reading.date) > now;
}

/** The day in a path, as in `2024/03/05/soup` or `notes/2024-03-05-soup`. */
export function dayInPath(path: string): string | undefined {
  const day = /(?:^|\/)(\d{4}[/-]\d\d?[/-]\d\d?)(?!\d)/.exec(path)?.[1].replaceAll("/", "-");
  return isDate(day) ? day : undefined;
}

/**
 * The day and time that a date shows. Given a zone, it is what a clock there showed, and a date
 * that names no zone is then taken to be in the zone `assumed`, if there is one.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(clockOf("2024-03-05 23:30 -0800")?.day, 5);
 * deepStrictEqual(clockOf("2024-03-05 23:30 -0800", "UTC")?.day, 6);
 * ```
 */
export function clockOf(
  text: string | undefined,
  zone?: string,
  assumed?: string,
): Temporal.PlainDateTime | undefined {
  const reading = readDate(text ?? "");
  if (!("date" in reading)) return undefined;
  const { day, time = "00:00:00", zone: written = assumed } = reading.date;
  const clock = Temporal.PlainDateTime.from(`${day}T${time}`);
  if (!zone || !written) return clock;
  try {
    return clock.toZonedDateTime(written).withTimeZone(zone).toPlainDateTime();
  } catch {
    // The config names a zone that does not exist.
    return clock;
  }
}

/** A number with zeros before it. */
export function padded(number: number, digits = 2): string {
  return String(number).padStart(digits, "0");
}

/** The English name of a date's month or weekday. */
export function nameIn(
  clock: Temporal.PlainDateTime,
  part: "month" | "weekday",
  length: "long" | "short" = "long",
): string {
  const name = clock.toLocaleString("en", { [part]: "long" });
  return length === "long" ? name : name.slice(0, 3);
}

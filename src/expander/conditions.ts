// Whether a value meets a condition.
import { compareText } from "../base/collections.ts";
import { caseFold, toNfc } from "../base/paths.ts";
import { readDate } from "../loader/dates.ts";
import type { SiteView } from "../loader/views.ts";
import { isList, isTrue, textOf, type Value } from "./item.ts";
import type { Condition } from "./tree.ts";

const NUMBER = /^[+-]?\d*\.?\d+$/;
const YEAR_OR_MONTH = /^(?<year>\d{4})(?:-(?<month>\d\d?))?$/;

/** A date as `YYYY-MM-DDThh:mm:ss`, up to the part that was written. The zone plays no part. */
function isoForm(text: string): string | undefined {
  const { year, month } = YEAR_OR_MONTH.exec(text)?.groups ?? {};
  if (year) return month ? `${year}-${month.padStart(2, "0")}` : year;
  const reading = readDate(text);
  if ("problem" in reading) return undefined;
  return reading.date.time ? `${reading.date.day}T${reading.date.time}` : reading.date.day;
}

/**
 * How two numbers or two dates compare, or nothing if they are neither. Dates are compared as far
 * as both go, so an event this evening is neither before `today` nor after it.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(compareQuantities("10", "9"), 1);
 * deepStrictEqual(compareQuantities("5 March 2024 19:00", "2024-03-05"), 0);
 * deepStrictEqual(compareQuantities("soon", "2024"), undefined);
 * ```
 */
export function compareQuantities(left: string, right: string): number | undefined {
  if (NUMBER.test(left) && NUMBER.test(right)) return Math.sign(+left - +right);
  const [a, b] = [isoForm(left), isoForm(right)];
  if (!a || !b) return undefined;
  return compareText(a.slice(0, b.length), b.slice(0, a.length));
}

/** The texts of a value that a condition looks at: each entry of a list, or else the one. */
export function textsOf(value: Value): string[] {
  return (isList(value) && value.length > 0 ? value : [value]).map(textOf);
}

/** A condition with the value on its right filled in. */
export function withRightSide({ reference: _, ...condition }: Condition, right: Value): Condition {
  return { ...condition, words: [...condition.words ?? [], ...textsOf(right)] };
}

/** Whether a value meets a condition, whose right side must have been filled in. */
export function meets(value: Value, condition: Condition, site: SiteView): boolean {
  const { subject, sign, words = [], wanted } = condition;
  if (!sign) return isTrue(value) === wanted;
  const comparable = site.tagFields.has(subject.name.replace(/^page\./, "")) ? caseFold : toNfc;
  function holds(text: string, word: string): boolean {
    if (sign === "=" && comparable(text) === comparable(word)) return true;
    // `date = today` must hold however the date is spelt, but `1.10` is not `1.1`.
    if (sign === "=" && !(words.includes("today") && word !== "today" && /\D/.test(text))) {
      return false;
    }
    const order = compareQuantities(text, word);
    return order !== undefined && sign!.includes(["<", "=", ">"][order + 1]);
  }
  return textsOf(value).some((text) => words.some((word) => holds(text, word))) === wanted;
}

/** The first text of a value that `<` or `>` cannot compare, which the author should hear of. */
export function incomparable(
  value: Value,
  { sign, words = [] }: Condition,
): [string, string] | undefined {
  if (!sign || sign === "=") return undefined;
  for (const text of textsOf(value).filter(Boolean)) {
    const word = words.find((it) => it !== "" && compareQuantities(text, it) === undefined);
    if (word) return [text, word];
  }
  return undefined;
}

// Which options a value takes. `options.ts` applies them, and is loaded only to make pages.
import type { Argument } from "../formats/call.ts";

/** The options that show a date in one of the language's own ways, or as a standard wants it. */
export const DATE_STYLES = [
  "long",
  "short",
  "year",
  "month",
  "iso",
  "rfc3339",
  "rfc822",
  "ical",
] as const;

const SWITCHES: readonly string[] = [
  ...DATE_STYLES,
  "absolute",
  "attributes",
  "url",
  "text",
  "markdown",
  "size",
  "type",
  "untitled",
  "word-count",
];
const NUMBERS: readonly string[] = ["max", "width", "height"];

/** The name of every option. */
export const OPTION_NAMES: readonly string[] = [...SWITCHES, ...NUMBERS, "format", "language"];

/** Whether an entry between a value's brackets names an option. */
export function isOption({ name }: Argument): boolean {
  return OPTION_NAMES.includes(name);
}

/** What is wrong with the way that an option is written, if anything. */
export function optionProblem({ name, text, reference }: Argument): string | undefined {
  if (SWITCHES.includes(name)) {
    return text === undefined && !reference ? undefined : `the option ${name} takes no value`;
  }
  if (NUMBERS.includes(name)) {
    return /^[1-9]\d*$/.test(text ?? "") ? undefined : `${name} takes a number: ${name}=160`;
  }
  if (name === "language") {
    return /^[a-z]{2,3}(?:-[a-z\d]{2,8})*$/i.test(text ?? "")
      ? undefined
      : 'language takes a quoted code: language="en"';
  }
  return text ? undefined : 'format takes a quoted pattern: format="D MMM YYYY"';
}

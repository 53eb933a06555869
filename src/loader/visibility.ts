// What front matter says about whether a file is published. In doubt it is held back, since
// publishing cannot be undone.
import { type Diagnostic, quote, type Source, warning } from "../base/diagnostics.ts";
import { readBoolean } from "../base/settings.ts";
import { orderOf, type PostDate, readDate } from "./dates.ts";
import { EXPIRY_DATE_FIELDS, type Fields, PUBLISH_DATE_FIELDS } from "./fields.ts";
import { locateField } from "./front_matter.ts";

/** Whether a file is published, and from when until when. */
export interface Visibility {
  readonly draft: boolean;
  readonly date?: PostDate;
  readonly publishDate?: PostDate;
  readonly expiryDate?: PostDate;
}

/** The date in a field, if it holds one. */
export function dateIfAny(fields: Fields, field: string): PostDate | undefined {
  const reading = readDate(fields.text(field));
  return "date" in reading ? reading.date : undefined;
}

/** A file's front matter, and where to say what is wrong with it. */
export interface FieldSource {
  readonly source: Source;
  readonly fields: Fields;
  readonly report: Diagnostic[];
}

/** Matches a path in a directory named `_drafts`, in any case and with any groups. */
export const IN_DRAFTS_DIRECTORY = /[/:]_drafts[/:]/i;

/** The fields that hold true, false or the date of publication. */
const PUBLISH_FLAGS = ["published", "publish"];
const NOT_RENDERED = /^(?:never|link|false)$/i;
const PRIVATE_STATUS = /^(?:drafts?|private|hidden|unpublished|pending|trash|wip)$/i;

function warn(head: FieldSource, field: string, message: string, hint: string, fold: string): void {
  head.report.push(warning(message, { ...locateField(head.source, field), hint, fold }));
}

/** Whether a field that should be true or false has the value that holds a post back. */
function flagHoldsBack(head: FieldSource, field: string, holdsWhen: boolean): boolean {
  const value = head.fields.list(field).join(", ");
  const meaning = readBoolean(value);
  if (meaning !== undefined) return meaning === holdsWhen;
  const message = `${quote(value)} is neither true nor false, so the post is a draft`;
  warn(head, field, message, `write "${field}: ${!holdsWhen}" to publish it`, "unclear draft");
  return true;
}

/**
 * Whether the front matter marks a draft, as any generator spells that. `prefix` starts each field.
 */
function saysDraft(head: FieldSource, prefix: string): boolean {
  const { fields } = head;
  const draft = `${prefix}draft`;
  const hasDraft = fields.has(draft) || fields.keys().some((it) => it.startsWith(`${draft}.`));
  if (hasDraft && flagHoldsBack(head, draft, true)) return true;
  for (const name of PUBLISH_FLAGS) {
    const field = prefix + name;
    if (!fields.has(field) || dateIfAny(fields, field)) continue;
    if (flagHoldsBack(head, field, false)) return true;
  }
  return readBoolean(fields.text(`${prefix}headless`)) === true ||
    NOT_RENDERED.test(fields.text(`${prefix}build.render`)) ||
    NOT_RENDERED.test(fields.text(`${prefix}_build.render`));
}

/** Warns of fields that look as if they made a draft, but that tino does not obey. */
function warnOfLookalikes(head: FieldSource): void {
  const { fields } = head;
  for (const field of fields.keys()) {
    if (!field.endsWith(".draft") || !readBoolean(fields.text(field))) continue;
    const message = `this is read as ${field}, which does not hold the post back`;
    const hint = "to make the post a draft, move it to the first line of the front matter";
    warn(head, field, message, hint, "nested draft");
  }
  for (const field of ["status", "visibility"]) {
    const status = fields.text(field);
    if (!PRIVATE_STATUS.test(status) || fields.has("draft")) continue;
    const message = `"${field}: ${status}" does not hold the post back`;
    const hint = 'add "draft: true" to hold it back, or "draft: false" to say that it is public';
    warn(head, field, message, hint, "private status");
  }
}

/**
 * Reads the date in a field. If only its year can be read, it gives `safestDay` of that year, the
 * day that keeps the post hidden longest. Without even a year it gives `"unreadable"`.
 */
function dateIn(head: FieldSource, field: string, safestDay: string): PostDate | "unreadable" {
  const text = head.fields.text(field);
  const reading = readDate(text);
  if ("date" in reading) return reading.date;
  const year = /(?<!\d)\d{4}(?!\d)/.exec(text)?.[0];
  const day = year && `${year}-${safestDay}`;
  const outcome = day ? `it counts as ${day}` : "it counts as never";
  const message = `cannot read the date ${quote(text)}, so ${outcome}`;
  warn(head, field, message, "write it as YYYY-MM-DD, such as 2024-03-05", `unclear ${field}`);
  return day ? { day } : "unreadable";
}

/**
 * Reads the fields that can hold a file back, except `date`. With a `prefix`, such as `cascade.`,
 * it reads the fields whose names start with that.
 */
export function readVisibility(head: FieldSource, prefix = ""): Visibility {
  const { fields } = head;
  // Some editors write the year 1 for a date that is not set.
  const isSet = (field: string): boolean =>
    fields.has(field) && !/^(?:$|0001-|null$|~$)/.test(fields.text(field));
  const given = (names: readonly string[]): string[] =>
    names.map((name) => prefix + name).filter(isSet);
  let draft = saysDraft(head, prefix);
  let publishDate: PostDate | undefined;
  let expiryDate: PostDate | undefined;
  const dated = given(PUBLISH_FLAGS).filter((it) => dateIfAny(fields, it));
  for (const field of [...given(PUBLISH_DATE_FIELDS), ...dated]) {
    const date = dateIn(head, field, "12-31");
    if (date === "unreadable") draft = true;
    else if (!publishDate || orderOf(date) > orderOf(publishDate)) publishDate = date;
  }
  for (const field of given(EXPIRY_DATE_FIELDS)) {
    const date = dateIn(head, field, "01-01");
    if (date !== "unreadable") expiryDate ??= date;
  }
  if (!draft && prefix === "") warnOfLookalikes(head);
  return { draft, publishDate, expiryDate };
}

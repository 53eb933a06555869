import { deepCopy } from "../base/collections.ts";
import { type Diagnostic, error, quote, type Source, warning } from "../base/diagnostics.ts";
import type { Stamp } from "../base/disk.ts";
import { hash } from "../base/hash.ts";
import { directoryOf, MARKDOWN, nameOf, toNfc } from "../base/paths.ts";
import { readBoolean } from "../base/settings.ts";
import { type PostDate, readDate } from "./dates.ts";
import type { Decoded, Guess } from "./decode.ts";
import type { Fields, Structured } from "./fields.ts";
import { locateField, readFrontMatter } from "./front_matter.ts";
import {
  type FieldSource,
  IN_DRAFTS_DIRECTORY,
  readVisibility,
  type Visibility,
} from "./visibility.ts";

/**
 * A Markdown file's front matter and what follows from it, such as its title. It is plain JSON, and
 * is kept between builds. The body is not part of it.
 */
export interface Document extends Visibility {
  readonly source: string;
  readonly title: string;
  readonly updated?: PostDate;
  /** It has a page, but is in no list, feed or sitemap. */
  readonly unlisted?: true;
  /** As this file spells them. */
  readonly tags: readonly string[];
  readonly aliases?: readonly string[];
  /**
   * The word that `slug` or `permalink` has, where that is `null` or `~` and so counts as empty.
   */
  readonly nullsInUrl?: Readonly<Record<string, string>>;
  /** The front matter as templates print it. */
  readonly values: Readonly<Record<string, string>>;
  /** The fields that are lists, other than `tags`, item by item. */
  readonly lists?: Readonly<Record<string, readonly Structured[]>>;
  readonly cache: DocumentCache;
}

/** What is known of a file before its text is parsed. */
export interface FileFacts {
  readonly stamp: Stamp;
  /** The hash of the whole file. */
  readonly hash: string;
  /** The `.de` of `soup.de.md`, where the site has that language. */
  readonly languageSuffix?: string;
}

/** The part of a document that only serves the next build. */
export interface DocumentCache extends FileFacts {
  /** A hash of all but the body. */
  readonly head: string;
  readonly bodyStart: number;
  /** Present if the file is not UTF-8. */
  readonly guess?: Guess;
  readonly diagnostics?: readonly Diagnostic[];
}

/** Matches the date at the start of a file's name, with the mark that ends it. */
export const DATE_PREFIX = /^(?<day>\d{4}[-_.]\d\d?[-_.]\d\d?)(?:[-_ ]+|$)/;

/** The names that generators give to the date of a post's last change. */
export const UPDATED_FIELDS = ["updated", "lastmod", "last_modified_at"];

const SEVERAL_HASHTAGS = /^#\S+(?:\s+#\S+)+$/;

/** The name that the author gave a post: its file's, or for `index.md` its directory's. */
function stemOf(path: string, languageSuffix = ""): string {
  const name = nameOf(path).replace(MARKDOWN, "");
  const stem = name.slice(0, name.length - languageSuffix.length);
  return toNfc(stem.toLowerCase() === "index" ? nameOf(directoryOf(path)) : stem);
}

/**
 * The date at the start of a name. `YYYY-MM-DD` always counts, so that a mistake in it is reported.
 * Other forms count only if they are real dates, which `2020-1-99-ways` is not.
 */
function dateInName(stem: string): string | undefined {
  const day = DATE_PREFIX.exec(stem)?.groups?.day.replaceAll("_", "-");
  const isUsual = /^\d{4}-\d\d-\d\d(?:-|$)/.test(stem);
  return day && (isUsual || "date" in readDate(day)) ? day : undefined;
}

function dateOf({ source, fields, report }: FieldSource, stem: string): PostDate | undefined {
  const typed = fields.text("date");
  const written = typed || dateInName(stem);
  if (!written) return undefined;
  const reading = readDate(written);
  if ("problem" in reading) {
    report.push(error(`cannot read the date ${quote(written)}: ${reading.problem}`, {
      ...(typed ? locateField(source, "date") : { file: source.path }),
      hint: "write it as YYYY-MM-DD, such as 2024-03-05",
    }));
    return undefined;
  }
  if (reading.ignored) {
    report.push(warning(`ignored ${quote(reading.ignored)} at the end of the date`, {
      ...locateField(source, "date"),
      fold: "end of date",
    }));
  }
  return reading.date;
}

function updatedOf({ source, fields, report }: FieldSource): PostDate | undefined {
  const field = UPDATED_FIELDS.find((it) => fields.text(it) !== "");
  if (!field) return undefined;
  const text = fields.text(field);
  const reading = readDate(text);
  if ("date" in reading) return reading.date;
  // This date decides neither whether a post is published nor its usual order, so a bad one is only
  // a warning.
  report.push(warning(`ignored the date ${quote(text)}: ${reading.problem}`, {
    ...locateField(source, field),
    hint: "write it as YYYY-MM-DD, such as 2024-03-05",
    fold: "unclear update",
  }));
  return undefined;
}

function isUnlisted({ source, fields, report }: FieldSource): boolean {
  const text = fields.list("unlisted").join(", ");
  const meaning = text === "" ? false : readBoolean(text);
  if (meaning !== undefined) return meaning;
  report.push(warning(`${quote(text)} is neither true nor false, so the post is unlisted`, {
    ...locateField(source, "unlisted"),
    hint: 'write "unlisted: false" to list it',
    fold: "unclear unlisted",
  }));
  return true;
}

function tagsOf({ source, fields, report }: FieldSource): string[] {
  const value = fields.get("tags");
  if (typeof value === "string" && value.startsWith("[") && !value.includes("]")) {
    const hint = "end it with ]";
    report.push(
      error("the list of tags is never closed", { ...locateField(source, "tags"), hint }),
    );
  }
  return [...fields.list("tags"), ...fields.list("taxonomies.tags")]
    .flatMap((tag) => SEVERAL_HASHTAGS.test(tag) ? tag.split(/\s+/) : tag);
}

async function firstHeading(source: Source, bodyStart: number): Promise<string | undefined> {
  const body = source.text.slice(bodyStart);
  const mayHaveHeading = /#|^ *[=-]+ *$/m.test(body);
  if (!mayHaveHeading) return undefined;
  const heading = await (await import("../formats/markdown/render.ts")).firstHeading(body);
  return heading && deepCopy(heading);
}

/** Front matter in the forms that templates read. */
export function valuesOf(fields: Fields): Pick<Document, "values" | "lists"> {
  const values: [string, string][] = [];
  const lists: [string, Structured[]][] = [];
  for (const [field, value] of fields) {
    values.push([field, fields.text(field)]);
    if (typeof value === "string" || field === "tags") continue;
    lists.push([field, fields.nestedLists.get(field) ?? value]);
  }
  return {
    values: Object.fromEntries(values),
    lists: lists.length > 0 ? Object.fromEntries(lists) : undefined,
  };
}

/** Reads a post. */
export async function readDocument(source: Decoded, file: FileFacts): Promise<Document> {
  const { fields, bodyStart, diagnostics } = await readFrontMatter(source);
  diagnostics.push(...source.warnings);
  const head: FieldSource = { source, fields, report: diagnostics };
  const stem = stemOf(source.path, file.languageSuffix);
  // Only `title: ""` makes a post untitled. A key with nothing after it has not been filled in yet.
  const isUntitled = fields.get("title") === "" && !fields.blanks.has("title") &&
    !fields.nulls.has("title");
  const title = isUntitled
    ? ""
    : fields.text("title") || await firstHeading(source, bodyStart) || stem;
  const tags = tagsOf(head);
  const { values, lists } = valuesOf(fields);
  const date = dateOf(head, stem);
  const { draft, publishDate, expiryDate } = readVisibility(head);
  const nullsInUrl = [...fields.nulls].filter(([field]) =>
    field === "slug" || field === "permalink"
  );
  return {
    source: source.path,
    title,
    date,
    publishDate,
    expiryDate,
    updated: updatedOf(head),
    draft: draft || IN_DRAFTS_DIRECTORY.test(source.path),
    unlisted: isUnlisted(head) || undefined,
    tags,
    aliases: fields.has("aliases") ? fields.list("aliases") : undefined,
    nullsInUrl: nullsInUrl.length > 0 ? Object.fromEntries(nullsInUrl) : undefined,
    values,
    lists,
    cache: {
      ...file,
      head: hash(JSON.stringify([source.path, title, tags, values, lists])),
      bodyStart,
      guess: source.guess,
      diagnostics: diagnostics.length > 0 ? deepCopy(diagnostics) : undefined,
    },
  };
}

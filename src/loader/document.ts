import { deepCopy } from "../base/collections.ts";
import { type Diagnostic, error, quote, type Source, warning } from "../base/diagnostics.ts";
import { hash } from "../base/hash.ts";
import { directoryOf, MARKDOWN, nameOf, toNfc } from "../base/paths.ts";
import { readBoolean } from "../base/settings.ts";
import { type PostDate, readDate } from "./dates.ts";
import type { Decoded } from "./decode.ts";
import type { Fields } from "./fields.ts";
import { locateField, readFrontMatter } from "./front_matter.ts";

/** All that one Markdown file says of itself. It is kept between builds; its body is not. */
export interface Document {
  readonly source: string;
  readonly title: string;
  readonly date?: PostDate;
  readonly draft: boolean;
  /** As this file spells them. */
  readonly tags: readonly string[];
  readonly aliases?: readonly string[];
  /** The front matter as templates print it. */
  readonly values: Readonly<Record<string, string>>;
  readonly cache: DocumentCache;
}

/** The part of a document that only serves the next build. */
export interface DocumentCache {
  readonly stamp: string;
  /** Of the whole file. */
  readonly hash: string;
  /** Of all but the body. */
  readonly head: string;
  readonly bodyStart: number;
  readonly diagnostics?: readonly Diagnostic[];
}

const DATE_PREFIX = /^\d{4}-\d\d-\d\d(?=-|$)/;

/** A field's value as a list: its items, or its words between commas. */
export function listOf(value: string | readonly string[] | undefined): string[] {
  const items = typeof value === "string" ? value.replace(/^\[(.*)\]$/s, "$1").split(",") : value;
  return (items ?? [])
    .map((item) => item.trim())
    .map((item) => typeof value === "string" ? item.replace(/^(["'])(.*)\1$/s, "$2") : item)
    .map((item) => toNfc(item.replace(/^[“‘„«](.*)[”’“»]$/s, "$1").trim()))
    .filter((item) => item !== "");
}

/** A field's value as a template prints it. */
export function textOf(value: string | readonly string[] | undefined): string {
  return typeof value === "string" ? value : value?.join(", ") ?? "";
}

/** The name that the author gave a post: its file's, or for `index.md` its directory's. */
function stemOf(path: string): string {
  const stem = nameOf(path).replace(MARKDOWN, "");
  return toNfc(stem.toLowerCase() === "index" ? nameOf(directoryOf(path)) : stem);
}

function dateOf(source: Source, fields: Fields, report: Diagnostic[]): PostDate | undefined {
  const typed = textOf(fields.get("date"));
  const written = typed || DATE_PREFIX.exec(stemOf(source.path))?.[0];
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

/** In doubt a post is held back: publishing cannot be undone. */
function isDraft(source: Source, fields: Fields, report: Diagnostic[]): boolean {
  const holds = (field: string, holdsWhen: boolean): boolean => {
    if (!fields.keys().some((name) => name === field || holdsWhen && name.startsWith("draft."))) {
      return false;
    }
    const value = listOf(fields.get(field)).join(", ");
    const meaning = readBoolean(value);
    if (meaning !== undefined) return meaning === holdsWhen;
    // Some generators keep the date of publication in this field.
    if (field === "published" && "date" in readDate(textOf(fields.get(field)))) return false;
    report.push(warning(`${quote(value)} is neither true nor false, so the post is a draft`, {
      ...locateField(source, field),
      hint: `write "${field}: ${!holdsWhen}" to publish it`,
      fold: "unclear draft",
    }));
    return true;
  };
  for (const [field, value] of fields) {
    if (!field.endsWith(".draft") || !readBoolean(textOf(value))) continue;
    report.push(warning(`this is read as ${field}, which does not hold the post back`, {
      ...locateField(source, field),
      hint: "to make the post a draft, move it to the first line of the front matter",
      fold: "nested draft",
    }));
  }
  return holds("draft", true) || holds("published", false) || source.path.includes("/_drafts/");
}

function tagsOf(source: Source, fields: Fields, report: Diagnostic[]): string[] {
  const value = fields.get("tags");
  if (typeof value === "string" && value.startsWith("[") && !value.includes("]")) {
    report.push(
      error("the list of tags is never closed", {
        ...locateField(source, "tags"),
        hint: "end it with ]",
      }),
    );
  }
  return [...listOf(value), ...listOf(fields.get("taxonomies.tags"))];
}

async function fallbackTitle(source: Source, bodyStart: number): Promise<string> {
  const body = source.text.slice(bodyStart);
  const mayHaveHeading = /#|^ *[=-]+ *$/m.test(body);
  const heading = mayHaveHeading &&
    (await import("../formats/markdown/render.ts")).firstHeading(body);
  return heading || stemOf(source.path);
}

/** Reads a post. `file` gives the stamp and the hash of its bytes. */
export async function readDocument(
  source: Decoded,
  file: { readonly stamp: string; readonly hash: string },
): Promise<Document> {
  const { fields, bodyStart, diagnostics } = await readFrontMatter(source);
  diagnostics.push(...source.warnings);
  const values = Object.fromEntries(Array.from(fields, ([field, value]) => [field, textOf(value)]));
  const title = textOf(fields.get("title")) || await fallbackTitle(source, bodyStart);
  const tags = tagsOf(source, fields, diagnostics);
  const head = JSON.stringify([source.path, title, tags, values]);
  const date = dateOf(source, fields, diagnostics);
  const draft = isDraft(source, fields, diagnostics);
  return deepCopy<Document>({
    source: source.path,
    title,
    date,
    draft,
    tags,
    aliases: fields.has("aliases") ? listOf(fields.get("aliases")) : undefined,
    values,
    cache: {
      ...file,
      head: hash(head),
      bodyStart,
      diagnostics: diagnostics.length > 0 ? diagnostics : undefined,
    },
  });
}

import { deepCopy } from "../base/collections.ts";
import { type Diagnostic, error, quote, warning } from "../base/diagnostics.ts";
import { UNSETTLED } from "../base/disk.ts";
import { caseFold, FEED_FILE } from "../base/paths.ts";
import { readBoolean } from "../base/settings.ts";
import type { Decoded } from "./decode.ts";
import { type Document, valuesOf } from "./document.ts";
import { locateField, readFrontMatter } from "./front_matter.ts";
import { checkPermalink } from "./permalinks.ts";
import { dateIfAny, type FieldSource, readVisibility, type Visibility } from "./visibility.ts";

/** An order of posts. */
export interface Sort {
  readonly field: string;
  readonly descending: boolean;
}

/** What an `_index.md` says of its own category. */
export interface CategoryInfo {
  readonly source?: string;
  readonly title?: string;
  readonly description?: string;
  readonly sort?: Sort;
  /** Its place among the sections of its parent. */
  readonly weight?: number;
  /** Previous and next lead on through its sections. */
  readonly hasReadingOrder?: boolean;
  readonly aliases?: readonly string[];
  /** The types and groups whose posts its feed shows, in place of its own. */
  readonly feedOf?: readonly string[];
  /** Old paths, each with the URL that it now leads to. */
  readonly redirects?: readonly (readonly [from: string, to: string])[];
}

/**
 * A rule that may differ from tag to tag. The name `tags/soup` is for that one tag, `tags` for the
 * others of that field, and the empty name for all the rest. The names are in folded case.
 */
export type ByTag<Rule> = Readonly<Record<string, Rule>>;

/** What an `_index.md` says of its own directory and all below it, its `cascade` included. */
export interface Rules extends Partial<Visibility> {
  /** Empty where it turns off a pattern from above. */
  readonly permalink?: string;
  readonly nested?: boolean;
  readonly tagFields?: readonly string[];
  readonly hasFeed?: boolean;
  /** The patterns of a tag's feeds. One that starts with no slash is below the tag's list. */
  readonly tagFeeds?: ByTag<readonly string[]>;
  /** In each of these two, an empty pattern turns off one from above. */
  readonly tagPermalink?: ByTag<string>;
  readonly pagePermalink?: string;
  readonly redirectsPageOne?: boolean;
}

/**
 * A parsed `_index.md`, as JSON. A field that the file does not give is absent, so that a
 * translation's file can be merged over the original's.
 */
export interface IndexFile {
  readonly info: CategoryInfo;
  readonly rules: Rules;
  readonly groups: readonly string[];
  /** It calls itself a draft, which its posts do not inherit. */
  readonly isDraft: boolean;
  /** Present if it has a body. */
  readonly document?: Document;
  readonly diagnostics: readonly Diagnostic[];
}

function refuse(
  { source, report }: FieldSource,
  field: string,
  message: string,
  hint: string,
): undefined {
  report.push(error(message, { ...locateField(source, field), hint }));
}

function sortOf(head: FieldSource): Sort | undefined {
  const written = head.fields.text("sort");
  if (written === "") return undefined;
  const match = /^(?<field>\S+)(?:\s+(?<direction>asc|desc))?$/.exec(caseFold(written));
  if (!match) {
    const hint = 'give a key, then asc or desc: "sort: title asc"';
    return refuse(head, "sort", `cannot sort by ${quote(written)}`, hint);
  }
  const { field, direction } = match.groups!;
  return { field, descending: direction ? direction === "desc" : field === "date" };
}

function permalinkOf(head: FieldSource): string | undefined {
  const pattern = head.fields.text("permalink").trim();
  if (pattern === "") return undefined;
  if (readBoolean(pattern) === false) return "";
  const problem = checkPermalink(pattern);
  if (problem) return refuse(head, "permalink", problem.message, problem.hint);
  if (pattern.includes(":")) return pattern;
  head.report.push(warning(`ignored the permalink ${quote(pattern)}, which is no pattern`, {
    ...locateField(head.source, "permalink"),
    hint: "here it places the category's posts, so write it like /:year/:slug/",
  }));
  return undefined;
}

/** What a pattern for lists may hold. It must have one of `required`, if there are any. */
interface PatternForm {
  readonly required: readonly string[];
  readonly allowed: readonly string[];
  readonly example: string;
}

const PAGE_FORM: PatternForm = { required: [":n"], allowed: [":n"], example: "page/:n/" };
const TAG_FORM: PatternForm = {
  required: [":slug", ":name"],
  allowed: [":slug", ":name", ":key", ":category"],
  example: "/topics/:slug/",
};

/** A pattern for lists, if it is fit for use. `false` gives an empty one. */
function listPatternOf(
  head: FieldSource,
  field: string,
  { required, allowed, example }: PatternForm,
  pattern = head.fields.text(field).trim(),
): string | undefined {
  if (pattern === "") return undefined;
  if (readBoolean(pattern) === false) return "";
  const problem = checkPermalink(pattern, allowed, example);
  if (problem) return refuse(head, field, problem.message, problem.hint);
  if (required.length === 0 || required.some((it) => pattern.includes(it))) return pattern;
  const message = `cannot use ${quote(pattern)}: without ${
    required[0]
  }, all would have the same URL`;
  return refuse(head, field, message, `write it like ${example}`);
}

/** Reads a field that is one rule for all tags, or a map of rules. `read` gets each one's field. */
function byTagOf<Rule>(
  { fields }: FieldSource,
  field: string,
  read: (field: string, form: PatternForm) => Rule | undefined,
): ByTag<Rule> | undefined {
  const entries = fields.keys().filter((key) => key === field || key.startsWith(`${field}.`))
    .flatMap((key) => {
      const name = key.slice(field.length + 1);
      const rule = read(key, name.includes("/") ? { ...TAG_FORM, required: [] } : TAG_FORM);
      return rule === undefined ? [] : [[name, rule] as const];
    }).toArray();
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function tagFeedsOf(head: FieldSource, field: string, form: PatternForm): string[] | undefined {
  const written = head.fields.list(field);
  if (written.length === 0) return undefined;
  const isOn = readBoolean(head.fields.text(field));
  if (isOn !== undefined) return isOn ? ["index.xml"] : [];
  const example = "/feeds/:slug.xml";
  return written.flatMap((pattern) => {
    if (!FEED_FILE.test(pattern)) {
      const message = `${quote(pattern)} is neither true, false nor the name of a feed's file`;
      return refuse(head, field, message, `write true, or a name such as atom.xml`) ?? [];
    }
    const required = pattern.startsWith("/") ? form.required : [];
    return listPatternOf(head, field, { ...form, required, example }, pattern) ?? [];
  });
}

function redirectsOf({ fields, source, report }: FieldSource): CategoryInfo["redirects"] {
  if (!fields.has("redirects")) return undefined;
  return fields.list("redirects").flatMap((line) => {
    const [from, to, ...more] = line.split(/\s+/);
    if (to !== undefined && more.length === 0) return [[from, to] as const];
    report.push(warning(`ignored the redirect ${quote(line)}, which is not two URLs`, {
      ...locateField(source, "redirects"),
      hint: 'give the old path and then the new one, as in "/2019/ /archive/"',
    }));
    return [];
  });
}

function switchOf(head: FieldSource, field: string): boolean | undefined {
  const written = head.fields.text(field);
  if (written === "") return undefined;
  const message = `${quote(written)} is neither true nor false`;
  return readBoolean(written) ?? refuse(head, field, message, `write "${field}: true"`);
}

function weightOf({ fields, source, report }: FieldSource): number | undefined {
  const written = fields.text("weight");
  if (written === "" || Number.isFinite(+written)) return written === "" ? undefined : +written;
  report.push(
    warning(
      `ignored the weight ${quote(written)}, which is no number`,
      locateField(source, "weight"),
    ),
  );
  return undefined;
}

function tagFieldsOf({ fields }: FieldSource): string[] | undefined {
  if (!fields.has("tag-keys")) return undefined;
  const names = fields.list("tag-keys").flatMap((name) => caseFold(name).split(/\s+/));
  return [...new Set(names)].filter((name) => name !== "tags");
}

/** What its `cascade`, which is Hugo's way to give values to all below, says of publishing. */
function cascadeOf(head: FieldSource): Partial<Visibility> {
  const { fields, source, report } = head;
  const { draft, publishDate, expiryDate } = readVisibility(head, "cascade.");
  const hasTarget = fields.keys().some((field) => /^cascade\._?target\./.test(field));
  if (hasTarget && (draft || publishDate || expiryDate)) {
    report.push(warning("the cascade's target is not read, so it applies to every post below", {
      ...locateField(source, "cascade"),
      hint: "mark the posts one by one, or move the drafts into a directory named _drafts",
    }));
  }
  const date = dateIfAny(fields, "cascade.date");
  return {
    draft: draft || fields.has("cascade.draft") ? draft : undefined,
    date,
    publishDate,
    expiryDate,
  };
}

/** The field in which the file calls itself a draft, if it does. */
function draftField({ fields }: FieldSource): string | undefined {
  if (readBoolean(fields.text("draft"))) return "draft";
  return ["published", "publish"].find((field) => readBoolean(fields.text(field)) === false);
}

/** Reads an `_index.md` whose bytes have the given hash. */
export async function readIndexFile(
  source: Decoded,
  hash: string,
  isTranslation: boolean,
): Promise<IndexFile> {
  const { fields, bodyStart, diagnostics } = await readFrontMatter(source);
  diagnostics.push(...source.warnings);
  const head: FieldSource = { source, fields, report: diagnostics };
  const cascade = cascadeOf(head);
  const ownMark = draftField(head);
  if (ownMark && !cascade.draft && !isTranslation) {
    diagnostics.push(warning("a category cannot be a draft, so its posts are published", {
      ...locateField(source, ownMark),
      hint: "mark each post as a draft, or move the posts into a directory named _drafts",
    }));
  }
  const title = fields.text("title");
  const feed = fields.text("feed");
  const namesFeed = feed !== "" && readBoolean(feed) === undefined;
  const hasBody = source.text.slice(bodyStart).trim() !== "";
  const cache = { stamp: UNSETTLED, hash, head: hash, bodyStart };
  return deepCopy<IndexFile>({
    info: {
      source: source.path,
      title: title || undefined,
      description: fields.text("description") || undefined,
      sort: sortOf(head),
      weight: weightOf(head),
      hasReadingOrder: switchOf(head, "reading-order"),
      aliases: fields.has("aliases") ? fields.list("aliases") : undefined,
      feedOf: namesFeed ? fields.list("feed") : undefined,
      redirects: redirectsOf(head),
    },
    rules: {
      permalink: permalinkOf(head),
      nested: switchOf(head, "nested"),
      tagFeeds: byTagOf(head, "tag-feeds", (field, form) => tagFeedsOf(head, field, form)),
      tagPermalink: byTagOf(head, "tag-permalink", (key, form) => listPatternOf(head, key, form)),
      pagePermalink: listPatternOf(head, "page-permalink", PAGE_FORM),
      redirectsPageOne: switchOf(head, "redirect-page-1"),
      tagFields: tagFieldsOf(head),
      hasFeed: readBoolean(feed),
      ...cascade,
    },
    groups: fields.list("groups"),
    isDraft: ownMark !== undefined,
    document: hasBody
      ? { source: source.path, title, draft: false, tags: [], ...valuesOf(fields), cache }
      : undefined,
    diagnostics,
  });
}

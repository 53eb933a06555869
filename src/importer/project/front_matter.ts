// What must change in a page's front matter for tino to read it as the old generator did.
import { UNSETTLED } from "../../base/disk.ts";
import { readBoolean } from "../../base/settings.ts";
import { isLocal, resolvePath } from "../../base/urls.ts";
import { isAhead, isDate } from "../old/dates.ts";
import { localDay, readDate } from "../../loader/dates.ts";
import { type Document, readDocument, UPDATED_FIELDS } from "../../loader/document.ts";
import { isMap, listAt, textAt, valueAt } from "../old/data.ts";
import { type OldPage, wasPublic } from "../old/site.ts";
import { PICTURE } from "../partials/given.ts";
import { headWith, yamlLines } from "./head.ts";
import type { Placed, RouteKeys } from "./routes.ts";
import { decodeHTML } from "entities/decode";
import { renderMarkdown } from "../../formats/markdown/render.ts";

const SUMMARY_KEYS = [
  "description",
  "summary",
  "excerpt",
  "extra.summary",
  "params.description",
  "subtitle",
];
const COVER_KEYS = ["", "extra.", "params."].flatMap((table) =>
  ("image image.path image.feature image.src image.url cover cover.image cover_image cover-img " +
    "coverImage featured_image featuredImage feature_image featured-image feature-img " +
    "header.image header.overlay_image header.teaser header-img header_image hero banner " +
    "featureimage image.filename top_img banner_img coverImg share-img heroImage ogImage " +
    "index_img thumbnail images.0 photos.0 socialImage").split(" ").map((key) => table + key)
);

const asSwitch = (value: string): boolean | undefined => readBoolean(value.trim());

/** Keys by which tino holds a page back, and which not every generator heeds. */
const HOLDING_KEYS: Readonly<Record<string, (value: string, now: number) => boolean>> = {
  draft: (value) => asSwitch(value) !== false,
  published: (value, now) => isDate(value) ? isAhead(value, now) : !asSwitch(value),
  publish: (value) => !asSwitch(value),
  headless: (value) => asSwitch(value) !== false,
  publishdate: isAhead,
  pubdate: isAhead,
  unpublishdate: (value, now) => isDate(value) && !isAhead(value, now),
  expirydate: (value, now) => isDate(value) && !isAhead(value, now),
};

/** What mending a page's front matter draws on. */
export interface Mending {
  readonly route: RouteKeys;
  readonly now: number;
  /** The URL in the new site for a link of the page. */
  readonly relink: (url: string) => string;
  /** Whether a link of the page leads to a file. */
  readonly finds: (url: string) => boolean;
}

/** The changes to one page's front matter. */
class Changes extends Map<string, unknown> {
  constructor(private readonly page: OldPage, private readonly read: Document) {
    super();
  }

  /** Sets a key, unless tino reads that value there already. */
  want(key: string, value: string | readonly string[] | undefined): void {
    if (value === undefined || [value].flat().join(", ") === (this.read.values[key] ?? "")) return;
    if (isMap(valueAt(this.page.document.data, key))) this.setAside(key);
    this.set(key, value);
  }

  /** Keeps a key's value under a name that means nothing to tino. */
  setAside(key: string): void {
    this.set(key, undefined).set(`old-${key}`, valueAt(this.page.document.data, key) ?? "");
  }
}

function mendState(changes: Changes, page: OldPage, read: Document, now: number): void {
  const has = (key: string): boolean => Object.hasOwn(read.values, key);
  if (page.state === "draft" && !read.draft) changes.set("draft", true);
  if (page.state === "unlisted") changes.want("unlisted", "true");
  for (const [key, holds] of wasPublic(page) ? Object.entries(HOLDING_KEYS) : []) {
    if (has(key) && holds(read.values[key], now)) changes.setAside(key);
  }
  for (const key of UPDATED_FIELDS) {
    if (read.values[key] && !isDate(read.values[key])) changes.setAside(key);
  }

  const reading = readDate(page.date ?? "");
  if (wasPublic(page) && isAhead(page.date, now)) {
    // The old site showed it, and tino would wait for the date.
    if (has("date")) changes.setAside("date");
    changes.set("date", localDay(new Date(now)));
  } else if ("date" in reading) {
    if (JSON.stringify(reading.date) !== JSON.stringify(read.date)) changes.set("date", page.date);
  } else if (read.values.date && !isDate(read.values.date)) changes.setAside("date");
}

function mendLists(changes: Changes, page: OldPage, read: Document): void {
  const tags = [...new Set(page.tags)];
  if (tags.join("\0") !== [...new Set(read.tags)].join("\0")) {
    const inTable = listAt(page.document.data, "taxonomies.tags");
    changes.set("tags", tags.filter((tag) => !inTable.includes(tag)));
  }
  for (const [key, values] of Object.entries(page.taxonomies ?? {})) changes.want(key, values);
  const plain = (alias: string): string => resolvePath(alias, "");
  const aliases = page.aliases.filter((alias) => isLocal(alias) && `/${plain(alias)}` !== page.url);
  const written = read.aliases ?? [];
  const isSame = aliases.map(plain).join() === written.map(plain).join();
  if (isSame && !written.some((alias) => alias.startsWith("."))) return;
  if (aliases.length > 0) changes.set("aliases", aliases);
  else changes.setAside("aliases");
}

/** The words of a short text of Markdown or HTML, on one line. */
async function asText(markdown: string): Promise<string> {
  const hasMarkup = /[_*`]\S|\]\(|<\/\w+>|<br|&#?\w+;/.test(markdown);
  const options = { minify: false, extras: [], language: "", flowTag: "<==" };
  const parts = hasMarkup && (await renderMarkdown(markdown, options)).html;
  const html = parts && parts.filter((part) => typeof part === "string").join("");
  const text = html
    ? decodeHTML(html.replace(/<\/?(?:p|br|li)\b[^>]*>/g, " ").replace(/<[^>]*>/g, ""))
    : markdown;
  return text.replace(/\s+/g, " ").trim() || markdown;
}

/** The front matter of a post or page in the new site, with its fences. */
export async function mendedHead({ page, path }: Placed, mending: Mending): Promise<string> {
  const { document, data } = page;
  if (document.isUnreadable) {
    // It may have held the page back, so the page stays unpublished until someone has looked.
    return `---\n${yamlLines({ draft: true })}${document.block.replace(/^(?=.)/gm, "# ")}---\n`;
  }
  const text = await headWith(document, new Map());
  const read = await readDocument({ path, text: text + document.body, warnings: [] }, {
    stamp: UNSETTLED,
    hash: "",
  });
  const changes = new Changes(page, read);
  if (page.title !== read.title) changes.want("title", page.title);
  mendState(changes, page, read, mending.now);
  mendLists(changes, page, read);

  const summary = textAt(data, ...SUMMARY_KEYS);
  const { description = "" } = read.values;
  // Themes render a summary as Markdown, but print a description as it is, HTML and all.
  const hasMarkup = /<\/\w+>/.test(description) ||
    textAt(data, "description") === textAt(data, "summary", "excerpt");
  const marked = description ? hasMarkup && description : summary;
  if (marked && !/^(?:true|false)$|\{[{%]/.test(marked)) {
    changes.want("description", await asText(marked));
  }
  const covers = COVER_KEYS.map((key) => textAt(data, key) ?? "").filter((url) =>
    PICTURE.test(url)
  );
  const cover = covers.find((url) => !isLocal(url) || mending.finds(url));
  if (cover) changes.want("image", mending.relink(cover));
  // The theme found that picture by a rule of its own, and the new page would show a gap.
  else if (PICTURE.test(read.values.image ?? "")) changes.setAside("image");

  const isPinned = /^(?:true|yes|[1-9]\d*)$/i.test(textAt(data, "pin", "sticky") ?? "");
  if (isPinned && page.kind === "post") changes.want("pinned", "true");
  for (const [key, value] of Object.entries(page.keys ?? {})) {
    if (typeof value !== "string") changes.set(key, value);
    else changes.want(key, key === "image" ? mending.relink(value) : value);
  }

  const { slug, permalink } = mending.route;
  changes.want("slug", slug ?? textAt(document.data, "slug"));
  changes.want("permalink", permalink);
  const isStray = !permalink && read.values.permalink && read.values.permalink !== page.url;
  if (isStray) changes.setAside("permalink");
  return changes.size > 0 ? await headWith(document, changes) : text;
}

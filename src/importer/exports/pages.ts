// Makes each post or page of an export into Markdown with front matter.
import { deepCopy } from "../../base/collections.ts";
import { portableName } from "../../base/paths.ts";
import type { MarkdownExtra } from "../../base/settings.ts";
import { type Converted, htmlToMarkdown } from "../html/markdown.ts";
import { isAhead } from "../old/dates.ts";
import type { OldFile, OldPage } from "../old/site.ts";
import { yamlLines } from "../project/head.ts";
import type { Addresses } from "./addresses.ts";
import type { Entry, ReadOptions } from "./blog.ts";
import { withoutAddress, writeComments, type WrittenComments } from "./comments.ts";
import { oneLine } from "./text.ts";

const LONGEST_NAME = 80;

/** An entry in the importer's terms, with what converting it found. */
export interface ConvertedEntry extends Omit<Converted, "markdown"> {
  readonly entry: Entry;
  readonly page: OldPage;
  readonly comments: Omit<WrittenComments, "lines">;
}

/**
 * A post whose date has passed since the export was made is a draft, as its author may have changed
 * their mind meanwhile.
 */
export function stateOf({ restriction, isScheduled, date }: Entry, now: number): OldPage["state"] {
  if (restriction) return "draft";
  return !isScheduled ? "published" : isAhead(date, now) ? "scheduled" : "draft";
}

/** A post's file starts with its day, and a page's lies in a folder named as its parent. */
function nameOf({ kind, url, date }: Entry): string {
  const names = url.replace(/\.html?$/, "").split("/").filter(Boolean).map((name) =>
    portableName([...name.replace(/^[._]+|\.+$/g, "")].slice(0, LONGEST_NAME).join("") || "page")
  );
  if (kind === "page") return names.join("/").replace(/(?<=^|\/)index$/, "index-page") || "home";
  return [date?.slice(0, 10), names.at(-1) ?? "post"].filter(Boolean).join("-");
}

/** What converting an entry draws on. */
interface Converting {
  readonly addresses: Addresses;
  readonly extras: readonly MarkdownExtra[];
  readonly now: number;
  /** It is given once memory is short. A post's body and comments then wait on the disk. */
  readonly store?: ReadOptions["store"];
}

/** Gives the function that adds stored comments and a stored body to a post's front matter. */
function completer(read: () => string): (head: string) => string {
  return (head) => head.replace(/---\n$/, "") + read();
}

/** Converts one entry. `number` sets its source apart from all others. */
export async function convertEntry(
  entry: Entry,
  number: number,
  { addresses, extras, now, store }: Converting,
): Promise<ConvertedEntry> {
  const { kind, title, date, url } = entry;
  const state = stateOf(entry, now);
  const bundle = state === "published" ? undefined : new Map<string, OldFile>();
  const respell = (address: string): string => addresses.inPost(address, entry, bundle);
  const { markdown, pages = 1, ...converted } = await entry.convert(entry.text(), {
    extras,
    respell,
  });

  const { tags = [], ...taxonomies } = Object.fromEntries(
    Object.entries(entry.terms).filter(([, terms]) => terms.length > 0).map(([key, terms]) => [
      key,
      [...new Set(terms.map(({ name }) => key === "authors" ? withoutAddress(name) : name))],
    ]),
  );
  const caption = entry.keys["image-caption"];
  const credit = caption && await htmlToMarkdown(String(caption), { extras, respell });
  const given = { ...entry.keys, "image-caption": credit && credit.markdown.trim() };
  const keys = Object.entries(given).filter(([, value]) => value).map(([key, value]) => {
    if (typeof value !== "string") return [key, value];
    return [key, /^(?:image|enclosure)$/.test(key) ? respell(value) : oneLine(value)];
  });
  const laterPages = Array.from({ length: pages - 1 }, (_, at) => `/${at + 2}/`);
  const aliases = state === "draft" ? [] : [
    ...new Set(entry.aliases),
    ...laterPages.map((page) => url.replace(/\/?$/, page)),
  ];
  const data = {
    title,
    date,
    draft: state === "draft" || undefined,
    tags: tags.length > 0 ? tags : undefined,
    ...taxonomies,
    ...Object.fromEntries(keys),
    aliases: aliases.length > 0 ? aliases : undefined,
  };
  const { lines, ...comments } = writeComments(entry.comments?.() ?? [], date);
  const body = markdown.trim() && `\n${markdown.replace(/^\n+/, "").trimEnd()}\n`;
  const stored = store && kind === "post" ? store(`${lines}---\n${body}`) : undefined;
  const block = deepCopy(yamlLines(data) + (stored ? "" : lines));
  const name = nameOf(entry);
  const page: OldPage = {
    document: {
      source: `${name}-${number}`,
      format: "yaml",
      head: `---\n${block}---\n`,
      block,
      data,
      body: stored ? "" : deepCopy(body),
      isUnreadable: false,
    },
    data,
    kind,
    section: kind === "post" ? "blog" : "",
    name: bundle?.size ? `${name}/index` : name,
    url,
    state,
    title,
    date,
    tags,
    taxonomies,
    aliases,
    bundle: bundle && [...bundle.values()],
    complete: stored && completer(stored),
  };
  return { ...converted, entry, page, comments };
}

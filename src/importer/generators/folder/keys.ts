// What the keys of a page mean where no generator defines them, and each site has its own.
import { MARKDOWN_EXTRAS, type MarkdownExtra } from "../../../base/settings.ts";
import { type Data, isMap, listAt, switchAt, textAt } from "../../old/data.ts";
import { dayInPath, isDate } from "../../old/dates.ts";
import type { Finding, OldPage } from "../../old/site.ts";
import { PICTURE } from "../../partials/given.ts";

/** These match a key in lower case, less its separators and any `is` before it. */
const HIDES =
  /^(?:drafts?|wip|private|secret|hidden|hide|invisible|unpublished|unpublish|disabled?|deleted|ignore|exclude|protected|encrypt(?:ed)?|locked|internal|membersonly)$/;
const SHOWS =
  /^(?:visible|publish(?:ed)?|public|show|shown|display|live|ready|released?|dgpublish)$/;
/** On a page that is no post, these mostly describe its subject. */
const SHOWS_POST = /^(?:enabled?|active)$/;
const STATES = /^(?:status|state|visibility|stage|access|poststatus|publishstatus)$/;
const UNFINISHED =
  /draft|wip|private|secret|hid|unpubl|invisible|idea|todo|pending|review|progress|writing|outline|schedul|trash|delet|disabl|inactive|member|paid|internal/i;

const DATE_KEYS = ("date pubDate pubDatetime publishDate publishedAt publishedDate publishedOn " +
  "published_at publish_date datePublished published created createdAt created_at").split(" ");
const UPDATED_KEYS = ("updatedDate updateDate updatedAt modDatetime dateModified modified " +
  "lastUpdated lastEdit last_update.date").split(" ");
const SUMMARY_KEYS = ["description", "summary", "excerpt", "spoiler", "abstract"];
const COVER_KEYS = ["heroImage", "heroImage.src", "ogImage", "ogImage.url", "img"];

const plainKey = (key: string): string => key.toLowerCase().replace(/[-_ ]|^is(?=.)/g, "");

/** Whether a key is one by which a site may ask for a page to be published. */
export function isShowingKey(key: string): boolean {
  return SHOWS.test(plainKey(key));
}

/**
 * The key, with its value, by which a page may have been held back.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(holdingKey({ title: "Soup", isVisible: "no" }), "isVisible: no");
 * ```
 */
export function holdingKey(data: Data): string | undefined {
  for (const [key, value] of Object.entries(data)) {
    const [name, text] = [plainKey(key), isMap(value) ? "" : listAt({ value }, "value").join(", ")];
    const isOn = switchAt({ text }, "text");
    if (text === "") continue;
    if (/^pass(?:word|phrase|code)$/.test(name) && isOn !== false) return key;
    const isHeld = HIDES.test(name) && (name === "draft" ? isOn !== false : isOn) ||
      isShowingKey(key) && (isOn === false || /^draft$/i.test(text)) ||
      SHOWS_POST.test(name) && isOn === false && dateOf(data, "") ||
      STATES.test(name) && (isOn === false || UNFINISHED.test(text));
    if (isHeld) return `${key}: ${text}`;
  }
  return undefined;
}

/** The folder of a path whose name says that its pages were not published. */
export function holdingFolder(path: string): string | undefined {
  return /(?<=^|\/)_?(?:drafts?|private|unpublished|wip)\//i.exec(path)?.[0];
}

/** Tells which signs made drafts of pages, other than the usual one, so the author can undo it. */
export function draftFindings(reasons: readonly (string | undefined)[]): Finding[] {
  const unusual = reasons.filter((it) => it !== undefined && !/^draft: true$/i.test(it));
  return Array.from(Map.groupBy(unusual, (it) => it), ([reason, { length }]) => ({
    text: `${length === 1 ? "1 page is a draft" : `${length} pages are drafts`} now (${reason}). ` +
      `Take out "draft: true" where the old site did publish one.`,
  }));
}

/** The day on which a page was published. */
export function dateOf(data: Data, path: string): string | undefined {
  return [...DATE_KEYS.map((key) => textAt(data, key)), dayInPath(path)].find(isDate);
}

/** tino's keys for what a page says under other names. */
export function keysOf(data: Data): Data {
  const keys = {
    updated: UPDATED_KEYS.map((key) => textAt(data, key)).find(isDate),
    description: textAt(data, ...SUMMARY_KEYS)?.replace(/\s+/g, " "),
    image: COVER_KEYS.map((key) => textAt(data, key)).find((url) => PICTURE.test(url ?? "")),
  };
  return Object.fromEntries(
    Object.entries(keys).filter(([key, value]) => value && textAt(data, key) === undefined),
  );
}

/** The URLs that redirected to a page. */
export function aliasesOf(data: Data): OldPage["aliases"] {
  return ["aliases", "redirect_from", "redirectFrom", "oldUrl"].flatMap((key) => listAt(data, key));
}

/** Markdown's extras, by the names of the plugins for remark and markdown-it that give them. */
const PLUGINS: Readonly<Partial<Record<MarkdownExtra, RegExp>>> = {
  "math": /katex|mathjax|remark-math/,
  "smart-quotes": /smartypants|typographer: *true/,
  "emoji": /(?:remark|markdown-it)-g?emoji/,
  "breaks": /remark-breaks|\bbreaks: *true/,
  "mark": /markdown-it-mark\b/,
  "definitions": /deflist|definition-list/,
};

/** The extras that a site's config or its list of packages names. */
export function extrasIn(code: string): MarkdownExtra[] {
  return MARKDOWN_EXTRAS.filter((extra) => PLUGINS[extra]?.test(code));
}

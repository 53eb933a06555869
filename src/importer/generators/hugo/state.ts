// A page's date, and whether Hugo published it and its files.
import { type Data, listAt, mapAt, merged, switchAt, textAt } from "../../old/data.ts";
import { DATE_PREFIX, isAhead, isDate } from "../../old/dates.ts";
import type { OldPage } from "../../old/site.ts";

/** The keys that each of a page's dates is read from, unless the config names others. */
const USUAL_KEYS = {
  date: ["date", "publishdate", "pubdate", "published", "lastmod", "modified"],
  publishDate: ["publishdate", "pubdate", "published"],
  expiryDate: ["expirydate", "unpublishdate"],
};

/** The keys that the config's `frontmatter` gives for a date, and then the usual ones. */
function keysFor(date: keyof typeof USUAL_KEYS, config: Data): string[] {
  return [...listAt(config, `frontmatter.${date}`), ":default"]
    .flatMap((key) => key === ":default" ? USUAL_KEYS[date] : key.toLowerCase());
}

function buildOf(data: Data): Data {
  return merged(mapAt(data, "_build"), mapAt(data, "build"));
}

/** Whether Hugo published a page's files even if nothing used them. */
export function publishesFiles(data: Data): boolean {
  return switchAt(buildOf(data), "publishResources") !== false;
}

/** Whether a page only held things for other pages, and had no URL itself. */
export function isHeadless(data: Data): boolean {
  return switchAt(data, "headless") ||
    /^(?:never|link|false)$/.test(textAt(buildOf(data), "render") ?? "");
}

/** The date by the config's `frontmatter.date`, and the slug that a dated file name then gives. */
export function dateOf(name: string, data: Data, config: Data): { date?: string; slug?: string } {
  for (const key of keysFor("date", config)) {
    const date = key === ":filename" ? DATE_PREFIX.exec(name)?.groups?.day : textAt(data, key);
    if (!isDate(date)) continue;
    return { date, slug: key === ":filename" && name.replace(DATE_PREFIX, "") || undefined };
  }
  return {};
}

/** The days on which a page comes and goes, under the keys that Hugo and tino usually have. */
export function scheduleOf(
  data: Data,
  config: Data,
): { publishDate?: string; expiryDate?: string } {
  return Object.fromEntries((["publishDate", "expiryDate"] as const).flatMap((name) => {
    const date = keysFor(name, config).map((key) => textAt(data, key)).find(isDate);
    return date ? [[name, date]] : [];
  }));
}

/** Whether a page was published, by its own front matter. */
export function stateOf(
  data: Data,
  date: string | undefined,
  config: Data,
  now: number,
): OldPage["state"] {
  const { publishDate: due = date, expiryDate: expiry } = scheduleOf(data, config);
  const isExpired = expiry !== undefined && !isAhead(expiry, now);
  const isDraft = switchAt(data, "draft") ?? switchAt(data, "published") === false;
  const isHeld = isDraft && !switchAt(config, "buildDrafts") ||
    isExpired && !switchAt(config, "buildExpired") ||
    isHeadless(data);
  if (isHeld) return "draft";
  if (isAhead(due, now) && !switchAt(config, "buildFuture")) return "scheduled";
  const isUnlisted = /^(?:never|false)$/.test(textAt(buildOf(data), "list") ?? "") ||
    switchAt(data, "hidden") || switchAt(data, "private");
  return isUnlisted ? "unlisted" : "published";
}

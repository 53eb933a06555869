// A page's date, and whether Hugo published it and its files.
import { type Data, listAt, mapAt, merged, switchAt, textAt } from "../../old/data.ts";
import { DATE_PREFIX, isAhead, isDate } from "../../old/dates.ts";
import type { OldPage } from "../../old/site.ts";

const PUBLISH_KEYS = ["publishdate", "pubdate", "published"];
const DATE_KEYS = ["date", ...PUBLISH_KEYS, "lastmod", "modified"];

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
  const given = listAt(config, "frontmatter.date").map((key) => key.toLowerCase());
  const keys = [...given, ":default"].flatMap((key) => key === ":default" ? DATE_KEYS : key);
  for (const key of keys) {
    const date = key === ":filename" ? DATE_PREFIX.exec(name)?.groups?.day : textAt(data, key);
    if (!isDate(date)) continue;
    return { date, slug: key === ":filename" && name.replace(DATE_PREFIX, "") || undefined };
  }
  return {};
}

/** Whether a page was published, by its own front matter. */
export function stateOf(
  data: Data,
  date: string | undefined,
  config: Data,
  now: number,
): OldPage["state"] {
  const expiry = textAt(data, "expirydate", "unpublishdate");
  const isExpired = isDate(expiry) && !isAhead(expiry, now);
  const isDraft = switchAt(data, "draft") ?? switchAt(data, "published") === false;
  const isHeld = isDraft && !switchAt(config, "buildDrafts") ||
    isExpired && !switchAt(config, "buildExpired") ||
    isHeadless(data);
  if (isHeld) return "draft";
  const due = PUBLISH_KEYS.map((key) => textAt(data, key)).find(isDate) ?? date;
  if (isAhead(due, now) && !switchAt(config, "buildFuture")) return "scheduled";
  const isUnlisted = /^(?:never|false)$/.test(textAt(buildOf(data), "list") ?? "") ||
    switchAt(data, "hidden") || switchAt(data, "private");
  return isUnlisted ? "unlisted" : "published";
}

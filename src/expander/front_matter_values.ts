// The values that a post's front matter gives. Loops can filter and sort by these without
// rendering.
import { getOwn } from "../base/collections.ts";
import { expandedUk, rfc822 } from "../loader/dates.ts";
import type { Document } from "../loader/document.ts";
import { ownLanguageValue } from "../loader/languages.ts";
import type { SiteView } from "../loader/views.ts";
import type { Value } from "./item.ts";
import type { Table } from "./site_values.ts";

/** The values that tino works out from the front matter. A key of the same name wins. */
export const FROM_FRONT_MATTER: Table<Document, SiteView> = {
  "date": ({ date }) => date?.day,
  "updated": ({ updated }) => updated?.day,
  "date-iso": ({ date }) => date?.day,
  "date-expanded-uk": ({ date }) => date && expandedUk(date),
  "datetime-rfc822": ({ date }) => date && rfc822(date),
};

/**
 * What a post's front matter has under a name: a text, a list or its tags. If the name is a key of
 * tags, the caller gives those, since their spelling and their URLs depend on other posts.
 */
export function writtenIn(
  document: Document,
  name: string,
  site: SiteView,
  tags: Value | undefined,
): Value | undefined {
  if (Array.isArray(tags) && tags.length > 0) return tags;
  if (name === "tags") return undefined;
  const ofLanguage = ownLanguageValue(document, name);
  if (ofLanguage) return ofLanguage;
  // Where a site lists its languages, a post's is otherwise that of its file.
  if (name === "language" && site.language.isListed) return undefined;
  const { values, lists } = document;
  const list = lists && getOwn(lists, name);
  return list?.length ? list : getOwn(values, name);
}

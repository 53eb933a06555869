// `blog.tags` and `blog.years`: a selection's posts, grouped.
import { getOrInsert } from "../base/collections.ts";
import { tagUrl } from "../links/routes.ts";
import { sortedBy, sortValueOf } from "../loader/order.ts";
import type { Category, Post, PostSet, Site, Tag } from "../loader/site.ts";
import { postsByTag } from "../loader/tags.ts";
import type { Catalogue, Selection } from "./catalogue.ts";
import { type Item, url } from "./item.ts";

/** What stands for the key of tags in `blog.years`. */
export const YEARS = "years";

const grouped = new WeakMap<readonly Post[], Map<string, Map<string, Post[]>>>();

/**
 * The posts of a set by year, or by the name of each tag under a key. Undated posts have no year.
 */
export function postsByGroup(set: PostSet, key: string): ReadonlyMap<string, readonly Post[]> {
  return getOrInsert(getOrInsert(grouped, set.posts, () => new Map()), key, () => {
    if (key !== YEARS) {
      return new Map(Array.from(postsByTag(set, key), ([tag, posts]) => [tag.name, posts]));
    }
    const dated = set.posts.filter((post) => post.document.date);
    return Map.groupBy(dated, (post) => post.document.date!.day.slice(0, 4));
  });
}

/** Tag lists belong to one category each, so a group's tag leads to where it has most posts. */
function busiestLists(categories: readonly Category[], key: string, site: Site): Map<Tag, string> {
  const best = new Map<Tag, { count: number; url: string }>();
  for (const category of categories) {
    for (const [tag, { length: count }] of postsByTag(category, key)) {
      const list = { count, url: tagUrl(site, category, tag) };
      if (list.url && count > getOrInsert(best, tag, () => list).count) best.set(tag, list);
    }
  }
  return new Map(Array.from(best, ([tag, list]) => [tag, list.url]));
}

/** The years in which a selection has posts, newest first, or its tags under a key, by name. */
export function groupsOf(
  selection: Selection,
  key: string,
  catalogue: Catalogue,
  site: Site,
): Item[] {
  const set = catalogue.postsOf(selection);
  if (key === YEARS) {
    return [...postsByGroup(set, key)].sort(([a], [b]) => +b - +a).map(([year, { length }]) => (
      { values: { year, "value": year, "items.total": String(length) }, group: year }
    ));
  }
  const lists = busiestLists(catalogue.categoriesOf(selection), key, site);
  return sortedBy([...postsByTag(set, key)], ([tag]) => sortValueOf(tag.name), false, site.language)
    .map(([tag, posts]) => ({
      values: {
        "tag-name": tag.name,
        "tag-url": url(lists.get(tag) ?? ""),
        "tag-count": String(posts.length),
        "items.total": String(posts.length),
        "value": tag.name,
      },
      group: tag.name,
    }));
}

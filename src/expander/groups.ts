// `blog.tags` and `blog.years`: a selection's posts, grouped.
import { getOrInsert } from "../base/collections.ts";
import { tagUrl } from "../links/routes.ts";
import { sortedBy, sortValueOf } from "../loader/order.ts";
import type { Site, Tag } from "../loader/site.ts";
import { postsByTag } from "../loader/tags.ts";
import type { Selection } from "./catalogue.ts";
import { type Item, url } from "./item.ts";
import type { Groups } from "./tree.ts";

/** The years in which a selection has posts, newest first. Undated posts are in none. */
export function yearsOf({ set, categories }: Selection): Groups {
  const dated = set.posts.filter((post) => post.document.date);
  const byYear = Map.groupBy(dated, (post) => post.document.date!.day.slice(0, 4));
  const groups = [...byYear].sort(([a], [b]) => +b - +a)
    .map(([year, posts]): Item => ({ values: { year, value: year }, posts }));
  return { kind: "groups", categories, groups };
}

/** Tag lists belong to one category each, so a group's tag leads to where it has most posts. */
function busiestLists({ categories }: Selection, field: string, site: Site): Map<Tag, string> {
  const best = new Map<Tag, { count: number; url: string }>();
  for (const category of categories) {
    for (const [tag, { length: count }] of postsByTag(category, field)) {
      const list = { count, url: tagUrl(site, category, tag) };
      if (list.url && count > getOrInsert(best, tag, () => list).count) best.set(tag, list);
    }
  }
  return new Map(Array.from(best, ([tag, list]) => [tag, list.url]));
}

/** The tags that a selection's posts have under a field such as `tags` or `series`, by name. */
export function tagGroupsOf(selection: Selection, field: string, site: Site): Groups {
  const lists = busiestLists(selection, field, site);
  const tags = [...postsByTag(selection.set, field)];
  const groups = sortedBy(tags, ([tag]) => sortValueOf(tag.name), false, site.language)
    .map(([tag, posts]): Item => ({
      values: {
        "tag-name": tag.name,
        "tag-url": url(lists.get(tag) ?? ""),
        "tag-count": String(posts.length),
        "value": tag.name,
      },
      posts,
    }));
  return { kind: "groups", categories: selection.categories, groups };
}

// Which items a loop gives, and in what order. The planner uses this to cut lists into pages.
import { caseFold, toNfc } from "../base/paths.ts";
import { sortedBy, sortValuesOf } from "../loader/order.ts";
import type { Post, Site } from "../loader/site.ts";
import type { SiteView } from "../loader/views.ts";
import type { Catalogue, Selection } from "./catalogue.ts";
import { FROM_FRONT_MATTER, writtenIn } from "./front_matter_values.ts";
import { postsByGroup } from "./groups.ts";
import { isList, isTrue, type Item, textOf, type Value, valueAt } from "./item.ts";
import { tagValues, valueIn } from "./site_values.ts";
import type { Condition, Loop } from "./tree.ts";

/** How a loop filters and sorts its items. */
export type Arrangement = Pick<Loop, "where" | "sort">;

/** Asks for some posts. It is plain data, so that a lookup can hold it. */
export interface PostQuery extends Arrangement {
  readonly selection: Selection;
  /** Only the posts of one year or tag of the selection. */
  readonly group?: { readonly key: string; readonly name: string };
  readonly limit?: number;
}

/** Whether a value meets a condition. */
export function meets(value: Value, { subject, word, wanted }: Condition, site: SiteView): boolean {
  if (word === undefined) return isTrue(value) === wanted;
  const isTags = site.tagFields.has(subject.name.replace(/^page\./, ""));
  const comparable = isTags ? caseFold : toNfc;
  const entries = isList(value) && value.length > 0 ? value : [value];
  return entries.some((entry) => comparable(textOf(entry)) === comparable(word)) === wanted;
}

/** The most items that a loop gives. */
export function limitOf({ count, isInclusion }: Loop): number {
  return count ?? (isInclusion ? 1 : Infinity);
}

/** Applies a loop's `where` and `sort`. Members that sort alike keep their order. */
export function arrange<Member>(
  { where, sort }: Arrangement,
  members: readonly Member[],
  site: SiteView,
  valueOf: (member: Member, name: string) => Value,
): readonly Member[] {
  const kept = where
    ? members.filter((member) => meets(valueOf(member, where.subject.name), where, site))
    : members;
  if (!sort) return kept;
  // A member that `where` leaves out may be the one that shows how the dates are to be read.
  const values = sortValuesOf(members.map((member) => textOf(valueOf(member, sort.by.name))));
  const byMember = new Map(members.map((member, index) => [member, values[index]]));
  return sortedBy(kept, (member) => byMember.get(member), sort.descending, site.language);
}

function frontMatterValue(post: Post, name: string, site: Site): Value {
  const { document } = post;
  if (name === "title") return document.title;
  const tags = site.tagFields.has(name) ? tagValues(post, name, site) : undefined;
  return writtenIn(document, name, site, tags) ||
    valueIn(FROM_FRONT_MATTER, name, document, site) || "";
}

/** Posts, filtered and sorted by their front matter. */
export function arrangePosts(
  how: Arrangement,
  posts: readonly Post[],
  site: Site,
): readonly Post[] {
  return arrange(how, posts, site, (post, name) => frontMatterValue(post, name, site));
}

/** Rows, filtered and sorted by their own values. */
export function arrangeRows(
  how: Arrangement,
  rows: readonly Item[],
  site: SiteView,
): readonly Item[] {
  return arrange(how, rows, site, (row, name) => valueAt(row.values ?? {}, name) ?? "");
}

/** The posts that a query asks for. */
export function postsFor(query: PostQuery, catalogue: Catalogue, site: Site): readonly Post[] {
  const { selection, group, limit } = query;
  const set = catalogue.postsOf(selection);
  const posts = group ? postsByGroup(set, group.key).get(group.name) ?? [] : set.posts;
  return arrangePosts(query, posts, site).slice(0, limit);
}

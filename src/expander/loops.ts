// Which items a loop gives, and in what order. The planner uses this to cut lists into pages.
import { sortedBy, sortValuesOf, withClearDates } from "../loader/order.ts";
import type { Post, Site } from "../loader/site.ts";
import type { SiteView } from "../loader/views.ts";
import type { Catalogue, Selection } from "./catalogue.ts";
import { incomparable, meets } from "./conditions.ts";
import { FROM_FRONT_MATTER, writtenIn } from "./front_matter_values.ts";
import { postsByGroup } from "./groups.ts";
import { type Item, textOf, type Value, valueAt } from "./item.ts";
import { tagValues, valueIn } from "./site_values.ts";
import type { Condition, Loop } from "./tree.ts";
import { type Diagnostic, quote, warning } from "../base/diagnostics.ts";

/** How a loop filters and sorts its items. */
export type Arrangement = Pick<Loop, "where" | "sort">;

/** Asks for some posts. It is plain data, so that a lookup can hold it. */
export interface PostQuery extends Arrangement {
  readonly selection: Selection;
  /** Only the posts of one year or tag of the selection. */
  readonly group?: { readonly key: string; readonly name: string };
  readonly limit?: number;
}

/** The most items that a loop gives. */
export function limitOf({ count, isInclusion }: Loop): number {
  return count ?? (isInclusion ? 1 : Infinity);
}

/** The warning for a value that `<` or `>` cannot compare, if it is one. It has no location yet. */
export function comparisonWarning(value: Value, condition: Condition): Diagnostic | undefined {
  const [text, word] = incomparable(value, condition) ?? [];
  if (!text) return undefined;
  return warning(
    `cannot compare the ${condition.subject.name} ${quote(text)} with ${
      quote(word!)
    }, so the comparison fails`,
    {
      hint: "both must be numbers, or both dates such as 2024-03-05",
      fold: `incomparable ${condition.subject.name}`,
    },
  );
}

function filtered<Member>(
  where: Condition,
  members: readonly Member[],
  site: SiteView,
  valueOf: (member: Member, name: string) => Value,
  report: Diagnostic[],
): Member[] {
  const values = members.map((member) => valueOf(member, where.subject.name));
  const comparesDates = where.sign !== undefined && where.sign !== "=" ||
    where.words?.includes("today");
  const texts = comparesDates ? withClearDates(values.map(textOf)) : [];
  return members.filter((_, index) => {
    const value = comparesDates && typeof values[index] === "string" ? texts[index] : values[index];
    const fault = comparisonWarning(value, where);
    if (fault) report.push(fault);
    return meets(value, where, site);
  });
}

/** Applies a loop's `where` and `sort`. Members that sort alike keep their order. */
export function arrange<Member>(
  { where, sort }: Arrangement,
  members: readonly Member[],
  site: SiteView,
  valueOf: (member: Member, name: string) => Value,
  report: Diagnostic[],
): readonly Member[] {
  const kept = where ? filtered(where, members, site, valueOf, report) : members;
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
  report: Diagnostic[],
): readonly Post[] {
  return arrange(how, posts, site, (post, name) => frontMatterValue(post, name, site), report);
}

/** Rows, filtered and sorted by their own values. */
export function arrangeRows(
  how: Arrangement,
  rows: readonly Item[],
  site: SiteView,
  report: Diagnostic[],
): readonly Item[] {
  return arrange(how, rows, site, (row, name) => valueAt(row.values ?? {}, name) ?? "", report);
}

/** The posts that a query asks for, and the warnings about its condition. */
export function postsFor(
  query: PostQuery,
  catalogue: Catalogue,
  site: Site,
): { posts: readonly Post[]; warnings: Diagnostic[] } {
  const { selection, group, limit } = query;
  const set = catalogue.postsOf(selection);
  const posts = group ? postsByGroup(set, group.key).get(group.name) ?? [] : set.posts;
  const warnings: Diagnostic[] = [];
  return { posts: arrangePosts(query, posts, site, warnings).slice(0, limit), warnings };
}

// The pages of one list: of posts, of rows of data, or of the `paged` loop of a page in `static/`.
import { type Diagnostic, error, quote } from "../base/diagnostics.ts";
import { PAGE_SIZE } from "../base/settings.ts";
import { type Catalogue, isFiltered } from "../expander/catalogue.ts";
import { withRightSide } from "../expander/conditions.ts";
import { rowsOf } from "../expander/data_rows.ts";
import type { Item } from "../expander/item.ts";
import type { SiteLookups } from "../expander/lookups.ts";
import { type Arrangement, arrangePosts, arrangeRows } from "../expander/loops.ts";
import { outlineOf } from "../expander/outline.ts";
import type { Loop, LoopBlock, Tree } from "../expander/tree.ts";
import { type ListId, listRoute } from "../links/routes.ts";
import type { Category, List, Site } from "../loader/site.ts";
import { paginate } from "../paginator/paginate.ts";
import type { PagePlan } from "./page_output.ts";

/** What the cutting of lists draws on. */
export interface ListPlanning {
  readonly site: Site;
  readonly catalogue: Catalogue;
  readonly lookups: SiteLookups;
  readonly report: Diagnostic[];
}

/** A made-up category for a list that has none, so that it is numbered and linked as any other. */
export function standInCategory(
  own: Pick<Category, "type" | "source" | "info">,
  place: Omit<List, "posts" | "owner">,
  { language }: Site,
): Category {
  const category: Category = {
    ...own,
    directory: place.directory,
    groups: [],
    language,
    isHeld: false,
    posts: [],
    unlisted: [],
    tagFeeds: [],
    byTag: new Map(),
    lists: new Map(),
  };
  category.lists.set(undefined, { ...place, posts: [], owner: { category } });
  return category;
}

/** The loop of a tree that says `paged`. */
export function pagedLoopOf(tree: Tree): LoopBlock | undefined {
  return outlineOf(tree).loops.find(({ loop }) => loop.isPaged);
}

/** Whether a loop shows a list's own items: by their type, by their group, or as `items`. */
function isOwnListing({ source }: Loop, category: Category, catalogue: Catalogue): boolean {
  if (source.kind === "list") {
    return !!source.subject.isData && source.subject.name === category.type;
  }
  if (source.kind !== "posts" || isFiltered(source.selection)) return false;
  const [first, second] = catalogue.categoriesOf(source.selection);
  return first === category && !second;
}

/**
 * A loop's `where` and `sort`, or the reason that they cannot be known before the pages are made.
 */
function arrangementOf(
  { where, sort, lateNames }: Loop,
  lookups: SiteLookups,
): Arrangement | string {
  if (lateNames) return lateNames[0];
  if (!where?.reference) return { where, sort };
  const right = lookups.ofSite.site(where.reference.name);
  return right === undefined ? where.reference.name : { where: withRightSide(where, right), sort };
}

function itemsOf(
  block: LoopBlock,
  { category, tag }: ListId,
  planning: ListPlanning,
): readonly Item[] {
  const { loop, loop: { source } } = block;
  const { site, catalogue, lookups } = planning;
  const faults: Diagnostic[] = [];
  const how = arrangementOf(loop, lookups);
  const data = source.kind === "list" && catalogue.data(source.subject.name);
  let items: readonly Item[] = [];
  if (loop.count === 0) {
    faults.push(error("a list cannot have 0 posts a page"));
  } else if (typeof how === "string") {
    const message = `a list cannot be cut into pages by ${
      quote(how)
    }, which is not known until they are made`;
    faults.push(error(message, { hint: "use a key of the front matter, a typed value or today" }));
  } else if (data) {
    items = arrangeRows(how, rowsOf(source.subject.name, data, site), site, faults);
  } else if (source.kind === "posts" && source.selection.tagIndex === undefined) {
    const posts = isOwnListing(loop, category, catalogue)
      ? category.lists.get(tag)!.posts
      : catalogue.postsOf(source.selection).posts;
    items = arrangePosts(how, posts, site, faults).map((post) => ({ post }));
  } else {
    faults.push(error('only a loop over posts or over data can be "paged"'));
  }
  for (const fault of faults) planning.report.push({ ...fault, ...block.location() });
  return items;
}

/** Plans each page of a list. Its `paged` loop cuts it, or else its first over its own items. */
export function listPages(id: ListId, tree: Tree, planning: ListPlanning): PagePlan[] {
  const { category, tag } = id;
  const { loops } = outlineOf(tree);
  const block = pagedLoopOf(tree) ??
    loops.find(({ loop }) => isOwnListing(loop, category, planning.catalogue));
  for (const { location } of loops.filter((it) => it.loop.isPaged && it !== block)) {
    planning.report.push(error('only one loop of a page can be "paged"', location()));
  }
  const pages = paginate(block ? itemsOf(block, id, planning) : [], block?.loop.count ?? PAGE_SIZE);
  return pages.map(({ number, count, items }) => ({
    route: listRoute(planning.site, id, number),
    list: { category, tag, number, count },
    paginated: block && { block, items },
  }));
}

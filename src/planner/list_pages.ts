// The pages of one list: of a category's posts, of those with a tag, or of rows of data.
import { type Diagnostic, error, quote } from "../base/diagnostics.ts";
import { PAGE_SIZE } from "../base/settings.ts";
import { isFiltered } from "../expander/catalogue.ts";
import type { Item } from "../expander/item.ts";
import { arrangePosts, arrangeRows } from "../expander/loops.ts";
import { outlineOf } from "../expander/outline.ts";
import type { Loop, LoopBlock } from "../expander/tree.ts";
import { type ListId, listRoute } from "../links/routes.ts";
import type { Category, Site } from "../loader/site.ts";
import { postsWithTag } from "../loader/tags.ts";
import { paginate } from "../paginator/paginate.ts";
import type { PagePlan } from "./page_output.ts";
import type { PageTemplate } from "./page_template.ts";

/** A list to plan. One of data has its rows. */
export interface PlannedList extends ListId {
  readonly rows?: readonly Item[];
}

/** Whether a loop shows a list's own items: by their type, by their group, or as `items`. */
function isOwnListing({ source }: Loop, { type, directory }: Category, isOfData: boolean): boolean {
  if (source.kind === "list") return !!source.subject.isData && source.subject.name === type;
  if (source.kind !== "posts" || isOfData || isFiltered(source.selection)) return false;
  return source.selection.directories.every((it) => it === directory);
}

function itemsOf(
  { loop }: LoopBlock,
  { category, tag, rows }: PlannedList,
  site: Site,
): readonly Item[] {
  if (rows) return arrangeRows(loop, rows, site);
  const posts = tag ? postsWithTag(category, tag) : category.posts;
  return arrangePosts(loop, posts, site).map((post) => ({ post }));
}

function faultsOf({ loop, location }: LoopBlock): Diagnostic[] {
  if (loop.count === 0) return [error("a list cannot have 0 posts a page", location())];
  return (loop.lateNames ?? []).map((name) => {
    const message = `a list cannot be cut into pages by ${
      quote(name)
    }, which is not known until they are made`;
    return error(message, { ...location(), hint: "use a key of the front matter" });
  });
}

/** Plans each page of a list. Its first loop over its own items cuts it into pages. */
export function listPages(
  list: PlannedList,
  { tree, site }: PageTemplate,
  report: Diagnostic[],
): PagePlan[] {
  const { category, tag, rows } = list;
  const block = outlineOf(tree).loops.find(({ loop }) => isOwnListing(loop, category, !!rows));
  if (block) report.push(...faultsOf(block));
  const pages = paginate(block ? itemsOf(block, list, site) : [], block?.loop.count ?? PAGE_SIZE);
  return pages.map(({ number, count, items }) => ({
    route: listRoute(site, list, number),
    list: { category, tag, number, count },
    paginated: block && { block, items },
  }));
}

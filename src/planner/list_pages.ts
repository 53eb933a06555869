// The pages of one list: of a category's posts, of those with a tag, or of rows of data.
import { type Diagnostic, error, quote } from "../base/diagnostics.ts";
import { PAGE_SIZE } from "../base/settings.ts";
import { titleOf } from "../expander/built_ins.ts";
import { rowsOf } from "../expander/data_rows.ts";
import type { Item } from "../expander/item.ts";
import { arrangePosts, arrangeRows, lateNames } from "../expander/loops.ts";
import type { Loop, LoopBlock } from "../expander/tree.ts";
import { type ListId, listRoute } from "../links/routes.ts";
import type { Category, Site } from "../loader/site.ts";
import { postsWithTag } from "../loader/tags.ts";
import { paginate } from "../paginator/paginate.ts";
import { dependOn, itemDependencies, pageDependencies } from "./dependencies.ts";
import type { Layout } from "./layout.ts";
import type { PagePlan } from "./page_plan.ts";

/** Whether a loop shows a list's own items: by their type, by their group, or as `items`. */
function isOwnListing({ source }: Loop, category: Category): boolean {
  if (source.kind === "list") return !!source.subject.data && source.subject.name === category.type;
  return source.kind === "posts" && !source.selection.filtered && source.selection.set === category;
}

function itemsOf({ loop }: LoopBlock, { category, tag }: ListId, site: Site): readonly Item[] {
  if (loop.source.kind === "list") {
    return arrangeRows(loop, rowsOf(loop.source.subject, site), site);
  }
  const posts = tag ? postsWithTag(category, tag) : category.posts;
  return arrangePosts(loop, posts, site).map((post) => ({ post }));
}

function faultsOf({ loop, location }: LoopBlock): Diagnostic[] {
  const late = lateNames(loop).map((name) =>
    error(
      `a list cannot be cut into pages by ${quote(name)}, which is not known until they are made`,
      {
        ...location(),
        hint: "use a key of the front matter",
      },
    )
  );
  return loop.count === 0 ? [error("a list cannot have 0 posts a page", location())] : late;
}

/** Plans each page of a list. Its first loop over its own items cuts it into pages. */
export function listPages(
  id: ListId,
  layout: Layout,
  site: Site,
  report: Diagnostic[],
): PagePlan[] {
  const { category, tag } = id;
  const block = layout.reads.loops.find(({ loop }) => isOwnListing(loop, category));
  if (block) report.push(...faultsOf(block));
  const others = pageDependencies(layout.reads, site, { category, paginated: block });
  const { startsAtIndex } = category.lists.get(tag)!;
  const title = tag?.name ?? titleOf(category);

  const pages = paginate(block ? itemsOf(block, id, site) : [], block?.loop.count ?? PAGE_SIZE);
  return pages.map(({ number, count, items }) => {
    const posts = items.flatMap(({ post }) => post ?? []);
    const route = listRoute(site, id, number);
    const list = { category, tag, number, count };
    return {
      route,
      page: { path: route.output, list, paginated: block && { block, items } },
      title,
      sources: () => [...layout.files, ...posts.map((post) => post.document.source)],
      cacheKey: `${category.cacheKey} ${count} ${tag?.name} ${startsAtIndex} `,
      dependsOn: block
        ? dependOn([], "head", [itemDependencies(block, posts, site), others])
        : others,
      sitemap: {},
    };
  });
}

// The pages of one list: of a category's posts, of those with a tag, or of rows of data.
import { type Diagnostic, error, quote } from "../base/diagnostics.ts";
import { PAGE_SIZE } from "../base/settings.ts";
import { titleOf } from "../expander/built_ins.ts";
import { rowsOf } from "../expander/data_rows.ts";
import type { Item } from "../expander/item.ts";
import { arrangePosts, arrangeRows, lateNames } from "../expander/loops.ts";
import type { Page } from "../expander/scope.ts";
import type { Loop, LoopBlock } from "../expander/tree.ts";
import { type ListId, listRoute } from "../links/routes.ts";
import type { Route } from "../loader/placement.ts";
import type { Category, Post, Site } from "../loader/site.ts";
import { postsWithTag } from "../loader/tags.ts";
import { type PageNumber, paginate } from "../paginator/paginate.ts";
import { dependOn, itemDependencies, pageDependencies } from "./dependencies.ts";
import type { Layout } from "./layout.ts";
import type { Output, PostDependencies } from "./output.ts";
import type { PagePlan } from "./page_plan.ts";

/** Whether a loop shows a list's own items: by their type, by their group, or as `items`. */
function isOwnListing({ source }: Loop, category: Category): boolean {
  if (source.kind === "list") return !!source.subject.data && source.subject.name === category.type;
  return source.kind === "posts" && !source.selection.filtered && source.selection.set === category;
}

/** What a list goes through: posts, or else rows of data. */
type Member = Post | Item;

const isPost = (member: Member): member is Post => "document" in member;

function membersOf({ loop }: LoopBlock, { category, tag }: ListId, site: Site): readonly Member[] {
  if (loop.source.kind === "list") {
    return arrangeRows(loop, rowsOf(loop.source.subject, site), site);
  }
  return arrangePosts(loop, tag ? postsWithTag(category, tag) : category.posts, site);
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

/** What the pages of one list have in common. */
interface PlannedList extends ListId {
  readonly layout: Layout;
  /** The loop that cuts it into pages. */
  readonly block?: LoopBlock;
  /** What each page depends on outside that loop. */
  readonly others: PostDependencies;
  readonly cacheKey: string;
}

class PageOfList implements PagePlan {
  readonly route: Route;

  constructor(
    private readonly list: PlannedList,
    private readonly part: PageNumber & { readonly items: readonly Member[] },
  ) {
    this.route = listRoute(list.layout.site, list, part.number);
  }

  get page(): Page {
    const { list: { category, tag, block }, part: { number, count } } = this;
    const items = this.part.items.map((member) => isPost(member) ? { post: member } : member);
    const list = { category, tag, number, count };
    return { path: this.route.output, list, paginated: block && { block, items } };
  }

  get title(): string {
    return this.list.tag?.name ?? titleOf(this.list.category);
  }

  get cacheKey(): string {
    return this.list.cacheKey;
  }

  get dependsOn(): PostDependencies {
    const { block, others, layout: { site } } = this.list;
    if (!block) return others;
    return dependOn([], "head", [itemDependencies(block, this.posts, site), others]);
  }

  get sitemap(): Output["sitemap"] {
    return {};
  }

  sources(): string[] {
    return [...this.list.layout.files, ...this.posts.map((post) => post.document.source)];
  }

  private get posts(): Post[] {
    return this.part.items.filter(isPost);
  }
}

/** Plans each page of a list. Its first loop over its own items cuts it into pages. */
export function listPages(id: ListId, layout: Layout, report: Diagnostic[]): PagePlan[] {
  const { category, tag } = id;
  const { reads, site } = layout;
  const block = reads.loops.find(({ loop }) => isOwnListing(loop, category));
  if (block) report.push(...faultsOf(block));
  const others = pageDependencies(reads, site, { category, paginated: block });
  const { startsAtIndex } = category.lists.get(tag)!;
  const parts = paginate(block ? membersOf(block, id, site) : [], block?.loop.count ?? PAGE_SIZE);
  const cacheKey = `${category.cacheKey} ${parts.length} ${tag?.name} ${startsAtIndex} `;
  const list: PlannedList = { category, tag, layout, block, others, cacheKey };
  return parts.map((part) => new PageOfList(list, part));
}

import { getOrInsert } from "../base/collections.ts";
import { type Diagnostic, error, warning } from "../base/diagnostics.ts";
import { Catalogue } from "../expander/catalogue.ts";
import { Linker } from "../expander/linker.ts";
import { readsOf } from "../expander/reads.ts";
import type { Page } from "../expander/scope.ts";
import type { ItemInclusion } from "../expander/tree.ts";
import { unpopulated } from "../expander/unpopulated.ts";
import type { Category, Site, Tag, Template } from "../loader/site.ts";
import { listPath, paginate } from "../paginator/paginate.ts";
import { joinPath, nameOf } from "../base/paths.ts";
import { PAGE_SIZE } from "../base/settings.ts";
import { Layout } from "./layout.ts";
import type { Output } from "./output.ts";
import { dependOn, inclusionDependencies, templateDependencies } from "./dependencies.ts";
import { TemplateChoice } from "./templates.ts";

const NEIGHBOUR_VALUES = new Set(["prev-url", "prev-title", "next-url", "next-title"]);

/** Plans the HTML that templates make: plain pages, posts' pages and lists. */
export class PagePlanner {
  readonly outputs: Output[] = [];
  /** The first page of each list again, as `index.html`, for where that name is free. */
  readonly indexes: Output[] = [];
  private readonly choice: TemplateChoice;
  private readonly linker: Linker;
  /** The categories whose posts some template shows, and whether it links to their pages. */
  private readonly shownAsItems = new Map<Category, boolean>();

  constructor(
    private readonly site: Site,
    private readonly spacedSelectors: readonly string[],
    private readonly report: Diagnostic[],
  ) {
    const catalogue = new Catalogue(site);
    this.choice = new TemplateChoice(site, catalogue, report);
    this.linker = new Linker(site, catalogue, report);
    for (const template of site.templates) {
      if (this.choice.plain.has(template.name)) this.plainPage(template);
      else if (site.options.excludeContent) this.unpopulatedTemplate(template);
    }
    // In this order, workers render the next category's posts while one's lists are being made.
    for (const category of site.categories) {
      this.postPages(category);
      this.lists(category);
    }
    for (const category of site.categories) this.warnIfPageless(category);
  }

  private layout(template: Template, category?: Category): Layout {
    const tree = this.linker.link(template, category);
    for (const directive of tree.directives) {
      if (directive.kind !== "include" || directive.repeat.by !== "items") continue;
      for (const shown of directive.repeat.selection.categories) {
        const isLinked = this.shownAsItems.get(shown) || readsOf(directive.body).names.has("href");
        this.shownAsItems.set(shown, isLinked);
      }
    }
    return new Layout(tree, this.site, this.spacedSelectors);
  }

  private plainPage(template: Template): void {
    const layout = this.layout(template);
    const path = template.name;
    const dependsOn = dependOn(
      [],
      "head",
      layout.reads.items.map((it) => inclusionDependencies(it, undefined)),
    );
    this.outputs.push({
      path,
      sources: () => layout.files,
      cacheKey: layout.cacheKey + dependsOn.cacheKey,
      dependsOn,
      sitemap: nameOf(path) === "404.html" ? undefined : {},
      make: (context) => layout.make({ path }, context),
    });
  }

  private unpopulatedTemplate(template: Template): void {
    // Linking finds the faults. The key takes in every partial that may be set in.
    const { files, cacheKey } = this.layout(template);
    this.outputs.push({
      path: template.name,
      sources: () => files,
      cacheKey: `unpopulated ${cacheKey}`,
      make: () => unpopulated(template, this.site, this.linker),
    });
  }

  private postPages(category: Category): void {
    const { posts } = category;
    const template = posts.length > 0 ? this.choice.page(category) : undefined;
    if (!template) return;
    const layout = this.layout(template, category);
    const readsNeighbours = !layout.reads.namesAnywhere.isDisjointFrom(NEIGHBOUR_VALUES);
    const neighbourKey = (index: number): string =>
      readsNeighbours && posts[index] ? posts[index].cacheKey : "-";
    for (const [index, post] of posts.entries()) {
      const dependsOn = templateDependencies(layout.reads, [post]);
      this.outputs.push({
        path: post.output,
        sources: () => [post.document.source, ...layout.files],
        cacheKey: layout.cacheKey + dependsOn.cacheKey + neighbourKey(index - 1) +
          neighbourKey(index + 1),
        dependsOn,
        sitemap: { day: post.document.date?.day },
        make: (context) => layout.make({ path: post.output, post, index }, context),
      });
    }
  }

  private lists(category: Category): void {
    const overrides = [`${category.directory}.html`, `${category.type}.html`];
    const isOverridden = overrides.some((name) => this.choice.plain.has(name));
    const layouts = new Map<Template, Layout>();
    for (const tag of [...isOverridden ? [] : [undefined], ...category.byTag.keys()]) {
      const template = this.choice.list(category, tag);
      if (!template) continue;
      this.list(
        category,
        tag,
        getOrInsert(layouts, template, () => this.layout(template, category)),
      );
    }
  }

  private list(category: Category, tag: Tag | undefined, layout: Layout): void {
    const { items } = layout.reads;
    const paginated = items.find((item) => isOwnListing(item, category));
    const size = paginated ? paginated.repeat.count ?? PAGE_SIZE : Infinity;
    if (size === 0) {
      this.report.push(error("a list cannot have 0 posts a page", paginated!.location()));
    }
    const others = items.filter((it) => it !== paginated).map((it) =>
      inclusionDependencies(it, undefined)
    );
    for (const list of paginate(category, tag, size, this.site.settings)) {
      const listed = paginated ? [templateDependencies(readsOf(paginated.body), list.posts)] : [];
      const dependsOn = dependOn([], "head", [...listed, ...others]);
      const page: Page = { path: listPath(list.directory, list.number), list, paginated };
      const output: Output = {
        path: page.path,
        sources: () => [
          ...layout.files,
          ...listed.flatMap(({ posts }) => posts.map((post) => post.document.source)),
        ],
        cacheKey:
          `${layout.cacheKey}${category.cacheKey} ${list.count} ${tag?.name} ${dependsOn.cacheKey}`,
        dependsOn,
        sitemap: {},
        make: (context) => layout.make(page, context),
      };
      this.outputs.push(output);
      if (list.number > 1) continue;
      this.indexes.push({
        ...output,
        path: joinPath(list.directory, "index.html"),
        sitemap: undefined,
      });
    }
  }

  /** Posts without pages are fine as items. Unused, or linked to, they are a mistake. */
  private warnIfPageless(category: Category): void {
    const isOnlyItems = this.shownAsItems.get(category) === false;
    if (category.posts.length === 0 || isOnlyItems || this.choice.page(category)) return;
    const { settings, partials } = this.site;
    const name = `${category.type}.page.html`;
    this.report.push(warning("its posts get no pages, because there is no page template", {
      file: category.source,
      hint: partials.has(name)
        ? `move partials/${name} into static/`
        : `create static/${name}, with ${settings["flow-tag"]} body in it`,
    }));
  }
}

/** Whether an inclusion shows a list's own posts: by its type, by its group or by no type. */
function isOwnListing({ repeat: { selection } }: ItemInclusion, category: Category): boolean {
  return !selection.filtered && selection.set === category;
}

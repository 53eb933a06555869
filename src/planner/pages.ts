import { getOrInsert, memoise, once } from "../base/collections.ts";
import { type Diagnostic, warning } from "../base/diagnostics.ts";
import { caseFold, joinPath } from "../base/paths.ts";
import { Catalogue } from "../expander/catalogue.ts";
import { rowsOf } from "../expander/data_rows.ts";
import { missingPartial } from "../expander/inclusions.ts";
import { Linker } from "../expander/linker.ts";
import { SiteLookups } from "../expander/lookups.ts";
import { outlineOf } from "../expander/outline.ts";
import type { CompileOptions } from "../expander/scope.ts";
import type { ValueTables } from "../expander/site_values.ts";
import { selectionOf } from "../expander/tree.ts";
import { unpopulated } from "../expander/unpopulated.ts";
import type { ListId } from "../links/routes.ts";
import { fixedRoute, type Route } from "../loader/placement.ts";
import type { Category, Site, Template } from "../loader/site.ts";
import { formatOf, templateRole } from "../loader/template_names.ts";
import { categoryOfRows, rowPages } from "./data_pages.ts";
import { listPages, pagedLoopOf, standInCategory } from "./list_pages.ts";
import type { Output } from "./output.ts";
import { PageOutput, type PagePlan } from "./page_output.ts";
import { PageTemplate } from "./page_template.ts";
import { TemplateChoice } from "./templates.ts";

/** A partial that a post calls, linked. It has no template if it is missing. */
export interface LinkedCall {
  readonly template?: PageTemplate;
  readonly diagnostics: readonly Diagnostic[];
}

/** Plans the HTML that templates make for one edition: plain pages, posts' pages and lists. */
export class PagePlanner {
  readonly outputs: Output[] = [];
  /** The first page of each list, and the `index.html` that is to be a copy of it if it is free. */
  readonly indexes: { readonly first: PageOutput; readonly route: Route }[] = [];
  readonly lookups: SiteLookups;
  private readonly catalogue: Catalogue;
  private readonly options: CompileOptions;
  private readonly calls = new Map<Category, Map<string, LinkedCall>>();
  private readonly choice: TemplateChoice;
  private readonly linker: Linker;
  /** The categories whose posts some template shows, and whether it links to their pages. */
  private readonly shownAsItems = new Map<Category, boolean>();

  constructor(
    readonly site: Site,
    tables: ValueTables,
    spacedSelectors: readonly string[],
    private readonly report: Diagnostic[],
  ) {
    const catalogue = this.catalogue = new Catalogue(site);
    this.lookups = new SiteLookups(site, catalogue, tables);
    this.choice = new TemplateChoice(site, catalogue, report);
    this.linker = new Linker(site, catalogue, tables, report);
    this.options = {
      format: "html",
      minify: site.settings.minify,
      spacedSelectors,
      noindex: !!site.options.beta,
    };
    for (const template of site.templates) {
      if (this.choice.plain.has(template.name)) this.plainPage(template);
      else if (site.options.excludeContent) this.unpopulatedTemplate(template);
      else this.dataPages(template);
    }
    for (const category of site.categories) {
      this.postPages(category);
      this.lists(category);
    }
    for (const category of site.categories) {
      this.warnIfPageless(category);
      this.warnIfInNoList(category);
    }
    this.linker.reportUnknownNames();
  }

  /**
   * Which partials a post calls is known only once it is rendered, so they are linked on demand.
   */
  calledPartial(name: string, category: Category): LinkedCall {
    const { site, linker, options } = this;
    return getOrInsert(getOrInsert(this.calls, category, () => new Map()), name, () => {
      const partial = site.partials.get(name)?.();
      if (!partial) return { diagnostics: [missingPartial(name, site)] };
      const diagnostics: Diagnostic[] = [];
      const tree = linker.linkCalled(partial, category, diagnostics);
      const asFragment = { ...options, noindex: false, isFragment: true };
      return { template: new PageTemplate(tree, site, asFragment), diagnostics };
    });
  }

  private link(file: Template, category?: Category, rows?: string): PageTemplate {
    const tree = this.linker.link(file, category, rows);
    for (const block of tree.directives.filter((it) => it.kind === "block")) {
      const selection = block.loop && selectionOf(block.loop);
      for (const shown of selection ? this.catalogue.categoriesOf(selection) : []) {
        const isLinked = this.shownAsItems.get(shown) || outlineOf(block.body).names.has("href");
        this.shownAsItems.set(shown, isLinked);
      }
    }
    return new PageTemplate(tree, this.site, { ...this.options, format: formatOf(file.name) });
  }

  private addPage(template: PageTemplate, plan: PagePlan): PageOutput {
    const output = new PageOutput(template, plan);
    this.outputs.push(output);
    return output;
  }

  private plainPage(file: Template): void {
    const { site, site: { settings, language, categories } } = this;
    const template = this.link(file);
    const route = fixedRoute(file.name, settings.urls, language);
    if (!pagedLoopOf(template.tree)) return void this.addPage(template, { route });
    // The later pages of `archive.html` or `archive/index.html` go below `archive/`.
    const directory = file.name.replace(/(?:(?:^|\/)index)?\.html?$/i, "");
    const { pagePattern } =
      categories.findLast((it) => `${directory}/`.startsWith(joinPath(it.directory, ""))) ?? {};
    const own = { type: "", source: file.path, info: { title: site.values.get("title") } };
    const category = standInCategory(
      own,
      { directory, template: file, first: route, pagePattern },
      site,
    );
    for (const plan of this.pagesOf({ category }, template)) {
      this.addPage(template, { ...plan, isOfStatic: true });
    }
  }

  private pagesOf(list: ListId, { tree }: PageTemplate): PagePlan[] {
    const { site, catalogue, lookups, report } = this;
    return listPages(list, tree, { site, catalogue, lookups, report });
  }

  private unpopulatedTemplate(file: Template): void {
    // The template is linked only to find its faults, and for a cache key that covers its partials.
    const { files, cacheKey } = this.link(file);
    this.outputs.push({
      path: joinPath(this.site.language.prefix, file.name),
      site: this.site,
      sources: () => files,
      cacheKey: `unpopulated ${cacheKey}`,
      make: () => unpopulated(file, this.site),
    });
  }

  private postPages(category: Category): void {
    const { posts, unlisted } = category;
    const file = posts.length + unlisted.length > 0 ? this.choice.page(category) : undefined;
    if (!file) return;
    const template = this.link(file, category);
    posts.forEach((post, index) => this.addPage(template, { route: post, post, index }));
    const withNoindex = once(() =>
      new PageTemplate(template.tree, this.site, { ...this.options, noindex: true })
    );
    for (const post of unlisted) {
      this.addPage(post.document.unlisted ? withNoindex() : template, { route: post, post });
    }
  }

  private lists(category: Category): void {
    const link = memoise((file: Template) => this.link(file, category));
    for (const [tag, { template, owner }] of category.lists) {
      if (owner.category === category && owner.tag === tag) this.list(owner, link(template));
    }
  }

  private list(list: ListId, template: PageTemplate): void {
    const { settings, language } = this.site;
    const [first] = this.pagesOf(list, template).map((it) => this.addPage(template, it));
    const { directory } = list.category.lists.get(list.tag)!;
    if (settings.urls !== "files" || first.route.name !== joinPath(directory, "page-1.html")) {
      return;
    }
    this.indexes.push({
      first,
      route: fixedRoute(joinPath(directory, "index.html"), "files", language),
    });
  }

  /** The pages or the lists of a template whose type is data. Any other makes none here. */
  private dataPages(file: Template): void {
    const { site, report } = this;
    const { type, role } = templateRole(file.name)!;
    const name = caseFold(type);
    const data = this.catalogue.data(name);
    if (!data) return;
    report.push(...data.file.diagnostics);
    const template = this.link(file, undefined, name);
    if (role === "page") {
      const rows = rowsOf(name, data, site);
      for (const plan of rowPages(rows, data.file, site, report)) this.addPage(template, plan);
      return;
    }
    const category = categoryOfRows(name, data.file, file, site);
    this.lookups.addCategory(category);
    this.list({ category }, template);
  }

  /** Posts in a subdirectory are a category of their own, which surprises those who use years. */
  private warnIfInNoList(category: Category): void {
    const isShown = category.lists.size > 0 || this.shownAsItems.has(category);
    if (category.posts.length === 0 || isShown || category.isHeld) return;
    let above = category.parent;
    while (above && above.lists.size === 0) above = above.parent;
    if (!above?.parent) return;
    this.report.push(warning("no list shows the posts of this directory", {
      file: category.source,
      hint: `to list them with those of ${above.source}/, put "nested: true" in its _index.md`,
      fold: "in no list",
    }));
  }

  /** Posts without pages are fine as items. Unused, or linked to, they are a mistake. */
  private warnIfPageless(category: Category): void {
    const isOnlyItems = this.shownAsItems.get(category) === false;
    const isEmpty = category.posts.length + category.unlisted.length === 0;
    if (isEmpty || isOnlyItems || this.choice.page(category)) return;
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

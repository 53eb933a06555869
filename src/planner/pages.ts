import { getOrInsert, once } from "../base/collections.ts";
import { type Diagnostic, warning } from "../base/diagnostics.ts";
import { Catalogue } from "../expander/catalogue.ts";
import { Linker } from "../expander/linker.ts";
import { isOverPosts, readsOf } from "../expander/reads.ts";
import type { LoopSource } from "../expander/tree.ts";
import { unpopulated } from "../expander/unpopulated.ts";
import { fixedRoute, isNotFoundPage, type Route } from "../loader/placement.ts";
import type { Category, Site, Tag, Template } from "../loader/site.ts";
import { caseFold, joinPath } from "../base/paths.ts";
import { templateRole } from "../loader/template_names.ts";
import { CalledPartials } from "./called_partials.ts";
import { categoryOfRows, rowPages } from "./data_pages.ts";
import { Layout } from "./layout.ts";
import { listPages } from "./list_pages.ts";
import type { Output } from "./output.ts";
import { pageDependencies } from "./dependencies.ts";
import { PageOutput, type PagePlan } from "./page_plan.ts";
import { PostPage } from "./post_pages.ts";
import { TemplateChoice } from "./templates.ts";

/** Plans the HTML that templates make for one edition: plain pages, posts' pages and lists. */
export class PagePlanner {
  readonly outputs: Output[] = [];
  /** The first page of each list, and the `index.html` that is to be a copy of it if it is free. */
  readonly indexes: { readonly first: PageOutput; readonly route: Route }[] = [];
  readonly called: CalledPartials;
  private readonly choice: TemplateChoice;
  private readonly linker: Linker;
  /** The categories whose posts some template shows, and whether it links to their pages. */
  private readonly shownAsItems = new Map<Category, boolean>();

  constructor(
    readonly site: Site,
    private readonly spacedSelectors: readonly string[],
    private readonly report: Diagnostic[],
  ) {
    const catalogue = new Catalogue(site);
    this.choice = new TemplateChoice(site, catalogue, report);
    this.linker = new Linker(site, catalogue, report);
    this.called = new CalledPartials(site, this.linker, spacedSelectors);
    for (const template of site.templates) {
      if (this.choice.plain.has(template.name)) this.plainPage(template);
      else if (site.options.excludeContent) this.unpopulatedTemplate(template);
      else this.dataPages(template, catalogue);
    }
    // In this order, workers render the next category's posts while one's lists are being made.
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

  private layout(template: Template, category?: Category, noindex = false): Layout {
    const tree = this.linker.link(template, category);
    for (const directive of tree.directives) {
      if (directive.kind !== "block" || !isOverPosts(directive)) continue;
      for (const shown of categoriesOf(directive.loop!.source)) {
        const isLinked = this.shownAsItems.get(shown) || readsOf(directive.body).names.has("href");
        this.shownAsItems.set(shown, isLinked);
      }
    }
    return new Layout(tree, this.site, this.spacedSelectors, noindex);
  }

  private addPage(layout: Layout, plan: PagePlan): PageOutput {
    const output = new PageOutput(layout, plan);
    this.outputs.push(output);
    return output;
  }

  private plainPage(template: Template): void {
    const layout = this.layout(template);
    const { settings, language, values } = this.site;
    const route = fixedRoute(template.name, settings.urls, language);
    this.addPage(layout, {
      route,
      page: { path: route.output },
      title: values.get("title") ?? "",
      sources: () => layout.files,
      cacheKey: "",
      dependsOn: pageDependencies(layout.reads, this.site),
      sitemap: isNotFoundPage(route.name) ? undefined : {},
    });
  }

  private unpopulatedTemplate(template: Template): void {
    // Linking finds the faults. The key takes in every partial that may be set in.
    const { files, cacheKey } = this.layout(template);
    this.outputs.push({
      path: joinPath(this.site.language.prefix, template.name),
      site: this.site,
      sources: () => files,
      cacheKey: `unpopulated ${cacheKey}`,
      make: () => unpopulated(template, this.site),
    });
  }

  private postPages(category: Category): void {
    const { posts, unlisted } = category;
    const template = posts.length + unlisted.length > 0 ? this.choice.page(category) : undefined;
    if (!template) return;
    const layout = this.layout(template, category);
    posts.forEach((post, index) => this.addPage(layout, new PostPage(layout, post, index)));
    const withNoindex = once(() => this.layout(template, category, true));
    for (const post of unlisted) {
      const own = post.document.unlisted ? withNoindex() : layout;
      this.addPage(own, new PostPage(own, post));
    }
  }

  private lists(category: Category): void {
    const layouts = new Map<Template, Layout>();
    for (const [tag, { template }] of category.lists) {
      const layout = getOrInsert(layouts, template, () => this.layout(template, category));
      this.list(category, tag, layout);
    }
  }

  private list(category: Category, tag: Tag | undefined, layout: Layout): void {
    const { site } = this;
    const [first] = listPages({ category, tag }, layout, this.report)
      .map((plan) => this.addPage(layout, plan));
    if (site.settings.urls !== "files") return;
    const index = joinPath(category.lists.get(tag)!.directory, "index.html");
    this.indexes.push({ first, route: fixedRoute(index, "files", site.language) });
  }

  /** The pages or the lists of a template whose type is data. Any other makes none here. */
  private dataPages(template: Template, catalogue: Catalogue): void {
    const { site, report } = this;
    const { type, role } = templateRole(template.name)!;
    const name = caseFold(type);
    const data = catalogue.data(name);
    if (!data) return;
    report.push(...data.file.diagnostics);
    const layout = new Layout(
      this.linker.link(template, undefined, name),
      site,
      this.spacedSelectors,
    );
    if (role === "list") {
      this.list(categoryOfRows({ name, data }, template, site), undefined, layout);
      return;
    }
    for (const plan of rowPages({ name, data }, layout, site, report)) this.addPage(layout, plan);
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

function categoriesOf(source: LoopSource): readonly Category[] {
  if (source.kind === "posts of a group") return source.of.categories;
  return source.kind === "posts" ? source.selection.categories : [];
}

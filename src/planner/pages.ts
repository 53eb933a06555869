import { getOrInsert, once } from "../base/collections.ts";
import { type Diagnostic, error, warning } from "../base/diagnostics.ts";
import { Catalogue } from "../expander/catalogue.ts";
import { Linker } from "../expander/linker.ts";
import { readsOf } from "../expander/reads.ts";
import type { Page } from "../expander/scope.ts";
import type { ItemInclusion } from "../expander/tree.ts";
import { unpopulated } from "../expander/unpopulated.ts";
import { listRoute } from "../links/routes.ts";
import { fixedRoute, isNotFoundPage, type Route } from "../loader/placement.ts";
import type { Category, Post, Site, Tag, Template } from "../loader/site.ts";
import { paginate } from "../paginator/paginate.ts";
import { joinPath, nameOf } from "../base/paths.ts";
import { PAGE_SIZE } from "../base/settings.ts";
import { Layout } from "./layout.ts";
import type { Output, PostDependencies } from "./output.ts";
import { dependOn, inclusionDependencies, templateDependencies } from "./dependencies.ts";
import { noteNoindex, sitemapEntryOf } from "./sitemap.ts";
import { TemplateChoice } from "./templates.ts";
import type { PageVersion } from "./translations.ts";

const NEIGHBOUR_VALUES = new Set(["prev-url", "prev-title", "next-url", "next-title"]);

/** What sets one page apart from the others of its layout. */
interface PagePlan extends Pick<Output, "sources" | "cacheKey" | "sitemap"> {
  readonly route: Route;
  readonly page: Page;
  /** What links from its translations call it. */
  readonly title: string;
  readonly dependsOn: PostDependencies;
}

/** Plans the HTML that templates make for one edition: plain pages, posts' pages and lists. */
export class PagePlanner {
  readonly outputs: Output[] = [];
  /** The first page of each list, and the `index.html` that is to be a copy of it if it is free. */
  readonly indexes: { readonly first: Output; readonly route: Route }[] = [];
  /** Its pages, where the site has other languages that they may be translated into. */
  readonly versions: PageVersion[] = [];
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
    for (const category of site.categories) {
      this.warnIfPageless(category);
      this.warnIfInNoList(category);
    }
  }

  private layout(template: Template, category?: Category, noindex = false): Layout {
    const tree = this.linker.link(template, category);
    for (const directive of tree.directives) {
      if (directive.kind !== "include" || directive.repeat.by !== "items") continue;
      for (const shown of directive.repeat.selection.categories) {
        const isLinked = this.shownAsItems.get(shown) || readsOf(directive.body).names.has("href");
        this.shownAsItems.set(shown, isLinked);
      }
    }
    return new Layout(tree, this.site, this.spacedSelectors, noindex);
  }

  private addPage(layout: Layout, plan: PagePlan): Output {
    const { site } = this;
    const { route, page, title, sources, dependsOn } = plan;
    const sitemap = site.options.beta ? undefined : plan.sitemap;
    const output: Output = {
      path: route.output,
      route,
      site,
      sources,
      cacheKey: layout.cacheKey + plan.cacheKey + dependsOn.cacheKey,
      dependsOn,
      sitemap,
      async make(context) {
        const html = await layout.make(page, context);
        if (sitemap) noteNoindex(html, route.output, context.log);
        return html;
      },
    };
    this.outputs.push(output);
    if (site.editions.length > 1) this.versions.push({ output, page, title });
    return output;
  }

  private plainPage(template: Template): void {
    const layout = this.layout(template);
    const { settings, language, values } = this.site;
    const route = fixedRoute(template.name, settings.urls, language);
    const dependsOn = dependOn(
      [],
      "head",
      layout.reads.items.map((it) => inclusionDependencies(it, undefined)),
    );
    this.addPage(layout, {
      route,
      page: { path: route.output },
      title: values.get("title") ?? "",
      sources: () => layout.files,
      cacheKey: "",
      dependsOn,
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
      make: () => unpopulated(template, this.site, this.linker),
    });
  }

  private postPages(category: Category): void {
    const { posts, unlisted } = category;
    const template = posts.length + unlisted.length > 0 ? this.choice.page(category) : undefined;
    if (!template) return;
    const layout = this.layout(template, category);
    const readsNeighbours = !layout.reads.namesAnywhere.isDisjointFrom(NEIGHBOUR_VALUES);
    const neighbourKey = (index: number): string =>
      readsNeighbours && posts[index] ? posts[index].cacheKey : "-";
    for (const [index, post] of posts.entries()) {
      this.postPage(post, layout, index, neighbourKey(index - 1) + neighbourKey(index + 1));
    }
    const withNoindex = once(() => this.layout(template, category, true));
    for (const post of unlisted) {
      this.postPage(post, post.document.unlisted ? withNoindex() : layout, undefined, "");
    }
  }

  private postPage(post: Post, layout: Layout, index: number | undefined, cacheKey: string): void {
    const { source, title } = post.document;
    this.addPage(layout, {
      route: post,
      page: { path: post.output, post, index },
      title,
      sources: () => [source, ...layout.files],
      cacheKey,
      dependsOn: templateDependencies(layout.reads, [post]),
      sitemap: sitemapEntryOf(post),
    });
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
    const { items } = layout.reads;
    const paginated = items.find((item) => isOwnListing(item, category));
    const size = paginated ? paginated.repeat.count ?? PAGE_SIZE : Infinity;
    if (size === 0) {
      this.report.push(error("a list cannot have 0 posts a page", paginated!.location()));
    }
    const others = items.filter((it) => it !== paginated).map((it) =>
      inclusionDependencies(it, undefined)
    );
    const { directory, startsAtIndex } = category.lists.get(tag)!;
    const title = tag?.name ?? category.info.title ?? (nameOf(directory) || category.type);
    for (const list of paginate(category, tag, size)) {
      const listed = paginated ? [templateDependencies(readsOf(paginated.body), list.posts)] : [];
      const route = listRoute(site, list, list.number);
      const output = this.addPage(layout, {
        route,
        page: { path: route.output, list, paginated },
        title,
        sources: () => [
          ...layout.files,
          ...listed.flatMap(({ posts }) => posts.map((post) => post.document.source)),
        ],
        cacheKey: `${category.cacheKey} ${list.count} ${tag?.name} ${startsAtIndex} `,
        dependsOn: dependOn([], "head", [...listed, ...others]),
        sitemap: {},
      });
      if (list.number > 1 || site.settings.urls !== "files") continue;
      const index = fixedRoute(joinPath(directory, "index.html"), "files", site.language);
      this.indexes.push({ first: output, route: index });
    }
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

/** Whether an inclusion shows a list's own posts: by its type, by its group or by no type. */
function isOwnListing({ repeat: { selection } }: ItemInclusion, category: Category): boolean {
  return !selection.filtered && selection.set === category;
}

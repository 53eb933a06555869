import type { Page, RenderContext } from "../expander/scope.ts";
import type { Route } from "../loader/placement.ts";
import type { Site } from "../loader/site.ts";
import { cacheKeyOfShown } from "./dependencies.ts";
import type { Layout } from "./layout.ts";
import type { Output, PostDependencies } from "./output.ts";
import { noteNoindex } from "./sitemap.ts";

/**
 * What sets one page apart from the others of its layout. Every build plans every page, though it
 * may make only one, so the plans of posts and of lists hold little and work the rest out if asked.
 */
export interface PagePlan extends Pick<Output, "sources" | "cacheKey" | "sitemap"> {
  readonly route: Route;
  readonly page: Page;
  /** What links from its translations call it. */
  readonly title: string;
  readonly dependsOn: PostDependencies;
}

/** The output of one page. */
export class PageOutput implements Output {
  /** Given once every language is planned, on a site that has several. */
  translations?: Page["translations"];
  readonly path: string;

  /** With a `route` other than the plan's, it is a copy of that page, and is not in the sitemap. */
  constructor(readonly layout: Layout, readonly plan: PagePlan, readonly route = plan.route) {
    this.path = route.output;
  }

  get site(): Site {
    return this.layout.site;
  }

  get dependsOn(): PostDependencies {
    return this.plan.dependsOn;
  }

  get sitemap(): Output["sitemap"] {
    const isCopy = this.route !== this.plan.route;
    return isCopy || this.site.options.beta ? undefined : this.plan.sitemap;
  }

  get cacheKey(): string {
    const { layout, plan, translations } = this;
    const cacheKey = layout.cacheKey + plan.cacheKey + cacheKeyOfShown(plan.dependsOn);
    if (!translations) return cacheKey;
    const shown = translations.map(({ language, url, title }) => [language.name, url, title]);
    return cacheKey + JSON.stringify(shown);
  }

  sources(): string[] {
    return this.plan.sources();
  }

  async make(context: RenderContext): Promise<string> {
    const { layout, plan: { page }, translations } = this;
    const html = await layout.make(translations ? { ...page, translations } : page, context);
    if (this.sitemap) noteNoindex(html, this.path, context.log);
    return html;
  }

  /** The same page at another path. */
  copyAt(route: Route): PageOutput {
    const copy = new PageOutput(this.layout, this.plan, route);
    copy.translations = this.translations;
    return copy;
  }
}

import { digestOf } from "../base/digest.ts";
import { urlOf } from "../base/urls.ts";
import { titleOf } from "../expander/sections.ts";
import type { PageSubject } from "../expander/site_values.ts";
import { type Item, textOf } from "../expander/item.ts";
import type { Page, RenderContext } from "../expander/scope.ts";
import { type Route, withoutIndex } from "../loader/placement.ts";
import type { Site } from "../loader/site.ts";
import type { Output, Prefetch } from "./output.ts";
import { likelyPart, type PageTemplate } from "./page_template.ts";

/** What sets a page apart from the others of its template. */
export interface PagePlan extends PageSubject {
  readonly route: Route;
  /** For a page made from data, its row and the files that the row comes from. */
  readonly data?: { readonly row: Item; readonly sources: readonly string[] };
  readonly paginated?: Page["paginated"];
  /** It is a page of `static/`, which is in no category even if it is cut into pages as a list. */
  readonly isOfStatic?: boolean;
  /** It is given once every language is planned, on a site that has several. */
  translations?: PageSubject["translations"];
}

/**
 * The output of one page. Every build plans every page, though it may make only one, so this holds
 * little and works the rest out when it is asked.
 */
export class PageOutput implements Output {
  readonly path: string;

  /** With a `route` other than the subject's, it is a copy of that page. */
  constructor(
    readonly template: PageTemplate,
    readonly subject: PagePlan,
    readonly route = subject.route,
  ) {
    this.path = route.output;
  }

  get site(): Site {
    return this.template.site;
  }

  get isHtml(): boolean {
    return this.template.options.format === "html";
  }

  /** What links from its translations call it. */
  get title(): string {
    const { post, list, data } = this.subject;
    if (post) return post.document.title;
    if (list) return list.tag?.name ?? titleOf(list.category);
    if (data) return textOf(data.row.values!.title || data.row.values!.name || "");
    return this.site.values.get("title") ?? "";
  }

  get cacheKey(): string {
    const { route, post, list, data, paginated } = this.subject;
    // A post's page can see nothing but its post, and there are too many to do needless work for.
    if (post) return this.template.cacheKey + post.cacheKey;
    const { type, directory } = list?.category ?? {};
    const items = paginated?.items.map((item) => item.post?.cacheKey ?? digestOf(item)).join("\0");
    return this.template.cacheKey + route.name + digestOf([type, directory, data, items]);
  }

  get prefetch(): Prefetch | undefined {
    const { post, paginated } = this.subject;
    const part = paginated ? likelyPart(paginated.block.body) : this.template.likelyPart;
    return part && { posts: post ? [post] : this.listedPosts(), part };
  }

  sources(): string[] {
    const { post, data } = this.subject;
    if (post) return [post.document.source, ...this.template.files];
    const listed = this.listedPosts().map(({ document }) => document.source);
    return [...data?.sources ?? [], ...this.template.files, ...listed];
  }

  make(context: RenderContext): Promise<string> {
    const { route, post, list, data, paginated, isOfStatic } = this.subject;
    const category = isOfStatic ? undefined : list?.category;
    const page = { path: route.output, post, row: data?.row, category, paginated };
    return this.template.make({ ...page, lookUp: context.lookUpOfPage }, context);
  }

  copyAt(route: Route): PageOutput {
    return new PageOutput(this.template, this.subject, route);
  }

  private listedPosts(): Prefetch["posts"] {
    return this.subject.paginated?.items.flatMap(({ post }) => post ?? []) ?? [];
  }
}

/** Tells each page of its versions in other languages, which are those of the same name. */
export function linkTranslations(outputs: readonly Output[]): void {
  const isUnlisted = ({ subject }: PageOutput): boolean => !!subject.post?.document.unlisted;
  const pages = outputs.filter((output) => output instanceof PageOutput);
  for (const versions of Map.groupBy(pages, ({ route }) => route.name).values()) {
    for (const version of versions) {
      version.subject.translations = versions
        .filter((other) => other.site !== version.site)
        .filter((other) => isUnlisted(version) || !isUnlisted(other))
        .map(({ site: { language, address }, route, title }) => {
          return { language, url: urlOf(address, withoutIndex(route.url)), title };
        });
    }
  }
}

// What became of the templates that are no posts: feeds, lists, and pages that were programs.
import { commonest, memoise } from "../../../base/collections.ts";
import { HTML, MARKDOWN } from "../../../base/paths.ts";
import { encodePath } from "../../../base/urls.ts";
import type { LiquidReader } from "../../bodies/liquid.ts";
import { listAt, textAt } from "../../old/data.ts";
import {
  type OldFeed,
  type OldFile,
  type OldLaterPage,
  type OldList,
  type OldPage,
  type OldTermList,
  wasPublic,
} from "../../old/site.ts";
import { termsOf } from "../common.ts";
import { sectionOfFeed } from "../folder/linked_urls.ts";
import type { Config } from "./config.ts";
import { asLiquid } from "./nunjucks.ts";
import { pageValues, type Template, urlBy } from "./pages.ts";

/** Matches the files that the new site makes for itself, or that only the old design needed. */
const UNNEEDED =
  /^\/(?:sitemap[\w-]*\.xml|404\.html|offline\W.*)$|\.(?:css|[cm]?js|xsl|webmanifest)$|manifest\.json$/;

const NUNJUCKS_OR_LIQUID = /\.(?:njk|liquid)$/;

/** Whether a template is a text that tino can take as a post or a page. */
export function isText({ document: { source, head, block, body }, data, url }: OldPage): boolean {
  const isPaginated = textAt(data, "pagination.data") !== undefined;
  if (!/(?:\/|\.html?|\/[^./]*)$/.test(url) || isPaginated && body.trim() === "") return false;
  if (MARKDOWN.test(source) || /\.mdx$/.test(source)) {
    return !isPaginated || textAt(data, "pagination.size") !== "1";
  }
  if (!head || isPaginated || /collections\b|<html\b/i.test(block + body)) return false;
  // Through another template or a loop, a page may be a list.
  const isProgram = /\{%-?\s*(?:for|include|render|extends|import|from|macro)\b/.test(body);
  return HTML.test(source) || NUNJUCKS_OR_LIQUID.test(source) && body.trim() !== "" && !isProgram;
}

/** Sorts the templates by what they served. */
export class Lists {
  readonly feeds: OldFeed[] = [];
  readonly lists: OldList[] = [];
  readonly termLists: OldTermList[] = [];
  readonly laterPages: OldLaterPage[] = [];
  readonly files: OldFile[] = [];
  readonly lost: { source: string; url: string }[] = [];
  perPage?: number;
  private readonly posts: readonly OldPage[];

  constructor(
    private readonly pages: readonly OldPage[],
    private readonly config: Config,
    private readonly liquid: LiquidReader,
    private readonly address: string,
  ) {
    this.posts = pages.filter((page) => page.kind === "post" && page.state === "published");
  }

  private urlWith(
    { page, permalink = "" }: Template,
    more: Record<string, unknown>,
  ): string | undefined {
    const values = {
      ...this.config.data,
      ...page.data,
      page: pageValues(this.config, page),
      ...more,
    };
    const url = urlBy(permalink, values, this.liquid);
    return url === "false" ? undefined : url || undefined;
  }

  /** A template that goes through the collections one at a time makes a list for each tag. */
  private addTags(read: Template): void {
    const { data } = read.page;
    const alias = textAt(data, "pagination.alias") ?? "tag";
    const skipped = new Set(listAt(data, "pagination.filter"));
    // Only what is under `tags` makes a collection, where a category may have become a tag here.
    const listed = new Set(this.posts.flatMap((post) => listAt(post.data, "tags"))).difference(
      skipped,
    );
    const urlOf = memoise((tag: string) =>
      listed.has(tag) && this.urlWith(read, { [alias]: tag, pagination: { items: [tag] } }) || ""
    );
    for (const { term, slug } of termsOf(this.posts, "tags", urlOf)) {
      this.termLists.push({ key: "tags", term, url: slug });
    }
  }

  /** The posts that a list showed. A collection that the config makes is known only by its name. */
  private postsOf({ data, language, document }: OldPage): OldPage[] {
    const name =
      /collections\W+([\w-]+)/.exec(textAt(data, "pagination.data") ?? document.body)?.[1] ?? "";
    const posts = this.posts.filter((post) => post.language === language);
    const named = posts.filter((post) =>
      listAt(post.data, "tags").includes(name) || name.startsWith(post.section)
    );
    const largest = commonest(posts.map((post) => post.section));
    return named.length > 0 ? named : posts.filter((post) => post.section === largest);
  }

  /** Adds the later pages of a list, if it has any. */
  addLaterPages(read: Template): void {
    const { page } = read;
    const size = Number(textAt(page.data, "pagination.size"));
    if (!(size > 1) || !textAt(page.data, "pagination.data")?.startsWith("collections")) return;
    this.perPage ??= size;
    const count = this.postsOf(page).length;
    for (let pageNumber = 1; pageNumber * size < count; pageNumber++) {
      const url = this.urlWith(read, { pagination: { pageNumber } }) ?? `${page.url}${pageNumber}/`;
      if (url !== page.url) this.laterPages.push({ url, first: page.url, number: pageNumber + 1 });
    }
  }

  /** What a template such as that of `robots.txt` printed, if all that it draws on is known. */
  private printedBy({ url, data, document: { body } }: OldPage): string | undefined {
    // Rules for the host are mostly gathered from a key that only some pages have.
    const isRules = /^\/_(?:redirects|headers)$/.test(url);
    const all = this.pages.filter(wasPublic).map(({ url, data }) => ({
      url: encodePath(url),
      data,
    }));
    const values = { ...this.config.data, ...data, ...isRules && { collections: { all } } };
    // Data files take the site's address from the environment, and else name this computer.
    return this.liquid.evaluate(asLiquid(body), values, { strictVariables: !isRules })
      ?.replace(/https?:\/\/localhost(?::\d+)?/g, URL.parse(this.address)?.origin ?? "");
  }

  /** Takes a template that is no text. */
  add(read: Template): void {
    const { page } = read;
    const { url, language, data, document: { source, body } } = page;
    const paginated = textAt(data, "pagination.data");
    const isOneEach = textAt(data, "pagination.size") === "1";
    if (!wasPublic(page) || UNNEEDED.test(url)) return;
    if (
      /<(?:rss|feed)\b/.test(body) ||
      /(?:rss|atom|feed)(?:[^]*\.(?:xml|rss|atom)|\b[^]*\.json)$/.test(source + url)
    ) {
      this.feeds.push({ url, section: sectionOfFeed(url, this.posts), language });
    } else if (isOneEach && /^collections(?:$|\W+.*(?:tag|categor))/i.test(paginated ?? "")) {
      this.addTags(read);
    } else if (
      !/\{[{%]/.test(body) && !paginated && body.trim() && /\.(?:html|njk|liquid)$/.test(source)
    ) {
      this.files.push({ source, path: url.replace(/\/$/, "/index.html").slice(1), text: body });
    } else if (isOneEach || /\.(?!html?$)\w+$|\/_\w+$/.test(url)) {
      const isPlain = !paginated && NUNJUCKS_OR_LIQUID.test(source);
      const text = isPlain ? this.printedBy(page) : undefined;
      if (text === undefined) this.lost.push({ source, url });
      else this.files.push({ source, path: url.slice(1), text: text.trimStart() });
    } else if (/\/(?:tags|categories|topics)\/$/.test(url)) {
      this.termLists.push({ key: "tags", url, language });
    } else if (/^(?:\/[a-z]{2})?\/$/.test(url)) this.addLaterPages(read);
    else if (
      paginated?.startsWith("collections") || /collections\b/.test(body) && !/about/.test(url)
    ) {
      const isArchive = /archive/.test(url) && !paginated;
      this.lists.push({
        url,
        section: isArchive ? "" : this.postsOf(page)[0]?.section ?? "",
        language,
      });
      this.addLaterPages(read);
    } else this.lost.push({ source, url });
  }
}

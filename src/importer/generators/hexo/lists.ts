// The lists and feeds of Hexo's usual generators, and the pages that themes fill with lists.
import { type Data, listAt, switchAt, textAt, valueAt } from "../../old/data.ts";
import {
  type OldFeed,
  type OldLaterPage,
  type OldList,
  type OldPage,
  type OldTermList,
  rootedUrl,
  wasPublic,
} from "../../old/site.ts";
import { laterPagesOf, postsByDate, termsOf } from "../common.ts";
import { categoryChains, termSlug } from "./urls.ts";

/** The lists of a site, and its pages less those that were only lists. */
export class Lists {
  readonly pages: OldPage[] = [];
  readonly lists: OldList[] = [];
  readonly termLists: OldTermList[] = [];
  readonly laterPages: OldLaterPage[] = [];
  private readonly posts: readonly OldPage[];

  /** `packages` is the text of `package.json`. */
  constructor(
    private readonly config: Data,
    private readonly packages: string,
    pages: readonly OldPage[],
  ) {
    this.posts = pages.filter((page) => page.kind === "post" && page.state === "published");
    if (this.has("index")) {
      const url = rootedUrl(`${textAt(config, "index_generator.path") ?? ""}/`);
      if (url !== "/") this.lists.push({ url, section: "blog" });
      this.addLaterPages("index", url, this.posts.length);
    }
    if (this.has("archive") && switchAt(config, "archive_generator.enabled") !== false) {
      this.addArchives();
    }
    if (this.has("tag")) this.addTags();
    if (this.has("category")) this.addCategories();
    for (const page of pages) {
      const kind = textAt(page.data, "type", "layout") ?? page.name.replace(/\/index$/, "");
      const key = /^tags?$/.test(kind) ? "tags" : /^categor(?:y|ies)$/.test(kind) && "categories";
      const isList = key && page.kind === "page" && wasPublic(page) && !page.document.body.trim();
      if (isList) this.termLists.push({ key, url: page.url });
      else this.pages.push(page);
    }
  }

  /** Whether the site has a generator. One that names none is taken to have those of a new site. */
  private has(name: string): boolean {
    const named = this.packages.match(/hexo-generator-[\w-]+/g) ?? [];
    const usual = named.filter((it) => /-(?:index|archive|tag|category)/.test(it));
    return usual.length === 0 || usual.some((it) => it.includes(`-${name}`));
  }

  /** How many posts a page of a generator's lists shows. With 0 it shows them all. */
  perPage(generator = "index"): number {
    return Number(textAt(this.config, `${generator}_generator.per_page`, "per_page") ?? 10);
  }

  private addLaterPages(generator: string, url: string, count: number): void {
    const folder = textAt(this.config, `${generator}_generator.pagination_dir`, "pagination_dir");
    const paging = { perPage: this.perPage(generator), pattern: `${folder ?? "page"}/:n/` };
    this.laterPages.push(...laterPagesOf(url, count, paging));
  }

  private addArchives(): void {
    const { config } = this;
    const top = rootedUrl(`${textAt(config, "archive_dir") ?? "archives"}/`);
    const isYearly = switchAt(config, "archive_generator.yearly") !== false;
    const periods = [
      isYearly && ":year/",
      isYearly && switchAt(config, "archive_generator.monthly") !== false && ":year/:month/",
      isYearly && switchAt(config, "archive_generator.daily") && ":year/:month/:day/",
    ];
    for (const period of ["", ...periods.filter(Boolean)]) {
      for (const [url, posts] of postsByDate(this.posts, top + period)) {
        this.lists.push({ url, section: "" });
        this.addLaterPages("archive", url, posts.length);
      }
    }
  }

  private addTags(): void {
    const { config } = this;
    const top = rootedUrl(`${textAt(config, "tag_dir") ?? "tags"}/`);
    if (switchAt(config, "tag_generator.enable_index_page")) {
      this.termLists.push({ key: "tags", url: top });
    }
    const slugOf = (term: string): string => termSlug(term, "tag", config);
    for (const { term, slug, pages } of termsOf(this.posts, "tags", slugOf)) {
      this.termLists.push({ key: "tags", term, url: `${top}${slug}/` });
      this.addLaterPages("tag", `${top}${slug}/`, pages.length);
    }
  }

  private addCategories(): void {
    const { config } = this;
    const top = textAt(config, "category_dir") ?? "categories";
    const uses = this.posts.flatMap((post) =>
      categoryChains(post.data).flatMap((chain) => {
        const slugs = chain.map((name) => termSlug(name, "category", config));
        return chain.map((term, at) => {
          return { term, post, url: rootedUrl(`${top}/${slugs.slice(0, at + 1).join("/")}/`) };
        });
      })
    );
    for (const [url, all] of Map.groupBy(uses, (use) => use.url)) {
      this.termLists.push({ key: "categories", term: all[0].term, url });
      this.addLaterPages("category", url, new Set(all.map(({ post }) => post)).size);
    }
  }

  /** The feeds of hexo-generator-feed. */
  feeds(): OldFeed[] {
    const { config } = this;
    const isOn = this.packages.includes("hexo-generator-feed") || valueAt(config, "feed");
    if (!isOn || switchAt(config, "feed.enable") === false) return [];
    const names = [listAt(config, "feed.path"), listAt(config, "feed.type")]
      .find((given) => given.length > 0) ?? ["atom"];
    return names.map((name) => ({
      url: rootedUrl(name.replace(/^[^.]+$/, "$&.xml")),
      section: "",
    }));
  }
}

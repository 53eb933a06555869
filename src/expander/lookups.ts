// The questions that a template can ask of the site. Each has one function, which gives the page
// its answer, and gives the next build the answer to compare with. That build may ask about a post
// or a category that is gone, so every function copes with a subject that names nothing.
import { getOrInsert, once } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import type { Category, Post, Site } from "../loader/site.ts";
import type { CategoryView, PostView } from "../loader/views.ts";
import type { Catalogue, Selection } from "./catalogue.ts";
import { rowsOf } from "./data_rows.ts";
import { groupsOf } from "./groups.ts";
import { type Item, type Value, valueAt } from "./item.ts";
import { type PostQuery, postsFor } from "./loops.ts";
import { sectionsOf } from "./sections.ts";
import { type PageSubject, tagValues, valueIn, type ValueTables } from "./site_values.ts";

/** What a name such as `data.links.home` leads to. */
export interface FoundData<Content> {
  readonly content: Content;
  /** The rest of the name, after that of the file: `home`. */
  readonly path: string;
  /** The data file, and then any file that it is laid over. */
  readonly sources: readonly string[];
}

/** The posts that a query gives, and the warnings about its condition. */
export interface FoundPosts {
  readonly posts: readonly PostView[];
  readonly warnings: readonly Diagnostic[];
}

/** Stands for `sections` in `docs.sections`, where a key named `sections` does not hide it. */
export const SECTIONS_OF_NAMED = ".sections";

/** The subject that names a category in a lookup. One type can have two directories. */
export function categoryId({ type, directory }: CategoryView): string {
  return `${type} ${directory}`;
}

/** The first word of a subject, and the rest. */
export function splitSubject(subject: string): [string, string] {
  const space = subject.indexOf(" ");
  return [subject.slice(0, space), subject.slice(space + 1)];
}

/** Answers the lookups of one edition's pages. */
export class SiteLookups {
  private readonly categories: Map<string, Category>;
  private readonly queries = new Map<string, FoundPosts>();
  private readonly groups = new Map<string, readonly Item[]>();
  private readonly sizes = once(() => {
    const { staticFiles, files, heldFiles } = this.site;
    return new Map([...staticFiles, ...files, ...heldFiles].map((it) => [it.output, it.size]));
  });
  private readonly postsBySource = once(() => {
    const bySource = new Map<string, Post>();
    // A post may embed a note that is in another language only.
    for (const { posts } of this.site.editions) {
      for (const post of posts) bySource.set(post.document.source, post);
    }
    for (const { index } of this.site.categories) {
      if (index) bySource.set(index.document.source, index);
    }
    return bySource;
  });

  constructor(
    private readonly site: Site,
    private readonly catalogue: Catalogue,
    readonly tables: ValueTables,
  ) {
    this.categories = new Map(site.categories.map((it) => [categoryId(it), it]));
  }

  /** The lookups whose answers are the same for every page. */
  readonly ofSite = {
    /** The subject is a value's name. */
    "site": (name: string): Value | undefined =>
      valueIn(this.tables.site, name, this.site, this.site),
    /** The size in bytes of the file that is published at a path, if it is one of the author's. */
    "size": (path: string): number | undefined => this.sizes().get(path),
    /** The subject is a value's name and a post's source. */
    "post": (subject: string): Value | undefined => {
      const [name, source] = splitSubject(subject);
      return this.postValue(name, this.postAt(source));
    },
    /**
     * The subject is a post's source. Rendering depends on nothing but the file and the settings.
     */
    "body": (source: string): string | undefined => this.postAt(source)?.document.cache.hash,
    /** The subject is a value's name and a `categoryId`. */
    "category": (subject: string): Value | undefined => {
      const [name, id] = splitSubject(subject);
      const category = this.categories.get(id);
      if (name === SECTIONS_OF_NAMED) return category && sectionsOf(category, this.site);
      return valueIn(this.tables.category, name, category, this.site);
    },
    /** A category's `_index.md`. The empty subject stands for `content/` itself. */
    "index": (id: string): PostView | undefined =>
      (id === "" ? this.site.categories[0] : this.categories.get(id))?.index,
    /** The subject is a `PostQuery` as JSON. */
    "posts": (json: string): FoundPosts =>
      getOrInsert(this.queries, json, () => {
        return postsFor(JSON.parse(json) as PostQuery, this.catalogue, this.site);
      }),
    /** How many posts the same would give. */
    "post-count": (json: string): number => this.ofSite.posts(json).posts.length,
    /** The subject is `years` or a key of tags, and a `Selection` as JSON. */
    "groups": (subject: string): readonly Item[] =>
      getOrInsert(this.groups, subject, () => {
        const [key, json] = splitSubject(subject);
        return groupsOf(JSON.parse(json) as Selection, key, this.catalogue, this.site);
      }),
    "data": (name: string): FoundData<Value | undefined> | undefined => {
      const { file, path = "" } = this.catalogue.data(name) ?? {};
      return file && { content: valueAt(file.value, path), path, sources: file.sources };
    },
    "rows": (name: string): FoundData<readonly Item[]> | undefined => {
      const data = this.catalogue.data(name);
      return data &&
        { content: rowsOf(name, data, this.site), path: data.path, sources: data.file.sources };
    },
  };

  /**
   * The lookups that a page makes about itself. They leave out which page that is, so that the
   * pages of one template all record the same list, and the state can store it once.
   */
  readonly ofPage = {
    "page": (name: string, page: PageSubject): Value | undefined =>
      valueIn(this.tables.list, name, page.list, this.site) ||
      valueIn(this.tables.page, name, page, this.site),
    "own-post": (name: string, { post }: PageSubject): Value | undefined =>
      this.postValue(name, post),
    /** The files of the posts that the page is about: its own, or those that it lists. */
    "own-bodies": (_: string, { post, paginated }: PageSubject): string | undefined =>
      post?.document.cache.hash ??
        paginated?.items.map((it) => it.post?.document.cache.hash).join(),
  };

  /** The post, or the `_index.md`, with a source. */
  postAt(source: string): Post | undefined {
    return this.postsBySource().get(source);
  }

  /** Takes in a category that is not one of `content/`, as that of a list of data is not. */
  addCategory(category: Category): void {
    this.categories.set(categoryId(category), category);
  }

  private postValue(name: string, post: Post | undefined): Value | undefined {
    if (post && this.site.tagFields.has(name)) return tagValues(post, name, this.site);
    return valueIn(this.tables.post, name, post, this.site);
  }
}

/** The functions that answer lookups about the site, by kind. */
export type SiteAnswers = SiteLookups["ofSite"];

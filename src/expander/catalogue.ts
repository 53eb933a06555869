import { getOrInsert } from "../base/collections.ts";
import { ALL } from "../loader/categories.ts";
import { postSet } from "../loader/order.ts";
import type { Category, DataFile, PostSet, Site, Tag } from "../loader/site.ts";
import { caseFold } from "../base/paths.ts";

/** The posts that a directive's type stands for. It is plain data, so that a lookup can hold it. */
export interface Selection {
  /** The type or group, without any tag filter. Empty for the page's own category. */
  readonly type: string;
  /** The directories of its categories. */
  readonly directories: readonly string[];
  /** Whether a group was taken to mean the one member that the page is made for. */
  readonly asMember: boolean;
  /** The `deno` of `tags.deno`. */
  readonly tagName?: string;
  /** The 0 of `tag0`. */
  readonly tagIndex?: number;
}

/** Whether a selection ends in `tag0` or `tags.deno`. */
export function isFiltered({ tagName, tagIndex }: Selection): boolean {
  return tagName !== undefined || tagIndex !== undefined;
}

/** Where a name such as `data.links.home` leads: into a file, and to a path in that. */
export interface DataPlace {
  readonly file: DataFile;
  readonly path: string;
}

/** Looks up categories and tags by the names that templates use. */
export class Catalogue {
  private readonly byType: Map<string, Category[]>;
  private readonly byGroup = new Map<string, Category[]>();
  private readonly byDirectory: Map<string, Category>;
  private readonly merged = new Map<string, PostSet>();

  constructor(private readonly site: Site) {
    // A type can have two directories: `node.js/` and `node/js/`.
    this.byType = Map.groupBy(site.categories, (category) => category.type);
    this.byDirectory = new Map(site.categories.map((it) => [it.directory, it]));
    for (const category of site.categories) {
      for (const group of new Set(category.groups)) {
        getOrInsert(this.byGroup, group, () => []).push(category);
      }
    }
    if (site.hasAll) this.byGroup.set(ALL, site.categories.filter((it) => it.isInAll));
  }

  /** Every type and group of the site's own. */
  names(): string[] {
    const groups = [...this.byGroup.keys()].filter((name) => name !== ALL || !this.site.hasAll);
    return [...this.byType.keys(), ...groups];
  }

  /** Whether a name is a type or a group. */
  has(name: string): boolean {
    return this.byType.has(name) || this.byGroup.has(name);
  }

  /**
   * A tag by its name, by its directory, or with hyphens for the spaces that a directive forbids.
   */
  tag(name: string): Tag | undefined {
    const key = caseFold(name);
    const { tags } = this.site;
    return tags.get(key) ?? tags.get(key.replaceAll("-", " ")) ??
      tags.values().find((tag) => caseFold(tag.directory) === key);
  }

  /** Reads `blog`, `feed`, `blog.tag0` or `blog.tags.deno` on a page made for `context`. */
  select(written: string, context: Category | undefined): Selection | undefined {
    const whole = this.whole(written, context);
    if (whole) return whole;
    const [, type = "", index, name] = /^(?:(.+?)\.)?(?:tag(\d+)|tags\.(.+))$/.exec(written) ?? [];
    const base = index || name ? this.whole(type, context) : undefined;
    if (!base) return undefined;
    return index ? { ...base, tagIndex: +index } : { ...base, tagName: name };
  }

  /** The categories of a selection. */
  categoriesOf({ directories }: Selection): Category[] {
    return directories.flatMap((directory) => this.byDirectory.get(directory) ?? []);
  }

  /** The posts of a selection. Those of several categories are merged by date. */
  postsOf(selection: Selection): PostSet {
    const categories = this.categoriesOf(selection);
    const set = categories.length === 1 ? categories[0] : getOrInsert(
      this.merged,
      selection.directories.join("\0"),
      () => postSet(categories.flatMap((category) => category.posts)),
    );
    if (selection.tagName === undefined) return set;
    return { posts: set.byTag.get(this.tag(selection.tagName)!) ?? [], byTag: new Map() };
  }

  /** The file that a name such as `data.links.home` leads into, and the rest of the name. */
  data(name: string): DataPlace | undefined {
    if (!name.startsWith("data.")) return undefined;
    for (let end = name.length; end > "data".length; end = name.lastIndexOf(".", end - 1)) {
      // A category of the same name wins.
      if (this.has(name.slice(0, end))) return undefined;
      const file = this.site.data.files.get(name.slice(0, end));
      if (file) return { file, path: name.slice(end + 1) };
    }
    return undefined;
  }

  private whole(type: string, context: Category | undefined): Selection | undefined {
    const asMember = !this.byType.has(type) && !!context?.groups.includes(type);
    const categories = context && (asMember || type === "" || type === context.type)
      ? [context]
      : this.byType.get(type) ?? this.byGroup.get(type);
    return categories && { type, directories: categories.map((it) => it.directory), asMember };
  }
}

// Arranges the posts of one language into categories, with their tags, lists and feeds.
import { getOwn, memoise, once } from "../base/collections.ts";
import { directoryOf, joinPath, nameOf, publishedName } from "../base/paths.ts";
import type { Settings } from "../base/settings.ts";
import { ALL, type CategoryFolder, type Folder } from "./categories.ts";
import type { Rules } from "./category_info.ts";
import { orderOf } from "./dates.ts";
import type { Document } from "./document.ts";
import type { IndexFiles } from "./index_files.ts";
import type { Language } from "./languages.ts";
import { assignLists } from "./lists.ts";
import { postSet } from "./order.ts";
import { fixedRoute, type Route } from "./placement.ts";
import { isErrorPost, type PostRouter } from "./post_routes.ts";
import type { Schedule } from "./schedule.ts";
import type { Category, Content, HeldPost, Post, Template } from "./site.ts";
import { assignTags } from "./tags.ts";
import { cacheKeyOfPost } from "./views.ts";
import { IN_DRAFTS_DIRECTORY, type Visibility } from "./visibility.ts";

/** What the editions of a site share. */
export interface Shared {
  readonly settings: Settings;
  readonly withDrafts: boolean;
  readonly folders: ReadonlyMap<string, Folder>;
  readonly categories: readonly CategoryFolder[];
  readonly indexFiles: IndexFiles;
  readonly schedule: Schedule;
  readonly router: PostRouter;
}

const NONE: readonly never[] = [];

function newPost(
  document: Document,
  category: Category,
  { name, output, url, former }: Route,
  isBundled = false,
): Post {
  const order = document.date && orderOf(document.date);
  return {
    document,
    category,
    name,
    output,
    url,
    former,
    order,
    isListed: !document.unlisted && !isErrorPost({ name, document }),
    isBundled,
    tags: NONE,
    otherTags: NONE,
    cacheKey: "",
  };
}

/** As in Hugo, a cascade gives a post only what that does not say itself. */
function withCascade(document: Document, cascade: Partial<Visibility>): Visibility {
  const saysNothing = getOwn(document.values, "draft") === undefined;
  return {
    draft: document.draft || saysNothing && !!cascade.draft,
    date: document.date ?? cascade.date,
    publishDate: document.publishDate ?? cascade.publishDate,
    expiryDate: document.expiryDate ?? cascade.expiryDate,
  };
}

/** The order of a category's posts. In a manual, a section that gives none takes its parent's. */
function sortOf(category: Category): Category["info"]["sort"] {
  const { info, manual, parent } = category;
  return info.sort ?? (manual && manual !== category ? sortOf(parent!) : undefined);
}

/** Collects the posts of one language. */
export class Edition {
  private readonly categories = new Map<CategoryFolder, Category>();
  private readonly posts: Post[] = [];
  private readonly held: HeldPost[] = [];

  /** What the posts of one directory of the project share. */
  private readonly surroundingsIn = memoise((directory: string) => {
    const folder = this.shared.folders.get(directory)!;
    const rules = this.shared.indexFiles.rulesOf(folder.directory, this.language);
    return { folder, category: this.categories.get(folder.category)!, rules };
  });

  constructor(private readonly language: Language, private readonly shared: Shared) {
    for (const folder of shared.categories) this.categories.set(folder, this.newCategory(folder));
  }

  /** Takes in a post. `path` is its source without the language suffix. */
  add(document: Document, path: string): void {
    const { language, shared: { schedule, router } } = this;
    const { folder, category, rules } = this.surroundingsIn(directoryOf(path));
    const { permalink } = rules;
    const reason = schedule.reasonToHold(withCascade(document, rules));
    const name = joinPath(folder.directory, publishedName(nameOf(path)));
    const subject = { document, name, category: category.directory, language };
    const route = router.routeOf(subject, permalink, reason !== undefined);
    if (reason) {
      this.held.push({ ...route, document, category, reason });
      return;
    }
    if (permalink && folder.bundle !== undefined) router.follow(folder.bundle, route, language);
    this.posts.push(newPost(document, category, route, folder.bundle !== undefined));
  }

  /** Orders the posts and works out the lists. `fileNames` gives those of the copied files. */
  finish(templates: readonly Template[], fileNames: () => readonly string[]): Content {
    const { language, posts, held, shared: { settings, indexFiles } } = this;
    const categories = [...this.categories.values()];
    const fieldsOf = (category: Category): readonly string[] =>
      indexFiles.rulesOf(category.directory, language).tagFields ?? NONE;
    const otherFields = new Set(categories.flatMap(fieldsOf));
    const tags = assignTags(posts, "tags");
    for (const field of otherFields) {
      assignTags(posts.filter((post) => fieldsOf(post.category).includes(field)), field);
    }
    for (const [category, members] of Map.groupBy(posts, (post) => post.category)) {
      const listed: Post[] = [];
      for (const post of members) (post.isListed ? listed : category.unlisted).push(post);
      Object.assign(category, postSet(listed, sortOf(category)));
    }

    const taken = once(() =>
      new Set([
        ...templates.map((template) => joinPath(language.prefix, template.name)),
        ...posts.map((post) => post.output),
        ...fileNames(),
      ])
    );
    const isTaken = (name: string): boolean => taken().has(joinPath(language.prefix, name));
    const hasAll = !categories.some(({ type, groups }) => type === ALL || groups.includes(ALL)) &&
      !posts.some(({ document }) => Object.hasOwn(document.values, ALL));
    for (const it of categories) it.isInAll = hasAll && !!it.parent && !it.isBundle;
    const rulesOf = (category: Category): Rules => indexFiles.rulesOf(category.directory, language);
    assignLists(categories, { templates, settings, isTaken, rulesOf });
    for (const category of categories) this.placeFeed(category);
    for (const post of posts) post.cacheKey = cacheKeyOfPost(post);
    return {
      categories,
      posts: categories.flatMap((category) => category.posts.concat(category.unlisted)),
      held,
      tags,
      hasAll,
      tagFields: new Set(["tags", ...otherFields]),
    };
  }

  private newCategory(
    { source, directory, type, groups, parent, isBundle }: CategoryFolder,
  ): Category {
    const { language, shared: { indexFiles, schedule, withDrafts } } = this;
    const isHeld = schedule.reasonToHold(indexFiles.rulesOf(directory, language)) !== undefined ||
      !withDrafts && IN_DRAFTS_DIRECTORY.test(`${source}/`);
    const { info, document } = indexFiles.describe(directory, language);
    const category: Category = {
      directory,
      source,
      type,
      groups,
      language,
      parent: parent && this.categories.get(parent),
      info: isHeld ? { source: info.source, sort: info.sort } : info,
      isHeld,
      isBundle,
      pagePattern: indexFiles.rulesOf(directory, language).pagePermalink || undefined,
      tagFeeds: [],
      posts: [],
      byTag: new Map(),
      unlisted: [],
      lists: new Map(),
    };
    category.manual = category.parent?.manual ?? (info.hasReadingOrder ? category : undefined);
    if (document && !isHeld) {
      const route = fixedRoute(joinPath(directory, "index.html"), "clean", language);
      category.index = newPost(document, category, route);
      category.index.cacheKey = cacheKeyOfPost(category.index);
    }
    return category;
  }

  private placeFeed(category: Category): void {
    const { language, shared: { indexFiles } } = this;
    const { directory, info, posts } = category;
    const { hasFeed = true } = indexFiles.rulesOf(directory, language);
    if (info.feedOf || hasFeed && posts.length > 0) {
      category.feed = fixedRoute(joinPath(directory, "index.xml"), "files", language);
    }
  }
}

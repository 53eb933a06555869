// Which lists each category has. Links to tags depend on that, so it is known before any page is.
import { getOrInsert, getOwn } from "../base/collections.ts";
import { caseFold, HTML, joinPath, tagDirectory } from "../base/paths.ts";
import type { Settings } from "../base/settings.ts";
import { ALL } from "./categories.ts";
import type { ByTag, Rules } from "./category_info.ts";
import type { Language } from "./languages.ts";
import { sorted } from "./order.ts";
import { fillPattern, routeTo } from "./permalinks.ts";
import { fixedRoute, type Route, styledRoute } from "./placement.ts";
import type { Category, List, Post, Tag, Template } from "./site.ts";
import { postsWithTag } from "./tags.ts";
import { templateRole } from "./template_names.ts";

/**
 * The category whose list a link to a tag leads to: this one, or the nearest above that has one.
 */
export function listerOf(category: Category, tag: Tag): Category | undefined {
  let lister: Category | undefined = category;
  while (lister && !lister.lists.has(tag)) lister = lister.parent;
  return lister;
}

/** The directory, in its category's, that holds the lists of a tag's field. */
export function fieldDirectory({ field }: Tag, settings: Settings): string {
  return field === "tags" ? settings["tags-dir"] : tagDirectory(field);
}

/** The names of the pages of `static/` that take the place of a category's list of all posts. */
export function overridesOf({ directory, type }: Category): string[] {
  return [`${directory}.html`, `${type}.html`];
}

/** The ways to spell a tag in a template's name, which cannot hold every character. */
function spellingsOf({ name, directory }: Tag): string[] {
  return [name, name.replaceAll(" ", "-"), directory];
}

/**
 * A tag in lower case, with hyphens between its words. It keeps the signs that tell tags apart.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(["What's New?", "CI/CD", "C++", "C#"].map(tagSlug), ["whats-new", "ci-cd", "c++", "c~23"]);
 * ```
 */
export function tagSlug(name: string): string {
  const words = caseFold(name).replace(/['’]/g, "").match(/[\p{L}\p{M}\p{N}\p{So}+#._]+/gu);
  return tagDirectory(words?.join("-").replace(/^#(?=.)/, "") ?? caseFold(name));
}

/** The route of a page of a list by its number, where that page is not the list's front. */
export function numberedRoute(
  { directory, pagePattern }: Pick<List, "directory" | "pagePattern">,
  number: number,
  style: Settings["urls"],
  language: Language,
): Route {
  const name = joinPath(directory, `page-${number}.html`);
  if (!pagePattern) return styledRoute(name, style, language);
  const below = fillPattern(pagePattern, { n: String(number) });
  return routeTo(joinPath(language.prefix, `${directory}/${below}`), name, style);
}

/** What the placing of lists draws on. */
export interface ListInputs {
  readonly templates: readonly Template[];
  readonly settings: Settings;
  /** Whether another page or file has a name. */
  readonly isTaken: (name: string) => boolean;
  readonly rulesOf: (category: Category) => Rules;
}

/** A tag of a category. */
interface Tagged {
  readonly category: Category;
  readonly tag: Tag;
}

/** The rule for one tag: its own, or else its field's. */
function ownRuleOf<Rule>(rules: ByTag<Rule> = {}, { field, name }: Tag): Rule | undefined {
  return getOwn(rules, `${field}/${caseFold(name)}`) ?? getOwn(rules, field);
}

class ListPlacer {
  private readonly byType = new Map<string, Template>();
  private readonly byFoldedType = new Map<string, Template>();

  /** `types` are those of the site's categories. */
  constructor(private readonly inputs: ListInputs, private readonly types: ReadonlySet<string>) {
    for (const template of inputs.templates) {
      const { type, role } = templateRole(template.name) ?? {};
      if (role !== "list") continue;
      this.byType.set(type!, template);
      this.byFoldedType.set(caseFold(type!), template);
    }
  }

  /** Gives a category its list of all posts, unless a page of `static/` takes the place of that. */
  placeMainList(category: Category): void {
    const { directory, posts, isHeld } = category;
    const isOverridden = this.inputs.templates.some(({ name }) =>
      overridesOf(category).includes(name)
    );
    const own = this.templateFor(category, [category.type, ...category.groups]);
    // The template for all categories would also serve folders that hold only files or drafts.
    const template = own ??
      (posts.length > 0 || category.info.source ? this.templateFor(category) : undefined);
    if (!template || isOverridden || isHeld && posts.length === 0) return;
    category.lists.set(undefined, {
      ...this.placeAt(directory, category),
      template,
      posts,
      owner: { category },
    });
  }

  /** The `tag-permalink` for a tag. One for all tags needs `:key` to place those of other fields. */
  private patternOf({ category, tag }: Tagged): string | undefined {
    const { tagPermalink } = this.inputs.rulesOf(category);
    const common = tagPermalink?.[""];
    const applies = tag.field === "tags" || common?.includes(":key");
    return (ownRuleOf(tagPermalink, tag) ?? (applies ? common : undefined)) || undefined;
  }

  private fill(pattern: string, { category, tag }: Tagged): string {
    const values = {
      slug: tagSlug(tag.name),
      name: tag.directory,
      key: fieldDirectory(tag, this.inputs.settings),
      category: category.directory,
    };
    return fillPattern(pattern, values).replace(/\/+/g, "/").replace(/^\//, "");
  }

  /** The path of a tag's list by its category's `tag-permalink`, if that has one for it. */
  patternedPath(tagged: Tagged): string | undefined {
    const pattern = this.patternOf(tagged);
    return pattern && this.fill(pattern, tagged);
  }

  /** The paths of the feeds of some tags that share the list in a directory. */
  private feedPaths(members: readonly Tagged[], directory: string): string[] {
    for (const member of members) {
      const { tagFeeds } = this.inputs.rulesOf(member.category);
      const patterns = ownRuleOf(tagFeeds, member.tag) ?? tagFeeds?.[""];
      if (!patterns?.length) continue;
      return patterns.map((it) => joinPath(it[0] === "/" ? "" : directory, this.fill(it, member)));
    }
    return [];
  }

  /** Gives one list, and perhaps a feed, to the tags that have the same path or else to one tag. */
  placeTagList(members: readonly Tagged[], path?: string): void {
    const { settings } = this.inputs;
    const owner = members.find(({ category, tag }) => this.templateFor(category, undefined, tag)) ??
      members[0];
    const { category, tag } = owner;
    const posts = postsOf(members);
    const directory = path?.replace(/\/$|\.html?$/i, "") ??
      joinPath(category.directory, `${fieldDirectory(tag, settings)}/${tag.directory}`);
    const feeds = this.feedPaths(members, directory)
      .map((it) => fixedRoute(it, "files", category.language));
    for (const route of feeds) category.tagFeeds.push({ tag, posts, route });

    const template = this.templateFor(category, undefined, tag);
    if (!template) return;
    const isShared = path !== undefined && !this.patternOf(owner)!.includes(":category");
    const list = {
      ...this.placeAt(directory, category, path),
      template,
      posts,
      owner,
      isShared,
      feed: feeds[0],
    };
    for (const member of members) member.category.lists.set(member.tag, list);
  }

  /** A category's template: its type's, its group's, or that for all. One for the tag wins. */
  private templateFor(
    category: Category,
    owners = ownersOf(category),
    tag?: Tag,
  ): Template | undefined {
    // `blog.tags.soup.list.html` serves just one tag, and `blog.tags.list.html` all the others.
    const forTag = tag && [
      ...owners.flatMap((owner) => spellingsOf(tag).map((name) => `${owner}.${tag.field}.${name}`)),
      ...owners.map((owner) => `${owner}.${tag.field}`).filter((type) => !this.types.has(type)),
    ].values().map((type) => this.byFoldedType.get(caseFold(type))).find(Boolean);
    return forTag ?? owners.values().map((owner) => this.byType.get(owner)).find(Boolean);
  }

  private placeAt(
    directory: string,
    category: Category,
    path?: string,
  ): Pick<List, "directory" | "first" | "pagePattern" | "pageOne"> {
    const { settings: { urls }, isTaken, rulesOf } = this.inputs;
    const { language, pagePattern } = category;
    const pageOne = rulesOf(category).redirectsPageOne
      ? numberedRoute({ directory, pagePattern }, 1, urls, language)
      : undefined;
    const place = { directory, pagePattern, pageOne };
    const index = joinPath(directory, "index.html");
    if (path !== undefined) {
      const name = path.endsWith("/") ? index : HTML.test(path) ? path : `${path}.html`;
      return { ...place, first: routeTo(joinPath(language.prefix, path), name, urls) };
    }
    const startsAtIndex = (urls !== "files" || place.pagePattern) && !isTaken(index);
    const first = startsAtIndex
      ? styledRoute(index, urls, language)
      : numberedRoute(place, 1, urls, language);
    return { ...place, first };
  }
}

function ownersOf({ type, groups, isInAll }: Category): string[] {
  return isInAll ? [type, ...groups, ALL] : [type, ...groups];
}

/** The posts of some tags, each once. Those of one category keep its order. */
function postsOf(members: readonly Tagged[]): readonly Post[] {
  const [{ category, tag }] = members;
  if (members.length === 1) return postsWithTag(category, tag);
  const posts = new Set(members.flatMap((it) => postsWithTag(it.category, it.tag)));
  const isOfOneCategory = members.every((it) => it.category === category);
  return isOfOneCategory ? category.posts.filter((post) => posts.has(post)) : sorted([...posts]);
}

/** Fills in the `lists` and the `tagFeeds` of categories. */
export function assignLists(categories: readonly Category[], inputs: ListInputs): void {
  const placer = new ListPlacer(inputs, new Set(categories.map(({ type }) => type)));
  const byPath = new Map<string, Tagged[]>();
  for (const category of categories) {
    placer.placeMainList(category);
    for (const tag of [...category.byTag.keys(), ...category.byOtherTag?.keys() ?? []]) {
      const path = placer.patternedPath({ category, tag });
      if (path === undefined) placer.placeTagList([{ category, tag }]);
      else getOrInsert(byPath, path, () => []).push({ category, tag });
    }
  }
  for (const [path, members] of byPath) placer.placeTagList(members, path);
}

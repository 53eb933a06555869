// How categories lie inside one another: a manual's sidebar, its breadcrumbs and its reading order.
import { getOrInsert } from "../base/collections.ts";
import { joinPath, nameOf } from "../base/paths.ts";
import { urlOf } from "../base/urls.ts";
import { listUrl, postUrl } from "../links/routes.ts";
import { overridesOf } from "../loader/lists.ts";
import { sortedBy, sortValueOf } from "../loader/order.ts";
import { fixedRoute } from "../loader/placement.ts";
import type { Category, Post, Site } from "../loader/site.ts";
import { type Item, Items, url, type ValueMap } from "./item.ts";

/** What a category is called. */
export function titleOf({ info, directory, type }: Category): string {
  return info.title ?? (nameOf(directory) || type);
}

const children = new WeakMap<Category, Category[]>();

/**
 * The categories directly below one, by weight and then by title. One with nothing to read is left
 * out, since it holds only files or drafts, and the name of a drafts' folder may be a secret.
 */
function childrenOf(parent: Category, site: Site): Category[] {
  return getOrInsert(children, parent, () => {
    const shown = site.categories.filter((it) =>
      it.parent === parent && !it.isBundle &&
      (it.posts.length > 0 || it.index || childrenOf(it, site).length > 0)
    );
    const byTitle = sortedBy(shown, (it) => sortValueOf(titleOf(it)), false, site.language);
    return sortedBy(byTitle, ({ info }) => info.weight, false, site.language);
  });
}

/** A category's own posts, and then those of each of its sections in turn. */
function postsBelow(category: Category, site: Site): Post[] {
  return [...category.posts, ...childrenOf(category, site).flatMap((it) => postsBelow(it, site))];
}

/** Where a link to a category leads: its list, a page in place of that, or else its first post. */
function hrefOf(category: Category, site: Site): string {
  const { address, templates, settings, language } = site;
  const index = joinPath(category.directory, "index.html");
  const own = category.posts.find(({ name }) => name === index);
  const page = templates.find(({ name }) => name === index || overridesOf(category).includes(name));
  if (page) return urlOf(address, fixedRoute(page.name, settings.urls, language).url);
  if (!own && category.lists.has(undefined)) return listUrl(site, { category }, 1);
  const post = own ?? postsBelow(category, site)[0];
  return post ? postUrl(site, post) : "";
}

function valuesOf(category: Category, site: Site): ValueMap {
  const title = titleOf(category);
  const { description = "" } = category.info;
  return { title, description, href: url(hrefOf(category, site)), value: title };
}

const sections = new WeakMap<Category, Items>();

/** The sections of a category, each with its own `items` and `sections`. */
export function sectionsOf(parent: Category, site: Site): Items {
  return getOrInsert(
    sections,
    parent,
    () =>
      new Items(
        childrenOf(parent, site).map((category): Item => ({
          values: {
            ...valuesOf(category, site),
            items: new Items(category.posts.map((post) => ({ post }))),
            sections: sectionsOf(category, site),
          },
          section: category.directory,
        })),
      ),
  );
}

const breadcrumbs = new WeakMap<Category, Items>();

/** The categories from the top one down to this one. `content/` itself is not among them. */
export function breadcrumbsOf(category: Category, site: Site): Items {
  return getOrInsert(breadcrumbs, category, ({ parent, isBundle }) => {
    if (!parent) return new Items([]);
    const own = isBundle ? [] : [{ values: valuesOf(category, site) }];
    return new Items([...breadcrumbsOf(parent, site).items, ...own]);
  });
}

const readingOrders = new WeakMap<Category, { posts: Post[]; positions: Map<Post, number> }>();

/** The post so many places after another, in a manual's reading order or else in its category. */
export function postAfter(
  post: Post,
  index: number,
  distance: number,
  site: Site,
): Post | undefined {
  const manual = post.category.manual;
  if (!manual) return post.category.posts[index + distance];
  const { posts, positions } = getOrInsert(readingOrders, manual, () => {
    const posts = postsBelow(manual, site);
    return { posts, positions: new Map(posts.map((it, position) => [it, position])) };
  });
  return posts[(positions.get(post) ?? NaN) + distance];
}

// The URL of each thing that tino makes: root-relative, encoded, and with the site's base.
import { publicUrlOf, urlOf } from "../base/urls.ts";
import { listerOf, numberedRoute } from "../loader/lists.ts";
import { type Route, styledRoute, urlOfPage, withoutIndex } from "../loader/placement.ts";
import type { Category, Tag } from "../loader/site.ts";
import type { SiteView } from "../loader/views.ts";

/** Names a list: a category's of all its posts, or of those with a tag. */
export interface ListId {
  readonly category: Category;
  readonly tag?: Tag;
}

/** Names a page: its file, and the post that it is the page of, if any. */
export interface PageId {
  readonly path: string;
  readonly post?: Route;
}

/** The route of a page that tino names, such as `people/ann.html`, in an edition of a site. */
export function pageRoute(site: SiteView, name: string): Route {
  return styledRoute(name, site.settings.urls, site.language);
}

/** The route of a page of a list, which must exist. Pages count from 1. */
export function listRoute(site: SiteView, { category, tag }: ListId, number: number): Route {
  const list = category.lists.get(tag)!;
  return number === 1
    ? list.first
    : numberedRoute(list, number, site.settings.urls, category.language);
}

/** The URL of a post's page. */
export function postUrl(site: SiteView, post: Route): string {
  return urlOf(site.address, post.url);
}

/** The URL of a page of a list. */
export function listUrl(site: SiteView, list: ListId, number: number): string {
  return urlOf(site.address, listRoute(site, list, number).url);
}

/**
 * The URL of a category's list for a tag, or else of that of one above it. Empty if none has one.
 */
export function tagUrl(site: SiteView, category: Category, tag: Tag): string {
  const lister = listerOf(category, tag);
  return lister ? listUrl(site, { category: lister, tag }, 1) : "";
}

function pathOfPage(site: SiteView, { path, post }: PageId): string {
  return post ? post.url : urlOfPage(path, site.settings.urls);
}

/** The URL of any page. */
export function pageUrl(site: SiteView, page: PageId): string {
  return urlOf(site.address, pathOfPage(site, page));
}

/** The absolute URL by which search engines should know a page. Empty if the site has no `url`. */
export function canonicalUrl(site: SiteView, page: PageId): string {
  const { address } = site;
  return address.origin && publicUrlOf(address, withoutIndex(pathOfPage(site, page)));
}

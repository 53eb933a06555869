import { getOwn } from "../base/collections.ts";
import { decodeLeniently, parseUrl } from "../base/urls.ts";
import { rootPathTag } from "../links/path_tag.ts";
import { pageUrl } from "../links/routes.ts";
import { isMarked, type Item, textOf } from "./item.ts";
import type { Scope } from "./scope.ts";

/** Stands in for the origin of a site that has none. */
const NO_ORIGIN = "https://site.invalid";

/** What the spellings of one page's path share: `/blog/`, `/blog/index.html` and `/blog`. */
function barePath({ pathname }: URL): string {
  return decodeLeniently(pathname).replace(/\/(?:index|page-1)(?:\.html|\/)?$|\.html$|\/$/, "");
}

/** Whether an item stands for the page that it is on: it is that post, or its link leads there. */
export function isCurrent({ post, values = {} }: Item, { context, page }: Scope): boolean {
  if (post) return post === page.post;
  const link = getOwn(values, "href") || getOwn(values, "tag-url") || getOwn(values, "url");
  if (!link) return false;
  const { site, rewriter, log } = context;
  const href = isMarked(link, "url")
    ? textOf(link)
    : rewriter.inFile(rootPathTag(textOf(link), site.settings), page.path, "link", log);
  const here = parseUrl(pageUrl(site, page), site.address.origin || NO_ORIGIN)!;
  const there = parseUrl(href, here);
  return there?.origin === here.origin && there.hash === "" && barePath(there) === barePath(here);
}

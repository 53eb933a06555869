// Which posts can be found, and what a result says of each.
import { compareText, getOwn } from "../../base/collections.ts";
import { type Diagnostic, quote, warning } from "../../base/diagnostics.ts";
import { readBoolean } from "../../base/settings.ts";
import { encodePath } from "../../base/urls.ts";
import type { Post, Site } from "../../loader/site.ts";
import type { PostHead } from "./entry.ts";

/** A post as the index knows it. */
export interface SearchedPost extends PostHead {
  readonly post: Post;
  readonly source: string;
  readonly language: string;
  /** Changes whenever its entry could, but for the partials that it calls. */
  readonly cacheKey: string;
}

/** A site that names no language has English plurals. */
const DEFAULT_LANGUAGE = "en";

/** The languages that get an index. A page in any other searches the first. */
export function languagesOf(site: Site): string[] {
  return site.editions.map(({ language }) => language.code || DEFAULT_LANGUAGE);
}

/** In doubt a post is left out, as a draft is held back. */
function asksToBeFound({ document: { values, source } }: Post, report: Diagnostic[]): boolean {
  const value = getOwn(values, "search");
  const meaning = value ? readBoolean(value) : true;
  if (meaning !== undefined) return meaning;
  report.push(
    warning(`search is ${quote(value!)}, neither true nor false, so the post is not searched`, {
      file: source,
      hint: 'write "search: true" or "search: false"',
      fold: "unclear search",
    }),
  );
  return false;
}

/** The posts that have a page and may be found, oldest first. */
export function searchedPosts(
  site: Site,
  hasPage: (post: Post) => boolean,
  cacheKeyOf: (post: Post) => string,
  report: Diagnostic[],
): SearchedPost[] {
  return site.posts
    .filter((post) => post.isListed && hasPage(post) && asksToBeFound(post, report))
    .sort((a, b) => (a.order ?? 0) - (b.order ?? 0) || compareText(a.name, b.name))
    .map((post) => ({
      post,
      source: post.document.source,
      url: encodePath(post.url),
      title: post.document.title,
      tags: post.document.tags,
      language: post.category.language.code || DEFAULT_LANGUAGE,
      cacheKey: cacheKeyOf(post),
    }));
}

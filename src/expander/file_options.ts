// `<== enclosure(size)` and `<== enclosure(type)`: facts about the file that a value names.
import { lookup } from "mrmime";
import { belowBase, isLocal, resolvePath, splitSuffix } from "../base/urls.ts";
import { escapeHtml } from "../formats/html/escape.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { rootPathTag } from "../links/path_tag.ts";
import type { PostView } from "../loader/views.ts";
import { isMarked, textOf, type Value } from "./item.ts";
import type { RenderContext } from "./scope.ts";

/** The media type of a file, by the extension in its URL. */
export function mediaTypeOf(url: string): string {
  return lookup(splitSuffix(url)[0].toLowerCase()) ?? "application/octet-stream";
}

/**
 * The URL of the file that a value names, and its size in bytes if the site has it. A path is read
 * as a link in the post would be, or without a post from the site's root.
 */
export function findFile(
  value: Value,
  post: PostView | undefined,
  { site, postLinks, lookUp, log }: RenderContext,
): { url: string; size?: number } {
  const { origin, base } = site.address;
  let url = textOf(value);
  if (!isMarked(value, "url")) {
    const link = { url: escapeHtml(rootPathTag(url, site.settings)), role: "link" } as const;
    url = unescapeAttribute(postLinks.bodyLink(link, post, "", { ...log, links: undefined }));
  }
  const local = origin && url.startsWith(origin + base) ? url.slice(origin.length) : url;
  const path = isLocal(local) ? belowBase(splitSuffix(local)[0], base) : undefined;
  return { url, size: path ? lookUp("size", resolvePath(`/${path}`, ""), log) : undefined };
}

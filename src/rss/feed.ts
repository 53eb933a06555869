import { getOwn } from "../base/collections.ts";
import { kindOf, publicUrlOf } from "../base/urls.ts";
import type { RenderContext } from "../expander/scope.ts";
import { escapeXml } from "../formats/html/escape.ts";
import { element, XML_DECLARATION } from "../formats/xml.ts";
import { feedPath } from "../links/feed_path.ts";
import { rootPathTag } from "../links/path_tag.ts";
import { rfc822 } from "../loader/dates.ts";
import type { Category, Post } from "../loader/site.ts";

/** The description that a post gives itself. Without one, a feed shows its intro. */
export function descriptionOf(post: Post): string | undefined {
  return getOwn(post.document.values, "description") || undefined;
}

/** A post's intro with absolute URLs, since a reader shows it away from the site. */
function introOf(post: Post, { site, postLinks, log, summaryOf }: RenderContext): string {
  return summaryOf(post).intro.map((part) => {
    if (typeof part === "string") return part;
    if (!("url" in part)) return "";
    const link = { ...part, url: rootPathTag(part.url, site.settings) };
    const url = postLinks.bodyLink(link, post, post.output, { ...log, links: undefined });
    return kindOf(url) === "root-relative" ? site.address.origin + url : url;
  }).join("");
}

function item(post: Post, context: RenderContext): string {
  const { address } = context.site;
  const { title, date } = post.document;
  const link = publicUrlOf(address, post.output);
  return "<item>" +
    element("title", title) +
    element("link", link) +
    element("guid", link, address.origin ? "" : ' isPermaLink="false"') +
    element("pubDate", date && rfc822(date)) +
    element("description", descriptionOf(post) ?? introOf(post, context)) +
    post.tags.map((tag) => element("category", tag.name)).join("") +
    "</item>\n";
}

/** The RSS 2.0 text of a category's feed. */
export function feedText(
  category: Category,
  posts: readonly Post[],
  context: RenderContext,
): string {
  const { address, values } = context.site;
  const title = category.info.title ?? (values.get("title") || category.type);
  const self = escapeXml(publicUrlOf(address, feedPath(category)));
  return XML_DECLARATION +
    '<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom"><channel>\n' +
    element("title", title) +
    element("link", publicUrlOf(address, "")) +
    element("description", category.info.description ?? (values.get("description") || title)) +
    element("language", values.get("language") || undefined) +
    `<atom:link href="${self}" rel="self" type="application/rss+xml"/>\n` +
    posts.map((post) => item(post, context)).join("") +
    "</channel></rss>\n";
}

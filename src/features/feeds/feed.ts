import { getOwn } from "../../base/collections.ts";
import { joinPath } from "../../base/paths.ts";
import { publicUrlOf } from "../../base/urls.ts";
import { portableHtml } from "../../expander/built_ins.ts";
import type { RenderContext } from "../../expander/scope.ts";
import { escapeXml } from "../../formats/html/escape.ts";
import { element, XML_DECLARATION } from "../../formats/xml.ts";
import { rfc822 } from "../../loader/dates.ts";
import type { PostView } from "../../loader/views.ts";
import { enclosureXml } from "./enclosure.ts";

/** What one feed holds. */
export interface Feed {
  /** Its path in the output. */
  readonly path: string;
  readonly title: string;
  readonly description: string;
  readonly posts: readonly PostView[];
}

const ATOM = ' xmlns:atom="http://www.w3.org/2005/Atom"';
const CONTENT = ' xmlns:content="http://purl.org/rss/1.0/modules/content/"';

/**
 * Readers take a description as HTML, where `Vec<T>` would lose its `<T>`. Some take it as text, so
 * one that reads the same both ways is left alone.
 */
function asHtml(text: string): string {
  if (!/<|&#?\w/.test(text)) return text;
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function item(post: PostView, context: RenderContext): string {
  const { address, settings } = context.site;
  const { title, date } = post.document;
  const link = publicUrlOf(address, post.url);
  const own = getOwn(post.document.values, "description");
  const description = own
    ? asHtml(own)
    : portableHtml(context.summaryOf(post, context.log).intro, post, context);
  const content = settings["feed-content"] === "full"
    ? portableHtml(context.bodyOf(post, context.log).html, post, context)
    : undefined;
  // Readers know a post by its id, so one that has moved here must keep the id that it had.
  const guid = getOwn(post.document.values, "guid")?.trim() || link;
  return "<item>" +
    element("title", title || undefined) +
    element("link", link) +
    element("guid", guid, address.origin && guid === link ? "" : ' isPermaLink="false"') +
    element("pubDate", date && rfc822(date)) +
    element("description", description) +
    element("content:encoded", content) +
    enclosureXml(post, context) +
    post.tags.map((tag) => element("category", tag.name)).join("") +
    "</item>\n";
}

/** The RSS 2.0 text of a feed. */
export function feedText(
  { path, title, description, posts }: Feed,
  context: RenderContext,
): string {
  const { address, settings, language } = context.site;
  const self = escapeXml(publicUrlOf(address, path));
  return XML_DECLARATION +
    `<rss version="2.0"${ATOM}${settings["feed-content"] === "full" ? CONTENT : ""}><channel>\n` +
    element("title", title) +
    element("link", publicUrlOf(address, joinPath(language.prefix, ""))) +
    element("description", asHtml(description)) +
    element("language", language.code || undefined) +
    `<atom:link href="${self}" rel="self" type="application/rss+xml"/>\n` +
    posts.map((post) => item(post, context)).join("") +
    "</channel></rss>\n";
}

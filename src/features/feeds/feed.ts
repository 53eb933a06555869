import { getOwn } from "../../base/collections.ts";
import { joinPath } from "../../base/paths.ts";
import { publicUrlOf } from "../../base/urls.ts";
import type { RenderContext } from "../../expander/scope.ts";
import { escapeXml } from "../../formats/html/escape.ts";
import type { Fragment } from "../../formats/markdown/body.ts";
import { element, XML_DECLARATION } from "../../formats/xml.ts";
import { postUrl } from "../../links/routes.ts";
import { rfc822 } from "../../loader/dates.ts";
import type { PostView } from "../../loader/views.ts";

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
/** Most intros have no attribute, and so no URL to look for. */
const HAS_ATTRIBUTE = /<[^<>]*=/;

/** The description that a post gives itself. Without one, a feed shows its intro. */
export function descriptionOf(post: PostView): string | undefined {
  return getOwn(post.document.values, "description") || undefined;
}

/**
 * Readers take a description as HTML, where `Vec<T>` would lose its `<T>`. Some take it as text, so
 * one that reads the same both ways is left alone.
 */
function asHtml(text: string): string {
  if (!/<|&#?\w/.test(text)) return text;
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** In live mode a feed is made on every save, from the same fragments but for one. */
const lastResults = new WeakMap<Fragment, { readonly input: string; readonly output: string }>();

/** Part of a post as a reader can show it, away from the site. */
async function portableHtml(
  fragment: Fragment,
  post: PostView,
  context: RenderContext,
): Promise<string> {
  const { site, log } = context;
  // The post's own page checks these links and warns of their faults.
  const quiet = { ...context, log: { ...log, links: undefined, warnings: [] } };
  const page = { path: post.output, post };
  let html = context.postHtml(fragment, { context: quiet, page, post, isOwnBody: false });
  // A site that is not minified keeps its comments in its pages, but they are not for readers.
  if (html.includes("<!--")) {
    html = (await import("../../formats/html/comments.ts")).withoutComments(html);
  }
  if (!HAS_ATTRIBUTE.test(html)) return html;
  const input = site.address.origin + postUrl(site, post) + html;
  const last = lastResults.get(fragment);
  if (last?.input === input) return last.output;
  const { withAbsoluteUrls } = await import("./absolute_urls.ts");
  const output = withAbsoluteUrls(html, site.address.origin, postUrl(site, post));
  lastResults.set(fragment, { input, output });
  return output;
}

async function item(post: PostView, context: RenderContext): Promise<string> {
  const { address, settings } = context.site;
  const { title, date } = post.document;
  const link = publicUrlOf(address, post.url);
  const own = descriptionOf(post);
  const description = own
    ? asHtml(own)
    : await portableHtml(context.summaryOf(post, context.log).intro, post, context);
  const content = settings["feed-content"] === "full"
    ? await portableHtml(context.bodyOf(post, context.log).html, post, context)
    : undefined;
  return "<item>" +
    element("title", title) +
    element("link", link) +
    element("guid", link, address.origin ? "" : ' isPermaLink="false"') +
    element("pubDate", date && rfc822(date)) +
    element("description", description) +
    element("content:encoded", content) +
    post.tags.map((tag) => element("category", tag.name)).join("") +
    "</item>\n";
}

/** The RSS 2.0 text of a feed. */
export async function feedText(
  { path, title, description, posts }: Feed,
  context: RenderContext,
): Promise<string> {
  const { address, settings, language } = context.site;
  const self = escapeXml(publicUrlOf(address, path));
  let items = "";
  for (const post of posts) items += await item(post, context);
  return XML_DECLARATION +
    `<rss version="2.0"${ATOM}${settings["feed-content"] === "full" ? CONTENT : ""}><channel>\n` +
    element("title", title) +
    element("link", publicUrlOf(address, joinPath(language.prefix, ""))) +
    element("description", asHtml(description)) +
    element("language", language.code || undefined) +
    `<atom:link href="${self}" rel="self" type="application/rss+xml"/>\n` +
    items +
    "</channel></rss>\n";
}

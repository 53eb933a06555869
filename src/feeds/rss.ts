import { own } from "../collections.ts";
import { type Diagnostic, warning } from "../diagnostics.ts";
import { hash } from "../hash.ts";
import { escapeXml } from "../html/escape.ts";
import { rootPathTag } from "../links/path_tag.ts";
import { rfc822 } from "../loader/dates.ts";
import { sorted } from "../loader/order.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Category, Post, Site } from "../loader/site.ts";
import { siteKey } from "../plan/layout.ts";
import type { Bench, Output } from "../plan/output.ts";
import { show } from "../plan/showing.ts";
import { metaTagExample } from "../settings.ts";
import { kindOf, publicUrlOf } from "../urls.ts";
import { feedPath } from "./paths.ts";
import { element, XML_DECLARATION } from "./xml.ts";

const descriptionOf = (post: Post): string | undefined =>
  own(post.document.values, "description") || undefined;

/** A post's intro with absolute URLs, since a reader shows it away from the site. */
function introOf(post: Post, { site, postLinks, trace, summaryOf }: Bench): string {
  return summaryOf(post).intro.map((part) => {
    if (typeof part === "string") return part;
    const link = { ...part, url: rootPathTag(part.url, site.settings) };
    const url = postLinks.bodyLink(link, post, post.output, { ...trace, links: undefined });
    return kindOf(url) === "root-relative" ? site.address.origin + url : url;
  }).join("");
}

function item(post: Post, bench: Bench): string {
  const { address } = bench.site;
  const { title, date } = post.document;
  const link = publicUrlOf(address, post.output);
  return "<item>" +
    element("title", title) +
    element("link", link) +
    element("guid", link, address.origin ? "" : ' isPermaLink="false"') +
    element("pubDate", date && rfc822(date)) +
    element("description", descriptionOf(post) ?? introOf(post, bench)) +
    post.tags.map((tag) => element("category", tag.name)).join("") +
    "</item>\n";
}

function feed(category: Category, posts: readonly Post[], bench: Bench): string {
  const { address, values } = bench.site;
  const title = category.info.title ?? (values.get("title") || category.type);
  const self = escapeXml(publicUrlOf(address, feedPath(category)));
  return XML_DECLARATION +
    '<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom"><channel>\n' +
    element("title", title) +
    element("link", publicUrlOf(address, "")) +
    element("description", category.info.description ?? (values.get("description") || title)) +
    element("language", values.get("language") || undefined) +
    `<atom:link href="${self}" rel="self" type="application/rss+xml"/>\n` +
    posts.map((post) => item(post, bench)).join("") +
    "</channel></rss>\n";
}

function planFeed(category: Category, site: Site): Output {
  const newest = category.info.sort ? sorted(category.posts) : category.posts;
  const posts = newest.slice(0, site.settings["feed-limit"] || undefined);
  const byIntro = show(posts.filter((post) => !descriptionOf(post)), "summary");
  const shows = show(posts, "head", [byIntro]);
  return {
    path: feedPath(category),
    sources:
      () => [category.info.source ?? category.source, ...posts.map((post) => post.document.source)],
    key: siteKey(site) + category.key + hash(shows.key),
    shows,
    make: (bench) => feed(category, posts, bench),
  };
}

/** Plans an RSS 2.0 feed for each category that has posts. */
export function planFeeds(site: Site, report: Diagnostic[]): Output[] {
  const feeds = site.categories.filter(({ posts }) => posts.length > 0)
    .map((category) => planFeed(category, site));
  if (feeds.length > 0 && site.address.origin === "") {
    report.push(warning("the site has no url, so feed readers cannot follow its feeds' links", {
      file: PROJECT_FILE,
      hint: `add ${metaTagExample(site.settings, "url", "https://example.com/")}`,
    }));
  }
  return feeds;
}

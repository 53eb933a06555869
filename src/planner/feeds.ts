import { type Diagnostic, didYouMean, quote, warning } from "../base/diagnostics.ts";
import { hash } from "../base/hash.ts";
import { metaTagExample } from "../base/settings.ts";
import { locateField } from "../loader/front_matter.ts";
import { sorted } from "../loader/order.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import { readText } from "../loader/read.ts";
import type { Category, Post, Site } from "../loader/site.ts";
import { descriptionOf, feedText } from "../features/feeds/feed.ts";
import { cacheKeyOfShown, dependOn } from "./dependencies.ts";
import { siteCacheKey } from "./layout.ts";
import type { Output } from "./output.ts";

const namesOf = ({ type, groups }: Category): string[] => [type, ...groups];

/** The posts of the types and groups that a category's `feed` names, or else its own. */
function postsOfFeed(category: Category, site: Site, report: Diagnostic[]): readonly Post[] {
  const { feedOf, sort, source } = category.info;
  if (!feedOf) return sort ? sorted(category.posts) : category.posts;
  const known = new Set(site.categories.flatMap(namesOf));
  for (const name of feedOf.filter((it) => !known.has(it))) {
    report.push(warning(`no category or group is named ${quote(name)}, so the feed leaves it out`, {
      ...locateField(readText(site.root, source!), "feed"),
      hint: didYouMean(name, known) ?? 'name those whose posts it shows, or write "feed: true"',
    }));
  }
  const members = site.categories.filter((it) => namesOf(it).some((name) => feedOf.includes(name)));
  return sorted((members.length > 0 ? members : [category]).flatMap((member) => member.posts));
}

function planFeed(category: Category, site: Site, report: Diagnostic[]): Output {
  const { "feed-limit": limit, "feed-content": content } = site.settings;
  const posts = postsOfFeed(category, site, report).slice(0, limit || undefined);
  const dependsOn = content === "full"
    ? dependOn(posts, "body")
    : dependOn(posts, "head", [dependOn(posts.filter((post) => !descriptionOf(post)), "summary")]);
  return {
    path: category.feed!.output,
    route: category.feed,
    site,
    sources:
      () => [category.info.source ?? category.source, ...posts.map((post) => post.document.source)],
    cacheKey: siteCacheKey(site) + category.cacheKey + hash(cacheKeyOfShown(dependsOn)),
    dependsOn,
    make: (context) => feedText(category, posts, context),
  };
}

/** Plans the RSS 2.0 feed of each category that has one, in each language. */
export function planFeeds(site: Site, report: Diagnostic[]): Output[] {
  const feeds = site.editions.flatMap((edition) =>
    edition.categories.filter(({ feed }) => feed).map((it) => planFeed(it, edition, report))
  );
  if (feeds.length > 0 && site.address.origin === "") {
    report.push(warning("the site has no url, so feed readers cannot follow its feeds' links", {
      file: PROJECT_FILE,
      hint: `add ${metaTagExample(site.settings, "url", "https://example.com/")}`,
    }));
  }
  return feeds;
}

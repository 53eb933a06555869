import { type Diagnostic, warning } from "../base/diagnostics.ts";
import { hash } from "../base/hash.ts";
import { metaTagExample } from "../base/settings.ts";
import { feedPath } from "../links/feed_path.ts";
import { sorted } from "../loader/order.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Category, Site } from "../loader/site.ts";
import { descriptionOf, feedText } from "../rss/feed.ts";
import { dependOn } from "./dependencies.ts";
import { siteCacheKey } from "./layout.ts";
import type { Output } from "./output.ts";

function planFeed(category: Category, site: Site): Output {
  const newest = category.info.sort ? sorted(category.posts) : category.posts;
  const posts = newest.slice(0, site.settings["feed-limit"] || undefined);
  const byIntro = dependOn(posts.filter((post) => !descriptionOf(post)), "summary");
  const dependsOn = dependOn(posts, "head", [byIntro]);
  return {
    path: feedPath(category),
    sources:
      () => [category.info.source ?? category.source, ...posts.map((post) => post.document.source)],
    cacheKey: siteCacheKey(site) + category.cacheKey + hash(dependsOn.cacheKey),
    dependsOn,
    make: (context) => feedText(category, posts, context),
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

// An RSS 2.0 feed for each category, and for each tag where the site asks for that.
import { getOwn } from "../../base/collections.ts";
import { type Diagnostic, didYouMean, quote, warning } from "../../base/diagnostics.ts";
import { digestOf } from "../../base/digest.ts";
import { metaTagExample } from "../../base/settings.ts";
import { urlOf } from "../../base/urls.ts";
import { url } from "../../expander/item.ts";
import { ALL } from "../../loader/categories.ts";
import { locateField } from "../../loader/front_matter.ts";
import { sorted } from "../../loader/order.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import { readText } from "../../loader/read.ts";
import type { Category, Post, Site, TagFeed } from "../../loader/site.ts";
import type { Feature } from "../../planner/feature.ts";
import type { Output } from "../../planner/output.ts";
import type { Feed } from "./feed.ts";

const namesOf = ({ type, groups, isInAll }: Category): string[] =>
  isInAll ? [type, ...groups, ALL] : [type, ...groups];

/** The posts of the types and groups that a category's `feed` names, or else its own. */
function postsOfFeed(category: Category, site: Site, report: Diagnostic[]): readonly Post[] {
  const { feedOf, sort, source } = category.info;
  if (!feedOf) return sort ? sorted(category.posts) : category.posts;
  const known = new Set([ALL, ...site.categories.flatMap(namesOf)]);
  for (const name of feedOf.filter((it) => !known.has(it))) {
    report.push(warning(`no category or group is named ${quote(name)}, so the feed leaves it out`, {
      ...locateField(readText(site.root, source!), "feed"),
      hint: didYouMean(name, known) ?? 'name those whose posts it shows, or write "feed: true"',
    }));
  }
  const members = site.categories.filter((it) => namesOf(it).some((name) => feedOf.includes(name)));
  const isMisnamed = members.length === 0 && !feedOf.includes(ALL);
  return sorted((isMisnamed ? [category] : members).flatMap((member) => member.posts));
}

/** A reader lists the feed among those of other sites, where "Posts" alone would say nothing. */
function titleOf({ info, type }: Category, { values }: Site): string {
  const siteTitle = values.get("title");
  if (!info.title) return siteTitle || type;
  const namesSite = !siteTitle || info.title.includes(siteTitle);
  return namesSite ? info.title : `${info.title} · ${siteTitle}`;
}

function feedOutput(feed: Feed, source: string, site: Site): Output {
  const { posts } = feed;
  return {
    path: feed.path,
    site,
    sources: () => [source, ...posts.map((post) => post.document.source)],
    cacheKey: source + digestOf(feed),
    prefetch: site.settings["feed-content"] === "full" ? { posts, part: "body" } : {
      posts: posts.filter((post) => !getOwn(post.document.values, "description")),
      part: "summary",
    },
    make: async (context) => (await import("./feed.ts")).feedText(feed, context),
    copyAt: ({ output }) => feedOutput({ ...feed, path: output }, source, site),
  };
}

function planFeed(category: Category, site: Site, report: Diagnostic[]): Output {
  const { info, feed: route } = category;
  const title = titleOf(category, site);
  const feed: Feed = {
    path: route!.output,
    title,
    description: info.description ?? (site.values.get("description") || title),
    posts: postsOfFeed(category, site, report).slice(0, site.settings["feed-limit"] || undefined),
  };
  return { ...feedOutput(feed, info.source ?? category.source, site), route };
}

function planTagFeed({ tag, posts, route }: TagFeed, category: Category, site: Site): Output {
  const { values, settings } = site;
  const title = [tag.name, values.get("title")].filter(Boolean).join(" · ");
  const feed: Feed = {
    path: route.output,
    title,
    description: values.get("description") || title,
    posts: sorted(posts).slice(0, settings["feed-limit"] || undefined),
  };
  return { ...feedOutput(feed, category.info.source ?? category.source, site), route };
}

function planFeeds(site: Site, report: Diagnostic[]): Output[] {
  const outputs = site.editions.flatMap((edition) =>
    edition.categories.flatMap((category) => [
      ...category.feed ? [planFeed(category, edition, report)] : [],
      ...category.tagFeeds.map((feed) => planTagFeed(feed, category, edition)),
    ])
  );
  if (outputs.length > 0 && site.address.origin === "") {
    report.push(warning("the site has no url, so feed readers cannot follow its feeds' links", {
      file: PROJECT_FILE,
      hint: `add ${metaTagExample(site.settings, "url", "https://example.com/")}`,
    }));
  }
  return outputs;
}

/** It is always on, since any category with a post has a feed unless it says otherwise. */
export const feeds: Feature = {
  values: {
    category: { "feed-url": ({ feed }, { address }) => feed && url(urlOf(address, feed.url)) },
    list: {
      "feed-url": ({ category, tag }, { address }) => {
        const feed = category.lists.get(tag)?.feed;
        return feed && url(urlOf(address, feed.url));
      },
    },
  },
  isOn: () => true,
  start: ({ site, report }) => ({ outputs: () => planFeeds(site, report) }),
};

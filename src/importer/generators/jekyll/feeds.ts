// The feeds of a Jekyll site: its own templates, those of jekyll-feed, and the ids of their items.
import { directoryOf } from "../../../base/paths.ts";
import { listAt, textAt, valueAt } from "../../old/data.ts";
import {
  type OldFeed,
  type OldPage,
  type OldSite,
  type OldTermList,
  rootedUrl,
} from "../../old/site.ts";
import { termsOf, withGuid } from "../common.ts";
import { collectionsIn, type JekyllConfig } from "./config.ts";
import type { FeedTemplate } from "./files.ts";
import type { Lists } from "./lists.ts";
import { slugOf } from "./pages.ts";
import { slugify } from "./urls.ts";

/** A feed, which may be of one tag or category. `id` is the Liquid that gives an item its id. */
interface Feed extends OldFeed {
  readonly key?: string;
  readonly term?: string;
  readonly id?: string;
}

/** Matches `site.tags.soup`, `site.tags["soup"]` or `post.tags contains "soup"`. */
const TERM_IN_FEED =
  /\.(?<key>tags|categories)(?:(?<=site\.\w+)(?:\.|\[["'])|\s+contains\s+["'])(?<term>(?<=\.)[\w-]+|(?<=["'])[^"']+)/;
const PLUGIN_ID = "{{ post.id | absolute_url }}";
const ITEM_ID = /<(?:entry|item)\b[^]*?<(?:id|guid)\b[^>]*>(?<id>[^]*?)<\/(?:id|guid)>/;

function ownFeed({ url, text }: FeedTemplate): Feed {
  const { key, term } = TERM_IN_FEED.exec(text)?.groups ?? {};
  const item = /\{%-?\s*for\s+(\w+)/.exec(text)?.[1] ?? "post";
  const inItem = ITEM_ID.exec(text)?.groups?.id;
  const variables = text.match(/\{%-?\s*assign\b.*?%\}/g)?.join("") ?? "";
  const id = inItem && (variables + inItem).replaceAll(new RegExp(`\\b${item}\\.`, "g"), "post.");
  return { url, section: "", key, term, id };
}

/** The feeds of the plugin jekyll-feed, which most themes bring along. */
function pluginFeeds(
  config: JekyllConfig,
  own: readonly Feed[],
  pages: readonly OldPage[],
): Feed[] {
  const { data } = config;
  const theme = textAt(data, "theme", "remote_theme");
  if (!config.uses("jekyll-feed") && !theme && !valueAt(data, "feed")) {
    // GitHub Pages may have been given a theme in its settings.
    return own.length > 0 ? [] : [{ url: "/feed.xml", section: "" }];
  }
  const only = listAt(data, "feed.tags.only");
  const used = valueAt(data, "feed.tags") ? termsOf(pages, "tags", String) : [];
  const tags = (only.length > 0 ? only : used.map(({ term }) => term))
    .filter((tag) => /^\w+$/.test(tag) && !listAt(data, "feed.tags.except").includes(tag));
  const feeds: Feed[] = [
    {
      url: rootedUrl(textAt(data, "feed.path") ?? "feed.xml"),
      section: "",
      // Chirpy has a feed of its own there, whose ids are the posts' addresses.
      id: theme?.includes("chirpy") ? undefined : PLUGIN_ID,
    },
    ...listAt(data, "feed.categories")
      .map((term) => ({ url: `/feed/${term}.xml`, section: "", key: "categories", term })),
    ...tags.map((term) => ({
      url: rootedUrl(`${textAt(data, "feed.tags.path") ?? "feed/by_tag/"}${term}.xml`),
      section: "",
      key: "tags",
      term,
    })),
    ...Array.from(collectionsIn(valueAt(data, "feed.collections")), ([section, settings]) => ({
      url: rootedUrl(textAt(settings, "path") ?? `feed/${section}.xml`),
      section,
      id: PLUGIN_ID,
    })),
  ];
  return feeds.filter(({ url }) => !own.some((feed) => feed.url === url));
}

/** A post's id in a feed, by that feed's Liquid. */
function idOf(template: string, page: OldPage, config: JekyllConfig): string | undefined {
  const url = encodeURI(page.url.toWellFormed());
  const id = `${directoryOf(url.replace(/\/$/, ""))}/${slugOf(page)}`;
  return config.render(template, { post: { ...page.data, url, id, date: page.date } })?.trim();
}

/** The site's feeds, with its lists and pages as the feeds leave them. */
export function readFeeds(
  config: JekyllConfig,
  templates: readonly FeedTemplate[],
  lists: Lists,
): Required<Pick<OldSite, "pages" | "feeds" | "termLists">> {
  const own = templates.map(ownFeed);
  const posts = lists.pages.filter((page) => page.section === "blog" && page.state === "published");
  const all = [...own, ...pluginFeeds(config, own, posts)];
  const isOf = (list: { key: string; term?: string }, { key, term }: Feed): boolean =>
    key === list.key && slugify(term!) === slugify(list.term ?? "");
  // A term's feed needs a list to belong to. One that had none gets it at the usual URL,
  // unless every post has that term.
  const unlisted = ["tags", "categories"].flatMap((key) =>
    termsOf(posts, key, slugify).filter(({ pages }) => pages.length < posts.length).map((
      { term, slug },
    ) => ({ key, term, url: `/${key}/${slug}/` }))
  ).filter((list) =>
    all.some((feed) => isOf(list, feed) && !lists.termLists.some((it) => isOf(it, feed)))
  );
  const termLists = [...lists.termLists, ...unlisted].map((list: OldTermList) => {
    const urls = all.filter((feed) => isOf(list, feed)).map(({ url }) => url);
    return { ...list, feeds: [...list.feeds ?? [], ...urls] };
  });
  const feeds = all.filter((feed) => !termLists.some((list) => isOf(list, feed)));

  // A post has one id, so that of the likeliest feed to have subscribers counts.
  const rank = ({ url, term }: Feed): number =>
    term ? 2 : /\/(?:feed|atom|rss)\b/.test(url) ? 0 : 1;
  const ranked = all.toSorted((a, b) => rank(a) - rank(b));
  const pages = lists.pages.map((page) => {
    const feed = ranked.find(({ section }) => (section || "blog") === page.section);
    const id = feed?.id && idOf(feed.id, page, config);
    return feed ? withGuid(page, config.origin + config.base, id) : page;
  });
  return { pages, feeds: feeds.map(({ url, section }) => ({ url, section })), termLists };
}

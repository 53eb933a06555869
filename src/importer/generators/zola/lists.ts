// Zola's lists: those of its sections and taxonomies, with their later pages and feeds.
import { directoryOf, joinPath } from "../../../base/paths.ts";
import { type Data, listAt, mapAt, mapsAt, switchAt, textAt } from "../../old/data.ts";
import {
  type OldLaterPage,
  type OldPage,
  type OldSite,
  type OldTermList,
  rootedUrl,
  wasPublic,
} from "../../old/site.ts";
import { laterPagesOf, termsOf } from "../common.ts";
import { slugify } from "./content.ts";

/** The section for the posts that Zola lists at the top of the site. */
const TOP_POSTS = "blog";

function hasFeed(data: Data): boolean {
  return ["generate_feeds", "generate_feed", "generate_rss"].some((key) => switchAt(data, key));
}

/** The names of the feeds that each list with a feed has. */
export function feedNames(config: Data): string[] {
  const given = [...listAt(config, "feed_filenames"), ...listAt(config, "feed_filename")];
  return given.length > 0 ? given : [switchAt(config, "generate_rss") ? "rss.xml" : "atom.xml"];
}

/** `settings` are a section's front matter, or a taxonomy's entry in the config. */
function laterPagesBy(settings: Data, url: string, count: number): OldLaterPage[] {
  const folder = settings.paginate_path === ""
    ? ""
    : `${textAt(settings, "paginate_path") ?? "page"}/`;
  const perPage = Number(textAt(settings, "paginate_by"));
  return laterPagesOf(url, count, { perPage, pattern: `${folder}:n/`, from: 1 });
}

/** The pages of a section, with those that transparent sections pass up to it. */
function membersOf(list: OldPage, pages: readonly OldPage[]): OldPage[] {
  const directory = directoryOf(list.document.source);
  return pages.flatMap((page) => {
    const holder = directoryOf(page.document.source.replace(/\/_?index(?:\.[\w-]+)?\.md$/, ""));
    if (page === list || holder !== directory || page.language !== list.language) return [];
    if (page.kind !== "list") return page.state === "published" ? [page] : [];
    return switchAt(page.data, "transparent") ? membersOf(page, pages) : [];
  });
}

function termListsOf(
  config: Data,
  pages: readonly OldPage[],
  feeds: readonly string[],
): { termLists: OldTermList[]; laterPages: OldLaterPage[] } {
  const slugOf = (text: string): string => slugify(text, config, "taxonomies");
  const termLists: OldTermList[] = [];
  const laterPages: OldLaterPage[] = [];
  for (const [language, own] of Map.groupBy(pages, (page) => page.language)) {
    const first = textAt(config, "default_language") ?? "en";
    const taxonomies = [
      ...language ? [] : mapsAt(config, "taxonomies"),
      ...mapsAt(config, `languages.${language ?? first}.taxonomies`),
    ];
    for (const settings of taxonomies.filter((it) => switchAt(it, "render") !== false)) {
      const key = textAt(settings, "name") ?? "";
      const index = rootedUrl(
        `${language ?? ""}/${textAt(config, "taxonomy_root") ?? ""}/${slugOf(key)}/`,
      );
      const terms = termsOf(own, key, slugOf);
      if (terms.length > 0) termLists.push({ key, url: index, language });
      for (const { term, slug, pages } of terms) {
        const url = `${index}${slug}/`;
        const names = switchAt(settings, switchAt(config, "generate_rss") ? "rss" : "feed")
          ? feeds
          : [];
        termLists.push({ key, term, url, language, feeds: names.map((name) => url + name) });
        laterPages.push(...laterPagesBy(settings, url, pages.length));
      }
    }
  }
  return { termLists, laterPages };
}

/**
 * A folder at the top is not always a section that readers knew. Folders such as `2024/` only sort
 * the front page's posts, and one that is never rendered may only hold pages such as "About".
 */
function regrouped(pages: readonly OldPage[], tops: ReadonlyMap<string, OldPage>): OldPage[] {
  const isUnrendered = (section: string): boolean =>
    switchAt(tops.get(section)?.data, "render") === false;
  const isPassedUp = (section: string): boolean =>
    switchAt(tops.get(section)?.data, "transparent") === true &&
    /^\d+$/.test(section);
  const hasTopPosts = pages.some((page) => page.kind === "post" && isPassedUp(page.section));
  const posts = Map.groupBy(pages.filter((page) => page.kind === "post"), (post) => post.section);
  const ofPages = new Set(
    posts.keys().filter((section) =>
      (isUnrendered(section) || section === "pages") &&
      posts.get(section)!.filter((post) => post.date).length * 2 < posts.get(section)!.length
    ),
  );
  return pages.map((page) => {
    const { section, kind, date } = page;
    const name = joinPath(section, page.name);
    if (kind === "post" && ofPages.has(section)) {
      return { ...page, kind: "page", section: "", name };
    }
    const isTopPost = section ? isPassedUp(section) : hasTopPosts && kind === "page" && date;
    return isTopPost
      ? { ...page, kind: kind === "list" ? kind : "post", section: TOP_POSTS, name }
      : page;
  });
}

/** The lists of a site, and its pages in the sections that the new site should have. */
export function readLists(
  config: Data,
  all: readonly OldPage[],
  feedFiles: readonly string[],
): Pick<
  OldSite,
  "pages" | "feeds" | "termLists" | "laterPages" | "perPage" | "redirects" | "mainSections"
> {
  const tops = new Map(
    all.filter((page) => page.name === "_index" && !page.language).map((it) => [it.section, it]),
  );
  const pages = regrouped(all, tops);
  const withPosts = new Set(pages.filter((it) => it.kind === "post").map((it) => it.section));
  const sections = pages.filter((page) => page.kind === "list" && wasPublic(page));
  const isOfPosts = ({ name, section }: OldPage): boolean =>
    name === "_index" && (!section || withPosts.has(section));
  const redirecting = sections.filter((it) => textAt(it.data, "redirect_to") && !isOfPosts(it));
  const unseen = new Set([
    ...redirecting,
    ...sections.filter((it) => switchAt(it.data, "render") === false),
  ]);
  const rendered = sections.filter((section) => !unseen.has(section));

  const languages = [...new Set(pages.map((page) => page.language))];
  const withFeeds = [
    ...languages.filter((code) => hasFeed(code ? mapAt(config, `languages.${code}`) : config))
      .map((language) => ({ url: rootedUrl(`${language ?? ""}/`), section: "", language })),
    ...sections.filter((section) => hasFeed(section.data)),
  ];
  const { termLists, laterPages } = termListsOf(config, pages, feedFiles);
  const sizes = [
    ...rendered.filter(isOfPosts).map(({ data }) => data),
    ...mapsAt(config, "taxonomies"),
  ]
    .map((settings) => Number(textAt(settings, "paginate_by")));
  // The top section's own feed, of the posts directly in it, replaces that of the whole site.
  const hasOwnFeed = hasFeed(tops.get("")?.data ?? {}) &&
    !all.some((page) => switchAt(page.data, "transparent"));
  return {
    pages: pages.flatMap((page) => {
      if (!unseen.has(page) || isOfPosts(page)) return [page];
      return page.document.body.trim() ? [{ ...page, state: "draft" as const }] : [];
    }),
    feeds: withFeeds.flatMap(({ url, section, language }) =>
      feedFiles.map((name) => ({ url: url + name, section, language }))
    ),
    termLists,
    laterPages: [
      ...laterPages,
      ...rendered.filter(({ data }) => textAt(data, "paginate_by"))
        .flatMap((list) => laterPagesBy(list.data, list.url, membersOf(list, pages).length)),
    ],
    perPage: sizes.find((size) => size > 0),
    redirects: redirecting.map(({ url, data }) => {
      const to = textAt(data, "redirect_to")!;
      return { url, to: to.includes("://") ? to : rootedUrl(to.replace(/(?<!\/|\.\w+)$/, "/")) };
    }),
    mainSections: hasOwnFeed ? [TOP_POSTS] : [],
  };
}

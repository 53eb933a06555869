// An application's lists and feeds, and the pages that were programs.
import slugify from "@sindresorhus/slugify";
import { slug as githubSlug } from "github-slugger";
import { directoryOf } from "../../../base/paths.ts";
import {
  type OldFeed,
  type OldLaterPage,
  type OldList,
  type OldPage,
  type OldSite,
  type OldTermList,
  rootedUrl,
} from "../../old/site.ts";
import { laterPagesOf, termsOf } from "../common.ts";
import { sectionOfFeed } from "../folder/linked_urls.ts";
import type { Application } from "./code.ts";
import { directoryIn, isPage, PAGE_TEXT, type Route, TERMS } from "./routes.ts";
import { POSTS, sectionUrl, withEnding } from "./urls.ts";

const FEED = /(?:^|\/)(?:rss|feed|atom|index)\.(?:xml|rss|atom)$|^\/(?:rss|feed)$/;
const PER_PAGE = /\b(?:\w*per_?page|page_?size|pagination_?size)["']?\s*[:=]/i;
/** Matches the routes whose work the starter's own pages do. */
const IN_STARTER = /^\/(?:archives?|search)$|\/archive$/;
const UNNEEDED = /^\/(?:404|500|not-found|offline)$|\/page$/;

const kebabCase = (term: string): string =>
  term.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\d)(?=\p{L})|(?<=\p{L})(?=\d)/gu, " ").replace(
    /['’]/g,
    "",
  )
    .toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "";

/** How a route's code seems to make a tag into a part of a URL. */
function slugRuleOf(code: string): (term: string) => string {
  if (/kebabCase/.test(code)) return kebabCase;
  if (/github-slugger/.test(code)) return (term) => githubSlug(term);
  if (/slugify/i.test(code)) return (term) => slugify(term, { decamelize: false }) || term;
  const hasHyphens = /\.replace(?:All)?\([^\n]*["'`]-["'`]\)/.test(code);
  const isLower = /\.toLowerCase\(\)/.test(code);
  return (term) => (isLower ? term.toLowerCase() : term).replace(/ +/g, hasHyphens ? "-" : "$&");
}

/** The routes that Docusaurus has without any file. */
function docusaurusRoutes(app: Application): Route[] {
  const blog = sectionUrl(app, "blog");
  const lists = ["", "/page/:n", "/tags", "/tags/:name", "/tags/:name/page/:n", "/archive"];
  return [...lists, "/rss.xml", "/atom.xml"]
    .map((path) => ({ source: app.configPath, pattern: blog + path }));
}

function feedsOf(app: Application, routes: readonly Route[], pages: readonly OldPage[]): OldFeed[] {
  const routed = routes.map(({ pattern }) => pattern).filter((it) =>
    FEED.test(it) && !it.includes(":")
  );
  // Other feeds are written by a plugin or a script, which names the file.
  const named = [...app.scripts.values()].flatMap((code) =>
    code.match(
      /(?<=["'`](?:\.?\/)?(?:(?:public|out|dist)\/)?)(?:[\w-]+\/)?(?:rss|feed|atom)\.(?:xml|rss|atom)(?=["'`])/g,
    ) ?? []
  ).map((path) => rootedUrl(path.replace(/^(?:public|out|dist)\//, "")));
  const usual = /gatsby-plugin-feed/.test(app.config)
    ? ["/rss.xml"]
    : /\bfeed\(/.test(app.config)
    ? ["/feed.rss"]
    : [];
  const urls = [routed, named, usual].find((some) => some.length > 0) ?? [];
  return [...new Set(urls)].map((url) => ({ url, section: sectionOfFeed(url, pages) }));
}

/** All that an application's routes served, other than the pages that are Markdown. */
export function listsOf(
  app: Application,
  ownRoutes: readonly Route[],
  pages: readonly OldPage[],
): Pick<OldSite, "feeds" | "lists" | "termLists" | "laterPages" | "perPage" | "lostPages"> {
  const isDocusaurus = app.framework.name === "Docusaurus";
  const all = isDocusaurus ? [...ownRoutes, ...docusaurusRoutes(app)] : ownRoutes;
  const routes = [...new Map(all.map((route) => [route.pattern, route])).values()]
    .filter((route) => isPage(route) && !PAGE_TEXT.test(route.source));
  const posts = pages.filter((page) =>
    page.kind === "post" && page.state === "published" && (!isDocusaurus || page.section === "blog")
  );
  const perPage = app.literalsAfter(PER_PAGE).map(Number).find((count) => count > 0) ??
    (isDocusaurus ? 10 : undefined);
  const lists: OldList[] = [];
  const termLists: OldTermList[] = [];
  const laterPages: OldLaterPage[] = [];
  const lostPages = [];

  const laterRouteOf = (pattern: string): Route | undefined =>
    routes.find((it) =>
      /^(?:\/pages?)?\/:n$/.test(it.pattern.slice(pattern.length)) && it.pattern.startsWith(pattern)
    );

  /** Adds the later pages of the list that has a pattern and a path. */
  function addLaterPages(pattern: string, path: string, count: number): void {
    const later = laterRouteOf(pattern);
    if (!later || !perPage) return;
    const rule = withEnding(path + later.pattern.slice(pattern.length), app);
    laterPages.push(...laterPagesOf(withEnding(path, app), count, { perPage, pattern: rule }));
  }

  const firsts = new Map(
    routes.map((route) => [route.pattern.replace(/(?:\/pages?)?\/:n$/, ""), route]),
  );
  for (const [pattern, { source }] of firsts) {
    const directory = directoryIn(pattern);
    const key = directory.startsWith("categor") && posts[0]?.taxonomies ? "categories" : "tags";
    const url = withEnding(pattern, app);
    const below = posts.filter((post) =>
      directoryOf(post.url.replace(/\/$/, "")).startsWith(pattern)
    );
    const named = posts.filter(({ section }) =>
      directory.replace(/s$/, "") === section.replace(/s$/, "")
    );
    if (TERMS.test(directory) && /\/:(?:name|path)$/.test(pattern)) {
      const slugOf = isDocusaurus ? kebabCase : slugRuleOf(app.codeOf(source));

      for (const { term, slug, pages } of termsOf(posts, key, slugOf)) {
        const path = pattern.replace(/:\w+$/, () => slug);
        termLists.push({ key, term, url: withEnding(path, app) });
        addLaterPages(pattern, path, pages.length);
      }
    } else if (pattern.includes(":") || pages.some((page) => page.url === url) && pattern !== "") {
      continue;
    } else if (TERMS.test(directory)) termLists.push({ key, url });
    else if (pattern === "") addLaterPages("", "", posts.length);
    else if (below.length > 0 || named.length > 0 || POSTS.test(directory) && posts.length > 0) {
      const listed = [named, below, posts].find((some) => some.length > 0)!;
      lists.push({ url, section: listed[0].section });
      addLaterPages(pattern, pattern, listed.length);
    } else if (IN_STARTER.test(pattern) || laterRouteOf(pattern)) {
      lists.push({ url, section: "" });
      addLaterPages(pattern, pattern, posts.length);
    } else if (!UNNEEDED.test(pattern)) lostPages.push({ source, url });
  }
  return { feeds: feedsOf(app, all, posts), lists, termLists, laterPages, perPage, lostPages };
}

// The URLs of an application's pages: from its routes and conventions, unless its own links differ.
import slugify from "@sindresorhus/slugify";
import { slug as githubSlug } from "github-slugger";
import { joinPath, nameOf } from "../../../base/paths.ts";
import { decodeLeniently } from "../../../base/urls.ts";
import { textAt } from "../../old/data.ts";
import { DATE_PREFIX } from "../../old/dates.ts";
import { type OldPage, rootedUrl } from "../../old/site.ts";
import {
  bestLinkedPattern,
  expand,
  type UrlValues,
  urlValuesOf,
  USUAL_PATTERNS,
} from "../folder/linked_urls.ts";
import type { Application } from "./code.ts";
import type { FoundPage } from "./pages.ts";
import { directoryIn, isPage, type Route, TERMS } from "./routes.ts";

/** Matches the usual names for a blog's posts. */
export const POSTS = /^(?:blogs?|posts?|blog-?posts?|articles?|writings?|essays?|p|)$/i;

const singular = (name: string): string => name.toLowerCase().replace(/s$/, "");

/** A path with the ending that the site's URLs have. */
export function withEnding(path: string, { framework, config }: Application): string {
  if (/^\/?$|\.html$/.test(path)) return path || "/";
  const bare = path.replace(/\/$/, "");
  if (/trailingSlash\W+(?:true|always)/.test(config)) return `${bare}/`;
  if (/prettyUrls\W+false/.test(config)) return `${bare}.html`;
  const isBare = /trailingSlash\W+(?:false|never)|cleanUrls\W+true|format\W+file\b/.test(config);
  if (framework.servesMarkdown && path.endsWith("/")) return path;
  return bare + (isBare ? "" : framework.ending);
}

/** The directory from which Gatsby was told to read a file. */
function gatsbyRootOf({ config }: Application, source: string): string | undefined {
  const paths = config.matchAll(
    /(?:\bpath|Path)["']?:[^\n]*?["'`](?:\$\{__dirname\}|\.)?\/?([\w/-]+?)\/?["'`]/g,
  );
  return Array.from(paths, ([, path]) => path).find((path) => source.startsWith(`${path}/`));
}

function valuesOf(app: Application, page: OldPage): UrlValues {
  const { name: framework } = app.framework;
  const { data, title = "", taxonomies, document: { source } } = page;
  let name = page.name;
  if (framework === "Astro") name = name.split("/").map((it) => githubSlug(it)).join("/");
  if (framework === "Nuxt") name = name.replace(/(?<=^|\/)\d+\./g, "").toLowerCase();
  const root = framework === "Gatsby" ? gatsbyRootOf(app, source) : undefined;
  if (root) name = source.slice(root.length + 1).replace(/\.\w+$/, "");
  const own = textAt(data, "slug", "postSlug")?.replace(/^\/|\/$/g, "");
  return {
    ...urlValuesOf({ ...page, name }),
    ...own && { path: own, name: own, slug: own },
    title: own ?? slugify(title, { decamelize: false }),
    category: githubSlug(taxonomies?.categories[0] ?? ""),
  };
}

/** How likely it is that a route showed the pages of a section. 0 is not at all. */
function fitOf(app: Application, route: Route, section: string): number {
  const directory = directoryIn(route.pattern);
  if (
    !isPage(route) || !/:(?:name|path)(?:\.html)?$/.test(route.pattern) || TERMS.test(directory)
  ) return 0;
  const hasName = singular(directory) === singular(section);
  if (app.framework.name === "Gatsby") {
    return hasName ? 2 : Number(POSTS.test(section) && POSTS.test(directory));
  }
  const name = RegExp.escape(singular(section));
  const mention = new RegExp(`["'\`/]_?${name}s?["'\`/]|\\ball${name}s\\b`, "i");
  const isNamed = section !== "" && mention.test(app.codeOf(route.source));
  return (hasName ? 4 : 0) + (isNamed ? 2 : 0) +
    Number(POSTS.test(section) && POSTS.test(directory));
}

/** Docusaurus has rules of its own for its blog and its docs. */
function docusaurusUrl(app: Application, page: OldPage): string | undefined {
  const { section, data } = page;
  if (
    !/^(?:blog|docs)$/.test(section) ||
    new RegExp(`\\b${section}: *false`).test(app.config) &&
      !app.config.includes(`content-${section}`)
  ) {
    return undefined;
  }
  const start = sectionUrl(app, section);
  const name = page.name.replace(/(?:^|\/)index$/, "");
  const own = textAt(data, "slug");
  if (section === "blog") {
    const dated = name.replace(/^(.*?)(\d{4})[-/](\d\d?)[-/](\d\d?)[-/]?/, "$2/$3/$4/$1");
    return `${start}/${own ?? dated}`;
  }
  const path = name.replace(/(?<=^|\/)\d+[-_.]+(?=\D)/g, "").replace(/(?<=^|\/)([^/]+)\/\1$/, "$1");
  const last = own ?? textAt(data, "id");
  return `${start}/${own?.startsWith("/") ? own : last ? path.replace(/[^/]*$/, last) : path}`;
}

/** Where Docusaurus serves its blog or its docs. */
export function sectionUrl(app: Application, section: string): string {
  const options = app.literalsAfter(new RegExp(`\\b${section}:|content-${section}["'],`), [
    app.config,
  ]);
  const path = options.map((it) => textAt(it, "routeBasePath")).find(Boolean) ?? section;
  return rootedUrl(path).replace(/\/$/, "");
}

/** The URL of a page that is served at its own path. */
function ownPathUrl(app: Application, { section, name }: OldPage): string {
  const path = joinPath(section, name);
  // Lume takes a date, and with a plugin a number, off the start of each name.
  const prefix = app.config.includes("extractOrder")
    ? /(?<=^|\/)(?:\d{4}(?:-\d\d){2,5}[-_]|\d+\.)/g
    : /(?<=^|\/)\d{4}(?:-\d\d){2,5}[-_]/g;
  const plain = app.framework.name === "Lume" ? path.replace(prefix, "") : path;
  return `/${plain}`.replace(/\/index$/, "/");
}

/** The patterns that a section may have had, the likeliest first. None if nothing showed it. */
function patternsFor(
  app: Application,
  routes: readonly Route[],
  pages: readonly OldPage[],
  sections: readonly string[],
): string[] {
  const { section, document: { source } } = pages[0];
  // A route in a directory of its own shows only the section that fits it best.
  const isTaken = (route: Route, fit: number): boolean =>
    directoryIn(route.pattern) !== "" && sections.some((other) => fitOf(app, route, other) > fit);
  const [best] = routes.map((route) => ({ route, fit: fitOf(app, route, section) }))
    .filter(({ route, fit }) => fit > 0 && !isTaken(route, fit)).sort((a, b) => b.fit - a.fit);
  const { name } = app.framework;
  let pattern = best?.route.pattern;
  if (name === "Gatsby" && gatsbyRootOf(app, source)) pattern ??= "/:path";
  // These read all of one directory, and a route that takes any path shows it.
  const showsAll = name === "Nuxt" && source.startsWith("content/") &&
    routes.some((route) => route.pattern === "/:path");
  if (showsAll) pattern = "/:section/:path";
  if (section === "docs" && app.config.includes("starlight")) pattern ??= "/:path";
  if (POSTS.test(section) && section !== "") pattern ??= "/:section/:path";
  if (pattern === undefined) return [];
  const dropsDate =
    pages.some((page) => DATE_PREFIX.test(nameOf(page.name.replace(/\/index$/, "")))) &&
    app.has(/(?:replace|match|exec|split)\b.*\\d\{4\}.{1,5}\\d\{(?:1,)?2\}|\\d\{4\}.*\.exec\(/);
  const lasts = [...dropsDate ? [":slug"] : [], "$&", ":slug", ":name", ":path", ":title"];
  return lasts.map((last) => pattern.replace(/:(?:name|path)(?=(?:\.html)?$)/, last));
}

/** The URL that a page's own keys give in full. */
function statedUrl(app: Application, { data }: OldPage, pattern: string): string | undefined {
  const key = app.framework.name === "Lume" ? "url" : "permalink";
  const [stated, slug] = [textAt(data, key, "path"), textAt(data, "slug")];
  if (stated?.startsWith("/") && !stated.includes(":")) return decodeLeniently(stated);
  const start = pattern.replace(/:.*/, "");
  return slug && start !== "/" && rootedUrl(slug).startsWith(start) ? rootedUrl(slug) : undefined;
}

/** Gives each page its URL. A page that nothing seems to have shown becomes a draft. */
export function withUrls(
  app: Application,
  routes: readonly Route[],
  all: readonly FoundPage[],
  links: ReadonlySet<string>,
): FoundPage[] {
  const { name, servesMarkdown } = app.framework;
  const patterns = new Map<string, string>();
  const open = all.map(({ page }) => page).filter((page) => !page.url);
  const sections = Map.groupBy(open, (page) => page.section);
  for (const [section, pages] of sections) {
    if (servesMarkdown || name === "Docusaurus") continue;
    const own = patternsFor(app, routes, pages, [...sections.keys()]);
    const values = pages.map((page) => valuesOf(app, page));
    const usual = bestLinkedPattern([...own, ...USUAL_PATTERNS], values, links);
    // One link may be a slip, or date from before the site moved.
    if (usual.hits > 1) patterns.set(section, usual.pattern);
    else if (own.length > 0) patterns.set(section, bestLinkedPattern(own, values, links).pattern);
  }

  return all.map(({ page, draftReason }) => {
    const pattern = patterns.get(page.section);
    let url: string | undefined = page.url || undefined;
    if (name === "Docusaurus") url ??= docusaurusUrl(app, page);
    else if (servesMarkdown) url = statedUrl(app, page, "/") ?? ownPathUrl(app, page);
    else if (pattern) url ??= statedUrl(app, page, pattern) ?? expand(pattern, valuesOf(app, page));
    if (url) return { page: { ...page, url: withEnding(rootedUrl(url), app) }, draftReason };
    const directory = page.document.source.replace(
      new RegExp(`(?<=^|/)(_?${RegExp.escape(page.section)}/).*|[^/]*$`),
      "$1",
    );
    return {
      page: { ...page, url: rootedUrl(`${page.section}/${page.name}/`), state: "draft" },
      draftReason: draftReason ?? `no route seems to show ${directory || "the top directory"}`,
    };
  });
}

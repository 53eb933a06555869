// A blog that is a program, in Astro, Gatsby, Next.js or the like. Only its posts, the files that
// they link to and the directory that it serves as it is come along.
import { ancestorsOf, directoryOf, joinPath, nameOf } from "../../../base/paths.ts";
import { encodePath } from "../../../base/urls.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { convertContainers } from "../../mdx/containers.ts";
import { convertMdx, MDX } from "../../mdx/mdx.ts";
import { textAt } from "../../old/data.ts";
import { type OldFile, type OldPage, wasPublic } from "../../old/site.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import { isHidden, withGuid } from "../common.ts";
import { MEDIA, outsideBundles, withBundles } from "../folder/files.ts";
import { draftFindings, extrasIn } from "../folder/keys.ts";
import { ownLinks } from "../folder/linked_urls.ts";
import type { Reading } from "../generator.ts";
import { Application, SCRIPT } from "./code.ts";
import { frameworkOf } from "./frameworks.ts";
import { withMarkedLines } from "./highlights.ts";
import { listsOf } from "./lists.ts";
import { findPages } from "./pages.ts";
import { directoryIn, PAGE_TEXT, type Route, routesOf } from "./routes.ts";
import { withUrls } from "./urls.ts";
import { redirectsOf, valuesOf } from "./values.ts";

/** What Lume's config says to copy, as pairs of a source and the path that it is served at. */
function lumeCopies(app: Application): string[][] {
  const calls = app.literalsAfter(/\.(?:copy|add)(?=\()/, [app.config]).map((call) =>
    [call].flat()
  );
  // An extension or the whole source directory would take much that Lume itself passes over.
  return calls.flatMap(([from, to = from]) =>
    typeof from === "string" && typeof to === "string" && /^\.?\/?\w[^:]*$/.test(from)
      ? [[cleanPath(joinPath(app.root, from)), cleanPath(to)]]
      : []
  );
}

/** The files that were published as they are. */
function servedFiles(app: Application): OldFile[] {
  const { tree, served, framework } = app;
  const isLume = framework.name === "Lume";
  const isSource = (path: string): boolean =>
    isLume && (PAGE_TEXT.test(path) || /(?:^|\/)_|\.(?:ts|[jt]sx|vto|njk)$/.test(path));
  return (isLume ? lumeCopies(app) : served ? [[served, ""]] : []).flatMap(([from, to]) => {
    if (tree.has(from)) return [{ source: from, path: to || nameOf(from) }];
    return tree.below(from)
      .filter((path) => !isSource(path) && !isHidden(path.replace(/^\.well-known\//, "")))
      .map((path) => ({ source: joinPath(from, path), path: joinPath(to, path) }));
  }).filter(({ source }) => !app.isIgnored(source));
}

/** The files that a link may bring along: media and PDFs, and what lies among the posts. */
function linkableFiles({ sources }: Application, pages: readonly OldPage[]): string[] {
  const directories = new Set(pages.map((page) => directoryOf(page.document.source)));
  return sources.filter((path) =>
    MEDIA.test(path) || /\.pdf$/i.test(path) ||
    !PAGE_TEXT.test(path) && !SCRIPT.test(path) &&
      ancestorsOf(path).some((directory) => directory !== "" && directories.has(directory))
  );
}

/** Some feeds have a post's URL less its final slash as its id. */
function withGuids(pages: OldPage[], app: Application, address: string): OldPage[] {
  const isBare = app.framework.name === "Docusaurus" && !/trailingSlash: *true/.test(app.config) ||
    app.has(/slug\}<\/guid>/);
  const idOf = ({ url }: OldPage): string =>
    (address.replace(/\/$/, "") + encodePath(url)).replace(/\/$/, "");
  return isBare ? pages.map((page) => withGuid(page, address, idOf(page))) : pages;
}

/** Categories are tags, unless each of the two had lists of their own. */
function withCategories(pages: readonly OldPage[], routes: readonly Route[]): readonly OldPage[] {
  const hasLists = routes.some(({ pattern }) => directoryIn(pattern).startsWith("categor"));
  if (hasLists && pages.some((page) => page.tags.length > 0)) return pages;
  return pages.map(({ taxonomies, ...page }) => ({
    ...page,
    tags: [...page.tags, ...taxonomies!.categories],
  }));
}

/** Tells posts from pages. */
function withKinds(pages: readonly OldPage[]): OldPage[] {
  const dated = new Set(pages.filter((page) => page.date).map((page) => page.section));
  return pages.map((page) => {
    const isPage = /^pages?$/.test(page.section) && !page.name.match(/^\d{4}/) ||
      /^page$/i.test(textAt(page.data, "type", "template", "layout") ?? "");
    const isAlone = page.section !== "docs" && dated.size > 0 && !dated.has(page.section);
    if (page.section === "" && !isPage) return { ...page, kind: "page" };
    if (!isPage && !isAlone) return page;
    // A page's file goes where its URL says, so that it needs no permalink.
    const path = page.url.replace(/^\/|\/$|\.html$/g, "");
    const name = path === "" ? "index" : path + (page.name.endsWith("/index") ? "/index" : "");
    return { ...page, kind: "page", section: "", name };
  });
}

/** Matches the frameworks and plugins that give Markdown blocks such as `:::tip`. */
const CONTAINERS = /docusaurus|v(?:ite|ue)press|nuxt|starlight|directive|container|admonition/i;

function convert(body: Body, { tree, framework }: Application, plugins: string): string {
  const { source } = body.page.document;
  const text = withMarkedLines(body.page.document.body);
  const hasComponents = MDX.test(source) || framework.hasComponents;
  const marked = hasComponents ? convertMdx(body, tree, text) : keepCode(text, body);
  return CONTAINERS.test(framework.name + plugins) ? convertContainers(marked, body) : marked;
}

/** Reads an application. As a last resort it takes one of any framework, known or not. */
export async function readApplication(
  tree: Tree,
  now: number,
  isLastResort = false,
): Promise<Reading | undefined> {
  const { framework, config } = frameworkOf(tree, isLastResort) ?? {};
  if (!framework) return undefined;
  const app = new Application(tree, framework, config);
  const { address, values } = valuesOf(app);
  const routes = routesOf(app);
  const read = await findPages(app, routes, now);
  const found = withUrls(app, routes, read, ownLinks(read.map(({ page }) => page), address));

  const placed = withCategories(withKinds(found.map(({ page }) => page)), routes);
  const linkable = linkableFiles(app, placed);
  const pages = withGuids(withBundles(placed, linkable), app, address);
  const plugins = tree.text("package.json") + app.config;
  // A site may keep its posts in the served directory, and its drafts with them.
  const held = pages.filter((page) => !wasPublic(page) && page.name.endsWith("/index"))
    .map((page) => `${directoryOf(page.document.source)}/`);
  const sources = new Set(pages.map((page) => page.document.source));
  const files = servedFiles(app)
    .filter(({ source }) => !sources.has(source) && !held.some((it) => source.startsWith(it)));
  const spare = linkable.filter((source) => !app.isServed(source))
    .map((source) => ({ source, path: source.replace(/^(?:src\/)?(?:content\/)?/, "") }));

  return {
    generator: framework.name,
    urlsFrom: "guess",
    address,
    values: [values],
    extras: [...framework.extras ?? [], ...extrasIn(plugins)],
    pages,
    files: outsideBundles(files, pages),
    spareFiles: spare,
    ...listsOf(app, routes, pages),
    redirects: redirectsOf(app),
    findings: draftFindings(found.map(({ draftReason }) => draftReason)),
    findSource: (link, from) => app.find(link, from.document.source, ["", ".md", ".mdx"]),
    convert: (body) => convert(body, app, plugins),
  };
}

// A blog that is a program, in Astro, Gatsby, Next.js or the like. Only its posts, the files that
// they link to and the directory that it serves as it is come along.
import { directoryOf, joinPath, nameOf } from "../../../base/paths.ts";

import { encodePath } from "../../../base/urls.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { convertContainers } from "../../mdx/containers.ts";
import { convertMdx, MDX } from "../../mdx/mdx.ts";
import { textAt } from "../../old/data.ts";
import { type OldFile, type OldPage, wasPublic } from "../../old/site.ts";
import { cleanDirectory, type Tree } from "../../old/tree.ts";
import { isHidden, withGuid } from "../common.ts";
import { MEDIA, outsideBundles, withBundles } from "../folder/files.ts";
import { doubtFindings, extrasIn } from "../folder/keys.ts";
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

/** The files of the directory that is served, or those that Lume is told to copy. */
function servedFiles(app: Application): OldFile[] {
  const { tree, root, served } = app;
  const calls = app.framework.name === "Lume"
    ? app.literalsAfter(/\.(?:copy|add)(?=\()/, [app.config])
    : [];
  const copies = calls.map((call) => [call].flat()).flatMap(([from, to = from]) =>
    typeof from === "string" && typeof to === "string" && !/^\.\w|:/.test(from)
      ? [[cleanDirectory(joinPath(root, from)), cleanDirectory(to)]]
      : []
  );
  return (served ? [[served, ""]] : copies).flatMap(([from, to]) => {
    if (tree.has(from)) return [{ source: from, path: to || nameOf(from) }];
    return tree.below(from).filter((path) =>
      (served ||
        !/(?:^|\/)_/.test(path) && !PAGE_TEXT.test(path) &&
          !/\.(?:ts|[jt]sx|vto|njk)$/.test(path) && from !== root) &&
      !isHidden(path.replace(/^\.well-known\//, ""))
    ).map((path) => ({ source: joinPath(from, path), path: joinPath(to, path) }));
  }).filter(({ source }) => !app.isIgnored(source));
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

function convert(body: Body, { tree, framework }: Application): string {
  const { source } = body.page.document;
  const text = withMarkedLines(body.page.document.body);
  const hasComponents = MDX.test(source) || framework.hasComponents;
  return convertContainers(
    hasComponents ? convertMdx(body, tree, text) : keepCode(text, body),
    body,
  );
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

  // Code is never linked to by mistake, and any other file only if it lies among the posts.
  const tops = new Set(found.map(({ page }) => directoryOf(page.document.source)).filter(Boolean));
  const linkable = app.sources.filter((path) =>
    MEDIA.test(path) || /\.pdf$/i.test(path) ||
    !PAGE_TEXT.test(path) && !SCRIPT.test(path) &&
      tops.values().some((top) => path.startsWith(`${top}/`))
  );
  const placed = withCategories(withKinds(found.map(({ page }) => page)), routes);
  // These feeds have a post's URL less its final slash as its id.
  const hasBareIds = framework.name === "Docusaurus" && !/trailingSlash: *true/.test(app.config) ||
    app.has(/slug\}<\/guid>/);
  const pages = withBundles(placed, linkable).map((page) =>
    hasBareIds
      ? withGuid(
        page,
        address,
        address.replace(/\/$/, "") + encodePath(page.url).replace(/\/$/, ""),
      )
      : page
  );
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
    extras: [
      ...framework.extras ?? [],
      ...extrasIn(tree.text("package.json") + app.config),
    ],
    pages,
    files: outsideBundles(files, pages),
    spareFiles: spare,
    ...listsOf(app, routes, pages),
    redirects: redirectsOf(app),
    findings: doubtFindings(found.map(({ doubt }) => doubt)),
    findSource: (link, from) => app.find(link, from.document.source, ["", ".md", ".mdx"]),
    convert: (body) => convert(body, app),
  };
}

// An old site as its published pages show it, with its sources wherever it has them.
import { relative } from "node:path";
import { commonest } from "../../base/collections.ts";
import type { OnProgress } from "../../base/diagnostics.ts";
import { joinPath } from "../../base/paths.ts";
import { asTinoMarkdown } from "../bodies/code.ts";
import { namedAs } from "../findings.ts";
import type { Reading } from "../generators/generator.ts";
import { LAST_WORKER, serviceWorkersIn } from "../look/assets/service_workers.ts";
import { type OldFile, type OldPage, outputInBundle, wasPublic } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";
import { Articles } from "./articles.ts";
import { Classifier } from "./classify.ts";
import { Converter } from "./converter.ts";
import { isFeedOfPosts, listsOf } from "./lists.ts";
import { metaOf } from "./outline.ts";
import { isArticle, type PublishedPage, type PublishedSite, SEARCH_PART } from "./published.ts";
import { correctSources } from "./sources.ts";
import { Survey } from "./survey.ts";
import { Terms } from "./terms.ts";
import { valuesOf } from "./values.ts";

/** Matches the files that no host serves, or that the new site makes for itself. */
const NOT_KEPT = /(?:^|\/)\.(?!well-known\/)|^(?:sitemap\.xml|search\/(?:index\.json|search\.js))$/;

/** Matches the files that list a site's posts for programs, and that tino does not write. */
const INDEX_FILE = /(?:^|\/)[\w-]*sitemap[\w-]*\.(?:xml|txt)$|^index\.json$/;

/** Gives each post that has none the section of its neighbours, or one named by its URL. */
function addSections(articles: Map<PublishedPage, OldPage>, site: PublishedSite): void {
  const folderOf = ({ url, language }: OldPage): string =>
    /^\/([^/\d][^/]*)\/./.exec(url.slice(language ? language.length + 1 : 0))?.[1] ?? "";
  const posts = [...articles].filter(([, { kind }]) => kind === "post");
  const usual = commonest(posts.map(([, post]) => post.section || undefined));
  for (const [folder, group] of Map.groupBy(posts, ([, post]) => folderOf(post))) {
    const hasList = site.kindOf(`/${folder}/`) === "list";
    const isSection = folder && (hasList || !usual && group.length * 2 > posts.length);
    const section = commonest(group.map(([, post]) => post.section || undefined)) ??
      (isSection ? folder : usual ?? "blog");
    for (const [page, post] of group) if (!post.section) articles.set(page, { ...post, section });
  }
}

/** Every published file that the new site will not make for itself. `way` leads to their folder. */
function filesOf(
  site: PublishedSite,
  pages: readonly OldPage[],
  own: readonly OldFile[],
  way: string,
  workers: readonly string[],
): OldFile[] {
  const bundled = new Set(
    pages.filter(wasPublic).flatMap(({ url, bundle = [] }) =>
      bundle.map((it) => outputInBundle(url, it))
    ),
  );
  const byPath = new Map(own.map((file) => [file.path.replace(/^\/+/, ""), file]));
  const isKept = (path: string): boolean =>
    !NOT_KEPT.test(path) && !SEARCH_PART.test(path) && !bundled.has(path) &&
    !isFeedOfPosts(path, site) &&
    (site.pages.get(path)?.kind ?? "file") === "file";

  // A copy that was made through the web cannot have these.
  const forHosts = ["CNAME", "_redirects", "_headers"].filter((path) => !site.tree.has(path));
  return site.tree.below("").filter(isKept).map((path): OldFile => ({
    source: byPath.get(path)?.source ?? joinPath(way, path),
    path,
    bytes: () => site.tree.bytes(path),
    text: workers.includes(path) ? LAST_WORKER : undefined,
  })).concat(forHosts.flatMap((path) => byPath.get(path) ?? []));
}

/** An article with the URLs that redirected to it, and the id that it had in the feed. */
function withIdentity(
  article: OldPage,
  page: PublishedPage,
  moved: readonly string[],
  survey: Survey,
): OldPage {
  const { site } = survey;
  const guid = survey.feedEntries.get(page)?.id;
  const needsGuid = article.kind === "post" && guid &&
    guid !== new URL(`.${page.url}`, site.address).href;
  const byFile = Map.groupBy([...article.aliases, ...moved], (url) => site.fileAt(url) ?? url);
  return {
    ...article,
    aliases: Array.from(byFile.values(), ([url]) => url),
    keys: needsGuid ? { ...article.keys, guid } : article.keys,
  };
}

/**
 * Joins what a site's sources and its pages say. Where they differ, the pages are right. `tree`
 * holds the `sources`, or is the site's own if there are none.
 */
export async function readPublished(
  site: PublishedSite,
  sources: Reading | undefined,
  tree: Tree,
  onProgress?: OnProgress,
): Promise<Reading> {
  const survey = new Survey(site);
  const classifier = new Classifier(survey);
  classifier.run();
  const values = valuesOf(survey, sources?.values ?? []);
  const languageOf = (url: string): string | undefined =>
    values.slice(1).find(({ language }) => url.startsWith(`/${language}/`))?.language;
  // The output folder may lie among the sources, but its files are not sources.
  const way = relative(tree.root, site.tree.root).replaceAll("\\", "/");
  const isSource = ({ source }: { source: string }): boolean => !source.startsWith(`${way}/`);
  const own = sources?.pages.filter(({ document }) => isSource(document)) ?? [];
  const { matched, unmatched = [], findings = [] } = sources
    ? correctSources({ ...sources, pages: own }, survey)
    : {};

  const converter = new Converter(site, sources?.extras ?? []);
  const maker = new Articles(survey, classifier, converter);
  const articles = new Map(matched);
  const described = new Set(unmatched.filter(wasPublic).map(({ url }) => url));
  const rest = site.ofKind("post", "page", "home", "list", "term")
    .filter((page) => !articles.has(page) && !described.has(page.url));
  for (const [done, page] of rest.entries()) {
    onProgress?.("Converting pages", done, rest.length);
    const made = await maker.pageOf(page, joinPath(way, page.path), languageOf(page.url));
    if (made) articles.set(page, made);
  }
  const converted = new Set(rest.map((page) => articles.get(page)?.document));
  addSections(articles, site);

  const terms = new Terms(survey, articles, sources);
  const lists = listsOf(site, articles, terms.lists, languageOf);
  const moves = Map.groupBy(lists.redirects, ({ to }) => articles.get(site.pageAt(to)!));
  const pages = Array.from(articles, ([page, article]) => {
    const moved = moves.get(article)?.map(({ url }) => url) ?? [];
    return withIdentity(terms.tagged(article, page), page, moved, survey);
  });
  const workers = serviceWorkersIn(site.tree);
  const files = filesOf(site, pages, sources?.files ?? [], way, workers);
  const served = new Set(files.map(({ path }) => path));
  const generator = commonest(site.pages.values().map((it) => metaOf(it.outline, "generator")));
  const sourceless = sources ? rest.filter(isArticle) : [];
  return {
    ...sources,
    ...lists,
    generator: sources?.generator ??
      `the pages of ${generator?.replace(/ v?\d.*/, "") ?? "a published site"}`,
    urlsFrom: "pages",
    address: site.statedAddress,
    values,
    extras: [
      ...new Set([...sources?.extras ?? [], ...converter.hasMaths ? ["math" as const] : []]),
    ],
    pages: [...pages, ...unmatched],
    lostPages: [],
    files,
    spareFiles: [...sources?.spareFiles ?? [], ...sources?.files ?? []]
      .filter((file) => !served.has(file.path) && isSource(file)),
    feeds: lists.feeds.length > 0 ? lists.feeds : sources?.feeds ?? [],
    redirects: [
      ...moves.get(undefined) ?? [],
      ...sources?.redirects?.filter(({ url }) => url.includes("?") || !site.fileAt(url)) ?? [],
    ],
    projectFiles: new Map([...converter.files, ...sources?.projectFiles ?? []]),
    findings: [
      // The pages settle a reader's doubts about URLs, for which it suggests `--built`.
      ...sources?.findings?.filter(({ text }) => !text.includes("--built")) ?? [],
      ...findings,
      ...namedAs(
        "Converted from their pages, since no source has their words",
        sourceless.map(({ url }) => url),
      ),
      ...namedAs(
        "Kept as they were, so new posts will not be in them",
        [...served].filter((it) => INDEX_FILE.test(it)),
      ),
      ...namedAs("Replaced by a service worker that removes itself", workers),
    ],
    convert: (body) =>
      converted.has(body.page.document) ? asTinoMarkdown(body) : sources!.convert(body),
  };
}

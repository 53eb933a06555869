// An old site as its published pages show it, with its sources wherever it has them.
import { relative } from "node:path";
import type { OnProgress } from "../../base/diagnostics.ts";
import { joinPath, nameOf } from "../../base/paths.ts";
import { asTinoMarkdown } from "../bodies/code.ts";
import type { Reading } from "../generators/generator.ts";
import {
  type Finding,
  type OldFile,
  type OldPage,
  outputInBundle,
  type SiteValues,
  wasPublic,
} from "../old/site.ts";
import { LAST_WORKER, serviceWorkersIn } from "../look/assets/service_workers.ts";
import type { Tree } from "../old/tree.ts";
import { Articles } from "./articles.ts";
import { Survey } from "./classify.ts";
import { Converter } from "./converter.ts";
import { metaOf } from "./details.ts";
import { listsOf } from "./lists.ts";
import { matchSources } from "./match.ts";
import type { PublishedPage, PublishedSite } from "./published.ts";
import { Terms } from "./terms.ts";
import { valuesOf } from "./values.ts";
import { commonest, someOf } from "./words.ts";

/** Matches the files that no host serves, or that the new site makes for itself. */
const NOT_KEPT = /(?:^|\/)\.(?!well-known\/)|^(?:sitemap\.xml|search\/(?:index\.json|search\.js))$/;

/** A source, with what its page shows to be so. */
function corrected(source: OldPage, page: PublishedPage, knowsRules: boolean): OldPage {
  const isArticle = page.kind === "post" || page.kind === "page";
  const isPost = knowsRules || !isArticle ? source.kind === "post" : page.kind === "post";
  if (page.kind === "file" || isArticle || isPost) page.kind = isPost ? "post" : "page";
  const kind = source.kind === "list" ? "list" : isPost ? "post" : "page";
  return {
    ...source,
    kind,
    url: page.url,
    state: wasPublic(source) ? source.state : "published",
    title: source.title ?? (isArticle ? page.title : undefined),
    date: source.date ?? (isPost ? page.date : undefined),
    ...kind === "page" && source.kind === "post" && { section: "" },
  };
}

/** Gives each post that has none the section of its neighbours, or one named by its URL. */
function withSections(articles: Map<PublishedPage, OldPage>, site: PublishedSite): void {
  const folderOf = ({ url, language }: OldPage): string =>
    /^\/([^/\d][^/]*)\/./.exec(url.slice(language ? language.length + 1 : 0))?.[1] ?? "";
  const posts = [...articles].filter(([, { kind }]) => kind === "post");
  const usual = commonest(posts.map(([, post]) => post.section || undefined));
  for (const [folder, group] of Map.groupBy(posts, ([, post]) => folderOf(post))) {
    const isSection = folder && (!usual || site.kindOf(`/${folder}/`) === "list");
    const section = commonest(group.map(([, post]) => post.section || undefined)) ??
      (isSection ? folder : usual ?? "blog");
    for (const [page, post] of group) if (!post.section) articles.set(page, { ...post, section });
  }
}

function mergedValues(own: readonly SiteValues[], shown: readonly SiteValues[]): SiteValues[] {
  const stated = Object.entries(own[0] ?? {}).filter(([, value]) => value?.length);
  return [
    { ...shown[0], ...Object.fromEntries(stated) },
    ...(own.length > 1 ? own : shown).slice(1),
  ];
}

/** Joins what the sources and the pages say. Where they differ, the pages are right. */
class Merger {
  private readonly survey: Survey;
  private readonly articles = new Map<PublishedPage, OldPage>();
  private readonly values: readonly SiteValues[];
  private readonly knowsRules: boolean;
  /** The way from the sources to the pages, by which messages name those. */
  private readonly way: string;

  constructor(
    private readonly site: PublishedSite,
    private readonly sources: Reading | undefined,
    tree: Tree,
  ) {
    this.survey = new Survey(site);
    this.values = mergedValues(sources?.values ?? [], valuesOf(this.survey));
    this.knowsRules = sources?.urlsFrom !== "guess";
    this.way = relative(tree.root, site.tree.root).replaceAll("\\", "/");
  }

  private readonly languageOf = (url: string): string | undefined =>
    this.values.slice(1).find(({ language }) => url.startsWith(`/${language}/`))?.language;

  /** Whether a file of the sources is one of the pages' own, which may lie among them. */
  private isOutput(source: string): boolean {
    return source.startsWith(`${this.way}/`);
  }

  /** Takes in the sources that have a page, and gives the rest. */
  private match(sources: Reading): OldPage[] {
    const pages = sources.pages.filter(({ document }) => !this.isOutput(document.source));
    const matches = matchSources({ ...sources, pages }, this.survey);
    for (const [source, page] of matches) {
      page.hasSource = true;
      this.articles.set(page, this.withBundle(corrected(source, page, this.knowsRules)));
    }
    return pages.filter((source) => !matches.has(source)).map((source) => {
      const isFree = this.knowsRules && !this.site.pageAt(source.url);
      return isFree || source.kind === "list" ? source : { ...source, state: "draft" };
    });
  }

  /** A page with only those files of its bundle that it names, or that were published. */
  private withBundle(page: OldPage): OldPage {
    const text = page.document.head + page.document.body;
    const bundle = page.bundle?.filter((file) =>
      this.site.tree.has(outputInBundle(page.url, file)) ||
      [nameOf(file.path), encodeURI(nameOf(file.path))].some((name) => text.includes(name))
    );
    return { ...page, bundle };
  }

  /** Every published file that the new site will not make for itself. */
  private files(pages: readonly OldPage[]): OldFile[] {
    const { site, sources } = this;
    const bundled = new Set(
      pages.filter(wasPublic).flatMap(({ url, bundle = [] }) =>
        bundle.map((it) => outputInBundle(url, it))
      ),
    );
    const own = new Map(sources?.files.map((file) => [file.path.replace(/^\/+/, ""), file]));
    const isKept = (path: string): boolean =>
      !NOT_KEPT.test(path) && !bundled.has(path) && !site.feeds.has(path) &&
      (site.pages.get(path)?.kind ?? "file") === "file";
    const workers = serviceWorkersIn(site.tree);
    const forHosts = ["CNAME", "_redirects", "_headers"].filter((path) => !site.tree.has(path));
    return site.tree.below("").filter(isKept).map((path): OldFile => ({
      source: own.get(path)?.source ?? joinPath(this.way, path),
      path,
      bytes: () => site.tree.bytes(path),
      text: workers.includes(path) ? LAST_WORKER : undefined,
    })).concat(forHosts.flatMap((path) => own.get(path) ?? []));
  }

  async read(onProgress?: OnProgress): Promise<Reading> {
    const { site, sources, survey, articles } = this;
    const unmatched = sources ? this.match(sources) : [];
    const converter = new Converter(site, sources?.extras ?? []);
    const maker = new Articles(survey, converter);
    const hasHome = unmatched.some(({ kind, section }) => kind === "list" && !section);
    const orphans = site.ofKind("post", "page", "home")
      .filter((page) => !articles.has(page) && !(page.kind === "home" && hasHome));
    for (const [done, page] of orphans.entries()) {
      onProgress?.("Converting pages", done, orphans.length);
      const made = await maker.pageOf(page, joinPath(this.way, page.path));
      const language = this.languageOf(page.url);
      const name = made.name.replace(`${language}/`, "");
      if (page.kind !== "home" || made.document.body) {
        articles.set(page, { ...made, name, language });
      }
    }
    const converted = new Set(orphans.map((page) => articles.get(page)?.document));
    withSections(articles, site);

    const terms = new Terms(survey, articles, sources);
    const lists = listsOf(survey, articles, terms.lists, this.languageOf);
    const moves = Map.groupBy(lists.redirects, ({ to }) => articles.get(site.pageAt(to)!));
    const pages = [...articles].map(([page, article]) => {
      const guid = survey.feedEntries.get(page)?.id;
      const isUsual = !guid || guid === new URL(page.url.slice(1), site.address).href;
      const aliases = [...article.aliases, ...moves.get(article)?.map(({ url }) => url) ?? []];
      return {
        ...terms.tagged(article, page),
        aliases: [...Map.groupBy(aliases, (url) => site.fileAt(url) ?? url).values()].map(([url]) =>
          url
        ),
        keys: { ...article.keys, ...!isUsual && article.kind === "post" && { guid } },
      };
    });
    const files = this.files(pages);
    const served = new Set(files.map(({ path }) => path));
    const generator = commonest(site.pages.values().map((it) => metaOf(it.outline, "generator")));
    return {
      ...sources,
      ...lists,
      generator: sources?.generator ?? `the published pages${generator ? ` of ${generator}` : ""}`,
      urlsFrom: "pages",
      address: site.statedAddress,
      values: this.values,
      extras: [
        ...new Set([...sources?.extras ?? [], ...converter.hasMaths ? ["math" as const] : []]),
      ],
      pages: [...pages, ...unmatched],
      files,
      spareFiles: [...sources?.spareFiles ?? [], ...sources?.files ?? []]
        .filter(({ path, source }) => !served.has(path) && !this.isOutput(source)),
      feeds: lists.feeds.length > 0 ? lists.feeds : sources?.feeds ?? [],
      redirects: [
        ...moves.get(undefined) ?? [],
        ...sources?.redirects?.filter(({ url }) => url.includes("?") || !site.fileAt(url)) ?? [],
      ],
      projectFiles: new Map([...converter.partials, ...sources?.projectFiles ?? []]),
      findings: this.findings(unmatched, orphans),
      lostPages: [],
      convert: (body) =>
        converted.has(body.page.document) ? asTinoMarkdown(body) : sources!.convert(body),
    };
  }

  /** Says where the sources and the pages disagree. */
  private findings(unmatched: readonly OldPage[], orphans: readonly PublishedPage[]): Finding[] {
    const { sources, site } = this;
    const sourceOf = ({ document }: OldPage): string => document.source;
    const shown = new Set(sources?.pages.filter(wasPublic).map(sourceOf));
    const held = new Set(sources?.pages.filter((page) => !wasPublic(page)).map(sourceOf));
    const absent = unmatched.filter((page) => page.kind !== "list" && shown.has(sourceOf(page)));
    const published = this.articles.values().map(sourceOf).filter((source) => held.has(source));
    const converted = sources ? orphans.filter(({ kind }) => kind !== "home") : [];
    const cases: [string, readonly string[]][] = [
      [
        "Converted from their pages, since no source has their words",
        converted.map((it) => it.url),
      ],
      [
        "Now drafts, since the site has no page for them",
        absent.filter((it) => !wasPublic(it)).map(sourceOf),
      ],
      [
        `Published as ${sources?.generator} would, though the site has no page for them`,
        absent.filter(wasPublic).map(sourceOf),
      ],
      ["Published because the site shows them, though their sources hold them back", [
        ...published,
      ]],
      ["Replaced by a service worker that removes itself", serviceWorkersIn(site.tree)],
    ];
    return [
      // The pages settle a reader's doubts about URLs, for which it suggests `--built`.
      ...sources?.findings?.filter(({ text }) => !text.includes("--built")) ?? [],
      ...cases.flatMap(([what, names]) =>
        names.length > 0 ? { text: `${what}: ${someOf(names)}` } : []
      ),
    ];
  }
}

/** Reads a published site. `tree` holds the `sources`, or is the site's own if there are none. */
export function readPublished(
  site: PublishedSite,
  sources: Reading | undefined,
  tree: Tree,
  onProgress?: OnProgress,
): Promise<Reading> {
  return new Merger(site, sources, tree).read(onProgress);
}

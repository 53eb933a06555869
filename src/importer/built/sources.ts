// A site's sources, corrected by its published pages.
import { nameOf } from "../../base/paths.ts";
import { namedAs } from "../findings.ts";
import {
  type Finding,
  type OldPage,
  type OldSite,
  outputInBundle,
  wasPublic,
} from "../old/site.ts";
import { matchSources } from "./match.ts";
import { isArticle, type PublishedPage, type PublishedSite } from "./published.ts";
import type { Survey } from "./survey.ts";

/** What became of a site's sources. */
export interface Corrected {
  /** Those that have a page, by that page. */
  readonly matched: ReadonlyMap<PublishedPage, OldPage>;
  readonly unmatched: readonly OldPage[];
  readonly findings: readonly Finding[];
}

/** A source with its page's URL, and any title or date that it lacked. Both get the same kind. */
function corrected(source: OldPage, page: PublishedPage, knowsRules: boolean): OldPage {
  const wasArticle = isArticle(page);
  const isPost = (knowsRules || !wasArticle ? source : page).kind === "post";
  if (page.kind === "file" || wasArticle || isPost) page.kind = isPost ? "post" : "page";
  page.hasSource = true;
  const kind = source.kind === "list" ? "list" : isPost ? "post" : "page";
  return {
    ...source,
    kind,
    section: kind === "page" && source.kind === "post" ? "" : source.section,
    url: page.url,
    state: wasPublic(source) ? source.state : "published",
    title: source.title ?? (wasArticle ? page.title : undefined),
    date: source.date ?? (isPost ? page.date : undefined),
  };
}

/** A page with only those files of its bundle that it names, or that were published. */
function withBundle(page: OldPage, { tree }: PublishedSite): OldPage {
  const text = page.document.head + page.document.body;
  const bundle = page.bundle?.filter((file) =>
    tree.has(outputInBundle(page.url, file)) ||
    [nameOf(file.path), encodeURI(nameOf(file.path))].some((name) => text.includes(name))
  );
  return { ...page, bundle };
}

/** Gives each source its page's URL. One without a page is a draft, unless rules publish it. */
export function correctSources(sources: OldSite, survey: Survey): Corrected {
  const { site } = survey;
  const knowsRules = sources.urlsFrom !== "guess";
  const matches = matchSources(sources, survey);
  const rest = sources.pages.filter((source) => !matches.has(source));
  const absent = rest.filter((source) => wasPublic(source) && source.kind !== "list");
  const isKept = ({ kind, url }: OldPage): boolean =>
    kind === "list" || knowsRules && !site.pageAt(url);
  const names = (pages: readonly OldPage[]): string[] => pages.map((it) => it.document.source);
  const findings = [
    ...namedAs(
      "Now drafts, since no page shows their words",
      names(absent.filter((it) => !isKept(it))),
    ),
    ...namedAs(
      `Published as ${sources.generator} would, though they have no page`,
      names(absent.filter(isKept)),
    ),
    ...namedAs(
      "Published because the site shows them, though their sources hold them back",
      names(matches.keys().filter((source) => !wasPublic(source)).toArray()),
    ),
  ];
  if (absent.length > Math.max(2, matches.size)) {
    findings.push({
      text: "Most sources have no page: see that the pages are this blog's, and are its latest",
      blocksDeploy: true,
    });
  }
  const matched = new Map<PublishedPage, OldPage>();
  for (const [source, page] of matches) {
    matched.set(page, withBundle(corrected(source, page, knowsRules), site));
  }
  return {
    matched,
    unmatched: rest.map((source) => isKept(source) ? source : { ...source, state: "draft" }),
    findings,
  };
}

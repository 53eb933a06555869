// Every URL that the old site is known to have had, and what the new one answers there.
import { caseFold, FEED_FILE, HTML } from "../base/paths.ts";
import { decodeLeniently, encodePath, isLocal, NO_ORIGIN, splitSuffix } from "../base/urls.ts";
import { follow } from "../formats/hosts/route.ts";
import type { PlannedSite } from "../generator/load_and_plan.ts";
import { fileOfUrl, type OldSite, rootedUrl, wasPublic } from "./old/site.ts";
import type { ProjectLayout } from "./project/layout.ts";
import { listPageFor, listPageUrls } from "./project/list_pages.ts";

/** A URL of the old site. */
export interface OldUrl {
  readonly url: string;
  readonly kind: "page" | "list" | "feed" | "redirect" | "file";
  /** The file that a warning about it names, in the project or else in the old site. */
  readonly file: string;
  /** Whether the URL counts as kept only if its page is made from that file. */
  readonly needsFile?: boolean;
  /** Where it may lead if the new site has nothing there, the best first. */
  readonly fallbacks?: readonly string[];
}

/** What the new site answers at an old URL. Not every host follows a `rule` of `_redirects`. */
export type Fate = "kept" | "redirected" | "rule" | "lost";

type Planned = Pick<PlannedSite, "site" | "plan">;

/** Matches a path with a hidden name in it, or that of a file that is neither page nor feed. */
const NO_PAGE = /\/\.|\.(?!(?:html?|xml|rss|atom)$)[a-z]{2,4}$/i;
const INDEX = "content/_index.md";

/** The lists of the old site, with their later pages. */
function listUrls(site: OldSite, layout: ProjectLayout): OldUrl[] {
  const list = (url: string, language = "", ...others: (string | undefined)[]): OldUrl => {
    const fallbacks = [...others.filter((it) => it !== undefined), rootedUrl(`${language}/`), "/"];
    return { url, kind: "list", file: INDEX, fallbacks };
  };
  const inLanguage = (url: string, language = ""): string => rootedUrl(`${language}/${url}`);
  const pages = listPageUrls(site, layout);
  const byFirst = Map.groupBy(site.laterPages ?? [], ({ first }) => first);
  return [
    ...[...layout.lists, ...site.lists ?? []].map(({ url, section, language }) => {
      const directory = layout.directoryOfSection(section);
      const target = directory ? `${directory}/` : listPageFor(url, pages);
      return list(url, language, inLanguage(target, language));
    }),
    ...(site.termLists ?? []).map(({ url, key, term, language }) => {
      const indexes = [key, "tags"].flatMap((it) => pages.get(it) ?? []);
      const own = term && (layout.terms.urlOf(key, term, language) ?? layout.terms.meantBy(url));
      return list(url, language, own, ...indexes.map((it) => inLanguage(it, language)));
    }),
    // A page past the end of the new list leads to the last one that is left.
    ...byFirst.values().flatMap((later) =>
      later.toSorted((a, b) => a.number - b.number).map(({ url, first }, at, sorted) =>
        list(url, "", sorted[at - 1]?.url, first)
      )
    ),
  ];
}

/** Each old URL once. Those with a query are left out, since a static host cannot serve them. */
export function oldUrlsOf(site: OldSite, layout: ProjectLayout): OldUrl[] {
  const published = layout.placed.filter(({ page }) => wasPublic(page));
  const feed = (url: string, language = "", ...others: string[]): OldUrl => {
    const fallbacks = [...others, rootedUrl(`${language}/index.xml`), "/index.xml"];
    return { url, kind: "feed", file: INDEX, fallbacks: url.endsWith(".json") ? [] : fallbacks };
  };
  const all: OldUrl[] = [
    ...published.map(({ page, path }): OldUrl => ({
      url: layout.oldUrls.get(page.document.source) ?? page.url,
      kind: page.kind === "list" ? "list" : "page",
      file: path,
      needsFile: page.kind !== "list",
    })),
    ...listUrls(site, layout),
    ...(site.lostPages ?? []).map(({ url, source }): OldUrl => {
      const isFile = NO_PAGE.test(url) && !/\.(?:php|aspx?|jsp)$/i.test(url);
      return { url, kind: isFile ? "file" : "page", file: source };
    }),
    ...site.feeds.map(({ url, language }) => feed(url, language)),
    ...(site.termLists ?? []).flatMap(({ key, term = "", language, feeds = [] }) =>
      feeds.map((url) => feed(url, language, ...layout.terms.feedsOf(key, term, language)))
    ),
    ...(site.redirects ?? []).map(({ url, to }): OldUrl => (
      { url, kind: "redirect", file: INDEX, fallbacks: [to] }
    )),
  ];
  const seen = new Set<string>();
  // Every page is listed. Where two had one URL, the report must count the one that lost it.
  return all.filter(({ url, needsFile }) =>
    (needsFile || !seen.has(url) && !url.includes("?")) && seen.add(url)
  );
}

/** The steps by which a host would answer a decoded URL from the new site's base. */
export function answerTo(url: string, { site, plan }: Planned): ReturnType<typeof follow> {
  return follow(new URL(site.address.base + encodePath(url.slice(1)), NO_ORIGIN), plan.host);
}

/** What becomes of an old URL in the new site. */
export function fateOf({ url, kind, file, needsFile }: OldUrl, planned: Planned): Fate {
  const { routes, loops } = answerTo(url, planned);
  const last = routes.at(-1)!;
  if (loops || last.kind !== "file" && last.kind !== "redirect") return "lost";
  const output = last.kind === "file" ? planned.plan.outputs.get(last.path) : undefined;
  if (needsFile && !output?.sources().includes(file)) return "lost";
  if (kind === "feed" && output && HTML.test(output.path)) return "lost";
  if (routes.some(({ rule }) => rule)) return "rule";
  // Only the small pages that redirect have no route.
  if (!output || !HTML.test(output.path) || output.route) return "kept";
  return kind === "page" ? "lost" : "redirected";
}

/**
 * Redirects for the URLs at which the new site has nothing, each as two URLs. The `pages` are for
 * `_index.md`, and the `rules`, which start where no page can stand, are for `_redirects`.
 */
export function redirectsFor(
  urls: readonly OldUrl[],
  planned: Planned,
): { pages?: string[]; rules?: string[] } {
  const targets = new Map<string, string>();
  const isServed = (url: string): boolean =>
    fateOf({ url, kind: "list", file: INDEX }, planned) !== "lost";
  const resolve = (url: string): string | undefined => {
    if (!isLocal(url)) return URL.parse(url)?.href;
    const [path, suffix] = splitSuffix(url);
    if (isServed(url)) return encodePath(url);
    return isServed(path) ? encodePath(path) + suffix : targets.get(url);
  };
  for (const { url, fallbacks } of urls) {
    if (!fallbacks || isServed(url)) continue;
    const target = fallbacks.values().map(resolve).find(Boolean);
    if (target) targets.set(url, target);
  }
  // On a disk that ignores case, no page can stand beside one whose path differs only in that.
  const folded = new Set(planned.plan.outputs.keys().map(caseFold));
  const isTaken = (url: string): boolean => {
    const path = caseFold(decodeLeniently(url));
    return folded.has(path.slice(1)) || folded.has(fileOfUrl(path));
  };
  const lines = Array.from(targets, ([url, target]) => `${encodePath(url)} ${target}`);
  return Object.groupBy(lines, (line) => {
    const [from, to] = line.split(" ");
    const isOfOneKind = FEED_FILE.test(from) === FEED_FILE.test(to);
    return isOfOneKind && !NO_PAGE.test(from) && !isTaken(from) ? "pages" : "rules";
  });
}

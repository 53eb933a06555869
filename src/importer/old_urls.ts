// Every URL that the old site is known to have had, and what the new one answers there.
import { HTML } from "../base/paths.ts";
import { encodePath, isLocal, splitSuffix } from "../base/urls.ts";
import { follow, NO_ORIGIN } from "../formats/hosts/route.ts";
import type { PlannedSite } from "../generator/load_and_plan.ts";
import { type OldSite, rootedUrl, wasPublic } from "./old/site.ts";
import type { ProjectLayout } from "./project/layout.ts";
import { listPageFor, listPageUrls } from "./project/list_pages.ts";

/** A URL of the old site. */
export interface OldUrl {
  readonly url: string;
  readonly kind: "page" | "list" | "feed" | "redirect";
  /** The file of the project that stands for it. A `page` must be made from that file. */
  readonly file: string;
  /** Where it may lead if the new site has nothing there, the best first. */
  readonly fallbacks?: readonly string[];
}

/** What the new site answers at an old URL. */
export type Fate = "kept" | "redirected" | "lost";

type Planned = Pick<PlannedSite, "site" | "plan">;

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
      const directory = layout.sections.find(({ name }) => name === section)?.directory;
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

/** Each old URL once. Those with a query are left out, since no file can stand for one. */
export function oldUrlsOf(site: OldSite, layout: ProjectLayout): OldUrl[] {
  const shown = layout.placed.filter(({ page }) => wasPublic(page));
  const feeds = [
    ...site.feeds.map(({ url }) => url),
    ...(site.termLists ?? []).flatMap(({ feeds = [] }) => feeds),
  ];
  const all: OldUrl[] = [
    ...shown.map(({ page, path }): OldUrl => ({
      url: layout.oldUrls.get(page.document.source) ?? page.url,
      kind: page.kind === "list" ? "list" : "page",
      file: path,
    })),
    ...listUrls(site, layout),
    ...feeds.map((url): OldUrl => ({ url, kind: "feed", file: INDEX })),
    ...(site.redirects ?? []).map(({ url, to }): OldUrl => (
      { url, kind: "redirect", file: INDEX, fallbacks: [to] }
    )),
  ];
  const seen = new Set<string>();
  // Two pages may have had one URL, and the one that lost it must be counted.
  return all.filter(({ url, kind }) =>
    (kind === "page" || !seen.has(url) && !url.includes("?")) && seen.add(url)
  );
}

/** Follows a URL as a host would. */
export function fateOf({ url, kind, file }: OldUrl, { site, plan }: Planned): Fate {
  const start = new URL(site.address.base + encodePath(url.slice(1)), NO_ORIGIN);
  const { routes, loops } = follow(start, plan.host);
  const last = routes.at(-1)!;
  const isMoved = routes.some(({ rule }) => rule);
  if (loops || last.kind !== "file" && last.kind !== "redirect") return "lost";
  const output = last.kind === "file" ? plan.outputs.get(last.path) : undefined;
  if (kind === "page" && !output?.sources().includes(file)) return "lost";
  if (kind === "feed" && output && HTML.test(output.path)) return "lost";
  // Only the small pages that redirect have no route.
  return isMoved || output && HTML.test(output.path) && !output.route ? "redirected" : "kept";
}

/** Lines for `redirects` in `_index.md`, for the URLs at which the new site has nothing. */
export function redirectsFor(urls: readonly OldUrl[], planned: Planned): string[] {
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
    // A page cannot stand at the path of a file of another kind, such as `/photo.jpg`.
    if (!fallbacks || /\.(?!html?$)[a-z]{2,4}$/i.test(url) || isServed(url)) continue;
    const target = fallbacks.values().map(resolve).find(Boolean);
    if (target) targets.set(url, target);
  }
  return Array.from(targets, ([url, target]) => `${encodePath(url)} ${target}`);
}

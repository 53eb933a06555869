// The sitemap is derived after the pages, since any of them may turn out to say `noindex`.
import { compareText } from "../base/collections.ts";
import type { DerivedFile } from "../base/derived.ts";
import { hash } from "../base/hash.ts";
import { readBoolean } from "../base/settings.ts";
import { matchesWhere } from "../base/text.ts";
import { type Address, publicUrlOf } from "../base/urls.ts";
import { element, XML_DECLARATION } from "../formats/xml.ts";
import type { RenderLog } from "../links/render_log.ts";
import { withoutIndex } from "../loader/placement.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Post, Site } from "../loader/site.ts";
import type { Output } from "./output.ts";

/** The path of the sitemap, or of its index if it has several parts. */
export const SITEMAP = "sitemap.xml";

/** The most that the sitemap protocol allows in one file. */
const MAX_URLS = 50_000;
const SITEMAP_NAMESPACE = ' xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';
const XHTML_NAMESPACE = ' xmlns:xhtml="http://www.w3.org/1999/xhtml"';
const NOINDEX =
  /<meta\s(?=[^<>]*\bname\s*=\s*["']?(?:robots|googlebot)\b)[^<>]*\bcontent\s*=\s*["']?[^"'<>]*\b(?:noindex|none)\b/iy;

interface SitemapEntry {
  /** From the site's root, and not encoded. */
  readonly url: string;
  readonly day?: string;
  /** The page in each language that it has, if it has more than one. */
  readonly versions?: readonly { readonly language: string; readonly url: string }[];
}

const noindexRequest = (output: string): string => `sitemap without ${output}`;

function saysNoindex(html: string): boolean {
  return ["<m", "<M"].some((start) => matchesWhere(html, start, NOINDEX));
}

/** Keeps a page out of the sitemap if its HTML asks search engines to leave it alone. */
export function noteNoindex(html: string, output: string, log: RenderLog): void {
  if (!saysNoindex(html) || !saysNoindex(html.replace(/<!--[^]*?(?:-->|$)/g, ""))) return;
  log.requests.add(noindexRequest(output));
}

/** What the sitemap says of a post's page; nothing if it leaves that out. */
export function sitemapEntryOf({ document, isListed }: Post): Output["sitemap"] {
  const { values, updated, date } = document;
  const isUnwanted = !isListed || isSet(values["noindex"], true) ||
    isSet(values["sitemap"], false) ||
    isSet(values["sitemap.disable"], true) || !!values["robots"]?.includes("noindex");
  return isUnwanted ? undefined : { day: (updated ?? date)?.day };
}

function isSet(value: string | undefined, meaning: boolean): boolean {
  return value !== undefined && readBoolean(value) === meaning;
}

/** Whether tino writes a sitemap: for a site that has an address, and no sitemap of its own. */
export function needsSitemap(site: Site, outputs: ReadonlyMap<string, Output>): boolean {
  return site.address.origin !== "" && !outputs.has(SITEMAP);
}

function entriesOf(pages: readonly Output[], site: Site): SitemapEntry[] {
  const urlOf = (page: Output): string => withoutIndex(page.route!.url);
  const byName = site.language.isListed
    ? Map.groupBy(pages, (page) => page.route!.name)
    : undefined;
  return pages.map((page) => {
    const all = byName?.get(page.route!.name) ?? [];
    const versions = all.length > 1
      ? all.map((version) => ({ language: version.site!.language.code, url: urlOf(version) }))
      : undefined;
    return { url: urlOf(page), day: page.sitemap!.day, versions };
  });
}

function entryXml(
  tag: string,
  { url, day, versions = [] }: SitemapEntry,
  address: Address,
): string {
  const alternates = versions.map(({ language, url }) =>
    `<xhtml:link rel="alternate" hreflang="${language}" href="${publicUrlOf(address, url)}"/>`
  );
  const content = element("loc", publicUrlOf(address, url)) + element("lastmod", day);
  return `<${tag}>${content}${alternates.join("")}</${tag}>\n`;
}

function sitemapFile(
  path: string,
  entries: readonly SitemapEntry[],
  { address }: Site,
  isIndex = false,
): DerivedFile {
  const [outer, inner] = isIndex ? ["sitemapindex", "sitemap"] : ["urlset", "url"];
  return {
    path,
    sources: [PROJECT_FILE],
    cacheKey: publicUrlOf(address, "") + hash(JSON.stringify(entries)),
    make() {
      const hasVersions = entries.some((entry) => entry.versions);
      const namespaces = SITEMAP_NAMESPACE + (hasVersions ? XHTML_NAMESPACE : "");
      const lines = entries.toSorted((a, b) => compareText(a.url, b.url))
        .map((entry) => entryXml(inner, entry, address));
      return `${XML_DECLARATION}<${outer}${namespaces}>\n${lines.join("")}</${outer}>\n`;
    },
  };
}

/** The sitemap's files, given what the pages have requested. */
export function sitemapFiles(
  site: Site,
  outputs: ReadonlyMap<string, Output>,
  requests: ReadonlySet<string>,
): DerivedFile[] {
  if (!needsSitemap(site, outputs)) return [];
  const isIndexed = (page: Output): boolean =>
    !!page.sitemap && (requests.size === 0 || !requests.has(noindexRequest(page.path)));
  const entries = entriesOf([...outputs.values()].filter(isIndexed), site);
  if (entries.length <= MAX_URLS) return [sitemapFile(SITEMAP, entries, site)];
  const parts = Array.from({ length: Math.ceil(entries.length / MAX_URLS) }, (_, index) => {
    const share = entries.slice(index * MAX_URLS, (index + 1) * MAX_URLS);
    return sitemapFile(`sitemap-${index + 1}.xml`, share, site);
  });
  return [...parts, sitemapFile(SITEMAP, parts.map(({ path }) => ({ url: path })), site, true)];
}

import { compareText } from "../../base/collections.ts";
import { hash } from "../../base/hash.ts";
import { type Address, publicUrlOf } from "../../base/urls.ts";
import { element, XML_DECLARATION } from "../../formats/xml.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import type { DerivedFile } from "../../planner/feature.ts";

/** The path of the sitemap, or of its index if it has several parts. */
export const SITEMAP = "sitemap.xml";

/** The most that the sitemap protocol allows in one file. */
const MAX_URLS = 50_000;
const SITEMAP_NAMESPACE = ' xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';
const XHTML_NAMESPACE = ' xmlns:xhtml="http://www.w3.org/1999/xhtml"';

/** One page of the sitemap. */
export interface SitemapEntry {
  /** From the site's root, and not encoded. */
  readonly url: string;
  readonly day?: string;
  /** The page in each language that it has, if it has more than one. */
  readonly versions?: readonly { readonly language: string; readonly url: string }[];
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
  address: Address,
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

/** The files that list some pages: one, or several under an index if the pages are too many. */
export function sitemapFiles(entries: readonly SitemapEntry[], address: Address): DerivedFile[] {
  if (entries.length <= MAX_URLS) return [sitemapFile(SITEMAP, entries, address)];
  const parts = Array.from({ length: Math.ceil(entries.length / MAX_URLS) }, (_, index) => {
    const share = entries.slice(index * MAX_URLS, (index + 1) * MAX_URLS);
    return sitemapFile(`sitemap-${index + 1}.xml`, share, address);
  });
  return [
    ...parts,
    sitemapFile(SITEMAP, parts.map(({ path }) => ({ url: path })), address, true),
  ];
}

import { compareText } from "../base/collections.ts";
import { hash } from "../base/hash.ts";
import { PROJECT_FILE } from "../loader/project.ts";
import type { Site } from "../loader/site.ts";
import type { Output } from "./output.ts";
import { publicUrlOf } from "../base/urls.ts";
import { element, XML_DECLARATION } from "../formats/xml.ts";

const SITEMAP = "sitemap.xml";
/** The most that the sitemap protocol allows in one file. */
const MAX_URLS = 50_000;

interface Entry {
  readonly path: string;
  readonly sitemap?: Output["sitemap"];
}

function sitemapFile(path: string, entries: readonly Entry[], site: Site, isIndex = false): Output {
  const [outer, inner] = isIndex ? ["sitemapindex", "sitemap"] : ["urlset", "url"];
  const { address } = site;
  const line = (entry: Entry): string =>
    `<${inner}>${element("loc", publicUrlOf(address, entry.path))}` +
    `${element("lastmod", entry.sitemap?.day)}</${inner}>\n`;
  const listing = entries.map((entry) => entry.path + (entry.sitemap?.day ?? "")).join("\0");
  return {
    path,
    sources: () => [PROJECT_FILE],
    cacheKey: publicUrlOf(address, "") + hash(listing),
    make: () =>
      `${XML_DECLARATION}<${outer} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n` +
      entries.toSorted((a, b) => compareText(a.path, b.path)).map(line).join("") + `</${outer}>\n`,
  };
}

/** Plans the sitemap of a site that has an address and no sitemap of its own. */
export function planSitemap(site: Site, outputs: ReadonlyMap<string, Output>): Output[] {
  if (site.address.origin === "" || outputs.has(SITEMAP)) return [];
  const pages = [...outputs.values()].filter((output) => output.sitemap);
  if (pages.length <= MAX_URLS) return [sitemapFile(SITEMAP, pages, site)];
  const parts = Array.from({ length: Math.ceil(pages.length / MAX_URLS) }, (_, index) => {
    const share = pages.slice(index * MAX_URLS, (index + 1) * MAX_URLS);
    return sitemapFile(`sitemap-${index + 1}.xml`, share, site);
  });
  return [...parts, sitemapFile(SITEMAP, parts, site, true)];
}

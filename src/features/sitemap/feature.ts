// The sitemap is derived after the pages, since any of them may turn out to say `noindex`.
import { readBoolean } from "../../base/settings.ts";
import { matchesWhere } from "../../base/text.ts";
import { asksForNoindex } from "../../expander/site_values.ts";
import { isNotFoundPage, withoutIndex } from "../../loader/placement.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import type { Post, Site } from "../../loader/site.ts";
import type { Feature } from "../../planner/feature.ts";
import type { Output } from "../../planner/output.ts";
import { PageOutput } from "../../planner/page_output.ts";
import { SITEMAP, type SitemapEntry, sitemapFiles } from "./files.ts";

const NOINDEX =
  /<meta\s(?=[^<>]*\bname\s*=\s*["']?(?:robots|googlebot)\b)[^<>]*\bcontent\s*=\s*["']?[^"'<>]*\b(?:noindex|none)\b/iy;

const noindexRequest = (output: string): string => `sitemap without ${output}`;

/** Whether a page's HTML asks search engines to leave it alone. */
function saysNoindex(html: string): boolean {
  const hasTag = (text: string): boolean =>
    ["<m", "<M"].some((it) => matchesWhere(text, it, NOINDEX));
  // Most pages have neither word, and a search for a word is faster than one for a tag.
  return /robots|googlebot/i.test(html) && hasTag(html) &&
    hasTag(html.replace(/<!--[^]*?(?:-->|$)/g, ""));
}

function isLeftOut({ document, document: { values }, isListed }: Post): boolean {
  return !isListed || asksForNoindex(document) || isSet(values["sitemap"], false) ||
    isSet(values["sitemap.disable"], true);
}

/** Whether an output belongs in the sitemap, as far as can be told without its HTML. */
function isWanted(output: Output): output is PageOutput {
  if (!(output instanceof PageOutput) || !output.isHtml || output.site.options.beta) return false;
  const { route, post } = output.subject;
  const isCopy = output.route !== route;
  return !isCopy && (post ? !isLeftOut(post) : !isNotFoundPage(route.name));
}

function isSet(value: string | undefined, meaning: boolean): boolean {
  return value !== undefined && readBoolean(value) === meaning;
}

function entriesOf(pages: readonly PageOutput[], site: Site): SitemapEntry[] {
  const urlOf = (page: PageOutput): string => withoutIndex(page.route.url);
  const byName = site.language.isListed ? Map.groupBy(pages, (page) => page.route.name) : undefined;
  return pages.map((page) => {
    const all = byName?.get(page.route.name) ?? [];
    const versions = all.length > 1
      ? all.map((version) => ({ language: version.site.language.code, url: urlOf(version) }))
      : undefined;
    const { updated, date } = page.subject.post?.document ?? {};
    return { url: urlOf(page), day: (updated ?? date)?.day, versions };
  });
}

/** A sitemap needs full URLs. A site's own `sitemap.xml` takes its place. */
export const sitemap: Feature = {
  isOn: ({ site }) => site.address.origin !== "",
  start: ({ site }) => ({
    sourcesOfDerived: (path) => path === SITEMAP ? [PROJECT_FILE] : undefined,
    finishPage(html, { path }, log) {
      if (saysNoindex(html)) log.requests.add(noindexRequest(path));
      return html;
    },
    derive(requests, { outputs }) {
      if (outputs.has(SITEMAP)) return { files: [] };
      const pages = [...outputs.values()].filter(isWanted)
        .filter(({ path }) => requests.size === 0 || !requests.has(noindexRequest(path)));
      return { files: sitemapFiles(entriesOf(pages, site), site.address) };
    },
  }),
};

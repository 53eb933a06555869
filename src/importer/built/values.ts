// What a published site says of itself: its name, its languages and its menu.
import { commonest } from "../../base/collections.ts";
import { encodePath } from "../../base/urls.ts";
import type { MenuEntry, SiteValues } from "../old/site.ts";
import { descriptionOf } from "./details.ts";
import { type Block, metaOf } from "./outline.ts";
import type { Survey } from "./survey.ts";
import type { PublishedPage } from "./published.ts";

const LONGEST_MENU = 8;

function isInMenu(block: Block | undefined): boolean {
  if (!block || /^(?:footer|main|article)$/.test(block.tag)) return false;
  return /^(?:nav|header)\b|menu|nav/i.test(block.name) || isInMenu(block.parent);
}

function menuOf(survey: Survey, home: PublishedPage): MenuEntry[] {
  const links = survey.linksOf(home).filter((link) =>
    isInMenu(link.leaf) && survey.isFixed(link) && link.text && link.to.kind !== "post"
  );
  return [...Map.groupBy(links, ({ to }) => to)].slice(0, LONGEST_MENU)
    .map(([{ url }, [{ text }]]) => ({ title: text, href: encodePath(url) }));
}

/**
 * The site's values in each language, the one at the root first. Any other has its home at a URL
 * such as `/de/`. What the sources state, as `own`, comes before what the pages show.
 */
export function valuesOf(survey: Survey, own: readonly SiteValues[]): SiteValues[] {
  const { site } = survey;
  const pages = site.ofKind("post", "page", "home", "list");
  const outlines = pages.map(({ outline }) => outline);
  const stated = (key: string): string | undefined =>
    commonest(outlines.map((it) => metaOf(it, key)));
  const home = site.pageAt("/");
  const feed = [...site.feeds].find(([path]) => !path.includes("/"))?.[1] ??
    [...site.feeds.values()][0];
  const language = home?.outline.language ||
    commonest(outlines.map((it) => it.language || undefined));
  const description = home && descriptionOf(home.outline);
  const first = {
    language,
    title: stated("og:site_name") ?? survey.titles.siteName(outlines) ??
      (home?.outline.title || feed?.title),
    description: description ??
      (feed?.description?.startsWith("Recent content") ? undefined : feed?.description),
    author: stated("author") ?? feed?.author,
    menu: home && menuOf(survey, home),
  };
  const others = pages.flatMap(({ url, outline }) => {
    const code = /^\/([a-z]{2}(?:-[a-z]{2,4})?)\/$/.exec(url)?.[1];
    const tag = outline.language.toLowerCase();
    if (!code || !tag.startsWith(code.slice(0, 2)) || tag === language?.toLowerCase()) return [];
    return {
      language: code,
      title: metaOf(outline, "og:site_name"),
      description: metaOf(outline, "description"),
    };
  });
  const given = Object.entries(own[0] ?? {}).filter(([, value]) => value?.length);
  return [{ ...first, ...Object.fromEntries(given) }, ...own.length > 1 ? own.slice(1) : others];
}

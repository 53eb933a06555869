// The menu of the new site.
import { caseFold } from "../../base/paths.ts";
import { belowBase, decodeLeniently, encodePath, isLocal, splitSuffix } from "../../base/urls.ts";
import { addressOf, fileOfUrl, type MenuEntry, type OldSite, rootedUrl } from "../old/site.ts";
import { titleOf } from "./categories.ts";
import type { ProjectLayout } from "./layout.ts";
import { listPageUrls } from "./list_pages.ts";

/** Without a menu of its own, a site with at most so many pages gets them all in its new one. */
const MOST_PAGES = 4;

/**
 * The menu for one language: each section, the old entries that still lead somewhere, and the
 * starter's own pages.
 */
export function menuFor(
  site: OldSite,
  layout: ProjectLayout,
  language: string | undefined,
  old: readonly MenuEntry[],
  starters: readonly MenuEntry[],
): MenuEntry[] {
  const pages = layout.placed.map(({ page }) => page)
    .filter((page) => page.language === language && page.state === "published");
  const listPages = [...listPageUrls(site, layout).values()];

  /** Where an old entry leads now. */
  function hrefFor(href: string): string | undefined {
    if (!isLocal(href)) return href;
    const [page, suffix] = splitSuffix(href);
    if (suffix) return hrefFor(page)?.concat(suffix);
    const path = rootedUrl(decodeLeniently(belowBase(href, addressOf(site).pathname) ?? href));
    const forms = [path, rootedUrl(`${path}/`)];
    const list = layout.lists.find(({ url, section }) => section && forms.includes(url));
    const directory = layout.directoryOfSection(list?.section);
    if (directory) return encodePath(`/${directory}/`);
    const found = forms.find((form) =>
      listPages.some((url) => fileOfUrl(url) === fileOfUrl(form)) ||
      form !== "/" && (layout.isTaken(fileOfUrl(form)) || layout.isTaken(form.slice(1)))
    );
    return found && encodePath(found);
  }

  const kept = old.flatMap(({ title, href: oldHref }) => {
    const href = hrefFor(oldHref);
    return href ? { title, href } : [];
  });
  const sections = layout.sections
    .filter(({ name }) => layout.sections.length === 1 || pages.some((it) => it.section === name))
    .map((section) => ({
      title: titleOf(section, layout, language),
      href: encodePath(rootedUrl(`${section.directory}/`)),
    }));
  const plain = pages.filter((page) =>
    page.kind === "page" && page.title && page.document.body.trim() && !page.url.includes("404")
  );
  const shown = plain.filter((page) =>
    plain.length <= MOST_PAGES || /^about[^/]*(?:\/index)?$/i.test(page.name)
  )
    .map((page) => ({ title: page.title!, href: encodePath(page.url) }));
  const isNew = (entry: MenuEntry): boolean =>
    !kept.some(({ href, title }) =>
      href === entry.href || caseFold(title) === caseFold(entry.title)
    );
  const added = sections.filter(isNew);
  const isPostsFirst = added.length === sections.length;
  const own = kept.length > 0 ? kept : shown;
  return [...isPostsFirst ? [...added, ...own] : [...own, ...added], ...starters.filter(isNew)];
}

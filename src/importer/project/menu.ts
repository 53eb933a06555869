import { belowBase, decodeLeniently, encodePath, isLocal } from "../../base/urls.ts";
import { fileOfUrl, type MenuEntry, type OldSite } from "../old/site.ts";
import { titleOf } from "./categories.ts";
import type { Layout } from "./layout.ts";

/** Without a menu of its own, a site with at most so many pages gets them all in its new one. */
const MOST_PAGES = 4;

/**
 * The menu for one language: the old entries that still lead somewhere, each section, and then the
 * starter's own pages.
 */
export function menuFor(
  site: OldSite,
  layout: Layout,
  language: string | undefined,
  old: readonly MenuEntry[],
  starters: readonly MenuEntry[],
): MenuEntry[] {
  const pages = layout.placed.map(({ page }) => page)
    .filter((page) => page.language === language && page.state === "published");
  const sections = layout.sections
    .filter(({ name }) =>
      pages.some((page) => page.section === name) || layout.sections.length === 1
    )
    .map((section) => ({
      title: titleOf(section, layout, language),
      href: encodePath(`/${section.directory}/`),
    }));

  const base = URL.parse(site.address.replace(/\/?$/, "/"), "https://site.invalid")?.pathname ??
    "/";
  const kept = old.flatMap(({ title, href }) => {
    if (!isLocal(href)) return { title, href };
    const path = decodeLeniently(`/${belowBase(href, base) ?? href.replace(/^\//, "")}`);
    const forms = [path, path.replace(/\/?$/, "/")];
    const section = sections.find((it) =>
      forms.some((form) => form.replace(/^\/[\w-]+(?=\/.)/, "") === it.href || form === it.href)
    );
    if (section) return { title, href: section.href };
    const found = forms.find((form) =>
      form !== "/" && (layout.isTaken(fileOfUrl(form)) || layout.isTaken(form.slice(1)))
    );
    return found ? { title, href: encodePath(found) } : [];
  });

  const plain = pages.filter((page) => page.kind === "page" && page.title && !/404/.test(page.url));
  const shown = plain.filter((page) => plain.length <= MOST_PAGES || /about/i.test(page.name))
    .filter((page) => kept.length === 0 && page.document.body.trim() !== "")
    .map((page) => ({ title: page.title!, href: encodePath(page.url) }));
  const isNew = (entry: MenuEntry): boolean => !kept.some(({ href }) => href === entry.href);
  return [...sections.filter(isNew), ...kept, ...shown, ...starters.filter(isNew)];
}

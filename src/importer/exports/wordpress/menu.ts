// A WordPress blog's main menu. An export has all its menus, and does not say where each was shown.
import { textAt } from "../../old/data.ts";
import type { MenuEntry } from "../../old/site.ts";
import { jsonOf } from "../bodies/markup.ts";
import { plainText } from "../bodies/plain_text.ts";
import type { Term } from "../blog.ts";
import type { Item } from "./wxr.ts";

/** The starter's menu has one level. A menu that is no longer than this keeps its inner entries. */
const MOST_ENTRIES = 8;

/** Finds what a menu entry of a type, such as `post_type` or `taxonomy`, leads to. */
type FindTarget = (type: string, id: string) => Term | undefined;

function rankOf(slug: string): number {
  if (/social|footer|bottom|legal|sidebar/.test(slug)) return 0;
  return /primar|main|head|top|haupt|princip/.test(slug) ? 2 : 1;
}

function entriesOf(items: readonly Item[], findTarget: FindTarget): MenuEntry[] {
  const field = (item: Item, name: string): string => item.meta.get(`_menu_item_${name}`) ?? "";
  const linked = items.toSorted((a, b) => a.order - b.order).flatMap((item) => {
    const type = field(item, "type");
    const target = type === "custom"
      ? { name: "", url: field(item, "url") }
      : findTarget(type, field(item, "object_id"));
    const title = plainText(item.title, { hasAddresses: false }) || target?.name;
    return title && target?.url && target.url !== "#" ? { item, title, href: target.url } : [];
  });
  const ids = new Set(linked.map(({ item }) => item.id));
  const top = linked.filter(({ item }) => !ids.has(field(item, "menu_item_parent")));
  return (linked.length > MOST_ENTRIES ? top : linked).map(({ title, href }) => ({ title, href }));
}

/** The links of a block theme's menu. */
function blockEntriesOf({ content }: Item): MenuEntry[] {
  const blocks = content().matchAll(/<!-- wp:navigation-(?:link|submenu) (\{.*?\}) \/?-->/g);
  return [...blocks].flatMap(([, json]) => {
    const [label, href] = ["label", "url"].map((key) => textAt(jsonOf(json), key));
    return label && href ? { title: plainText(label, { hasAddresses: false }), href } : [];
  });
}

/** The menu whose name says that it is the main one, else the first that could be. */
export function menuOf(all: readonly Item[], findTarget: FindTarget): MenuEntry[] {
  const items = all.filter(({ status }) => status === "publish");
  const classic = Map.groupBy(
    items.filter(({ type }) => type === "nav_menu_item"),
    ({ terms }) => terms.find(({ taxonomy }) => taxonomy === "nav_menu")?.slug ?? "",
  );
  const menus = [
    ...items.filter(({ type }) => type === "wp_navigation").reverse()
      .map((item) => ({ slug: item.slug, entries: blockEntriesOf(item) })),
    ...Array.from(classic, ([slug, items]) => ({ slug, entries: entriesOf(items, findTarget) })),
  ];
  return menus.filter(({ slug, entries }) => entries.length > 0 && rankOf(slug) > 0)
    .sort((a, b) => rankOf(b.slug) - rankOf(a.slug))[0]?.entries ?? [];
}

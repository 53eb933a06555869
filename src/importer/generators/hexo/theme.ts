// What a Hexo site's theme adds to it: the menu, and perhaps pages.
import { type Data, isMap, listAt, mapAt, textAt, valueAt } from "../../old/data.ts";
import type { Finding, MenuEntry } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { unseenPages } from "../common.ts";

/** Matches the generators whose pages tino works out, or makes in its own way. */
const KNOWN_GENERATOR =
  /generator-(?:index|archive|tag|category|feed|alias|search(?:db)?|(?:baidu-)?sitemap)\b/;

/** The entries of a menu in any theme's form: `About: /about/ || icon`, maps, and nested lists. */
function entriesOf(value: unknown, name = ""): MenuEntry[] {
  if (Array.isArray(value)) return value.flatMap((item) => entriesOf(item));
  const href = textAt(value, "url", "link", "path", "href");
  if (href) return [{ title: textAt(value, "name", "title", "text", "key") ?? name, href }];
  if (isMap(value)) {
    const children = valueAt(value, "submenu") ?? valueAt(value, "children");
    if (children) return entriesOf(children);
    return Object.entries(value).flatMap(([key, item]) =>
      entriesOf(item, key === "default" ? name : key.split("||")[0].trim())
    );
  }
  if (typeof value !== "string") return [];
  const parts = [...name ? [name] : [], ...value.split("||").map((part) => part.trim())];
  return parts[1] ? [{ title: parts[0], href: parts[1] }] : [];
}

/** The menu in the theme's settings. Its titles may be keys into the theme's translations. */
export function menuOfTheme(tree: Tree, config: Data, home: string): MenuEntry[] {
  const theme = textAt(config, "theme");
  const files = [
    `_config.${theme}.yml`,
    `${home}/_data/${theme}.yml`,
    `themes/${theme}/_config.yml`,
  ];
  const menu = [mapAt(config, "theme_config"), ...files.map((path) => tree.data(path))]
    .flatMap((settings) =>
      ["menu", "navbar.menu", "nav"].map((key) => entriesOf(valueAt(settings, key)))
    )
    .find((entries) => entries.length > 0) ?? [];
  const words = tree.data(`themes/${theme}/languages/${listAt(config, "language")[0]}.yml`);
  return menu.filter(({ title }) => title).map(({ title, href }) => ({
    title: textAt(words, `menu.${title}`, `${title}.menu`) ??
      title[0].toUpperCase() + title.slice(1),
    href,
  }));
}

/** Names the plugins, scripts and themes that may have made pages of their own. */
export function findingsOf(tree: Tree, config: Data, packages: string): Finding[] {
  const theme = textAt(config, "theme");
  const plugins =
    (packages.match(/hexo-(?:generator-[\w-]+|douban|bilibili-bangumi|feed)(?=")/g) ?? [])
      .filter((name) => !KNOWN_GENERATOR.test(name) || name === "hexo-feed");
  const scripts = ["scripts", `themes/${theme}/scripts`]
    .flatMap((directory) => tree.below(directory).map((path) => `${directory}/${path}`))
    .filter((path) => tree.text(path).includes("extend.generator.register"));
  const isMissing = theme && theme !== "landscape" && tree.below(`themes/${theme}`).length === 0;
  const indexes = Array.from(packages.matchAll(/hexo-generator-(search|(?:baidu-)?sitemap)/g))
    .flatMap(([, name]) => {
      const key = name.replace("-", "");
      const paths = listAt(config, `${key}.path`);
      return paths.length > 0 ? paths : `${key}.xml`;
    }).filter((path) => !/^\/?sitemap\.xml$/.test(path));
  const text = "Not kept, as the new site has its own search and sitemap.xml: " +
    `${indexes.join(", ")}. To keep them, import with --built and the old site's output folder.`;
  return [
    ...indexes.length > 0 ? [{ text }] : [],
    ...unseenPages("A plugin", [...new Set(plugins), ...scripts]),
    ...unseenPages("A theme that is not among the old site's files", isMissing ? [theme] : []),
  ];
}

// What an application says of its site in plain strings: title, address, language and menu.
import { depthOf } from "../../../base/paths.ts";
import {
  type Data,
  formatOf,
  isMap,
  listAt,
  mapAt,
  mapsAt,
  textAt,
  valueAt,
} from "../../old/data.ts";
import { literalsOf } from "../../old/scripts.ts";
import { type OldRedirect, rootedUrl, type SiteValues } from "../../old/site.ts";
import { menuIn, menuOf } from "../common.ts";
import type { Application } from "./code.ts";

/** Matches the files in which sites keep such values. */
const SETTINGS =
  /(?:^|\/)(?:[\w.-]*(?:site|blog)[-_.]?(?:config|meta|metadata|data|info|settings)?|config|consts?|constants|meta(?:data)?|settings|_data|app\.config|(?:config|consts?|constants)\/index|\w*nav\w*|menu)\.(?:[cm]?[jt]sx?|json|ya?ml)$/i;
/** Matches the names of the maps in those files that are about the site. */
const ABOUT_SITE = /site|blog|^(?:config|meta|metadata|metas|data|info|i18n|themeConfig|navbar)$/i;
const LANGUAGE = /^[a-z]{2,3}(?:[-_][a-z]{2,4})?$/i;

/** A map and those in it that are about the site, with keys such as `SITE_TITLE` as `title`. */
function mapsOf(data: Data, depth = 0): Data[] {
  const entries = Object.entries(data);
  const inner = entries.flatMap(([key, value]) =>
    isMap(value) && ABOUT_SITE.test(key) && depth < 3 ? mapsOf(value, depth + 1) : []
  );
  const plain = entries.map((
    [key, value],
  ) => [key.replace(/^(?:site|blog)_?(?=.)|_/gi, ""), value]);
  return [Object.fromEntries(plain), ...inner];
}

function settingsOf(app: Application): Data[] {
  const named = app.sources.filter((path) => SETTINGS.test(path) && !app.isServed(path));
  const layouts = [...app.scripts.keys()].filter((path) => /^(?:src\/)?app\/[^/]+$/.test(path));
  const paths = [
    app.configPath,
    ...named.sort((a, b) => depthOf(a) - depthOf(b)),
    ...layouts,
  ];
  return paths.map((path) => formatOf(path) ? app.tree.data(path) : literalsOf(app.tree.text(path)))
    .filter(isMap).flatMap((data) => mapsOf(data));
}

/** The site's address with its base path, and its values. */
export function valuesOf(app: Application): { address: string; values: SiteValues } {
  const maps = settingsOf(app);
  const texts = (...keys: string[]): string[] =>
    keys.flatMap((key) => maps.flatMap((map) => textAt(map, key) ?? []))
      // In Lume, `=title` stands for the title of each page.
      .filter((text) => !text.startsWith("="));
  const inCode = (pattern: RegExp): string[] => app.literalsAfter(pattern).map(String);
  const feeds = [...app.scripts].filter(([path]) => /rss|feed/i.test(path)).map(([, code]) => code);
  const inFeed = (key: RegExp): string | undefined =>
    app.literalsAfter(key, feeds).find((value) => typeof value === "string");
  const addressKeys = ["site", "url", "website", "metadataBase", "origin", "baseUrl", "hostname"];
  const [url] = [
    ...texts(...addressKeys, "sitemap.hostname"),
    ...inCode(/\b(?:location|site_?url|base_?url)\s*[:=]/i),
    app.tree.text(app.tree.first("CNAME", `${app.served}/CNAME`)).trim(),
  ].flatMap((text) => URL.parse(text.replace(/^(?=[\w-]+\.)/, "https://")) ?? [])
    .filter(({ protocol, hostname }) => protocol.startsWith("http") && /\.[a-z]/.test(hostname));
  const own = literalsOf(app.config);
  const base = [
    textAt(own, "base", "baseUrl", "basePath", "pathPrefix", "kit.paths.base", "app.baseURL"),
    ...texts("pathPrefix"),
  ]
    .find((path) => path && /^\/?[\w-][\w./-]*$/.test(path));
  const languages = [
    ...texts("language", "lang", "defaultLocale", "locale"),
    ...inCode(/\bdefaultLocale:|<html\b[^>]*\blang=/),
  ];
  const menus = maps.flatMap((map) =>
    Object.keys(map).filter((key) => /nav|menu|^items$/i.test(key)).map((key) =>
      menuOf(mapsAt(map, key).map((entry) => ({ url: textAt(entry, "to", "route"), ...entry })))
    )
  );
  return {
    address: (url?.origin ?? "") + rootedUrl(base ?? url?.pathname ?? ""),
    values: {
      title: texts("metas.site", "title", "title.default", "name")[0] ?? inFeed(/\btitle:/),
      description: texts("description", "desc", "tagline", "subtitle")[0] ??
        inFeed(/\bdescription:/),
      author: texts("author", "author.name", "authorName")[0],
      language: languages.find((code) => LANGUAGE.test(code))?.replace("_", "-"),
      menu: menus.find((menu) => menu.length > 0) ??
        menuIn(
          [...app.scripts].filter(([path]) => /header|nav/i.test(path)).map(([, code]) => code),
        ),
    },
  };
}

/** The redirects that the config or `vercel.json` spells out. Those with patterns get a note. */
export function redirectsOf(app: Application): OldRedirect[] {
  const { tree, config, configPath } = app;
  const own = app.literalsAfter(/\bredirects["']?\s*:|\bredirects\(\)\s*\{\s*return/, [config]);
  const rules = [
    ...own.flatMap((value) =>
      isMap(value)
        ? Object.entries(value).map(([from, to]) => ({ from, to, ...mapAt({ to }, "to") }))
        : value
    ).map((rule) => ({ rule, file: configPath })),
    ...mapsAt(tree.config("vercel.json"), "redirects").map((rule) => ({
      rule,
      file: "vercel.json",
    })),
  ];
  return rules.flatMap(({ rule, file }) => {
    const to = textAt(rule, "to", "destination");
    return [...listAt(rule, "from"), ...listAt(rule, "source")].flatMap((url) => {
      const isPlain = to && url.startsWith("/") && !/[:*[(]/.test(url) &&
        !isMap(valueAt(rule, "has.0"));
      if (!isPlain) {
        tree.note(file, `left out the redirect from ${url}, which is a rule`, { fold: "rule" });
      }
      return isPlain ? { url, to } : [];
    });
  });
}

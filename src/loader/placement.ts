// Where a page goes under each style of the setting `urls`.
import { directoryOf, HTML, joinPath, nameOf, portableName } from "../base/paths.ts";
import type { Settings } from "../base/settings.ts";
import type { Language } from "./languages.ts";

/** Where a page or a file is. All three are paths from the site's root, and none is encoded. */
export interface Route {
  /**
   * Where it would be with no `urls` setting, permalink or language: `blog/soup.html`. Authors link
   * to it by this name, and its translations share it.
   */
  readonly name: string;
  /** Its file: `de/blog/soup/index.html`. */
  readonly output: string;
  /** What links to it say: `de/blog/soup/`. */
  readonly url: string;
  /** Where a release that misread the page's slug published it. That path redirects here. */
  readonly former?: Route;
}

/** A value of the setting `urls`. */
export type UrlStyle = Settings["urls"];

/** Whether hosts show a page when they find nothing else. */
export function isNotFoundPage(path: string): boolean {
  return path === "404.html" || path.endsWith("/404.html");
}

/** A path without a final `index.html`. */
export function withoutIndex(path: string): string {
  return nameOf(path) === "index.html" ? path.slice(0, -"index.html".length) : path;
}

/** Where a bundle's files go when its page has moved: its directory, or one of its name. */
export function bundleDirectory({ output }: Route): string {
  return nameOf(output) === "index.html" ? directoryOf(output) : output.replace(HTML, "");
}

/** The URL of the page in a file. Only the style `files` spells out `.html`. */
export function urlOfPage(output: string, style: UrlStyle): string {
  if (style === "files" || isNotFoundPage(output)) return output;
  return withoutIndex(output).replace(/\.html$/, "");
}

/** The route of a page whose file keeps its name in every style, as those of `static/` do. */
export function fixedRoute(name: string, style: UrlStyle, language: Language): Route {
  const output = joinPath(language.prefix, name);
  return { name, output, url: urlOfPage(output, style) };
}

/**
 * The route of a page that is made for a post or a list.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { Language } from "./languages.ts";
 * deepStrictEqual(styledRoute("blog/soup.html", "directories", new Language("de", "de", true)), {
 *   name: "blog/soup.html",
 *   output: "de/blog/soup/index.html",
 *   url: "de/blog/soup/",
 * });
 * ```
 */
export function styledRoute(name: string, style: UrlStyle, language: Language): Route {
  const needsDirectory = style === "directories" && nameOf(name) !== "index.html";
  if (!needsDirectory) return fixedRoute(name, style, language);
  const stem = portableName(nameOf(name).slice(0, -".html".length));
  const url = joinPath(language.prefix, joinPath(directoryOf(name), stem)) + "/";
  return { name, output: url + "index.html", url };
}

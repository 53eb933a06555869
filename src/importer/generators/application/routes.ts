// The routes of an application, as the names of its files and the strings in its code show them.
import { ancestorsOf, nameOf } from "../../../base/paths.ts";
import { withoutExtension } from "../../old/site.ts";
import { type Application, SCRIPT } from "./code.ts";

/** A page of an application, or a family of pages. */
export interface Route {
  readonly source: string;
  /**
   * Such as `/blog/:year/:name`, with no final slash. `:n` is the number of a list's page, `:path`
   * may hold slashes, and a `:name` may not.
   */
  readonly pattern: string;
}

/** Matches the files that hold a page's text. */
export const PAGE_TEXT = /\.(?:md|markdown|mdx|svx|mdoc)$/i;

/** Matches the name of a key whose values have lists, or of a directory of such lists. */
export const TERMS = /^(?:tags?|categor(?:y|ies)|topics?|labels?)$/i;

/** What a parameter stands for, by its name and that of the directory above it. */
function placeholderOf(name: string, above: string): string {
  const word = name.replace(/\W/g, "");
  if (/^(?:lang|locale|language)$/.test(word)) return "";
  if (/^(?:year|month|day)$/.test(word)) return `:${word}`;
  if (/^(?:page|num|pageNum(?:ber)?)$/.test(word) || above === "page") return ":n";
  if (TERMS.test(word) && !TERMS.test(above)) return word.startsWith("cat") ? ":category" : ":name";
  return name.includes("...") ? ":path" : ":name";
}

/** The pattern of a file below a directory of routes, if it is a route at all. */
function patternOf(path: string, hasPageFiles: boolean): string | undefined {
  const stem = withoutExtension(path);
  const isPageFile = /^(?:\+page|\+server|page|route)$/.test(nameOf(stem));
  if (nameOf(stem).startsWith("+") ? !isPageFile : hasPageFiles && !isPageFile) return undefined;
  const names = stem.split("/").slice(
    0,
    isPageFile && (hasPageFiles || /\+/.test(stem)) ? -1 : undefined,
  )
    // Nuxt 2 marks a parameter by an underscore, and Remix by a dollar.
    .flatMap((name) => name.includes("$") ? name.replace(/\$(\w+)/g, "[$1]").split(".") : name)
    .map((name) => path.endsWith(".vue") ? name.replace(/^_(\w+)$/, "[$1]") : name)
    .filter((name) => !/^\(.*\)$|^_?index$/.test(name));
  if (names.some((name) => /^[_@]/.test(name))) return undefined;
  return names.map((name, at) =>
    name.replace(/\[+(.*?)\]+|\{(.*?)\}/g, (_all, inBrackets, inBraces) => {
      return inBraces ? ":path" : placeholderOf(inBrackets, names[at - 1] ?? "");
    })
  ).filter(Boolean).map((name) => `/${name}`).join("");
}

/** Gatsby's routes are strings in its code, such as `/tags/${slug(tag)}/`. */
function gatsbyRoutes({ scripts }: Application): Route[] {
  const all = [...scripts].filter(([path]) => /^gatsby[-/](?!config|browser|ssr)/.test(path));
  return all.flatMap(([source, code]) => {
    const strings = code.matchAll(
      /`(\/?[\w/-]*)\$\{([^{}`]+)\}\/?`|\bpath: *["'`](\/[\w/-]+)["'`]/g,
    );
    return Array.from(strings).flatMap(([, start = "", value, fixed]) => {
      const directory = `/${fixed ?? start}`.replace(/\/+/g, "/").replace(/\/$/, "");
      if (fixed) return { source, pattern: directory };
      const isNumber = /\+ *1|^(?:i|n|index|page\w*|currentPage)$/.test(value.trim());
      return directory || isNumber
        ? { source, pattern: `${directory}/${isNumber ? ":n" : ":path"}` }
        : [];
    });
  });
}

/** Every route that can be seen. */
export function routesOf(app: Application): Route[] {
  const { framework, sources } = app;
  const routes = sources.flatMap((source) => {
    const top = framework.routes.find((it) => ancestorsOf(source).includes(it));
    if (!top || !SCRIPT.test(source) && !PAGE_TEXT.test(source)) return [];
    const pattern = patternOf(source.slice(top.length + 1), nameOf(top) === "app");
    return pattern === undefined ? [] : { source, pattern };
  });
  return framework.name === "Gatsby" ? [...routes, ...gatsbyRoutes(app)] : routes;
}

/** The last fixed name in a pattern, as `blog` in `/en/blog/:year/:name`. */
export function directoryIn(pattern: string): string {
  return pattern.split("/").findLast((name) => name !== "" && !name.includes(":")) ?? "";
}

/** Whether a route gives HTML, and not a picture, a feed or data. */
export function isPage({ source, pattern }: Route): boolean {
  return !/^\/(?:api|og|open-graph|admin)(?:\/|$)|\.(?!html$)\w+$/.test(pattern) &&
    !/\/(?:route|\+server)\.\w+$/.test(source);
}

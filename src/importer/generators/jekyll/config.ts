import { Liquid } from "liquidjs";
import { ancestorsOf, nameOf } from "../../../base/paths.ts";
import { decodeLeniently, isLocal } from "../../../base/urls.ts";
import { type Data, listAt, mapAt, mapsAt, merged, textAt } from "../../old/data.ts";
import { rootedUrl } from "../../old/site.ts";
import { cleanPath, globTest, type Tree } from "../../old/tree.ts";
import { postTemplate, withSuffix } from "./urls.ts";

const ALWAYS_EXCLUDED = [
  "gemfiles",
  "vendor/bundle/",
  "vendor/cache/",
  "vendor/gems/",
  "vendor/ruby/",
];

/** Jekyll matches with Ruby's `fnmatch`, where `*` crosses slashes, or else by prefix. */
function patternTest(patterns: readonly string[]): (path: string) => boolean {
  const expressions = patterns.map((pattern) => {
    const pieces = pattern.replace(/^\/+/, "").split(/(\*+|\?|\[[\w-]+\])/);
    const source = pieces.map((piece, index) =>
      index % 2 ? piece.replace(/\*+/, ".*").replace("?", ".") : RegExp.escape(piece)
    );
    return new RegExp(`^${source.join("")}${pieces.length > 1 ? "/?$" : ""}`);
  });
  return (path) => expressions.some((it) => it.test(path) || it.test(`${path}/`));
}

/** The settings of each collection but `posts`, from a list of names or a map. */
export function collectionsIn(given: unknown): Map<string, Data> {
  const names = Array.isArray(given) ? given.map(String) : Object.keys(given ?? {});
  return new Map(names.filter((it) => it !== "posts").map((it) => [it, mapAt(given, it)]));
}

/** A Jekyll site's config, and the rules that follow from it. Paths are from its source folder. */
export class JekyllConfig {
  readonly source: string;
  /** Whether GitHub Pages builds it, with the plugins that it turns on by itself. */
  readonly isGitHubPages: boolean;
  /** The base path with no final slash, so empty for none. */
  readonly base: string;
  readonly origin: string;
  /** The data files, by their names. */
  readonly dataFiles: Data;
  private readonly plugins: string;
  private readonly liquid = new Liquid({ templates: {}, ownPropertyOnly: true, renderLimit: 1000 });
  private readonly isExcluded: (path: string) => boolean;
  private readonly isIncluded: (path: string) => boolean;

  /** `home` is the directory of the config file. */
  constructor(tree: Tree, readonly data: Data, home: string) {
    const named = cleanPath(`${home}/${textAt(data, "source") ?? ""}`);
    // A build script may copy the sources to that folder first.
    const posts = tree.below("").find((path) => /(?:^|\/)_posts\//.test(path)) ?? "";
    this.source = tree.below(named).length > 0 ? named : cleanPath(posts.split("_posts/")[0]);
    const gemfile = tree.text(tree.first(cleanPath(`${home}/Gemfile`), "Gemfile"));
    const gems = gemfile.replace(/#.*/g, "");
    this.isGitHubPages = gems === "" || gems.includes("github-pages");
    this.plugins = [gems, ...listAt(data, "plugins"), ...listAt(data, "gems")].join(" ");
    this.dataFiles = tree.dataBelow(
      cleanPath(`${this.source}/${textAt(data, "data_dir") ?? "_data"}`),
    );

    const included = listAt(data, "include", /,/);
    const excluded = listAt(data, "exclude", /,/).filter((path) => !included.includes(path));
    const output = `${cleanPath(textAt(data, "destination") ?? "") || "_site"}/`;
    this.isExcluded = patternTest([...excluded, ...ALWAYS_EXCLUDED, output]);
    this.isIncluded = patternTest([...included, ".htaccess"]);

    const domain = tree.text(cleanPath(`${this.source}/CNAME`)).trim().split(/\s/)[0];
    const userSite = /\/([\w-]+\.github\.io)$/.exec(textAt(data, "repository") ?? "")?.[1];
    const given = textAt(data, "url", "production_url") ?? "";
    const url = (/localhost|127\.0\.0\.1/.test(given) ? "" : given) || domain || userSite || "";
    const baseUrl = textAt(data, "baseurl") ?? "";
    const withScheme = url.replace(/^(?!$|https?:)(?:\/\/)?/, "https://");
    const address = URL.parse(baseUrl) ?? URL.parse(withScheme);
    this.origin = address?.origin ?? "";
    const path = URL.canParse(baseUrl) ? address!.pathname : baseUrl || address?.pathname;
    this.base = cleanPath(path ?? "").replace(/^(?=.)/, "/");

    const below = (start: string) => (url: unknown): string =>
      isLocal(`${url}`) ? start + rootedUrl(encodeURI(decodeLeniently(`${url}`))) : `${url}`;
    this.liquid.registerFilter("relative_url", below(this.base));
    this.liquid.registerFilter("absolute_url", below(this.origin + this.base));
  }

  /** What a short template printed on the old site. One that needs an include gives nothing. */
  render(template: string, values: Data): string | undefined {
    const given = textAt(this.data, "url") ?? "";
    const url = given.includes(this.origin) && this.origin ? given : this.origin;
    const site = { ...this.data, url, github: { url: this.origin + this.base } };
    try {
      return this.liquid.parseAndRenderSync(template, { site, ...values });
    } catch {
      return undefined;
    }
  }

  /** Whether the site names a plugin, in its config or its Gemfile. */
  uses(plugin: string): boolean {
    return this.plugins.includes(plugin);
  }

  /** Whether Jekyll reads a file. Directories above `from` are taken as read. */
  reads(path: string, from = ""): boolean {
    return ancestorsOf(path).every((entry) => {
      if (entry.length <= from.length) return true;
      if (this.isIncluded(nameOf(entry)) && /^[._]/.test(nameOf(entry))) return true;
      if (this.isIncluded(entry) && !/^[._#~]/.test(nameOf(entry))) return true;
      return !this.isExcluded(entry) && !/^[._#~]|~$/.test(nameOf(entry));
    });
  }

  /** Whether a file's extension is one of Markdown's. */
  isMarkdown(path: string): boolean {
    const extensions = textAt(this.data, "markdown_ext") ?? "markdown,mkdown,mkdn,mkd,md";
    return extensions.split(/\s*,\s*/).some((it) => path.toLowerCase().endsWith(`.${it}`));
  }

  /** The template for the URLs of a collection's documents, or of the posts. */
  templateFor(collection: string): string {
    const style = textAt(this.data, "permalink") ?? "date";
    return textAt(this.data, `collections.${collection}.permalink`) ??
      (collection === "posts" ? postTemplate(style) : withSuffix("/:collection/:path", style));
  }

  /** The front matter that `defaults` gives a file. A longer path wins, and then a named type. */
  defaultsFor(path: string, type: string): Data {
    const sets = mapsAt(this.data, "defaults").map((set) => ({
      path: cleanPath(textAt(set, "scope.path") ?? ""),
      type: textAt(set, "scope.type")?.replace(/^(post|page|draft)$/, "$1s"),
      values: mapAt(set, "values"),
    })).filter((set) =>
      (!set.type || set.type === type) &&
      (set.path.includes("*") ? globTest([set.path])(path) : path.startsWith(set.path))
    );
    sets.sort((a, b) => a.path.length - b.path.length || Number(!!a.type) - Number(!!b.type));
    return merged(...sets.map((set) => set.values));
  }
}

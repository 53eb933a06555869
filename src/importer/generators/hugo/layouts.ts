// The templates of a Hugo site and its themes. They are only searched, and never run.
import { joinPath } from "../../../base/paths.ts";
import { type Data, listAt, mapsAt, textAt } from "../../old/data.ts";
import type { Tree } from "../../old/tree.ts";
import { directoryFor } from "./config.ts";

const PARTIAL_CALL = /\b(?:partial(?:Cached)?|partials\.Include(?:Cached)?|template)\s+"([^"]+)"/g;

/** The kinds of page that list others. */
export type ListKind = "home" | "section" | "taxonomy" | "term";

/** The templates that may render a list, by old and new versions' names, the likeliest first. */
function templatesFor(kind: ListKind, name: string): string[] {
  const singular = name.replace(/ies$/, "y").replace(/s$/, "");
  const names = {
    home: ["index", "home"],
    section: [`${name}/section`, `${name}/list`, `section/${name}`, "section"],
    taxonomy: [`${name}/terms`, `${name}/taxonomy`, `${name}/list`, "terms", "taxonomy"],
    term: [`${name}/term`, `${name}/list`, `taxonomy/${singular}`, "term", "taxonomy"],
  }[kind];
  return [...names, "list"].flatMap((it) => [`${it}.html`, `_default/${it}.html`]);
}

/** The templates of one site. */
export class Layouts {
  /** The directories that may hold its themes and modules. */
  readonly themes: readonly string[];
  /** The themes and modules that are not among its files. */
  readonly missing: readonly string[];
  /** The texts of the templates that are the site's own. */
  readonly own: readonly string[];
  private readonly directories: readonly string[];
  private readonly paging = new Map<string, boolean>();

  constructor(private readonly tree: Tree, config: Data) {
    const modules = mapsAt(config, "module.imports").flatMap((it) => textAt(it, "path") ?? []);
    const names = [...listAt(config, "theme"), ...modules];
    const placesOf = (name: string): string[] => [
      joinPath(directoryFor("themes", config), name),
      `_vendor/${name}`,
    ];
    const layouts = directoryFor("layout", config);
    this.themes = names.flatMap(placesOf);
    this.missing = names.filter((name) => placesOf(name).every((it) => !tree.below(it).length));
    this.own = tree.below(layouts).filter((path) => !path.includes("shortcodes/"))
      .map((path) => tree.text(`${layouts}/${path}`));
    this.directories = [layouts, ...this.themes.map((theme) => `${theme}/layouts`)];
  }

  private find(names: readonly string[]): string | undefined {
    return this.tree.first(
      ...names.flatMap((name) => this.directories.map((it) => `${it}/${name}`)),
    );
  }

  /** The file of a shortcode or a partial, in the site or else in a theme. */
  fileOf(folder: "shortcodes" | "partials", name: string): string | undefined {
    const names = [folder, `_${folder}`]
      .flatMap((below) => [".html", ".md", ""].map((extension) => `${below}/${name}${extension}`));
    return this.tree.first(...this.directories.flatMap((it) => names.map((n) => `${it}/${n}`)));
  }

  /** Whether a template, or a partial that it calls, asks for a paginator. */
  private usesPaginator(source: string): boolean {
    if (!this.paging.has(source)) {
      // Partials may call each other.
      this.paging.set(source, false);
      const text = this.tree.text(source).replace(/\{\{-?\s*\/\*[^]*?\*\/\s*-?\}\}/g, "");
      const partials = Array.from(
        text.matchAll(PARTIAL_CALL),
        (it) => this.fileOf("partials", it[1]),
      );
      const uses = /\.Paginat(?:or|e)\b|pagination\.html/.test(text) ||
        partials.some((it) => it && this.usesPaginator(it));
      this.paging.set(source, uses);
    }
    return this.paging.get(source)!;
  }

  /** Whether a list had later pages. With an unseen theme it is taken to, as with most themes. */
  paginates(kind: ListKind, name: string): boolean {
    if (this.missing.length > 0) return true;
    const template = this.find(templatesFor(kind, name));
    const base = this.find(["baseof.html", "_default/baseof.html"]);
    return template !== undefined && [template, base].some((it) => it && this.usesPaginator(it));
  }
}

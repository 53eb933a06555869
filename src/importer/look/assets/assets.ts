// The old site's styles and scripts, made to work in the new project.
import type { Root } from "hast";
import { encodePath } from "../../../base/urls.ts";
import { readFrontMatter } from "../../../loader/front_matter.ts";
import type { PublishedSite } from "../../built/published.ts";
import { findingsFrom, someOf } from "../../findings.ts";
import { attributeOf, replaceElements } from "../../html/tree.ts";
import type { Finding, OldSite } from "../../old/site.ts";
import type { NewFile } from "../../project/project.ts";
import { type BodyStyles, bodyStyles, type OldPost } from "./body_styles.ts";
import { leadToSearch, reviveButtons, SEARCH_SCRIPT } from "./controls.ts";
import { definitionsFor } from "./macros.ts";
import { flattenIslands, showLazyImages, showWithoutFramework } from "./reveal.ts";
import { Scripts } from "./scripts.ts";
import { Sheets } from "./sheets.ts";

/** Search boxes lead here until the project shows where its search page is. */
const SEARCH_PAGE = "/search/";
const LINK_TO_SEARCH = /(?<=\s(?:href|action)=")[^"]*search\/(?="[^<]*\sdata-search)/g;
const LINK_TO_FILE = /stylesheet|icon|manifest|preload|prefetch/;
const TEMPLATE = /^(?:partials|static)\/.*\.html$/;
const EXTRAS = /(?<="tino:markdown" content=")[^"]*/;

/** A template with some lines at the end of its `<head>`, if it has one. */
function withHead(template: string, lines: readonly string[]): string {
  return template.replace(
    /^([ \t]*)(.*?)<\/head>/im,
    (_all, margin, before) =>
      (before && `${margin}${before}\n`) + lines.map((line) => `${margin}  ${line}\n`).join("") +
      `${margin}</head>`,
  );
}

/** Cleans the old pages before templates are made of them, and then finishes the project. */
export class OldAssets {
  readonly #sheets: Sheets;
  readonly #scripts: Scripts;
  /** The URLs of the style sheets that the cleaned pages link to. */
  readonly #linked = new Set<string>();
  /** The parts of a new script that the pages turned out to need. */
  readonly #newScript = new Set<string>();
  #hasSearchBox = false;

  constructor(private readonly published: PublishedSite, private readonly site: OldSite) {
    this.#sheets = new Sheets(published);
    this.#scripts = new Scripts(published);
  }

  /** Changes a page in place. Its URL is decoded, and from the site's base. */
  clean(page: Root, url: string): void {
    showLazyImages(page);
    flattenIslands(page);
    this.#relink(page, url);
    this.#sheets.moveStyles(page, url);
    if (leadToSearch(page, this.#sheets.hrefOf(SEARCH_PAGE))) this.#hasSearchBox = true;
    const wasHydrated = this.#scripts.dropFrom(page);
    if (!wasHydrated) return;
    showWithoutFramework(page);
    for (const script of reviveButtons(page)) this.#newScript.add(script);
  }

  /** Gives the site's own files addresses that tino can follow, and drops tags for missing ones. */
  #relink(page: Root, from: string): void {
    replaceElements(page, (tag) => {
      const { tagName, properties } = tag;
      const isLink = tagName === "link" && LINK_TO_FILE.test(attributeOf(tag, "rel"));
      const key = isLink ? "href" : tagName === "script" ? "src" : "";
      const url = properties[key] && this.published.localUrl(attributeOf(tag, key), from);
      if (!url) return undefined;
      if (!this.published.fileAt(url)) {
        if (this.#scripts.workers.length > 0) return undefined;
        this.#sheets.missing.add(url);
        return [];
      }
      if (url.endsWith(".css")) this.#linked.add(url);
      // tino minifies the file and puts its version in its name, so a hash or a query is of no use.
      properties[key] = this.#sheets.hrefOf(url);
      delete properties.integrity;
      if (properties.as !== "font") delete properties.crossOrigin;
      return undefined;
    });
  }

  /** The whole project, with all that its templates need. `posts` have been cleaned. */
  async finish(
    project: ReadonlyMap<string, NewFile>,
    posts: readonly OldPost[],
  ): Promise<{ files: Map<string, NewFile>; findings: Finding[] }> {
    const [sheets, scripts] = [this.#sheets, this.#scripts];
    const files = new Map(project);
    await this.#defineMacros(files);
    const templates = new Map(
      project.entries().flatMap(([path, file]) =>
        typeof file === "string" && TEMPLATE.test(path) && file.includes("<==")
          ? [[path, file] as const]
          : []
      ),
    );
    const styles = await bodyStyles(posts, sheets, scripts);
    const fromBodies = styles.links.flatMap((href) => this.published.localUrl(href, "/") ?? []);
    const allText = [...templates.values(), ...fromBodies].join("");
    const made = sheets.made.filter((url) => allText.includes(url.slice(1)));
    for (const url of [...this.#linked, ...made]) {
      const css = sheets.mended(sheets.textAt(url), url, false) + (styles.additions.get(url) ?? "");
      const isNew = !project.has(`static${url}`);
      if (isNew || css !== sheets.textAt(url)) files.set(`static${url}`, css);
    }

    const sheet = sheets.freeUrl("/css/tino.css");
    files.set(`static${sheet}`, styles.css);
    const head = [...fromBodies, sheet].map((url) =>
      `<link rel="stylesheet" href="==>${encodePath(url.slice(1))}">`
    );
    const isSearchAnswered = this.#hasSearchBox && scripts.mentions(/(?<!re|n\.|URL)search/i);
    const code = [...this.#newScript, isSearchAnswered && SEARCH_SCRIPT, styles.script];
    if (code.some(Boolean)) {
      const script = sheets.freeUrl("/js/tino.js");
      files.set(`static${script}`, code.filter(Boolean).join("\n"));
      head.push(`<script src="==>${script.slice(1)}"></script>`);
    }

    const search = templates.keys().find((path) => templates.get(path)!.includes("<tino-search"))
      ?.replace(/^static\/|(?<=\/)index\.html$/g, "");
    for (const [path, text] of templates) {
      const finished = withHead(text, head)
        .replace(LINK_TO_SEARCH, (link) => search ? `==>${search}` : link)
        .replace(EXTRAS, (setting) => this.#extras(setting, styles));
      files.set(path, finished);
    }

    const outside = new Set(
      scripts.kept.values().flatMap((it) => it.outside).filter((it) => allText.includes(it)),
    );
    const findings = findingsFrom(
      outside.size > 0 &&
        `The templates still load these scripts from other hosts: ${[...outside].join(", ")}.`,
      ...Array.from(
        scripts.dropped,
        ([why, names]) => `Scripts were left out that ${why}: ${someOf([...names])}.`,
      ),
      scripts.workers.length > 0 &&
        `The service worker ${someOf(scripts.workers)} stays, since it stores no pages.`,
      scripts.macros.size > 0 &&
        "Posts that use the old site's macros for maths now define them in their first line. " +
          "A new post must do the same.",
      sheets.missing.size > 0 &&
        `The old design named files that the old site lacks, so it does without: ${
          someOf([...sheets.missing])
        }.`,
      styles.lacksColours &&
        `The old colours of code are in no style sheet of the site, so static${sheet} has others.`,
    );
    return { files, findings };
  }

  /** Opens each post that uses the old site's macros with their definitions. */
  async #defineMacros(files: Map<string, NewFile>): Promise<void> {
    if (this.#scripts.macros.size === 0) return;
    const unchanged = new Map(
      this.site.pages.map(({ document: { source, head, body } }) => [source, head + body]),
    );
    for (const [path, file] of files) {
      if (!/^content\/.*\.md$/.test(path) || file instanceof Uint8Array) continue;
      const text = typeof file === "string" ? file : unchanged.get(file.source) ?? "";
      const definitions = definitionsFor(text, this.#scripts.macros);
      if (!definitions) continue;
      const { bodyStart } = await readFrontMatter({ path, text });
      const body = text.slice(bodyStart).replace(/^\n+/, "");
      files.set(path, `${text.slice(0, bodyStart)}$${definitions}$\n\n${body}`);
    }
  }

  /** The setting `markdown`, for headings and code as they were, and each formula typeset once. */
  #extras(setting: string, { hasAnchors, hasLineNumbers }: BodyStyles): string {
    const extras = new Set(setting.split(" ").filter((name) => name !== ""));
    if (!hasAnchors) extras.delete("anchors");
    if (hasLineNumbers) extras.add("line-numbers");
    if (this.#scripts.hadMaths) extras.add("math").delete("tex");
    return [...extras].join(" ");
  }
}

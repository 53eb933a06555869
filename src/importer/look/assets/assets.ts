// The old site's styles and scripts, made to work in the new project.
import type { Element, Root } from "hast";

import { getOrInsert, memoise } from "../../../base/collections.ts";
import type { PublishedSite } from "../../built/published.ts";
import { attributeOf, findAll, replaceElements, textOf } from "../../html/tree.ts";
import type { Finding, OldSite } from "../../old/site.ts";
import type { NewFile } from "../../project/project.ts";
import { bodyStyles, type OldPost } from "./body_styles.ts";
import { leadToSearch, reviveButtons, SEARCH_SCRIPT } from "./controls.ts";
import { macrosIn, withMacros } from "./macros.ts";
import { flattenIslands, showLazyImages, showWithoutFramework } from "./reveal.ts";
import { hydrates, loadedBy, type Reason, REASONS, reasonToDrop, type Script } from "./scripts.ts";
import { forwardingWorkersIn } from "./service_workers.ts";
import { Sheets } from "./sheets.ts";

export type { OldPost };

const SEARCH_PAGE = "/search/";
const LINK_TO_FILE = /stylesheet|icon|manifest|preload|prefetch/;
const TEMPLATE = /^(?:partials|static)\/.*\.html$/;

/** The first few of some names, and how many more there are. */
function few(names: Iterable<string>, most = 4): string {
  const all = [...new Set(names)];
  return all.slice(0, most).join(", ") +
    (all.length > most ? ` and ${all.length - most} more` : "");
}

/** Cleans the old pages before templates are made of them, and then finishes the project. */
export class OldAssets {
  readonly #sheets: Sheets;
  /** The names of the scripts that went. */
  readonly #dropped = new Map<Reason, Set<string>>();
  /** Addresses on other hosts, less their schemes. */
  readonly #outsideScripts = new Set<string>();
  /** The URLs of the files that the cleaned pages name. */
  readonly #named = new Set<string>();
  /** The parts of a script of our own that the pages turned out to need. */
  readonly #ownScript = new Set<string>();
  /** Service workers that stay. They may supply files that the site lacks. */
  readonly #workers: readonly string[];
  readonly #macros = new Map<string, string>();

  constructor(private readonly published: PublishedSite, private readonly site: OldSite) {
    this.#sheets = new Sheets(published);
    this.#workers = forwardingWorkersIn(published.tree);
  }

  /** Changes a page in place. Its URL is decoded, and from the site's base. */
  clean(page: Root, url: string): void {
    showLazyImages(page);
    this.#relink(page, url);
    const kept = this.#dropScripts(page);
    this.#sheets.moveStyles(page, url);
    const hasSearch = leadToSearch(page, this.#sheets.hrefOf(SEARCH_PAGE));
    if (hasSearch && kept.some(({ code }) => /(?<!re|\.|URL)search/i.test(code))) {
      this.#ownScript.add(SEARCH_SCRIPT);
    }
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
        if (this.#workers.length > 0) return undefined;
        this.#sheets.missing.add(url);
        return [];
      }
      this.#named.add(url);
      // tino minifies the file and puts its version in its name, so a hash or a query is of no use.
      properties[key] = this.#sheets.hrefOf(url);
      delete properties.integrity;
      if (properties.as !== "font") delete properties.crossOrigin;
      return undefined;
    });
  }

  readonly #codeAt = memoise((src: string): string => {
    const url = this.published.localUrl(src, "/");
    return url === undefined ? "" : this.published.tree.text(this.published.fileAt(url));
  });

  /** Returns the scripts that stay. */
  #dropScripts(page: Root): Script[] {
    const scripts = findAll(page, ({ tagName }) => tagName === "script").map((element): Script => {
      const src = attributeOf(element, "src");
      return { element, src, code: src ? this.#codeAt(src) : textOf(element) };
    });
    const isHydrated = hydrates(page, scripts);
    const drop = (reason: Reason, name: string) =>
      getOrInsert(this.#dropped, reason, () => new Set()).add(name);
    const gone = new Set<Element>();
    for (const script of scripts) {
      const { element, src, code } = script;
      const reason = reasonToDrop(script, isHydrated);
      if (reason === "maths") {
        for (const [name, tex] of macrosIn(code)) this.#macros.set(name, tex);
      }
      if (reason && (reason !== "worker" || this.#workers.length === 0)) {
        gone.add(element);
        drop(reason, src.replace(/\?.*/, "").split("/").at(-1) || "inline code");
        continue;
      }
      const outside = !src ? loadedBy(code) : code ? [] : [src.replace(/^\w*:?\/\/|\?.*/g, "")];
      for (const address of outside) this.#outsideScripts.add(address);
    }
    const sources = new Set(gone.values().map((it) => attributeOf(it, "src")));
    const isHint = (it: Element): boolean =>
      it.tagName === "link" && /^(?:module)?pre(?:load|fetch)$/.test(attributeOf(it, "rel")) &&
      (sources.has(attributeOf(it, "href")) ||
        isHydrated && !/^(?:font|style|image)$/.test(attributeOf(it, "as")));
    replaceElements(page, (it) => gone.has(it) || isHint(it) ? [] : undefined);
    if (flattenIslands(page)) drop("framework", "islands with data");
    if (isHydrated) {
      showWithoutFramework(page);
      for (const script of reviveButtons(page)) this.#ownScript.add(script);
    }
    return scripts.filter(({ element }) => !gone.has(element));
  }

  /** The whole project, with all that its templates need. `posts` have been cleaned. */
  async finish(
    project: ReadonlyMap<string, NewFile>,
    posts: readonly OldPost[],
  ): Promise<{ files: Map<string, NewFile>; findings: Finding[] }> {
    const files = new Map(project);
    const sheets = this.#sheets;
    const templates = new Map(
      files.entries().flatMap(([path, file]) =>
        typeof file === "string" && TEMPLATE.test(path) ? [[path, file] as const] : []
      ),
    );
    const allText = [...templates.values()].join("");
    const isUsed = (url: string): boolean => allText.includes(url.slice(1));
    for (const url of sheets.made.filter(isUsed)) files.set(`static${url}`, sheets.textAt(url));
    for (const url of [...this.#named].filter((it) => it.endsWith(".css"))) {
      const css = sheets.mended(sheets.textAt(url), url, false);
      if (css !== sheets.textAt(url)) files.set(`static${url}`, css);
    }

    const styles = await bodyStyles(posts, sheets);
    for (const [url, css] of styles.additions) {
      const before = files.get(`static${url}`);
      files.set(`static${url}`, (typeof before === "string" ? before : sheets.textAt(url)) + css);
    }
    const sheet = sheets.freeUrl("/css/tino.css");
    files.set(`static${sheet}`, styles.css);
    const head = [`<link rel="stylesheet" href="==>${sheet.slice(1)}">`];
    if (this.#ownScript.size > 0) {
      const script = sheets.freeUrl("/js/tino.js");
      files.set(`static${script}`, [...this.#ownScript].join("\n"));
      head.push(`<script src="==>${script.slice(1)}"></script>`);
    }

    const search = templates.keys().find((path) => templates.get(path)!.includes("<tino-search"));
    const searchUrl = search?.replace(/^static\/|(?<=\/)index\.html$/g, "") ?? SEARCH_PAGE.slice(1);
    for (const [path, text] of templates) {
      if (!text.includes("<==")) continue;
      const finished = text
        .replace(
          /^([ \t]*)(.*?)<\/head>/im,
          (_all, margin, before) =>
            (before && `${margin}${before}\n`) +
            head.map((line) => `${margin}  ${line}\n`).join("") + `${margin}</head>`,
        )
        .replace(/(?<=\s(?:href|action)=")[^"]*search\/(?="[^<]*\sdata-search)/g, `==>${searchUrl}`)
        .replace(
          /(?<="tino:markdown" content=")[^"]*/,
          (it) => this.#extras(it, styles.hasAnchors),
        );
      files.set(path, finished);
    }

    for (const [path, file] of this.#macros.size > 0 ? project : []) {
      if (!/^content\/.*\.md$/.test(path) || file instanceof Uint8Array) continue;
      const text = typeof file === "string" ? file : this.#textOf(file.source);
      const defined = withMacros(text, this.#macros);
      if (defined !== text) files.set(path, defined);
    }

    const outside = [...this.#outsideScripts].filter((address) => allText.includes(address));
    const texts = [
      outside.length > 0 &&
      `The templates still load these scripts from other hosts: ${few(outside, Infinity)}.`,
      ...Array.from(
        this.#dropped,
        ([reason, names]) => `Scripts were left out that ${REASONS[reason]}: ${few(names)}.`,
      ),
      this.#workers.length > 0 &&
      `The service worker ${few(this.#workers)} stays, since it stores no pages.`,
      sheets.missing.size > 0 &&
      `The old design named files that the old site lacks, so it does without: ${
        few(sheets.missing)
      }.`,
      this.#macros.size > 0 &&
      "Posts that use the old site's macros for maths now define them in their first line. " +
        "A new post must do the same.",
      styles.lacksColours &&
      `The old colours of code are in no style sheet of the site, so static${sheet} has others.`,
    ];
    return { files, findings: texts.flatMap((text) => text ? [{ text }] : []) };
  }

  /** The text of a post that came along unchanged. */
  #textOf(source: string): string {
    const document = this.site.pages.find((it) => it.document.source === source)?.document;
    return document ? document.head + document.body : "";
  }

  /** The setting `markdown`, so that headings link as they did and each formula is typeset once. */
  #extras(setting: string, hasAnchors: boolean): string {
    const extras = new Set(setting.split(" ").filter((name) => name !== ""));
    if (!hasAnchors) extras.delete("anchors");
    if (this.#dropped.has("maths")) extras.add("math").delete("tex");
    return [...extras].join(" ");
  }
}

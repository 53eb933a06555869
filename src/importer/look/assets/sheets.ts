// The old site's style sheets: those in files, and those that its pages held.
import type { Element, Root } from "hast";
import { getOrInsert, memoise } from "../../../base/collections.ts";
import { encodePath, splitSuffix } from "../../../base/urls.ts";
import { cssReferences, minifyCss } from "../../../formats/css.ts";
import { rewriteReferences } from "../../../formats/html/reference.ts";
import type { PublishedSite } from "../../built/published.ts";
import {
  attributeOf,
  element,
  findAll,
  isElement,
  replaceElements,
  textOf,
} from "../../html/tree.ts";
import { freePath } from "../../urls.ts";
import { Cascade, type PageRule, pageRule } from "./cascade.ts";
import { itemsOf, rulesOf, type Statement, statementsOf, statementText } from "./rules.ts";
import { pathsIn } from "./samples.ts";

/** A `<style>` up to this length can stand in a template. */
const LONGEST_INLINE = 500;
/** Stands in for a file that is missing, while the statements that name one are taken out. */
const MISSING = "missing:";
const IMPORT = /^@import\s*(?:url\(\s*)?["']?(?<url>[^"')\s]+)["']?\s*\)?\s*(?<media>.*)/i;

/** The statements of alike `<style>` elements, by their text. */
type Merged = Map<string, Statement>;

/** A sheet less the declarations, imports and sources of fonts that name missing files. */
function withoutMissing(css: string): string {
  return statementsOf(css).flatMap(({ head, block }) => {
    if (block !== undefined) {
      return [
        statementText({ head, block: block.includes(MISSING) ? withoutMissing(block) : block }),
      ];
    }
    if (!head.includes(MISSING)) return [`${head};`];
    const [, name, value] = /^(src|background):([^]*)/.exec(head) ?? [];
    const left = name === "src"
      ? itemsOf(value).filter((it) => !it.includes(MISSING)).join(", ")
      : value?.replace(/url\(\s*["']?missing:["']?\s*\)/g, "none");
    return left ? [`${name}: ${left};`] : [];
  }).join("\n");
}

/** Whether a linked sheet is off for now, or is the light or the dark one of a pair. */
function isSwitchedByScript(link: Element, url: string, media: string): boolean {
  const { id, disabled } = link.properties;
  if (disabled || media === "none" || attributeOf(link, "rel").includes("alternate")) return true;
  if (!id && !media) return /\/(?:dark|light)[^/]*$/.test(url);
  return /(?<![a-z])(?:dark|light)(?![a-z])/i.test(`${url} ${id}`);
}

/** Reads and mends the old sheets, and makes files of the long `<style>` elements. */
export class Sheets {
  /** The URLs of files that the old pages and sheets name, but the old site lacks. */
  readonly missing = new Set<string>();
  readonly #merged = new Map<string, Merged>();
  readonly #cascades = new Map<string, Cascade>();

  constructor(private readonly published: PublishedSite) {}

  /** The root-relative address of a URL from the site's base. */
  hrefOf(url: string): string {
    return this.published.address.pathname + encodePath(url.slice(1));
  }

  /** A URL like this one that the old site did not use. */
  freeUrl(url: string): string {
    return freePath(url, (it) => !!this.published.fileAt(it) || this.#merged.has(it));
  }

  /** CSS from a URL, less missing files. If it `moves`, its addresses start at the root. */
  mended(css: string, from: string, moves = true): string {
    const linked = rewriteReferences(css, cssReferences(css), (written) => {
      const url = written.startsWith("#") ? undefined : this.published.localUrl(written, from);
      if (url === undefined) return written;
      if (!this.published.fileAt(url)) {
        this.missing.add(url);
        return MISSING;
      }
      const isAbsolute = /^(?:https?:)?\/\//.test(written);
      return moves || isAbsolute ? this.hrefOf(url) + splitSuffix(written)[1] : written;
    });
    const isSound = !linked.includes(MISSING) && "code" in minifyCss(linked);
    const licences = linked.match(/\/\*![^]*?\*\//g) ?? [];
    return isSound ? linked : [...licences, withoutMissing(linked)].join("\n") + "\n";
  }

  /**
   * Puts a link in the place of each long `<style>`. Tools that write styles into a page give each
   * page only the rules that it needs, so those that share rules and agree become one file.
   */
  moveStyles(page: Root, from: string): void {
    const fixed = findAll(page, (it) => isElement(it, "noscript", "template", "svg"))
      .flatMap((it) => findAll(it, "style"));
    replaceElements(page, (style) => {
      if (style.tagName !== "style" || fixed.includes(style)) return undefined;
      const css = this.mended(textOf(style), from);
      const isGenerated = Object.keys(style.properties).some((name) => name.startsWith("data"));
      if (css.trim() === "") return style.properties.id ? undefined : [];
      if (css.length <= LONGEST_INLINE && !isGenerated) {
        style.children = [{ type: "text", value: css }];
        return undefined;
      }
      const { id, media } = style.properties;
      const href = this.hrefOf(this.#merge(statementsOf(css), isGenerated));
      return [element("link", { rel: ["stylesheet"], href, id, media })];
    });
  }

  #merge(statements: readonly Statement[], isGenerated: boolean): string {
    const texts = statements.map(statementText);
    const [url] = this.#merged.entries().find(([, merged]) => {
      const added = statements.filter((_, at) => !merged.has(texts[at]));
      const heads = new Set(merged.values().map(({ head }) => head));
      const agrees = added.every(({ head }) => head.startsWith("@") || !heads.has(head));
      return added.length < statements.length * (isGenerated ? 1 : 0.7) && (agrees || isGenerated);
    }) ?? [this.freeUrl("/css/styles.css")];
    const merged = getOrInsert(this.#merged, url, () => new Map());
    for (const [at, text] of texts.entries()) merged.set(text, statements[at]);
    return url;
  }

  /** The URLs of the files that were made of `<style>` elements. */
  get made(): string[] {
    return [...this.#merged.keys()];
  }

  /** The text of the sheet at a URL. */
  textAt(url: string): string {
    const merged = this.#merged.get(url);
    if (merged) return [...merged.keys()].join("\n") + "\n";
    return this.published.tree.text(this.published.fileAt(url));
  }

  #rulesIn(css: string, url: string, media: string, sheet: string, above: string[]): PageRule[] {
    const imported = (css.includes("@import") ? statementsOf(css) : []).flatMap(({ head }) => {
      const found = IMPORT.exec(head)?.groups;
      const to = found && this.published.localUrl(found.url, url);
      if (!to || above.includes(to)) return [];
      const only = found.media.replace(/layer(?:\(.*?\))?/, "").trim() || media;
      return this.#rulesIn(this.textAt(to), to, only, sheet, [...above, to]);
    });
    const rules = rulesOf(this.mended(css, url), media ? [`@media ${media}`] : []);
    return imported.concat(rules.flatMap((rule) => pageRule(rule, sheet)));
  }

  readonly #rulesOf = memoise((source: string): PageRule[] => {
    const { css, url, media, sheet } = JSON.parse(source);
    return this.#rulesIn(css ?? this.textAt(url), url, media, sheet, [url]);
  });

  /** What `#rulesOf` must know of a `<style>`, or of a link to a sheet of the site. */
  #sourceOf(it: Element): string[] {
    // A sheet that loads late has another `media` until it has loaded.
    const media = it.properties.onLoad ? "" : attributeOf(it, "media");
    if (it.tagName === "style") {
      return [JSON.stringify({ css: textOf(it), url: "/", media, sheet: "" })];
    }

    const isSheet = it.tagName === "link" &&
      (/stylesheet/.test(attributeOf(it, "rel")) || it.properties.as === "style");
    const url = isSheet && this.published.localUrl(attributeOf(it, "href"), "/");
    if (!url) return [];
    const isSwitched = isSwitchedByScript(it, url, media);
    return [JSON.stringify({ url, media: isSwitched ? "" : media, sheet: isSwitched ? url : "" })];
  }

  /** The rules of a page that has been cleaned. */
  cascadeOf(page: Root): Cascade {
    const sources = pathsIn(page).filter((path) => !path.some((it) => it.tagName === "noscript"))
      .flatMap((path) => this.#sourceOf(path.at(-1)!)).toArray();
    return getOrInsert(
      this.#cascades,
      sources.join(),
      () => new Cascade([...new Set(sources)].flatMap(this.#rulesOf)),
    );
  }
}

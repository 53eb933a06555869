import { SHOWS_SPACE, spacedSelectors } from "../css.ts";
import { BLOCK_MARKERS } from "./markers.ts";
import { attributeText, type HtmlToken, type OpenTag } from "./scan.ts";

const words = (text: string): Set<string> => new Set(text.split(" "));
const HEAD = words("html head base link meta noscript script style template title");
const VOID = words("area base br col embed hr img input link meta source track wbr");

/**
 * Follows the tokens of a page and shortens the white space that no browser shows. One space stays
 * between elements in the body, because any style sheet can make them inline.
 */
export class WhiteSpace {
  private readonly spaced: Set<string>;
  private afterSpace = false;
  /** The outermost open element whose white space shows. */
  private keeping?: { readonly name: string; depth: number };

  constructor(
    private readonly html: string,
    selectors: readonly string[],
    private inBody: boolean,
  ) {
    this.spaced = new Set(["pre", "listing", ...selectors]);
  }

  /** The text of the next token, shortened. */
  squeeze(text: string): string {
    if (this.keeping) return text;
    const isBlank = /^[ \t\n\f]*$/.test(text.replace(BLOCK_MARKERS, ""));
    if (isBlank && !this.inBody) return text.replace(/[ \t\n\f]+/g, "");
    this.inBody = true;
    const short = text.replace(/[ \t\n\f]+/g, " ");
    const result = this.afterSpace && short.startsWith(" ") ? short.slice(1) : short;
    this.afterSpace = short.endsWith(" ");
    return result;
  }

  /** Tells it of a token that has been written, so that it knows which elements are open. */
  pass(token: HtmlToken): void {
    if (token.kind === "text") {
      if (token.rawIn?.name !== "style") return;
      const css = this.html.slice(token.start, token.end);
      for (const selector of spacedSelectors(css)) this.spaced.add(selector);
      return;
    }
    this.afterSpace = false;
    if (token.kind === "open") {
      this.inBody ||= !HEAD.has(token.name);
      if (this.keeping?.name === token.name) this.keeping.depth++;
      else if (!this.keeping && this.showsSpace(token)) {
        this.keeping = { name: token.name, depth: 1 };
      }
    } else if (token.kind === "close") {
      if (this.keeping?.name === token.name && --this.keeping.depth === 0) this.keeping = undefined;
      if (token.name === "body" || token.name === "html") this.inBody = false;
    }
  }

  private showsSpace(tag: OpenTag): boolean {
    if (VOID.has(tag.name)) return false;
    const attribute = (name: string): string => attributeText(this.html, tag, name) ?? "";
    const classes = attribute("class").replace(BLOCK_MARKERS, " ").split(/\s+/);
    const selectors = [
      "*",
      tag.name,
      `#${attribute("id")}`,
      ...classes.map((name) => `.${name}`),
      ...tag.attributes.map(({ name }) => `[${name}`),
    ];
    return selectors.some((selector) => this.spaced.has(selector)) ||
      attribute("style").search(SHOWS_SPACE) >= 0 || attribute("xml:space") === "preserve";
  }
}

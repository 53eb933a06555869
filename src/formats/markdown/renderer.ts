import GithubSlugger from "github-slugger";
import { Renderer, type Tokens } from "marked";
import { escapeHtml, escapeKeepingEntities } from "../html/escape.ts";
import type { Role } from "../html/reference.ts";
import { plainText } from "../html/text.ts";
import type { BodyLink } from "./body.ts";
import { codeBlock, type PendingCode } from "./code/block.ts";
import type { Heading } from "./toc.ts";

const EXPLICIT_ID = / ?\{#(?<id>[\p{L}\p{N}_.:-]+)\}$/u;

/** A heading's HTML apart from the `{#id}` that may end it. */
export function splitHeading(html: string): { content: string; id?: string } {
  const match = html.endsWith("}") ? EXPLICIT_ID.exec(html) : null;
  if (!match) return { content: html };
  return { content: html.slice(0, match.index), id: match.groups!.id };
}

function titleAttribute(title: string | null | undefined): string {
  return title ? ` title="${escapeKeepingEntities(title)}"` : "";
}

/**
 * Renders one body. Each URL and each block to highlight is put aside in `holes`, and its index
 * between NULs takes its place.
 */
export class BodyRenderer extends Renderer {
  readonly holes: (BodyLink | PendingCode)[] = [];
  readonly headings: Heading[] = [];
  sawRawHtml = false;
  /** An intro's links lead nowhere, since the whole intro is often inside a link. */
  inIntro = false;
  private readonly slugger = new GithubSlugger();

  /** `asTyped` gives back the TeX of a heading's formulas, of which its id is made. */
  constructor(private readonly asTyped = (text: string) => text) {
    super();
  }

  /** Puts a URL aside. */
  mark(url: string, role: Role): string {
    return `\0${this.holes.push({ url, role }) - 1}\0`;
  }

  override heading({ tokens, depth }: Tokens.Heading): string {
    const { content, id: given } = splitHeading(this.parser.parseInline(tokens));
    const text = plainText(content);
    const id = this.uniqueId(this.asTyped(text), given);
    this.headings.push({ depth, id, text });
    return `<h${depth} id="${id}">${content}</h${depth}>\n`;
  }

  /** The id that the author gave, if it is free, else one made of the heading's words. */
  private uniqueId(text: string, given: string | undefined): string {
    const { occurrences } = this.slugger;
    if (given !== undefined && !(given in occurrences)) {
      occurrences[given] = 0;
      return given;
    }
    const hasWords = /[\p{L}\p{N}]/u.test(text);
    return this.slugger.slug(given ?? (hasWords ? text : "section"));
  }

  override code({ text, lang }: Tokens.Code): string {
    const { open, content, close } = codeBlock(text, lang ?? "");
    if (typeof content === "string") return open + content + close;
    return `${open}\0${this.holes.push(content) - 1}\0${close}`;
  }

  override link({ href, title, text, tokens, autolink }: Tokens.Link): string {
    const content = autolink ? escapeHtml(text) : this.parser.parseInline(tokens);
    const url = autolink ? escapeHtml(href) : escapeKeepingEntities(href);
    const target = this.inIntro ? "" : ` href="${this.mark(url, "link")}"`;
    return `<a${target}${titleAttribute(title)}>${content}</a>`;
  }

  override image({ href, title, tokens }: Tokens.Image): string {
    const alt = escapeKeepingEntities(this.parser.parseInline(tokens, this.parser.textRenderer));
    const source = this.mark(escapeKeepingEntities(href), "image");
    return `<img src="${source}" alt="${alt}"${titleAttribute(title)}>`;
  }

  /** marked's own `align` attribute is not valid HTML. */
  override tablecell({ header, align, tokens }: Tokens.TableCell): string {
    const name = header ? "th" : "td";
    const style = align ? ` style="text-align:${align}"` : "";
    return `<${name}${style}>${this.parser.parseInline(tokens)}</${name}>\n`;
  }

  override html({ text }: Tokens.HTML | Tokens.Tag): string {
    this.sawRawHtml = true;
    return this.inIntro && /^<a\s/i.test(text) ? "<a>" : text;
  }
}

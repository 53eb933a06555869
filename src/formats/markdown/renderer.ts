import { Parser, Renderer, type Token, type Tokens } from "marked";
import { escapeHtml, escapeKeepingEntities } from "../html/escape.ts";
import type { Role } from "../html/reference.ts";
import { withAttributes } from "./attributes.ts";
import { codeBlock } from "./code/block.ts";
import { readInfo } from "./code/info.ts";
import type { Holes } from "./holes.ts";
import { HeadingIds } from "./ids.ts";
import { playerEnd, playerOfUrl } from "./players.ts";
import type { Heading } from "./toc.ts";
import type { AnyToken } from "./tree.ts";
import { altTextOf, typedWordsOf, wordsOf, wordsWithPlaceholders } from "./words.ts";

/** The renderers of the types of token that extensions add. */
type Renderers = Readonly<Record<string, (token: AnyToken, by: BodyRenderer) => string>>;

/** How one body is rendered. */
export interface RendererSetup {
  /** Absent for a body that needs no extension, which can then use the faster, plain parser. */
  readonly renderers?: Renderers;
  readonly hasAnchors: boolean;
  readonly hasLineNumbers: boolean;
  /** Gives a text the TeX of its formulas back, since a heading's id is made of that. */
  readonly withTex: (text: string) => string;
}

/** The HTML of some blocks at the top of a body. */
export interface BodyPart {
  readonly html: string;
  /** Whether it may have tags or attributes that the author wrote. */
  readonly hasRawHtml: boolean;
}

/** ` title="…"`, or nothing for no title. */
export function titleAttribute(title: string | null | undefined): string {
  return title ? ` title="${escapeKeepingEntities(title)}"` : "";
}

/** marked's parser, which also knows the extensions' tokens, and gives tokens their attributes. */
class BodyParser extends Parser {
  constructor(private readonly body: BodyRenderer, private readonly renderers: Renderers) {
    super({ renderer: body });
  }

  override parse(tokens: Token[]): string {
    return this.hasExtended(tokens)
      ? this.oneByOne(tokens, (token) => super.parse([token]))
      : super.parse(tokens);
  }

  override parseInline(tokens: Token[]): string {
    return this.hasExtended(tokens)
      ? this.oneByOne(tokens, (token) => super.parseInline([token]))
      : super.parseInline(tokens);
  }

  private hasExtended(tokens: AnyToken[]): boolean {
    return tokens.some((token) => token.attributes !== undefined || token.type in this.renderers);
  }

  private oneByOne(tokens: AnyToken[], renderPlain: (token: Token) => string): string {
    let html = "";
    for (const token of tokens) {
      const rendered = this.renderers[token.type]?.(token, this.body) ?? renderPlain(token);
      html += this.body.withAttributesOf(token, rendered);
    }
    return html;
  }
}

/** Renders the tokens of one body to HTML with placeholders. */
export class BodyRenderer extends Renderer {
  /** The headings that belong in the table of contents. */
  readonly headings: Heading[] = [];
  /** Whether the HTML so far may have tags or attributes that the author wrote. */
  sawRawHtml = false;
  /** An intro's links lead nowhere, since the whole intro is often inside a link. */
  inIntro = false;
  private readonly ids = new HeadingIds();

  constructor(readonly holes: Holes, private readonly setup: RendererSetup) {
    super();
    this.parser = setup.renderers
      ? new BodyParser(this, setup.renderers)
      : new Parser({ renderer: this });
  }

  /** Renders the blocks of a body one by one, so that those with raw HTML can be told apart. */
  partsOf(blocks: readonly Token[]): BodyPart[] {
    return blocks.map((block) => {
      this.sawRawHtml = false;
      const html = this.parser.parse([block]);
      return { html, hasRawHtml: this.sawRawHtml };
    });
  }

  /** A token's HTML with the attributes that its author gave it. */
  withAttributesOf({ attributes }: AnyToken, html: string): string {
    this.sawRawHtml ||= attributes !== undefined;
    return withAttributes(html, attributes);
  }

  override heading(token: Tokens.Heading & AnyToken): string {
    const { tokens, depth, attributes } = token;
    const id = this.ids.take(this.setup.withTex(typedWordsOf(tokens)), attributes?.get("id"));
    attributes?.delete("id");
    const text = wordsOf(tokens);
    const isListed = !attributes?.get("class")?.split(" ").includes("no_toc");
    const content = this.parser.parseInline(tokens);
    const label = content.includes("\0")
      ? this.holes.callsAsText(wordsWithPlaceholders(tokens))
      : undefined;
    if (isListed) this.headings.push({ depth, id, text, label });
    const shown = this.setup.hasAnchors && text !== ""
      ? this.withAnchor(content, id, text)
      : content;
    return `<h${depth} id="${escapeHtml(id)}">${shown}</h${depth}>\n`;
  }

  override code({ text, lang, attributes }: Tokens.Code & AnyToken): string {
    if (lang && text.trim() === "" && readInfo(lang).file) {
      const hole = this.holes.add({ kind: "file", file: { fence: lang } });
      return attributes ? `<div>${hole}</div>\n` : hole;
    }
    const { open, content, close } = codeBlock(text, lang ?? "", this.setup.hasLineNumbers);
    if (typeof content === "string") return open + content + close;
    return open + this.holes.add({ kind: "code", code: content }) + close;
  }

  override listitem(item: Tokens.ListItem): string {
    return this.withAttributesOf(item, super.listitem(item));
  }

  override link({ href, title, text, tokens, autolink }: Tokens.Link): string {
    const content = autolink ? escapeHtml(text) : this.parser.parseInline(tokens);
    const url = autolink ? escapeHtml(href) : escapeKeepingEntities(href);
    const target = this.inIntro ? "" : ` href="${this.urlHole(url, "link")}"`;
    return `<a${target}${titleAttribute(title)}>${content}</a>`;
  }

  override image({ href, title, tokens }: Tokens.Image): string {
    const player = playerOfUrl(href);
    // A player cannot stand inside a link, where an intro often does.
    if (player && this.inIntro) return altTextOf(tokens);
    const source = this.urlHole(escapeKeepingEntities(href), "image");
    if (player) {
      return `<${player} src="${source}${
        playerEnd(player, altTextOf(tokens), titleAttribute(title))
      }`;
    }
    return `<img src="${source}" alt="${altTextOf(tokens)}"${titleAttribute(title)}>`;
  }

  /** marked's own `align` attribute is not valid HTML. */
  override tablecell({ header, align, tokens }: Tokens.TableCell): string {
    const name = header ? "th" : "td";
    const style = align ? ` style="text-align:${align}"` : "";
    return `<${name}${style}>${this.parser.parseInline(tokens)}</${name}>\n`;
  }

  override html(token: Tokens.HTML | Tokens.Tag): string {
    this.sawRawHtml = true;
    if (this.inIntro && /^<a\s/i.test(token.text)) return "<a>";
    return this.holes.add({ kind: "origin", token }) + token.text;
  }

  private urlHole(url: string, role: Role): string {
    return this.holes.add({ kind: "link", link: { url, role } });
  }

  /**
   * The heading's own words are the link, so it needs no label, and adds no text to a feed. A link
   * cannot hold another, so a heading with a hole or a link in it gets an empty one at its end.
   */
  private withAnchor(content: string, id: string, text: string): string {
    const link = `<a class="anchor" href="#${escapeHtml(id)}"`;
    if (!content.includes("\0")) return `${link}>${content}</a>`;
    return `${content}${link} aria-label="${escapeHtml(text)}"></a>`;
  }
}

import { MARKERS } from "./markers.ts";
import { QuoteType, Tokenizer } from "./tokenizer.ts";

/** A part of a text, by offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** An attribute. The span is that of its value, without the quotes. */
export interface Attribute extends Span {
  readonly name: string;
  readonly unquoted: boolean;
}

/** An opening tag. */
export interface OpenTag extends Span {
  readonly kind: "open";
  readonly name: string;
  readonly attributes: readonly Attribute[];
}

/** A piece of an HTML text. The pieces cover the text from end to end. */
export type HtmlToken =
  | OpenTag
  | Span & { readonly kind: "close"; readonly name: string }
  | Span & { readonly kind: "comment" | "other" }
  /** `rawIn` is the `script`, `style` or the like whose content this is. */
  | Span & { readonly kind: "text"; readonly rawIn?: OpenTag };

/** The elements whose content is text, whatever it looks like. */
export const RAW_TEXT: ReadonlySet<string> = new Set(
  ["script", "style", "title", "textarea", "xmp", "iframe", "noembed", "noframes", "plaintext"],
);

/** The text of a tag's attribute as written; `undefined` if the tag has none of that name. */
export function attributeText(html: string, tag: OpenTag, name: string): string | undefined {
  const found = tag.attributes.find((attribute) => attribute.name === name);
  return found && html.slice(found.start, found.end);
}

/**
 * Cuts HTML into tokens, with names in lower case. Nothing is decoded, so offsets are exact.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const kinds = scanHtml("<b>Hi</b><!-- c -->").map((token) => token.kind);
 * deepStrictEqual(kinds, ["open", "text", "close", "comment"]);
 * ```
 */
export function scanHtml(html: string): HtmlToken[] {
  const tokens: HtmlToken[] = [];
  /** Where the last token ended. */
  let done = 0;
  let tag = { name: "", start: 0, attributes: [] as Attribute[] };
  let attribute = { name: "", start: -1, end: -1 };

  // A marker that the expander puts into a tag is no part of a name.
  const nameAt = (start: number, end: number): string => {
    const name = html.slice(start, end).toLowerCase();
    return name.includes("\0") ? name.replace(MARKERS, "") : name;
  };
  function add(token: HtmlToken): void {
    if (token.start > done) tokens.push({ kind: "other", start: done, end: token.start });
    tokens.push(token);
    done = token.end;
  }
  const endTag = (last: number): void => add({ kind: "open", ...tag, end: last + 1 });
  const endOther = (_: number, last: number): void =>
    add({ kind: "other", start: done, end: Math.min(last + 1, html.length) });
  const ignore = (): void => {};

  const tokenizer = new Tokenizer({ decodeEntities: false, recognizeSelfClosing: true }, {
    ontext(start, end) {
      const last = tokens.at(-1);
      // SVG icons often have an empty `<title/>`.
      const isRaw = last?.kind === "open" && RAW_TEXT.has(last.name) && html[last.end - 2] !== "/";
      const rawIn = isRaw ? last : undefined;
      if (end > done) add({ kind: "text", start: Math.max(start, done), end, rawIn });
    },
    onopentagname(start, end) {
      tag = { name: nameAt(start, end), start: start - 1, attributes: [] };
    },
    onattribname(start, end) {
      attribute = { name: nameAt(start, end), start: -1, end };
    },
    onattribdata(start, end) {
      if (attribute.start < 0) attribute.start = start;
      attribute.end = end;
    },
    onattribend(quote) {
      const { name, start, end } = attribute;
      const unquoted = quote === QuoteType.Unquoted;
      tag.attributes.push({ name, start: start < 0 ? end : start, end, unquoted });
    },
    onopentagend: endTag,
    onselfclosingtag: endTag,
    onclosetag(start, end) {
      const last = html.indexOf(">", end);
      const tagEnd = last < 0 ? html.length : last + 1;
      add({ kind: "close", name: nameAt(start, end), start: done, end: tagEnd });
    },
    oncomment(start, last) {
      const isComment = html.startsWith("<!--", done) && html[last] === ">";
      if (isComment) add({ kind: "comment", start: done, end: last + 1 });
      else endOther(start, last);
    },
    oncdata: endOther,
    ondeclaration: endOther,
    onprocessinginstruction: endOther,
    onattribentity: ignore,
    ontextentity: ignore,
    onend: ignore,
  });
  tokenizer.write(html);
  tokenizer.end();
  if (done < html.length) tokens.push({ kind: "other", start: done, end: html.length });
  return tokens;
}

const KEPT_COMMENTS = [
  // Conditional comments, for Internet Explorer and Outlook.
  /^<!--(?:\[if\s[^\]]*\]>|\[if\s+![^\]]*\]-->|(?:<!)?\[endif\]-->)/i,
  // Server-side includes, of Apache and nginx.
  /^<!--# ?(?:block|config|echo|elif|exec|flastmod|fsize|if|include|set)\s+\w+\s*=/,
  /^<!--# ?(?:else|endblock|endif|printenv)\s*-->/,
  // Licences.
  /^<!--!(?:\s|(?!\[)[^]*(?:licen[cs]e|copyright|©))/i,
  // Cloudflare's switch for hiding mail addresses.
  /^<!--\/?email_off-->/,
];

/** Whether a comment must be published: a conditional one, a server's directive or a licence. */
export function isKeptComment(comment: string): boolean {
  return KEPT_COMMENTS.some((pattern) => pattern.test(comment));
}

// marked tries a dozen patterns at each paragraph and at each phrase, and prepares for the hardest
// cases of emphasis. Most prose needs none of that. These functions give the tokens that marked
// would, for the forms that have only one reading, and leave all else to it. A property test holds
// them to that.
import type { Lexer, Token, Tokens } from "marked";
import { matchesWhere } from "../../base/text.ts";

/** Each character that may start inline markup, marked's own or an extension's. */
const MARKUP = /[\\<[`*~_@{]/g;
const AFTER_TWO_SPACES = /(?<= {2})/y;
const CODE = /`(?![ `])[^`\n]+`(?<! `)(?!`)/y;
/** Words with nothing else in them, between spaces or at the end of a clause. */
const EMPHASIS =
  /(?<=^|[ \n(])(\*\*?|__?)[A-Za-z\d][^`*_[\]<\\]*(?<=[A-Za-z\d.:!?])\1(?=$|[ \n]|(?<=[A-Za-z\d]\1)[.,:;!?)])/y;
const LABEL = /(?<!!)\[(?!\^)[^[\]<\\]+\]/y;
const ADDRESS = /\([^\s()<>`\\\0-\x1f]+\)/y;
const REFERENCE = /(?:\[[^[\]<\\`^]*\])?(?![([])/y;
/** What a line may start with, if it is surely no block of any other kind. */
const PROSE_START = /[A-Za-z("“]|`[^`]|\*\*?[A-Za-z]/y;
/** A line may also start with a link, unless that could be a definition or a marker of some kind. */
const LINK_START = /\[(?![\^[]|_?toc|[ x]\])/iy;
/** An item with a bullet and one space, and its further lines, which are indented by two. */
const ITEM = /[-*] .*(?:\n {2}.*)*/y;
/** A list surely ends before a blank line that is followed by no indented line and no bullet. */
const END_OF_LIST = /\n*$|\n\n+[^\s*-]/y;

function textAt(pattern: RegExp, source: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(source) ? source.slice(at, pattern.lastIndex) : undefined;
}

function startsAt(pattern: RegExp, source: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(source);
}

function codeAt(source: string, at: number): Token | undefined {
  const raw = textAt(CODE, source, at);
  return raw === undefined ? undefined : { type: "codespan", raw, text: raw.slice(1, -1) };
}

function emphasisAt(source: string, at: number, lexer: Lexer): Token | undefined {
  const raw = textAt(EMPHASIS, source, at);
  if (raw === undefined) return undefined;
  const isStrong = raw[1] === raw[0];
  const text = isStrong ? raw.slice(2, -2) : raw.slice(1, -1);
  const tokens = simpleInlines(text, lexer);
  return tokens && { type: isStrong ? "strong" : "em", raw, text, tokens };
}

function linkAt(source: string, at: number, lexer: Lexer): Token | undefined {
  const label = lexer.state.inLink ? undefined : textAt(LABEL, source, at);
  if (label === undefined) return undefined;
  const text = label.slice(1, -1);
  const tokens = simpleInlines(text, lexer);
  const address = textAt(ADDRESS, source, at + label.length);
  const after = address ?? textAt(REFERENCE, source, at + label.length);
  if (!tokens || after === undefined) return undefined;
  // marked does more to a name than lower its case. A name that needs more is not found.
  const target = address
    ? { href: address.slice(1, -1), title: null }
    : lexer.tokens.links[(after.slice(1, -1) || text).toLowerCase()];
  if (!target) return undefined;
  lexer.state.linkEmitted = true;
  const { href, title } = target;
  return { type: "link", raw: label + after, href, title: title || null, text, tokens };
}

function markupAt(source: string, at: number, lexer: Lexer): Token | undefined {
  switch (source[at]) {
    case "`":
      return codeAt(source, at);
    case "[":
      return linkAt(source, at, lexer);
    case "*":
    case "_":
      return emphasisAt(source, at, lexer);
    default:
      return undefined;
  }
}

/**
 * Whether a text has markup that starts with several characters: a URL, an entity or a hard line
 * break. Adding these to `MARKUP` would make its search six times as slow.
 */
function hasLongerMarkup(text: string): boolean {
  return text.includes("://") || text.includes("www.") || text.includes("&#") ||
    matchesWhere(text, "\n", AFTER_TWO_SPACES);
}

/** The tokens of a text with only plain code, emphasis and links; nothing for any other text. */
export function simpleInlines(source: string, lexer: Lexer): Token[] | undefined {
  const tokens: Token[] = [];
  const mayHaveLonger = hasLongerMarkup(source);
  for (let done = 0; done < source.length;) {
    MARKUP.lastIndex = done;
    const end = MARKUP.test(source) ? MARKUP.lastIndex - 1 : source.length;
    if (end > done) {
      const text = source.slice(done, end);
      if (mayHaveLonger && hasLongerMarkup(text)) return undefined;
      tokens.push({ type: "text", raw: text, text, escaped: lexer.state.inRawBlock });
    }
    if (end === source.length) break;
    const token = markupAt(source, end, lexer);
    if (!token) return undefined;
    tokens.push(token);
    done = end + token.raw.length;
  }
  return tokens;
}

/** Whether each line of a text is plainly prose. */
function isProse(text: string): boolean {
  if (text[0] === "[" && text.includes("]:")) return false;
  let at = 0;
  do {
    if (!startsAt(PROSE_START, text, at) && !startsAt(LINK_START, text, at)) return false;
    at = text.indexOf("\n", at) + 1;
  } while (at > 0);
  return true;
}

function simpleParagraph(source: string, lexer: Lexer): Tokens.Paragraph | undefined {
  if (!startsAt(PROSE_START, source, 0) && !startsAt(LINK_START, source, 0)) return undefined;
  const end = source.indexOf("\n\n");
  const text = end < 0 ? source.replace(/\n$/, "") : source.slice(0, end);
  if (!isProse(text)) return undefined;
  return { type: "paragraph", raw: text, text, tokens: lexer.inline(text) };
}

function simpleList(source: string, lexer: Lexer): Tokens.List | undefined {
  const items: Tokens.ListItem[] = [];
  let end = -1;
  while (source[end + 1] === source[0]) {
    const raw = textAt(ITEM, source, end + 1);
    const text = raw?.slice(2).replaceAll("\n  ", "\n");
    if (!text || !isProse(text) || /\s$|\t/.test(text)) return undefined;
    items.push({ type: "list_item", raw: `${raw}\n`, task: false, loose: false, text, tokens: [] });
    end += 1 + raw!.length;
    if (source[end] !== "\n") break;
  }
  if (!startsAt(END_OF_LIST, source, end)) return undefined;
  items.at(-1)!.raw = items.at(-1)!.raw.slice(0, -1);
  for (const { text, tokens } of items) {
    tokens.push({ type: "text", raw: text, text, tokens: lexer.inline(text) });
  }
  const raw = source.slice(0, end);
  return { type: "list", raw, ordered: false, start: "", loose: false, items };
}

/** The paragraph or the tight list at the start of a text, if each of its lines is plainly prose. */
export function simpleBlock(this: { lexer: Lexer }, source: string): Token | undefined {
  const { top, lastToken } = this.lexer.state;
  if (!top || lastToken?.type === "text") return undefined;
  const isList = source[1] === " " && (source[0] === "-" || source[0] === "*");
  if (isList) return simpleList(source, this.lexer);
  return !lastToken || lastToken.type === "space" ? simpleParagraph(source, this.lexer) : undefined;
}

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
const PROSE_CONTINUATION = /\[[^^[Tt]/y;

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

/** The paragraph at the start of a text, if each of its lines is plainly prose. */
export function simpleParagraph(
  this: { lexer: Lexer },
  source: string,
): Tokens.Paragraph | undefined {
  const { top, lastToken } = this.lexer.state;
  const isAfterBlankLine = lastToken === undefined || lastToken.type === "space";
  if (!top || !isAfterBlankLine || !startsAt(PROSE_START, source, 0)) return undefined;
  let end = source.indexOf("\n");
  while (end >= 0 && end + 1 < source.length && source[end + 1] !== "\n") {
    const isProse = startsAt(PROSE_START, source, end + 1) ||
      startsAt(PROSE_CONTINUATION, source, end + 1);
    if (!isProse) return undefined;
    end = source.indexOf("\n", end + 1);
  }
  const text = end < 0 ? source : source.slice(0, end);
  return { type: "paragraph", raw: text, text, tokens: this.lexer.inline(text) };
}

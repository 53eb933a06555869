// A footnote and a definition both start after a marker, and go on in the lines indented below it.
import type { Lexer, Token } from "marked";

/** A line that only carries a paragraph on: it starts no definition, and no block of any kind. */
const WRAPPED_LINE =
  /\n(?! {0,3}(?:\[[^\]\n]+\]:|#{1,6}\s|>|```|~~~|[-+*]\s|1[.)]\s|[-*_= ]{3,}(?:\n|$)|<[!?]|\{:))[ \t]*\S[^\n]*/y;

/** The first line of such blocks, and how to know the others. */
export interface Hanging {
  /** Where the first line ends, and what it has after the marker. */
  readonly end: number;
  readonly text: string;
  /** Sticky. Matches any blank lines, and then a line that is indented far enough. */
  readonly indentedLine: RegExp;
  /** Global. Matches a line end and the indentation to take off after it. */
  readonly indent: RegExp;
  /** Matches a line end after which comes something else, though it looks like a wrapped line. */
  readonly next?: RegExp;
}

function lineAt(pattern: RegExp, source: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(source)?.[0];
}

/** Reads the blocks at the start of `source`. */
export function readHangingBlocks(
  source: string,
  lexer: Lexer,
  { end, text, indentedLine, indent, next }: Hanging,
): { raw: string; tokens: Token[] } {
  while (true) {
    const indented = lineAt(indentedLine, source, end);
    const line = indented ?? lineAt(WRAPPED_LINE, source, end);
    if (line === undefined || !indented && next?.test(source.slice(end))) break;
    if (!indented && lexer.options.tokenizer!.rules.other.htmlBeginRegex(4).test(line.slice(1))) {
      break;
    }
    text += indented ? line.replace(indent, "\n") : line;
    end += line.length;
  }
  // They are paragraphs, even inside a list.
  const { top } = lexer.state;
  lexer.state.top = true;
  const tokens = lexer.blockTokens(text, []);
  lexer.state.top = top;
  return { raw: source.slice(0, end), tokens };
}

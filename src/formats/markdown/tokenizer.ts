// A third of marked's time goes on five patterns that seldom match. These tokenizers skip each one
// where it cannot match, and leave every other case to marked. A property test holds them to that.
import { Tokenizer, type Tokens } from "marked";

/** Where markup may start, or else something that only marked can judge. */
const END_OF_TEXT = /[\\<![`*~_]|(?<unsure>:\/\/|www\.| {2}\n|&#)/g;
/** The starts of a text for which marked has rules of their own. */
const SPECIAL_START = /^(?:[`~]| {2}\n|&#)/;

const QUOTE_START = /^ {0,3}>/;
/**
 * Matches lines with an underline before the next blank one. It gives up, and matches, after twenty
 * lines, or a post with no blank line would be searched to its end from each block.
 */
const MAY_BE_UNDERLINED = /^(?:[^\n]+\n){1,20}?[ \t]*[=-]+[ \t]*(?:\n|$)|^(?:[^\n]+\n){20}/;

/** Does not look for quotations, tables or underlined headings where there can be none. */
class FastBlockTokenizer extends Tokenizer {
  private mayHaveTable?: boolean;

  constructor(private readonly markdown: string) {
    super();
  }

  override blockquote(source: string): Tokens.Blockquote | undefined {
    return QUOTE_START.test(source) ? super.blockquote(source) : undefined;
  }

  override table(source: string): Tokens.Table | undefined {
    if (!source.includes("\n")) return undefined;
    this.mayHaveTable ??= ["|", ":-", "-:"].some((sign) => this.markdown.includes(sign));
    return this.mayHaveTable ? super.table(source) : undefined;
  }

  override lheading(source: string): Tokens.Heading | undefined {
    return MAY_BE_UNDERLINED.test(source) ? super.lheading(source) : undefined;
  }
}

/** For a text without an `@`, where no word need be tried as a mail address. */
class FastTextTokenizer extends FastBlockTokenizer {
  override url(source: string): Tokens.Link | undefined {
    return "hHfFw".includes(source[0]) ? super.url(source) : undefined;
  }

  override inlineText(source: string): Tokens.Text | undefined {
    END_OF_TEXT.lastIndex = 1;
    const end = END_OF_TEXT.exec(source);
    if (end?.groups?.unsure || SPECIAL_START.test(source)) return super.inlineText(source);
    const text = source.slice(0, end?.index);
    return { type: "text", raw: text, text, escaped: this.lexer.state.inRawBlock };
  }
}

/** A tokenizer that reads this one text as marked's own would, but sooner. */
export function tokenizerFor(markdown: string): Tokenizer {
  return markdown.includes("@")
    ? new FastBlockTokenizer(markdown)
    : new FastTextTokenizer(markdown);
}

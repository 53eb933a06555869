import { Marked, Parser, type Token, type Tokens } from "marked";
import markedAlert from "marked-alert";
import markedFootnote from "marked-footnote";
import { deepCopy } from "../../base/collections.ts";
import { escapeKeepingEntities } from "../html/escape.ts";
import { plainText } from "../html/text.ts";
import type { Body, BodyLink, Fragment, MarkdownOptions } from "./body.ts";
import { codeHtml } from "./code/block.ts";
import { GuardedLexer } from "./lexer.ts";
import { findMaths } from "./maths/find.ts";
import { BodyRenderer, splitHeading } from "./renderer.ts";
import { readingMinutes } from "./reading_time.ts";
import { firstImage, introTokens } from "./summary.ts";
import { tableOfContents } from "./toc.ts";

const PLAIN = new Marked();

/** The extensions slow every token and keep state, so a body gets them only if it may use them. */
function markedFor(markdown: string): Marked {
  const extensions = [
    ...markdown.includes("[^") ? [markedFootnote()] : [],
    ...markdown.includes("[!") ? [markedAlert()] : [],
  ];
  return extensions.length > 0 ? new Marked(...extensions) : PLAIN;
}

function lex(marked: Marked, markdown: string): Token[] {
  const tokens = new GuardedLexer(markdown, marked.defaults).lex(markdown);
  if (marked.defaults.walkTokens) marked.walkTokens(tokens, marked.defaults.walkTokens);
  return tokens;
}

/** Fills in the code blocks, and leaves the URLs as holes. */
async function fragmentOf(
  html: string,
  renderer: BodyRenderer,
  minify: boolean,
): Promise<Fragment> {
  if (renderer.sawRawHtml) {
    const { markRawHtml } = await import("./raw_html.ts");
    html = markRawHtml(html, minify, (url, role) => renderer.mark(url, role));
  }
  const fragment: (string | BodyLink)[] = [];
  let text = "";
  // Text and the numbers of holes take turns.
  for (const [index, piece] of html.split("\0").entries()) {
    const isHole = index % 2 === 1;
    const hole = isHole ? renderer.holes[Number(piece)] : undefined;
    if (!hole) text += piece;
    else if ("code" in hole) {
      text += await codeHtml(hole);
    } else {
      fragment.push(text, hole);
      text = "";
    }
  }
  return [...fragment, text];
}

/** Renders GitHub-flavoured Markdown. It throws a `RangeError` if that is nested too deep. */
export async function renderMarkdown(source: string, options: MarkdownOptions): Promise<Body> {
  const { minify } = options;
  const maths = await findMaths(source, options);
  const markdown = maths?.markdown ?? source;
  const marked = markedFor(markdown);
  const tokens = lex(marked, markdown);
  const renderer = new BodyRenderer(maths?.asTyped);
  const parser = new Parser({ ...marked.defaults, renderer });
  const html = await fragmentOf(parser.parse(tokens).trimEnd(), renderer, minify);

  renderer.inIntro = true;
  renderer.sawRawHtml = false;
  const introHtml = parser.parseInline(introTokens(tokens)).trim();
  const intro = introHtml ? await fragmentOf(`<p>${introHtml}</p>`, renderer, true) : [];
  const hasImage = html.some((part) =>
    typeof part !== "string" && "role" in part && part.role === "image"
  );
  const image = hasImage ? firstImage(tokens) : undefined;
  const body = {
    html,
    faults: [],
    toc: tableOfContents(renderer.headings),
    summary: deepCopy({
      intro,
      image: image && escapeKeepingEntities(image),
      minutes: readingMinutes(markdown),
    }),
  };
  return maths ? maths.finish(body) : body;
}

/** The words of a body's first heading, if it has one. */
export function firstHeading(markdown: string): string | undefined {
  try {
    const heading = lex(PLAIN, markdown).find((token) => token.type === "heading");
    const html = heading && Parser.parseInline((heading as Tokens.Heading).tokens);
    return html && plainText(splitHeading(html).content);
  } catch (thrown) {
    // Rendering the body reports it.
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

// The syntax of other generators, which comes with posts that have moved. tino cannot run it, so
// it shows it as typed and says so.
import { escapeHtml } from "../../html/escape.ts";
import { quote } from "../../../base/diagnostics.ts";
import type { MarkdownOptions } from "../body.ts";
import type { Extension } from "../extension.ts";
import type { ParsedBody } from "../parsed.ts";
import { asTyped } from "../tree.ts";

/**
 * The inside of another generator's tag. It stops at `<!--`, since a comment in a tag would be
 * shown as text.
 */
const INSIDE = String.raw`(?:(?!<!--|\n[ \t]*\n|\{[{%])[^\0]){0,2000}?`;
const SHORTCODE = String.raw`\{\{<${INSIDE}>\}\}|\{\{%${INSIDE}%\}\}`;
const TAG = String.raw`\{%-?\s*[A-Za-z#]${INSIDE}%\}`;
/** `{{1, 2}, {3}}` is a set, and `x^{{n}}` is TeX. */
const OUTPUT = String.raw`\{\{-?(?:\s+[A-Za-z_.$"']|[A-Za-z_."'][\w./])[^{}<\0]{0,500}\}\}`;
const KRAMDOWN = String.raw`\{::(?:comment|nomarkdown|options)\b[^{}<\n\0]*\}`;
const TEMPLATE = new RegExp([SHORTCODE, TAG, OUTPUT, KRAMDOWN].join("|"));
const TEMPLATES = new RegExp(TEMPLATE, "g");
const SHORTCODES = new RegExp(SHORTCODE, "g");
const EMBEDS = /!\[\[[^\[\]\n]+\]\](?![(\[])/g;
const PERCENT_PAIRS = /(?<!%)%%(?!%)/g;
/** The end of a number, or of `%d` or `%.1f`. */
const NUMBER_END = /(?:\d|[%\d][a-z])$/;

function matchesOutsideCode(parsed: ParsedBody, pattern: RegExp): RegExpExecArray[] {
  return [...parsed.source.matchAll(pattern)].filter(({ index }) =>
    parsed.source[index - 1] !== "\\" && !parsed.positions().isCode(index)
  );
}

function warnOfTemplates(parsed: ParsedBody): void {
  for (const { 0: typed, index } of matchesOutsideCode(parsed, TEMPLATES)) {
    const isComment = /^\{(?:%-?\s*|::)comment\b/.test(typed);
    if (isComment) {
      warnOfComment(parsed, index, typed);
      continue;
    }
    parsed.warn(index, {
      message: `${
        quote(typed.replace(/\s+/g, " "))
      } is another generator's syntax, so it is shown as typed`,
      hint: "replace it with Markdown or a partial call, or put it in backticks if it is text",
      fold: "foreign syntax",
    });
  }
}

/**
 * Warns of a comment that is published. These warnings are not folded with the others, since the
 * words were meant to be private.
 */
function warnOfComment(parsed: ParsedBody, at: number, typed: string): void {
  parsed.warn(at, {
    message: `${
      quote(typed)
    } is another generator's syntax for a comment, so its words are published`,
    hint: "write <!-- … --> to hide them",
    fold: "foreign comment",
  });
}

/** Prose has `%%` too, in `100%%` or `%d%%`, but after a number, and seldom in pairs. */
function warnOfPercentComments(parsed: ParsedBody): void {
  let opener: number | undefined;
  for (const { index } of matchesOutsideCode(parsed, PERCENT_PAIRS)) {
    if (opener !== undefined) {
      warnOfComment(parsed, opener, "%% … %%");
      opener = undefined;
    } else if (!NUMBER_END.test(parsed.source.slice(Math.max(0, index - 2), index))) {
      opener = index;
    }
  }
}

function warnOfEmbeds(parsed: ParsedBody): void {
  for (const { 0: typed, index } of matchesOutsideCode(parsed, EMBEDS)) {
    parsed.warn(index, {
      message: `${quote(typed)} is another generator's syntax, so it is shown as typed`,
      hint: 'add "wikilinks" to the setting markdown, and "embeds" to show notes, or write ![](…)',
      fold: "foreign embed",
    });
  }
}

/** In raw HTML, a browser would take the inside of `{{<youtube x>}}` for a tag. */
function escapeShortcodes(parsed: ParsedBody): void {
  const leaves = matchesOutsideCode(parsed, SHORTCODES).map(({ index }) =>
    parsed.positions().leafAt(index)?.token
  );
  for (const token of new Set(leaves)) {
    if (token?.type !== "html" || !token.block) continue;
    token.text = token.text.replace(SHORTCODES, (typed: string) => escapeHtml(typed));
  }
}

/** Liquid, Hugo's and Zola's shortcodes, kramdown's blocks, and Obsidian's comments and embeds. */
export function extension({ extras }: MarkdownOptions): Extension {
  return {
    inlines: [{ pattern: TEMPLATE, hidesEmphasis: true, read: ([raw]) => asTyped(raw) }],
    transform(parsed) {
      warnOfTemplates(parsed);
      warnOfPercentComments(parsed);
      if (!extras.includes("wikilinks") && !extras.includes("embeds")) warnOfEmbeds(parsed);
      escapeShortcodes(parsed);
    },
  };
}

// HTML that other Markdown parsers read differently.
import { quote } from "../../base/diagnostics.ts";
import { LOST_SCRIPT } from "../old/site.ts";
import { type Body, MARKDOWN_PART, withoutParts } from "./body.ts";
import { hasMarkup } from "./embeds.ts";
import { dedented, neededIndentation } from "./tags.ts";

const MARKDOWN_ATTRIBUTE = /\s+markdown\s*=\s*["']?(?:1|block|span|true)["']?/i;
const OPENING = /<(?<name>[a-z][\w-]*)(?:\s[^<>]*)?>/gi;
const HOLDS_BLOCKS =
  /^(?:div|details|section|aside|article|blockquote|figure|center|li|dd|t[dh]|footer|header|nav|main)$/i;
const HOLDS_TEXT = /^(?:p|summary|figcaption|h[1-6]|dt|caption)$/i;

/** Where the element that opens just before `from` has its end tag. */
function endOf(name: string, text: string, from: number): number | undefined {
  const tags = new RegExp(`<(/?)${name}(?:\\s[^<>]*)?>`, "gi");
  tags.lastIndex = from;
  for (let depth = 1, match; (match = tags.exec(text));) {
    depth += match[1] ? -1 : 1;
    if (depth === 0) return match.index;
  }
  return undefined;
}

/**
 * Makes the Markdown inside `markdown="1"` elements count, by the blank lines that CommonMark asks
 * for. With `everywhere`, as under kramdown's `parse_block_html`, any block element is one.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(openMarkdownBlocks('<div markdown="1">*Hi*</div>'), "<div>\n\n*Hi*\n\n</div>");
 * ```
 */
export function openMarkdownBlocks(text: string, everywhere = false): string {
  const opening = new RegExp(OPENING);
  let result = "";
  let from = 0;
  for (let match; (match = opening.exec(text));) {
    const [tag, name] = [match[0], match.groups!.name];
    const isImplied = everywhere && /^(?:div|details|section)$/i.test(name) &&
      !/\smarkdown\s*=/.test(tag);
    if (!MARKDOWN_ATTRIBUTE.test(tag) && !isImplied) continue;
    const start = opening.lastIndex;
    const end = endOf(name, text, start);
    result += text.slice(from, match.index) + tag.replace(MARKDOWN_ATTRIBUTE, "");
    from = start;
    if (end === undefined || !HOLDS_BLOCKS.test(name) && !HOLDS_TEXT.test(name)) continue;
    const margin = /^ {0,3}(?=<)|/.exec(text.slice(text.lastIndexOf("\n", match.index) + 1))![0];
    const inner = dedented(openMarkdownBlocks(text.slice(start, end), everywhere))
      .replace(/(?<=<\/summary>)[ \t]*\n?(?=[ \t]*\S)/i, "\n\n");
    result += `\n\n${inner.replace(/^(?=.)/gm, margin)}\n\n${margin}`;
    from = opening.lastIndex = end;
  }
  return result + text.slice(from);
}

const BLOCK_AT_MARGIN =
  /^ {0,3}<(?<name>div|table|figure|center|p|ul|ol|dl|blockquote|section|details|form|iframe|video|audio|svg|object|h[1-6])(?:\s[^<>]*)?>/gim;

const SPAN_NAME = "(?:a|b|br|em|font|i|img|mark|small|span|strong|sub|sup|u)\\b";
/** The lines below some HTML, up to the paragraph's end, unless they open with another block. */
const TEXT_BELOW = String.raw`(?:[^\s<{]|<${SPAN_NAME}).*(?:\n.+)*`;
/** Matches the lines of tags that open a paragraph and no block, and then the text below them. */
const LONE_TAGS = new RegExp(
  String
    .raw`(?<=(?<![^])\n?|\n[ \t]*\n|^#.*\n)(?:(?:[ \t]*<(?:/[a-z]+|hr ?/?|${SPAN_NAME}[^<>\n]*)>)+[ \t]*\n)+` +
    `(?=(${TEXT_BELOW}))`,
  "gm",
);

function isMarkdown(text: string): boolean {
  return hasMarkup(text.replace(/<[^<>]*>/g, "")) || /^(?:#|[-*>] |\d+\. |\|)/m.test(text);
}

/**
 * For older parsers, HTML lasts to its end tag, and Markdown goes on from the next line. For
 * CommonMark it lasts to the next blank line. This moves the blank lines so that the two agree.
 */
export function withHtmlBlocksEnded(text: string): string {
  const opening = new RegExp(BLOCK_AT_MARGIN);
  let result = "";
  let from = 0;
  for (let match; (match = opening.exec(text));) {
    const endTag = endOf(match.groups!.name, text, opening.lastIndex);
    if (endTag === undefined) continue;
    const end = text.indexOf(">", endTag) + 1;
    const html = text.slice(match.index, end).replace(/(?<=>)\s*\n\s*\n(?=(?: {4}|\t)\s*<)/g, "\n");
    const after = new RegExp(`[ \\t]*\\n?${TEXT_BELOW}`, "y");
    after.lastIndex = end;
    const next = after.exec(text)?.[0] ?? "";
    const gap = !isMarkdown(next) ? "" : /^[ \t]*\n/.test(next) ? "\n" : "\n\n";
    result += text.slice(from, match.index) + html + gap;
    from = opening.lastIndex = end;
  }
  return (result + text.slice(from))
    .replace(LONE_TAGS, (tags, next) => isMarkdown(next) ? `${tags}\n` : tags);
}

/** A fence straight below HTML would be part of it, and its closer would open a block of code. */
export function withFencesApart(text: string, body: Body): string {
  return text.replace(
    /(?<=(?<![^])\n?|\n[ \t]*\n|^#.*\n) {0,3}<\/?[a-z].*(?:\n.*\S.*)+/gm,
    (block) =>
      block.replace(
        /^ {0,3}\0\d+\0$/gm,
        (mark) => /^ *(?:```|~~~)/.test(body.restore(mark)) ? `\n${mark}` : mark,
      ),
  );
}

/** After a blank line, HTML that is indented inside other HTML would be read as code. */
export function withHtmlUnindented(text: string): string {
  return text.replace(
    /(?<=\n[ \t]*\n)(?: {4}|\t)[ \t]*(?=<(?:\/?[a-z]|==))/g,
    (indentation, at) => neededIndentation(text, at, indentation),
  );
}

/** Notes the elements that only a script can draw, unless the page brings a script that names them. */
export function withScriptsNoted(text: string, body: Body): string {
  const scripts = (text.match(/<script\b[^]*?<\/script>/g) ?? []).join("");
  const seen = new Set<string>();
  return text.replace(
    /<!--[^]*?-->|<(svg|script)\b[^]*?<\/\1>|<([a-z]+(?:-[a-z\d]+)+|canvas)(?=[\s/>])/g,
    (tag, _skipped, name) => {
      const isDrawn = name === "canvas" ? scripts !== "" : scripts.includes(name);
      if (!name || isDrawn || seen.has(name) || name !== "canvas" && !text.includes(`</${name}>`)) {
        return tag;
      }
      seen.add(name);
      return tag +
        body.note(`${quote(`<${name}>`)} ${LOST_SCRIPT}`, {
          fold: `element ${name}`,
          isMendedByLook: true,
          hint: "load that script in partials/layout.html, or write the content without it",
        });
    },
  );
}

/** The body of an HTML page as one block of Markdown, in which nothing is read as Markdown. */
export function htmlAsMarkdown(html: string, body: Body): string {
  if (html.trim() === "") return html;
  const blocks = html.split(MARKDOWN_PART).flatMap((part, index) =>
    index % 2 ? part : part.split(/(^\0\d+\0$)/m)
  ).map((part) => {
    // What a tag has become, such as a fence, must stand outside the HTML.
    if (/^```|^\x01/.test(body.restore(part))) return `\n\n${withoutParts(part).trim()}\n\n`;
    return part.replace(/\0\d+\0|<(textarea)\b[^]*?<\/\1>/g, (code) => {
      const whole = body.restore(code);
      return whole === code ? code : body.keep(whole.replace(/\n(?=[ \t]*\n)/g, "&#10;"));
    }).replace(/\n\s*\n/g, "\n").trim();
  });
  const opensBlock =
    /^<\/?(?:p|div|h[1-6]|ul|ol|li|table|t[rdh]|details|blockquote|section|article|figure)[\s>]/i;
  return blocks.filter((part) => part !== "")
    .map((part) => part[0] === "\n" || opensBlock.test(part) ? part : `<div>\n${part}\n</div>`)
    .join("") + "\n";
}

// What an old template printed for one call, made fit to stand in a post.
import { quote } from "../../base/diagnostics.ts";
import { HTML } from "../../base/paths.ts";
import { plainText, unescapeAttribute } from "../../formats/html/text.ts";
import { type Body, MARKDOWN_PART, markdownPart, withoutParts } from "../bodies/body.ts";
import { keepCode } from "../bodies/code.ts";
import { figure } from "../bodies/embeds.ts";
import { asBlock, dedented, hasText, type Tag } from "../bodies/tags.ts";

const HTML_TAG = /<[a-z][\w-]*(?:"[^"]*"|'[^']*'|[^<>"'])*>/gi;
const VERBATIM = /<(pre|script|style|textarea)\b[^]*?<\/\1>/gi;
const COMMENT = new RegExp(`${VERBATIM.source}|<!--(?!more)[^]*?-->`, "gi");
const BLOCK =
  /<(?:div|p|figure|table|[uod]l|blockquote|section|aside|article|details|center|form|h[1-6r]|pre|script|style|iframe|video|audio|nav)[\s>/]/i;
/** tino makes smaller copies of a photo by itself, and those of the old generator are gone. */
const VARIANTS =
  /<source\b(?![^>]*prefers-)[^>]*\ssrcset=[^>]*>|\s(?:srcset|sizes)=(?:"[^"]*"|'[^']*')(?=[^<>]*>)(?<=<img\b[^<>]*)/gi;

function attribute(tag: string | undefined, name: string): string {
  const found = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`).exec(tag ?? "");
  return unescapeAttribute(found?.slice(1).join("").trim() ?? "");
}

/** The arguments of a figure, if some HTML is one picture with at most a link and a caption. */
function pictureIn(html: string): Map<string, string> | undefined {
  const [before, caption = "", after = ""] = html.split(/<\/?figcaption\b[^>]*>/);
  const rest = (before + after).replace(/<noscript>[^]*?<\/noscript>/g, "");
  const tags = Object.groupBy(rest.match(HTML_TAG) ?? [], (tag) => /\w+/.exec(tag)![0]);
  const { img = [], a = [] } = tags;
  const isOnlyWrapped = Object.keys(tags)
    .every((name) => /^(?:img|a|figure|picture|div|p|span|center|br)$/.test(name));
  if (!isOnlyWrapped || img.length !== 1 || a.length > 1 || plainText(rest)) return undefined;
  const width = /^\d+(?=(?:px)?$)|^\d+%$/.exec(attribute(img[0], "width"))?.[0] ??
    /[\s"';](?:max-)?width: *(\d\d+)px/.exec(rest)?.[1];
  const words = withoutParts(caption).replace(/<\/?(?:p|h[1-6])\b[^>]*>/g, " ");
  return new Map([
    ["src", attribute(img[0], "data-src") || attribute(img[0], "src")],
    ["alt", attribute(img[0], "alt")],
    ["link", attribute(a[0], "href")],
    ["width", width ?? ""],
    ["caption", words.replace(/\s+/g, " ").trim()],
  ]);
}

/** HTML without the blank lines and indentation that Markdown would misread. */
function compact(html: string, body: Body): string {
  return html
    .replace(VERBATIM, (whole, name) => {
      const blankLine = /^(?:pre|textarea)$/i.test(name) ? "&#10;" : "";
      return body.keep(body.restore(withoutParts(whole)).replace(/\n(?=[ \t]*\n)/g, blankLine));
    })
    .replace(HTML_TAG, (tag) => withoutParts(tag).replace(/\s+/g, " ").replace(/ >$/, ">"))
    .replace(/<p>\s*(\x01[^\x02]*\x02)\s*<\/p>/g, "$1")
    .split(MARKDOWN_PART)
    .map((part, index) => index % 2 ? part : part.replace(/\s*\n\s*/g, "\n")).join("");
}

/** Parts of Markdown get the blank lines that make them count inside a block of HTML. */
function opened(text: string, body: Body): string {
  return text.replace(/\s*\x01([^\x02]*)\x02\s*/g, (whole, part: string) => {
    if (!/[\n*_`[<$~#\0]|:\/\//.test(part)) return withoutParts(whole);
    return `\n\n${keepCode(dedented(body.restore(part)), body)}\n\n`;
  }).replace(/\n{3,}/g, "\n\n").trim();
}

/** What a template printed, in the place of its tag. A lone picture becomes Markdown. */
export function inPost(output: string, tag: Tag, body: Body): string {
  // Inner text is Markdown by now, even where the template did not take it for that.
  const inner = body.restore(tag.inner ?? "").trim();
  const outside = output.replace(new RegExp(MARKDOWN_PART, "g"), "").replace(VERBATIM, "");
  const at = inner && outside.includes(inner) ? output.lastIndexOf(inner) : -1;
  const isText = at >= 0 && !/<[^>]*$/.test(output.slice(0, at));
  const marked = isText
    ? output.slice(0, at) + markdownPart(tag.inner!) + output.slice(at + inner.length)
    : output;
  const text = marked.split(MARKDOWN_PART)
    .map((part, index) =>
      index % 2 ? part : part.replace(COMMENT, (found, name) => name ? found : "")
    )
    .join("").replace(VARIANTS, "").trim();
  if (!text.startsWith("<")) {
    const markdown = keepCode(body.restore(withoutParts(text).trim()), body);
    return text.includes("\n") ? asBlock(markdown, tag, body) : markdown;
  }

  const html = compact(text, body);
  if (HTML.test(body.page.document.source)) return html;
  const isBlock = BLOCK.test(text) || /\x01[^\x02]*\n\s*\n/.test(text);
  const picture = pictureIn(html);
  if (picture && (isBlock || !hasText(tag.before))) {
    return asBlock(figure(picture, body), tag, body);
  }
  if (!isBlock) return withoutParts(html).replace(/\s*\n\s*/g, " ");
  // Only some elements start a block of HTML when more follows on their line.
  const startsBlock = text.search(BLOCK) === 0 || /^<[^<>]*>\n/.test(html);
  const note = /<(?:input|button)\b/.test(html) && !/<form\b/.test(html)
    ? body.note(`the controls of ${quote(tag.name)} may need the old theme's styles or scripts`, {
      fold: "controls",
    })
    : "";
  return asBlock(opened(startsBlock ? html : `<div>\n${html}\n</div>`, body) + note, tag, body);
}

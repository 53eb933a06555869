// The body of a post of WordPress. What is stored is not yet what readers saw: blocks, shortcodes
// and line ends all stand for HTML.
import type { Element, ElementContent } from "hast";
import { type Converted, type ConvertOptions, htmlToMarkdown } from "../../html/markdown.ts";
import {
  attributeOf,
  element,
  findAll,
  hasClass,
  isElement,
  parseHtml,
  replaceElements,
} from "../../html/tree.ts";
import { breakLines } from "./markup.ts";
import { hasBlocks, renderBlocks } from "./wordpress/blocks.ts";
import { Rendering, type WordPressBlog, type WordPressPost } from "./wordpress/rendering.ts";
import { renderText } from "./wordpress/text.ts";

const NEXT_PAGE = /<!--\s*nextpage\s*-->/g;

function gallery(node: Element): Element {
  const captions = node.children.filter((child) => isElement(child, "figcaption"));
  const figures = findAll(node, "figure");
  const items = figures.length > 0
    ? figures
    : node.children.filter((it) => !isElement(it, "figcaption"));
  return element("figure", {}, [element("div", { className: ["gallery"] }, items), ...captions]);
}

/** Plain HTML for the blocks whose own needs WordPress's styles. */
function plainBlock(node: Element): ElementContent | ElementContent[] | undefined {
  if (hasClass(node, /^wp-block-(?:gallery|jetpack-(?:tiled-gallery|slideshow))$/)) {
    return gallery(node);
  }
  if (hasClass(node, /^wp-block-verse$/)) {
    return element("div", { style: "white-space: pre" }, node.children);
  }
  const background = hasClass(node, /^wp-block-cover/) &&
    /url\(\s*["']?([^"')]+)/.exec(attributeOf(node, "style"))?.[1];
  if (background) return [element("p", {}, [element("img", { src: background })]), node];
  // A script of WordPress would show this preview of a PDF. The link to the file follows it.
  return hasClass(node, /^wp-block-file__embed$/) ? [] : undefined;
}

/** Whether a block or a shortcode showed some of a post's text only to members. */
export function hasPrivateText(post: WordPressPost, blog: WordPressBlog): boolean {
  if (!/\[|<!--\s*wp:/.test(post.content)) return false;
  const rendering = new Rendering(post, blog);
  renderText(renderBlocks(post.content, rendering), rendering);
  return rendering.hasPrivateText;
}

/** Converts the body of a post or a page. One that was split into `pages` is joined. */
export async function wordpressBody(
  post: WordPressPost,
  blog: WordPressBlog,
  options: ConvertOptions,
): Promise<Converted & { readonly pages: number }> {
  const rendering = new Rendering(post, blog);
  const content = post.content.replace(/\r\n?/g, "\n");
  const stored = renderBlocks(content, rendering).replace(NEXT_PAGE, "<div></div>");
  const html = renderText(stored, rendering);
  const root = parseHtml(`<div>${html}</div>${rendering.footnotesHtml(html)}`);
  if (!hasBlocks(content)) breakLines(root);
  replaceElements(root, plainBlock);
  const hasTexInText = options.hasTexInText || rendering.hasTexInText;
  const converted = await htmlToMarkdown(root, {
    ...options,
    hasTexInText,
    notes: rendering.notes,
  });
  return { ...converted, pages: 1 + (content.trimStart().slice(1).match(NEXT_PAGE)?.length ?? 0) };
}

// The body of a post of Substack. Its widgets are empty elements, with their content as JSON.
import type { Element } from "hast";
import { escapeHtml } from "../../../formats/html/escape.ts";
import {
  type BodyNote,
  type Converted,
  type ConvertOptions,
  htmlToMarkdown,
} from "../../html/markdown.ts";
import { isSeen } from "../../html/simplify.ts";
import {
  attributeOf,
  classesOf,
  element,
  find,
  hasClass,
  parseHtml,
  replaceElements,
} from "../../html/tree.ts";
import { mapsAt, textAt } from "../../old/data.ts";
import {
  cardHtml,
  figureHtml,
  formulaHtml,
  galleryHtml,
  imageHtml,
  jsonOf,
  linkHtml,
  nodesOf,
  valueIn,
} from "./markup.ts";

/** The parts of a post that work only on Substack. */
const FOR_SUBSTACK =
  /^(?:subscription-widget-wrap.*|subscribe-widget|install-substack-app-embed|community-chat|image-link-expand|paywall-jump|hide-text)$/;
/** Where the buttons to subscribe, to share and to comment lead. */
const SUBSTACK_ACTION =
  /%%\w+%%|\/(?:subscribe|comments|leaderboard)\/?(?:\?|$)|[?&]action=share|substack\.com\/refer\//;

function isForSubstack(node: Element): boolean {
  if (node.tagName === "style" || hasClass(node, FOR_SUBSTACK)) return true;
  if (!hasClass(node, /^(?:button-wrapper|captioned-button-wrap)$/)) return false;
  const url = textAt(jsonOf(attributeOf(node, "dataAttrs")), "url") ??
    attributeOf(find(node, "a") ?? node, "href");
  return SUBSTACK_ACTION.test(url);
}

function tweet(data: unknown): string {
  const words = escapeHtml(textAt(data, "full_text") ?? "").replaceAll("\n", "<br>");
  const photos = mapsAt(data, "photos").map((it) => `<p>${imageHtml(textAt(it, "img_url"))}</p>`);
  const author = escapeHtml(`${textAt(data, "name") ?? ""} (@${textAt(data, "username") ?? ""})`);
  return `<blockquote><p>${words}</p>${photos.join("")}<p>— ${
    linkHtml(textAt(data, "url"), author)
  }</p></blockquote>`;
}

/** The HTML for a widget, if its own does not show it. */
function widgetHtml(node: Element, data: unknown): string | undefined {
  const at = (...keys: string[]): string | undefined => textAt(data, ...keys);
  if (hasClass(node, /^latex-rendered$/)) {
    return formulaHtml(at("persistentExpression") ?? "", true);
  }
  if (hasClass(node, /^image-gallery-embed$/)) {
    const images = mapsAt(data, "gallery.images")
      .map((it) => `<p>${imageHtml(textAt(it, "src"), at("gallery.alt"))}</p>`);
    return figureHtml(galleryHtml(images), escapeHtml(at("gallery.caption") ?? ""));
  }
  if (hasClass(node, /^mention-wrap$/)) {
    const profile = at("type") === "user" ? `https://substack.com/profile/${at("id")}` : undefined;
    return linkHtml(at("url") ?? profile, escapeHtml(at("name") ?? ""));
  }
  if (at("full_text")) return tweet(data);
  const url = at("canonical_url", "url", "base_url");
  if (
    !url ||
    isSeen(node) && !hasClass(node, /^(?:embedded-(?:post|publication)-wrap|digest-post-embed)$/)
  ) {
    return undefined;
  }
  return cardHtml({
    url,
    title: at("title", "name"),
    description: at("caption", "truncated_body_text", "description", "hero_text", "body"),
    image: at("cover_image", "thumbnail_url"),
    source: [at("publication_name", "author_name")],
  });
}

/** Converts the body of a post. */
export async function substackBody(html: string, options: ConvertOptions): Promise<Converted> {
  const notes: BodyNote[] = [];
  const root = parseHtml(html);
  replaceElements(root, (node) => {
    if (isForSubstack(node)) return [];
    // This link only opens the same picture in Substack's viewer.
    const isViewer = hasClass(node, /^image-link$/) &&
      attributeOf(node, "href").includes("/image/fetch/");
    if (isViewer) return node.children;
    if (hasClass(node, /^pullquote$/)) return element("blockquote", {}, node.children);
    if (hasClass(node, /^file-embed-wrapper$/)) {
      return nodesOf(cardHtml({
        url: valueIn(node, "file-embed-button", "href"),
        title: valueIn(node, "file-embed-details-h1"),
        description: valueIn(node, "file-embed-description"),
        source: [valueIn(node, "file-embed-details-h2")],
      }));
    }
    const data = node.tagName === "img" ? undefined : jsonOf(attributeOf(node, "dataAttrs"));
    if (data === undefined) return undefined;
    delete node.properties.dataAttrs;
    const shown = widgetHtml(node, data);
    if (shown !== undefined) return nodesOf(shown);
    if (isSeen(node) || hasClass(node, /^button-wrapper$/)) return undefined;
    const [kind = node.tagName] = classesOf(node);
    notes.push({
      message: `the export does not hold this post's ${kind}, so it is left out`,
      fold: kind,
    });
    return [];
  });
  return await htmlToMarkdown(root, { ...options, notes });
}

// The plain HTML that the widgets of several services are rewritten to, before they are converted.
import type { Element, ElementContent, Root } from "hast";
import { escapeHtml } from "../../../formats/html/escape.ts";
import { playerOfUrl } from "../../../formats/markdown/players.ts";
import {
  attributeOf,
  classesOf,
  find,
  isElement,
  namesIn,
  parseHtml,
  textOf,
  withBreaks,
} from "../../html/tree.ts";

/** The nodes of some HTML. */
export function nodesOf(html: string): ElementContent[] {
  return parseHtml(html).children as ElementContent[];
}

/** The first element with a class, below a node. */
export function partOf(node: Element | Root, name: string): Element | undefined {
  return find(node, (it) => classesOf(it).includes(name));
}

/** The words of that element, or one of its attributes. They are empty if it is missing. */
export function valueIn(node: Element, name: string, attribute?: string): string {
  const part = partOf(node, name);
  return !part ? "" : attribute ? attributeOf(part, attribute) : textOf(part).trim();
}

/** Data that a service stored as JSON. It gives nothing if that cannot be read. */
export function jsonOf(json: string | null | undefined): unknown {
  try {
    return JSON.parse(json ?? "");
  } catch {
    return undefined;
  }
}

/** Some HTML in a link, or alone if there is no address. */
export function linkHtml(url: string | undefined, inner = escapeHtml(url ?? "")): string {
  return url ? `<a href="${escapeHtml(url)}">${inner}</a>` : inner;
}

/** An image. */
export function imageHtml(url = "", alt = ""): string {
  return `<img src="${escapeHtml(url)}" alt="${escapeHtml(alt)}">`;
}

/** Some HTML with a caption, which is HTML too. */
export function figureHtml(inner: string, caption = ""): string {
  return `<figure>${inner}<figcaption>${caption}</figcaption></figure>`;
}

/** Pictures side by side. Each item must be a block. */
export function galleryHtml(items: readonly string[]): string {
  return `<div class="gallery">${items.join("")}</div>`;
}

/** A block of code, from its plain text. */
export function codeHtml(code: string, language = ""): string {
  return `<pre data-language="${escapeHtml(language)}">${escapeHtml(code)}</pre>`;
}

/** A formula, from its TeX. */
export function formulaHtml(tex: string, isDisplay: boolean): string {
  return `<span class="math math-${isDisplay ? "display" : "inline"}">${escapeHtml(tex)}</span>`;
}

/** What a preview of another page shows, as plain text and addresses. */
export interface LinkCard {
  readonly url?: string;
  readonly title?: string;
  readonly description?: string;
  readonly image?: string;
  readonly icon?: string;
  /** Its author, its site and the like. */
  readonly source?: readonly (string | undefined)[];
}

/** A preview of another page, as a quotation. */
export function cardHtml({ url, title, description, image, icon, source = [] }: LinkCard): string {
  const lines = [
    (image ? `<img src="${escapeHtml(image)}" class="alignright" width="120"> ` : "") +
    linkHtml(url, `<b>${escapeHtml(title || url || "")}</b>`),
    escapeHtml(description ?? ""),
    (icon ? `<img src="${escapeHtml(icon)}" width="16"> ` : "") +
    escapeHtml(source.filter(Boolean).join(" · ")),
  ];
  return `<blockquote>${lines.filter(Boolean).join("<br>")}</blockquote>`;
}

const frame = (url: string): string => `<iframe src="${escapeHtml(url)}"></iframe>`;

/** The seconds in `90` or `1m30s`. */
function secondsOf(time: string): number {
  const [, hours = 0, minutes = 0, seconds = 0] = /^(?:(\d+)h)?(?:(\d+)m)?(\d+)?/.exec(time)!;
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

/** The player, the picture or the gist for the address of its page or file, if it is known. */
export function playerHtml(address: string): string | undefined {
  const url = URL.parse(address);
  if (!url) return undefined;
  const place = url.host.replace(/^(?:www|m)\./, "") + url.pathname;
  const { v, t = "", start = t, list, file } = Object.fromEntries(url.searchParams);
  const video = place === "youtube.com/watch"
    ? v
    : /^(?:youtu\.be|youtube\.com\/(?:embed|v|shorts|live))\/([\w-]+)/.exec(place)?.[1];
  if (video) {
    const seconds = secondsOf(start || url.hash.replace("#t=", ""));
    return frame(`https://www.youtube.com/embed/${video}${seconds ? `?start=${seconds}` : ""}`);
  }
  if (place === "youtube.com/playlist" && list) {
    return frame(`https://www.youtube.com/embed/videoseries?list=${list}`);
  }
  const vimeo = /^(?:player\.)?vimeo\.com\/(?:[\w-]+\/)*?(\d+)\/?$/.exec(place)?.[1];
  if (vimeo) return frame(`https://player.vimeo.com/video/${vimeo}`);
  const gist = /^gist\.github\.com\/((?:[\w-]+\/)?[\da-f]+)(?:\.js|\/)?$/.exec(place)?.[1];
  if (gist) {
    const query = file ? `?file=${encodeURIComponent(file)}` : "";
    return `<script src="https://gist.github.com/${gist}.js${query}"></script>`;
  }
  const spotify = /^open\.spotify\.com\/((?:track|album|playlist|episode|show)\/\w+)/.exec(place);
  if (spotify) {
    return `<iframe src="https://open.spotify.com/embed/${
      spotify[1]
    }" width="100%" height="152"></iframe>`;
  }
  const player = playerOfUrl(address);
  if (player) return `<${player} src="${escapeHtml(address)}" controls></${player}>`;
  return /\.(?:jpe?g|png|gif|webp)$/i.test(url.pathname) ? imageHtml(address) : undefined;
}

const KEEPS_LINES = namesIn("iframe math object pre script select style svg textarea video");

/** Makes each line end in a tree's text a line break, so that a blank line parts paragraphs. */
export function breakLines(parent: Root | Element): void {
  const nodes = parent.children as ElementContent[];
  parent.children = nodes.flatMap((node, index): ElementContent[] => {
    if (node.type === "element" && !KEEPS_LINES.has(node.tagName)) breakLines(node);
    if (node.type !== "text" || !node.value.includes("\n")) return [node];
    // A line end straight after a `<br>` is the same break.
    const value = isElement(nodes[index - 1], "br")
      ? node.value.replace(/^[ \t]*\n/, "")
      : node.value;
    return withBreaks(value);
  });
}

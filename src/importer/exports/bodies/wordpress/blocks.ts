// WordPress's block editor stores plain HTML, between comments that name each block. Most blocks
// need nothing more. These are the ones whose comment says something that their HTML does not.
import { escapeHtml } from "../../../../formats/html/escape.ts";
import { textAt } from "../../../old/data.ts";
import { jsonOf, linkHtml } from "../markup.ts";
import type { Rendering } from "./rendering.ts";

/** WordPress escapes every `>` in the JSON of a block. */
const BLOCK =
  /<!--\s+(?<isEnd>\/)?wp:(?<name>[a-z][\w/-]*)\s+(?<json>\{[^>]*\}\s+)?(?<isEmpty>\/)?-->/g;

const FOR_MEMBERS = /paywall|premium-content|^pmpro\/|^memberpress\/|restrict-content/;

/** Reusable blocks may hold each other, even in a circle. */
const MAX_REUSED = 1000;

/** Whether a post was written with the block editor. */
export function hasBlocks(content: string): boolean {
  return content.includes("<!-- wp:");
}

/** The HTML for a block that stores none. */
function emptyBlock(name: string, data: unknown, rendering: Rendering): string {
  const url = textAt(data, "url", "feedURL");
  if (/^(?:footnotes|spacer|shortcode|html|paragraph|freeform)$/.test(name)) return "";
  if (url && /-link\b/.test(name)) {
    const label = textAt(data, "label") ?? escapeHtml(textAt(data, "service") ?? url);
    return `<li>${linkHtml(url, label)}</li>`;
  }
  if (url && !url.startsWith("#")) return `<p>${rendering.embed(url)}</p>`;
  rendering.note(
    `the block ${name} is left out: WordPress made it for each visit`,
    "dynamic block",
  );
  return "";
}

/** A post's HTML, with its reusable blocks in place and without the comments. */
export function renderBlocks(content: string, rendering: Rendering): string {
  let reused = 0;

  function render(source: string, within: readonly string[]): string {
    let html = "";
    let from = 0;
    let isUnseen = false;
    for (const { 0: comment, index, groups } of source.matchAll(BLOCK)) {
      const { isEnd, name, json, isEmpty } = groups!;
      if (!isUnseen) html += source.slice(from, index);
      from = index + comment.length;
      // Readers saw this block only if a list of posts was empty.
      if (name === "query-no-results") isUnseen = !isEnd && !isEmpty;
      if (FOR_MEMBERS.test(name)) rendering.hasPrivateText = true;
      if (isUnseen) continue;
      const data = jsonOf(json);
      const id = /^(?:block|navigation)$/.test(name) ? textAt(data, "ref") : undefined;
      if (id) html += reuse(id, within);
      else if (isEmpty) html += emptyBlock(name, data, rendering);
      else if (/(?:^|[/-])code(?:-block)?$/.test(name)) {
        html += isEnd
          ? "</div>"
          : `<div data-language="${escapeHtml(textAt(data, "language") ?? "")}">`;
      } else if (name === "shortcode") html += isEnd ? "</div>" : "<div>";
    }
    return html + source.slice(from);
  }

  function reuse(id: string, within: readonly string[]): string {
    const source = rendering.blog.reusable(id);
    if (source !== undefined && !within.includes(id) && ++reused <= MAX_REUSED) {
      return render(source, [...within, id]);
    }
    rendering.note(`the reusable block ${id} is missing, or holds itself`, "reusable block");
    return "";
  }

  return render(content, []);
}

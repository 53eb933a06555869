import { kindOf, NO_ORIGIN, parseUrl, splitSuffix } from "../../base/urls.ts";
import { rewriteReferences } from "./reference.ts";
import { tokenReferences } from "./references.ts";
import { scanHtml } from "./scan.ts";

/**
 * HTML that works away from its page, as it must in a feed reader. `pagePath` is the root-relative
 * URL of that page. Without an origin, URLs can only be made root-relative.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(
 *   withAbsoluteUrls('<a href="#note"><img src="../a.png"></a>', "https://example.com", "/blog/b"),
 *   '<a href="https://example.com/blog/b#note"><img src="https://example.com/a.png"></a>',
 * );
 * ```
 */
export function withAbsoluteUrls(html: string, origin: string, pagePath: string): string {
  const references = scanHtml(html).flatMap((token) => tokenReferences(html, token));
  return rewriteReferences(html, references, (url, { start }) => {
    const kind = kindOf(url);
    if (kind === "root-relative") return origin + url;
    // In a drawing, `#a` names one of its own parts.
    const isPartOfDrawing = url.startsWith("#") && !isLinkTarget(html, start);
    if (kind !== "relative" || isPartOfDrawing) return url;
    const [path, suffix] = splitSuffix(url);
    const resolved = parseUrl(path, NO_ORIGIN + pagePath);
    return resolved ? origin + resolved.pathname + suffix : url;
  });
}

/** Whether an offset lies in the tag of an `<a>`. */
function isLinkTarget(html: string, offset: number): boolean {
  const tagStart = html.lastIndexOf("<", offset);
  return /^<a\s/i.test(html.slice(tagStart, tagStart + 3));
}

import { rewriteReferences, type Role, shifted } from "../html/reference.ts";
import { tokenReferences } from "../html/references.ts";
import { isKeptComment, scanHtml } from "../html/scan.ts";

/** Hands each URL of a body's raw HTML to `mark`, and drops its comments if asked to. */
export function markRawHtml(
  html: string,
  dropComments: boolean,
  mark: (url: string, role: Role) => string,
): string {
  return scanHtml(html).map((token) => {
    const text = html.slice(token.start, token.end);
    if (token.kind === "comment") return dropComments && !isKeptComment(text) ? "" : text;
    const references = shifted(tokenReferences(html, token), -token.start);
    // Markdown's own links are marked already.
    return rewriteReferences(
      text,
      references,
      (url, { role }) => url.includes("\0") ? url : mark(url, role),
    );
  }).join("");
}

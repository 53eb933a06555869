import { scanHtml } from "./scan.ts";

/** The same HTML without any comment. What only looks like one, as in a script, stays. */
export function withoutComments(html: string): string {
  if (!html.includes("<!--")) return html;
  const kept = scanHtml(html).filter((token) => token.kind !== "comment");
  return kept.map(({ start, end }) => html.slice(start, end)).join("");
}

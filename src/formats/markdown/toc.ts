import { escapeHtml } from "../html/escape.ts";

/** A heading of a body. `text` is plain. */
export interface Heading {
  readonly depth: number;
  readonly id: string;
  readonly text: string;
  /** For a heading that calls a partial, its words as HTML with placeholders for the calls. */
  readonly label?: string;
}

/** Nested lists of links to the headings; nothing if there are none. */
export function tableOfContents(headings: readonly Heading[]): string {
  /** The depth of the last heading in each list that is still open, outermost first. */
  const open: number[] = [];
  let html = "";
  for (const { depth, id, text, label } of headings) {
    while (open.length > 1 && depth <= open.at(-2)!) {
      html += "</li></ul>";
      open.pop();
    }
    if (open.length === 0 || depth > open.at(-1)!) html += "<ul>";
    else {
      html += "</li>";
      open.pop();
    }
    open.push(depth);
    html += `<li><a href="#${escapeHtml(id)}">${label ?? escapeHtml(text)}</a>`;
  }
  return html + "</li></ul>".repeat(open.length);
}

import type { BlockRule, Extension } from "../extension.ts";
import type { BodyRenderer } from "../renderer.ts";
import { withAttributes } from "../attributes.ts";
import { tableOfContents } from "../toc.ts";
import type { AnyToken } from "../tree.ts";

/** Python-Markdown's and Typora's spellings, markdown-it's and GitLab's. */
const MARKER: BlockRule = {
  start: /(?:\[(?:TOC|toc)\]|\[\[(?:TOC|toc|_TOC_)\]\])[ \t]*(?:\n|$)/,
  interrupts: true,
  read: (source) => ({ type: "toc", raw: source.split("\n", 1)[0] }),
};

/** The table of contents is made last, when the headings after it are known too. */
export function tocHtml({ attributes }: AnyToken, { holes, headings }: BodyRenderer): string {
  const html = (): string => {
    if (headings.length === 0) return "";
    return withAttributes(`<div class="toc">${tableOfContents(headings)}</div>\n`, attributes);
  };
  return holes.add({ kind: "body-only", html });
}

/** `[TOC]`, alone on a line, is the table of contents. */
export function extension(): Extension {
  return { blocks: [MARKER], renderers: { toc: tocHtml } };
}

import { escapeHtml } from "../../html/escape.ts";
import { highlight } from "./highlight.ts";
import { type FenceInfo, readInfo } from "./info.ts";
import { wrapLines } from "./lines.ts";

/** Code that waits for its grammar to load. */
export interface PendingCode {
  readonly code: string;
  readonly info: FenceInfo;
}

/** The HTML of a code block. Content that is not HTML yet is for `codeHtml`. */
export interface CodeBlock {
  readonly open: string;
  readonly content: string | PendingCode;
  readonly close: string;
}

function withLines(html: string, info: FenceInfo): string {
  return info.marked.length > 0 || info.firstNumber !== undefined ? wrapLines(html, info) : html;
}

function untitled(code: string, info: FenceInfo): CodeBlock {
  // Mermaid's script looks for this element, and reads the diagram from its text.
  if (info.language === "mermaid") {
    return { open: '<pre class="mermaid">', content: escapeHtml(code), close: "</pre>\n" };
  }
  const close = "</code></pre>\n";
  if (info.language === "") {
    return { open: "<pre><code>", content: withLines(escapeHtml(code), info), close };
  }
  const open = `<pre><code class="language-${escapeHtml(info.language)}">`;
  return { open, content: { code, info }, close };
}

/**
 * Lays out a code block, given its text and the info string of its fence. `isNumbered` holds unless
 * the fence says otherwise.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const { open, content } = codeBlock("a < b", 'title="a.txt"');
 * deepStrictEqual(open, '<figure class="code"><figcaption>a.txt</figcaption><pre><code>');
 * deepStrictEqual(content, "a &lt; b\n");
 * ```
 */
export function codeBlock(text: string, infoString: string, isNumbered = false): CodeBlock {
  const info = readInfo(infoString);
  if (info.isNumbered ?? isNumbered) info.firstNumber ??= 1;
  return layOut(text, info);
}

/** Lays out a code block, given its text and what its fence asks for. */
export function layOut(text: string, info: FenceInfo): CodeBlock {
  const block = untitled(text === "" ? "" : text.replace(/\n$/, "") + "\n", info);
  if (!info.title) return block;
  const title = escapeHtml(info.title);
  const caption = info.url ? `<a href="${escapeHtml(info.url)}">${title}</a>` : title;
  return {
    open: `<figure class="code"><figcaption>${caption}</figcaption>${block.open}`,
    content: block.content,
    close: `${block.close}</figure>\n`,
  };
}

/** The content of a code block, highlighted if its language is known. */
export async function codeHtml({ code, info }: PendingCode): Promise<string> {
  return withLines(await highlight(code, info.language) ?? escapeHtml(code), info);
}

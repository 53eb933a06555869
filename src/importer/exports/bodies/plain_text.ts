// The words of a comment or an excerpt, with none of its markup.
import type { Nodes } from "hast";
import { attributeOf, BLOCKS, parseHtml, textOf } from "../../html/tree.ts";

const UNSEEN = /^(?:head|iframe|noscript|object|script|style|template)$/;

/**
 * HTML as plain text. A blank line parts paragraphs, and line ends stay, as they did in comments. A
 * link's address follows its words, unless `hasAddresses` is off.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const html = '<p>See <a href="https://a.example/">this</a>.</p><p>1 &lt; 2</p>';
 * deepStrictEqual(plainText(html), "See this (https://a.example/).\n\n1 < 2");
 * ```
 */
export function plainText(html: string, { hasAddresses = true } = {}): string {
  function wordsOf(node: Nodes): string {
    if (node.type === "text") {
      return node.value.replace(/[ \t\u00a0]+/g, " ").replace(/ ?\n ?/g, "\n");
    }
    if (node.type === "root") return node.children.map(wordsOf).join("");
    if (node.type !== "element" || UNSEEN.test(node.tagName)) return "";
    const inner = node.children.map(wordsOf).join("");
    switch (node.tagName) {
      case "br":
        return "\0";
      case "pre":
        return `\n\n${
          node.children.some((it) => it.type === "element") ? inner : textOf(node)
        }\n\n`;
      case "img":
        return attributeOf(node, "alt");
      case "li":
        return `\0- ${inner.trim()}`;
      case "td":
      case "th":
        return `${inner} `;
      case "a": {
        const href = attributeOf(node, "href");
        if (!hasAddresses || !/^https?:/.test(href)) return inner;
        // Comments show a long address cut short.
        const isAddress = href.includes(inner.trim().replace(/(?:\.{3}|…)$/, "")) &&
          /^$|\w\.\w/.test(inner);
        return isAddress ? href : `${inner} (${href})`;
      }
    }
    return BLOCKS.has(node.tagName) ? `\n\n${inner.trim()}\n\n` : inner;
  }

  // NUL stands for a line break that takes the place of any line end next to it.
  const words = /[<&]/.test(html) ? wordsOf(parseHtml(html)) : html.replace(/\r\n?/g, "\n");
  return words.replace(/\n?\0\n?/g, "\n").split("\n").map((line) => line.trimEnd()).join("\n")
    .replace(/\n{3,}/g, "\n\n").trim();
}

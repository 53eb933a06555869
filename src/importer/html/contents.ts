// What a reader gets from some HTML, in a form that can be compared.
import type { Element, Nodes } from "hast";
import { NOTE } from "./footnotes.ts";
import { FORMULA } from "./formulas.ts";
import { embeddedAddress, playerAt } from "./media.ts";
import { EMBEDDED, simplify, type SimplifyOptions } from "./simplify.ts";
import { attributeOf, BLOCKS, hasClass, isElement, rowsOf, textOf } from "./tree.ts";

/** The parts of some HTML, each in order. Addresses are as they are written. */
export interface Contents {
  /** With their case and punctuation. Blocks of code have none. */
  readonly words: string[];
  readonly links: string[];
  readonly images: string[];
  /** The text of each block of code. */
  readonly code: string[];
  /** The words of each table, with a line for each row and a bar between cells. */
  readonly tables: string[];
  /** The address of each frame, player and script, or a name such as `youtube:ID`. */
  readonly embeds: string[];
  /** The TeX of each formula, which is empty where it is not known. */
  readonly formulas: string[];
}

function tableText(table: Element): string {
  return rowsOf(table)
    .map((cells) => cells.map((cell) => listContents(cell).words.join(" ")))
    .map((cells) => cells.slice(0, cells.findLastIndex(Boolean) + 1).join(" | "))
    .filter(Boolean).join("\n");
}

/** The contents of a tree that is simplified already. */
export function listContents(root: Nodes): Contents {
  const [links, images, code, tables, embeds, formulas]: string[][] = [[], [], [], [], [], []];
  let prose = "";
  let openTables = isElement(root, "td", "th") ? 1 : 0;

  function visit(node: Nodes, isCode: boolean): void {
    if (node.type === "text" && !isCode) prose += node.value;
    if (node.type === "root") { for (const child of node.children) visit(child, false); }
    if (node.type !== "element") return;
    const { tagName } = node;
    if ([FORMULA, "math", "mjx-container"].includes(tagName) || hasClass(node, /^maths-error$/)) {
      formulas.push(attributeOf(node, "dataTex"));
      prose += " ";
    } else if (EMBEDDED.has(tagName) && tagName !== "form") {
      const address = embeddedAddress(node);
      const player = playerAt(address);
      if (address) embeds.push(player ? `${player.name}:${player.id}` : address);
      prose += " ";
    } else if (tagName !== "noscript") visitElement(node, isCode);
  }

  function visitElement(node: Element, isCode: boolean): void {
    const { tagName } = node;
    if (tagName === "img") images.push(attributeOf(node, "src"));
    if (tagName === "a" && attributeOf(node, "href")) links.push(attributeOf(node, "href"));
    if (tagName === "pre" && /\S/.test(textOf(node))) code.push(textOf(node));
    // A table in a table is a part of the outer one's text.
    if (tagName === "table" && openTables++ === 0) tables.push(tableText(node));
    const gap = BLOCKS.has(tagName) || ["br", "img", NOTE].includes(tagName) ? " " : "";
    prose += gap;
    for (const child of node.children) visit(child, isCode || tagName === "pre");
    prose += gap;
    if (tagName === "table") openTables--;
  }

  visit(root, false);
  const words = prose.replaceAll("\u200b", "").match(/\S+/g) ?? [];
  return { words, links, images, code, tables: tables.filter(Boolean), embeds, formulas };
}

/**
 * Lists what some HTML shows. Line numbers, footnote marks and the like are left out, so that the
 * pages of two generators can be compared.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { parseHtml } from "./tree.ts";
 * const { words, links } = contentsOf(parseHtml('<h2 id="a">Soup <a href="#a">#</a></h2>'));
 * deepStrictEqual([words, links], [["Soup"], []]);
 * ```
 */
export function contentsOf(
  nodes: Nodes | readonly Nodes[],
  options: SimplifyOptions = {},
): Contents {
  return listContents(simplify(nodes, options));
}

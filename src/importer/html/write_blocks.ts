// Writes blocks as Markdown. What Markdown has no form for is written as HTML.
import type { Element, ElementContent } from "hast";
import { slugOf } from "../../formats/markdown/ids.ts";
import { playerOfUrl } from "../../formats/markdown/players.ts";
import { decodeLeniently } from "../../base/urls.ts";
import { fenced } from "../bodies/code.ts";
import { FORMULA } from "./formulas.ts";
import { isVerbatim } from "./kept.ts";
import { embeddedAddress, isWidget, playerAt } from "./media.ts";
import { MORE } from "./simplify.ts";
import { attributeOf, element, findAll, isElement, isHeading, rowsOf, textOf } from "./tree.ts";
import { delimited, startTag, writeHtml, writeHtmlBlock } from "./write_html.ts";
import { attributeItems, type Spelling, writeInlines } from "./write_inlines.ts";

/** Columns are lined up only if that leaves the rows short enough to read. */
const MAX_ALIGNED_WIDTH = 120;

/** The lists that were written with the other marker, to set them apart from the list above. */
const SECOND_LISTS = new WeakSet<Element>();

/** The blocks inside a block. */
export const blocksIn = (node: Element): Element[] => node.children as Element[];

/** Text with a margin before each line but the first. */
export function indented(markdown: string, margin: string): string {
  return markdown.replace(/\n(?=.)/g, `\n${margin}`);
}

function call(name: string, args: Readonly<Record<string, string | undefined>>): string {
  const written = Object.entries(args).filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}="${value!.replace(/["\\]/g, "\\$&")}"`);
  return `<== ${name}.html(${written.join(" ")})`;
}

/** The call to the starter's partial, for a figure that is only a picture and some plain words. */
export function figureCall(figure: Element): string | undefined {
  const inside = findAll(figure);
  if (inside.map((it) => it.tagName).join(" ") !== "p img figcaption p") return undefined;
  const [picture, image, caption] = inside;
  const isPlain = picture.children.length === 1 && !image.properties.title &&
    attributeItems(image, "width") + attributeItems(figure, "id") === "";
  const [src, alt] = [attributeOf(image, "src"), attributeOf(image, "alt")];
  return isPlain ? call("figure", { src, alt, caption: textOf(caption) }) : undefined;
}

/** A call or an image that does all that an embedded element did, if there is one. */
function embedded(node: Element): string | undefined {
  const address = embeddedAddress(node);
  const player = playerAt(address);
  if (player && !player.isSpecial) {
    return call(player.name, { id: player.id, start: player.start, file: player.file });
  }
  const { autoPlay, loop, poster } = node.properties;
  const parts = findAll(node, (it) => isElement(it, "source", "track"));
  const isPlain = playerOfUrl(address) === node.tagName && parts.length <= 1 &&
    !autoPlay && !loop && !poster && !/[()]/.test(address);
  return isPlain ? `![](${address})` : undefined;
}

/** Writes the blocks inside one block, in one spelling. */
export class BlockWriter {
  /** Whether any block was written as HTML. */
  hasHtml = false;

  constructor(private readonly spelling: Spelling) {}

  /** `previous` is the block above it. */
  write(block: Element, previous?: Element): string {
    const markdown = isVerbatim(block) ? embedded(block) : this.asMarkdown(block, previous);
    if (markdown !== undefined) return markdown;
    this.hasHtml = true;
    return writeHtmlBlock(block, this.spelling.isStrict);
  }

  private all(blocks: readonly Element[]): string[] {
    return blocks.map((block, index) => this.write(block, blocks[index - 1]));
  }

  private asMarkdown(block: Element, previous?: Element): string | undefined {
    const { properties, children } = block;
    if (isHeading(block)) return this.heading(block);
    const items = attributeItems(block, "id", "type", "reversed");
    const withItems = (markdown?: string): string | undefined =>
      markdown && items ? `${markdown}\n{: ${items}}` : markdown;
    switch (block.tagName) {
      case "p":
        return withItems(writeInlines(children, this.spelling));
      case "hr":
        return "---";
      case MORE:
        return "<!--more-->";
      case FORMULA:
        return this.spelling.isStrict
          ? fenced(attributeOf(block, "dataTex"), { language: "math" })
          : delimited(block, false);
      case "pre":
        return fenced(textOf(block), {
          language: attributeOf(block, "dataLanguage"),
          title: attributeOf(block, "dataTitle"),
          marked: attributeOf(block, "dataMarked").match(/\S+/g) ?? [],
          isNumbered: properties.dataNumbered === true,
        });
      case "blockquote":
        if (isWidget(block)) break;
        return withItems(this.quotation(block));
      case "ul":
      case "ol":
        return withItems(this.list(block, previous));
      case "table":
        return withItems(this.table(block));
      case "dl":
        return undefined;
      case "summary":
        return writeHtml(block, this.spelling.isStrict);
    }
    return (block.tagName === "figure" ? figureCall(block) : undefined) ??
      [startTag(block), ...this.all(blocksIn(block)), `</${block.tagName}>`].join("\n\n");
  }

  private heading(block: Element): string {
    const id = attributeOf(block, "id");
    const isNeeded = id !== "" && decodeLeniently(id) !== slugOf(textOf(block));
    const fitsList = /^[^\s"'{}<>=#\\,;()]+$/.test(id);
    const anchor = isNeeded && !fitsList ? [element("a", { id })] : [];
    const words = writeInlines([...anchor, ...block.children], this.spelling, true);
    const items = [isNeeded && fitsList ? `#${id}` : "", attributeItems(block)].join(" ").trim();
    return `${"#".repeat(Number(block.tagName[1]))} ${words}${items && ` {${items}}`}`;
  }

  private quotation(block: Element): string {
    const parts = this.all(blocksIn(block));
    const kind = attributeOf(block, "dataCallout");
    if (kind) {
      const [title, ...rest] = parts.splice(0, 2);
      const opening = title.toLowerCase() === kind ? `[!${kind}]` : `[!${kind}] ${title}`;
      parts.unshift([opening, ...rest].join("\n"));
    }
    return parts.join("\n\n").split("\n").map((line) => line ? `> ${line}` : ">").join("\n");
  }

  private list(list: Element, previous?: Element): string {
    const start = Number(list.properties.start ?? 1);
    // Markdown would make one list of two that touch, unless their markers differ.
    const isSecond = previous?.tagName === list.tagName && !SECOND_LISTS.has(previous);
    if (isSecond) SECOND_LISTS.add(list);
    let isLoose = false;
    const items = blocksIn(list).map((item, index) => {
      const blocks = blocksIn(item);
      const marker = list.tagName === "ol"
        ? `${start + index}${isSecond ? ")" : "."} `
        : `${isSecond ? "*" : "-"} `;
      const body = this.all(blocks).map((markdown, at) => {
        const canTouch = /^(?:[-*]|1\.) /.test(markdown) && blocks[at - 1]?.tagName === "p";
        isLoose ||= at > 0 && !canTouch;
        return (at === 0 ? "" : canTouch ? "\n" : "\n\n") + markdown;
      }).join("").replace(
        /^<input(?=[^>]* type="checkbox")([^>]*)> */,
        (_, attributes) => / checked/.test(attributes) ? "[x] " : "[ ] ",
      );
      return marker + indented(body, " ".repeat(marker.length));
    });
    return items.join(isLoose ? "\n\n" : "\n");
  }

  /** A table as Markdown, if each cell is only text and takes one place. */
  private table(table: Element): string | undefined {
    const rows = rowsOf(table);
    const isSimple = ({ properties, children }: Element): boolean =>
      !properties.colSpan && !properties.rowSpan && children.every((it) => isElement(it, "p"));
    const places = rows.length * rows.reduce((most, cells) => Math.max(most, cells.length), 0);
    // Markdown would fill up the short rows with more empty cells than the table has real ones.
    if (!rows.flat().every(isSimple) || places > 4 * rows.flat().length) return undefined;
    const textsOf = (cell: Element): ElementContent[] =>
      blocksIn(cell).flatMap(({ children }) => [element("br"), ...children]).slice(1);
    const isBold = (cell: Element): boolean =>
      cell.tagName === "th" || textsOf(cell).every((it) => isElement(it, "strong"));
    const hasHead = rows[0].every(isBold) && rows.length > 1;
    const lines = rows.map((cells, index) =>
      cells.map((cell) => {
        let nodes = textsOf(cell);
        const isHead = hasHead && index === 0;
        if (isHead) nodes = nodes.flatMap((it) => isElement(it, "strong") ? it.children : it);
        else if (cell.tagName === "th" && nodes.length > 0 && !isElement(nodes[0], "strong")) {
          nodes = [element("strong", {}, nodes)];
        }
        return writeInlines(nodes, this.spelling, true).replaceAll("|", "\\|");
      })
    );
    if (!hasHead) lines.unshift([]);
    const widths: number[] = [];
    for (const cells of lines) {
      for (const [at, cell] of cells.entries()) widths[at] = Math.max(widths[at] ?? 3, cell.length);
    }
    if (widths.reduce((sum, width) => sum + width + 3) > MAX_ALIGNED_WIDTH) widths.fill(3);
    const rule = widths.map((width, at) => {
      const side = String(rows.at(-1)![at]?.properties.style ?? "");
      return (side.endsWith("center") ? ":" : "-") + "-".repeat(width - 2) + (side ? ":" : "-");
    });
    return lines.toSpliced(1, 0, rule)
      .map((cells) =>
        `| ${widths.map((width, at) => (cells[at] ?? "").padEnd(width)).join(" | ")} |`
      )
      .join("\n");
  }
}

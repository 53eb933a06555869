// Cuts a section or a block out of a rendered body. That is done before its holes are filled, so
// that nothing outside the part is looked up, published or embedded in its turn.
import { getOrInsert } from "../../base/collections.ts";
import { attributeText, scanHtml } from "../../formats/html/scan.ts";
import { plainText, unescapeAttribute } from "../../formats/html/text.ts";
import type { Fragment } from "../../formats/markdown/body.ts";
import { slugOf } from "../../formats/markdown/ids.ts";
import { VOID } from "../../formats/markdown/raw/elements.ts";

/** What an embed shows. `id` is that of its heading or block. */
export interface Part {
  readonly fragment: Fragment;
  readonly id?: string;
}

/** An element, by its offsets in an outline's HTML. */
interface Element {
  readonly name: string;
  readonly id?: string;
  readonly isFootnotes?: boolean;
  readonly start: number;
  end: number;
  readonly parent?: Element;
  readonly children: Element[];
}

/** A fragment as HTML, with each hole's index between two NULs, and the elements of that. */
interface Outline {
  readonly html: string;
  readonly elements: readonly Element[];
}

const EMPTY_PARAGRAPH = /^<p\b[^<>]*>(?:\s|<\/?(?:a|span)\b[^<>]*>)*<\/p>$/;
const HOLE = /\0(\d+)\0/g;

const outlines = new WeakMap<Fragment, Outline>();

/** From 1 to 6 for a heading, and more for any other element. */
const depthOf = ({ name }: Element): number => /^h[1-6]$/.test(name) ? Number(name[1]) : 7;

function outlineOf(fragment: Fragment): Outline {
  const html = fragment.map((part, at) => typeof part === "string" ? part : `\0${at}\0`).join("");
  const elements: Element[] = [];
  const open: Element[] = [{ name: "", start: 0, end: html.length, children: [] }];
  for (const token of scanHtml(html)) {
    if (token.kind === "open") {
      const { name, start, end } = token;
      const id = attributeText(html, token, "id");
      const isFootnotes = attributeText(html, token, "data-footnotes") !== undefined;
      // A heading ends a raw paragraph that was left open.
      if (/^h[1-6]$/.test(name) && open.at(-1)!.name === "p") open.pop()!.end = start;
      const parent = open.at(-1)!;
      const element = { name, id, isFootnotes, start, end, parent, children: [] };
      parent.children.push(element);
      elements.push(element);
      if (!VOID.has(name) && html[end - 2] !== "/") open.push(element);
    } else if (token.kind === "close") {
      const index = open.findLastIndex(({ name }) => name === token.name);
      if (index < 0) continue;
      for (const element of open.splice(index)) {
        element.end = element.name === token.name ? token.end : token.start;
      }
    }
  }
  for (const element of open) element.end = html.length;
  return { html, elements };
}

/** A section ends at the next heading of its level or above, or with the element that holds it. */
function endOfSection(heading: Element, html: string): number {
  const { children, name, end } = heading.parent!;
  const next = children.slice(children.indexOf(heading) + 1)
    .find((it) => it.isFootnotes || depthOf(it) <= depthOf(heading));
  if (next) return next.start;
  const closer = `</${name}>`;
  return html.slice(end - closer.length, end).toLowerCase() === closer ? end - closer.length : end;
}

/** The first heading with the last name, in sections that have the other names. */
function findHeading(
  fragment: Fragment,
  { html, elements }: Outline,
  [name, ...rest]: readonly string[],
): Element | undefined {
  const wanted = slugOf(name);
  for (const heading of elements.filter((it) => depthOf(it) <= 6)) {
    const text = html.slice(heading.start, heading.end).replace(HOLE, (_, at) => {
      const hole = fragment[at];
      return typeof hole !== "string" && "fallback" in hole ? hole.fallback : "";
    });
    if (heading.id !== wanted && heading.id !== name && slugOf(plainText(text)) !== wanted) {
      continue;
    }
    if (rest.length === 0) return heading;
    const end = endOfSection(heading, html);
    const inside = elements.filter(({ start }) => heading.start < start && start < end);
    const found = findHeading(fragment, { html, elements: inside }, rest);
    if (found) return found;
  }
  return undefined;
}

/** An id on a `<span>` or an `<a>`, as an imported note has it, is that of the block round it. */
function blockOf(element: Element): Element {
  const isInline = element.name === "span" || element.name === "a";
  return isInline && element.parent!.parent ? blockOf(element.parent!) : element;
}

function blockHtml(block: Element, html: string): string {
  const { name, children } = block.parent!;
  const own = html.slice(block.start, block.end);
  if (block.name === "li") {
    const first = Number(/^<ol start="(\d+)"/.exec(html.slice(block.parent!.start))?.[1] ?? 1);
    return name === "ol"
      ? `<ol start="${first + children.indexOf(block)}">${own}</ol>`
      : `<ul>${own}</ul>`;
  }
  // An id alone in its paragraph is that of the list, the table or the quotation above it.
  const above = EMPTY_PARAGRAPH.test(own) && children[children.indexOf(block) - 1];
  return above ? html.slice(above.start, above.end) : own;
}

function find(fragment: Fragment, parts: readonly string[]): Part | undefined {
  const outline = getOrInsert(outlines, fragment, outlineOf);
  const { html, elements } = outline;
  const blockId = /^\^(.*)/.exec(parts.at(-1)!)?.[1];
  const element = blockId === undefined
    ? findHeading(fragment, outline, parts)
    : elements.find(({ id }) => id === blockId);
  if (!element) return undefined;
  const cut = blockId === undefined
    ? html.slice(element.start, endOfSection(element, html)).trimEnd()
    : blockHtml(blockOf(element), html);
  return {
    // Text and the indexes of holes take turns.
    fragment: cut.split("\0").map((piece, at) => at % 2 === 0 ? piece : fragment[Number(piece)]),
    id: element.id && unescapeAttribute(element.id),
  };
}

/** The part of a body that some headings or a `^block` name. Without any, it is the whole. */
export function partOf(fragment: Fragment, parts: readonly string[]): Part | undefined {
  if (parts.length === 0) return { fragment };
  let found = find(fragment, parts);
  for (const hole of fragment) {
    if (typeof hole !== "string" && "partial" in hole && hole.inner) {
      found ??= partOf(hole.inner, parts);
    }
  }
  return found;
}

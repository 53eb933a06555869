// The blocks that are more than a wrapper: headings, lists, quotations, tables, figures and so on.
import type { Element, ElementContent, Properties } from "hast";
import { NOTE } from "./footnotes.ts";
import { isAnchor } from "./inlines.ts";
import type { Kept } from "./kept.ts";
import { isWidget } from "./media.ts";
import { isHidden, isSeen } from "./simplify.ts";
import {
  attributeOf,
  classesOf,
  element,
  findAll,
  hasClass,
  isElement,
  isHeading,
  rowsOf,
  styleOf,
  text,
  textOf,
} from "./tree.ts";

/** Reads nodes into blocks, with the emphasis and the link that are open round them. */
export type Content = (nodes: readonly ElementContent[]) => Element[];

const CALLOUT = /^(?:admonition|alert|callout|custom-block|markdown-alert|note|notice|prompt-.*)$/;
const CALLOUT_KIND =
  /(?:^|[\s-])(tip|hint|info|important|warning|caution|danger|error|success|question|example)\b/;

function withoutOuterStrong(nodes: ElementContent[]): ElementContent[] {
  return nodes.length === 1 && isElement(nodes[0], "strong") ? nodes[0].children : nodes;
}

function heading(node: Element, content: Content, names?: Properties): Element[] {
  const blocks = content(node.children);
  const at = blocks.findIndex((block) => block.tagName === "p" && isSeen(block));
  if (at < 0) return blocks;
  const { children } = blocks[at];
  const anchor = attributeOf(node, "id")
    ? undefined
    : children.find(isAnchor) as Element | undefined;
  const id = (anchor ?? node).properties.id;
  const words = children.filter((it) => !isAnchor(it) || (it as Element).properties.id !== id);
  return blocks.with(at, element(node.tagName, { ...names, id }, withoutOuterStrong(words)));
}

function list(node: Element, content: Content, kept: Kept): Element[] {
  const items: Element[] = [];
  for (const child of node.children) {
    if (isElement(child, "li")) {
      const id = kept.anchorOf(child);
      const blocks = content([...id ? [element("a", { id })] : [], ...child.children]);
      if (blocks.length > 0) items.push(element("li", {}, blocks));
      continue;
    }
    // Editors put a list straight into another, where it belongs to the item above it.
    const blocks = content([child]);
    if (items.length > 0) items.at(-1)!.children.push(...blocks);
    else if (blocks.length > 0) items.push(element("li", {}, blocks));
  }
  const { start, type, reversed } = node.properties;
  const isOrdered = node.tagName === "ol";
  const properties = isOrdered ? { start, type: type === "1" ? undefined : type, reversed } : {};
  const names = kept.namesOf(node);
  return items.length > 0
    ? [element(isOrdered ? "ol" : "ul", { ...properties, ...names }, items)]
    : [];
}

function table(node: Element, content: Content, names?: Properties): Element[] {
  const rows = rowsOf(node).filter((cells) => cells.length > 0).map((cells) =>
    element(
      "tr",
      {},
      cells.map((cell) => {
        const [colSpan, rowSpan] = ["colSpan", "rowSpan"]
          .map((name) => Number(cell.properties[name])).map((span) => span > 1 ? span : undefined);
        const side = styleOf(cell, "text-align") ||
          (attributeOf(cell, "align") || attributeOf(cell, "dataAlign")).toLowerCase();
        const style = /^(?:center|right)$/.test(side) ? `text-align: ${side}` : undefined;
        return element(cell.tagName, { colSpan, rowSpan, style }, content(cell.children));
      }),
    )
  );
  const captions = node.children.filter((child) => isElement(child, "caption"));
  const made = element("table", names, rows);
  return [...content(captions), ...isSeen(made) ? [made] : []];
}

function figure(node: Element, content: Content, names?: Properties): Element[] {
  const blocks = content(node.children);
  const captions = blocks.filter((block) => block.tagName === "figcaption");
  if (captions.length === 0 && !names) return blocks;
  const made = element("figure", { ...names }, blocks);
  const [shown, ...others] = blocks.filter((block) => block.tagName !== "figcaption");
  const isPlainCaption = captions.length === 1 && findAll(captions[0]).length === 1;
  if (shown?.tagName === "pre" && others.length === 0 && isPlainCaption) {
    shown.properties.dataTitle = textOf(captions[0]);
    return [shown];
  }
  // The caption has to float with its picture.
  const images = findAll(made, "img");
  if (images.length === 1 && hasClass(images[0], /^align(?:left|right)$/)) {
    const { className, width } = images[0].properties;
    made.properties = { className, style: width ? `width: ${width}px` : undefined };
    images[0].properties.className = images[0].properties.width = undefined;
  }
  return [made];
}

function gallery(node: Element, content: Content): Element[] {
  const blocks = content(node.children);
  const made = element("div", { className: ["gallery"] }, blocks);
  if (blocks.length < 2) return blocks;
  for (const image of findAll(made, "img")) {
    image.properties.width = undefined;
  }
  return [made];
}

/** A callout is a quotation whose first paragraph is its title. */
function callout(node: Element, content: Content): Element[] {
  const kind = CALLOUT_KIND.exec(classesOf(node).join(" "))?.[1] ?? "note";
  const first = node.children.find(isSeen);
  const hasTitle = isElement(first) && hasClass(first, /title|heading|header/);
  const blocks = content(node.children);
  const isTitled = hasTitle && blocks[0]?.tagName === "p";
  const title = element("p", {}, [text(kind[0].toUpperCase() + kind.slice(1))]);
  if (blocks.length === 0) return [];
  return [element("blockquote", { dataCallout: kind }, isTitled ? blocks : [title, ...blocks])];
}

/** The blocks that an element becomes, or nothing if it only parts its text from the text round it. */
export function structureOf(node: Element, content: Content, kept: Kept): Element[] | undefined {
  const { tagName, properties, children } = node;
  const names = kept.namesOf(node);
  const wrapped = (name: string, attributes = names): Element[] => {
    const blocks = content(children);
    return blocks.length > 0 ? [element(name, attributes, blocks)] : [];
  };
  if (tagName === NOTE) return [element(NOTE, properties, content(children))];
  if (isHidden(node) && isSeen(node)) {
    const shown = { ...node, properties: { ...properties, hidden: false, style: undefined } };
    return [element("div", { hidden: true }, content([shown]))];
  }
  if (kept.hasScript && isWidget(node)) {
    return wrapped(tagName, { ...properties, style: undefined });
  }
  if (isHeading(node)) return heading(node, content, names);
  if (!names && /^(?:div|aside|blockquote)$/.test(tagName) && hasClass(node, CALLOUT)) {
    return callout(node, content);
  }
  switch (tagName) {
    case "pre":
      return isSeen(node) ? [node.children.length > 1 ? kept.verbatim(node) : node] : [];
    case "hr":
      return [element("hr")];
    case "ul":
    case "ol":
    case "dir":
    case "menu":
      return list(node, content, kept);
    case "table":
      return table(node, content, names);
    case "figure":
      return figure(node, content, names);
    case "details":
      return wrapped(tagName, { ...names, open: properties.open });
    case "aside":
    case "blockquote":
    case "dd":
    case "dl":
    case "dt":
    case "figcaption":
    case "summary":
      return wrapped(tagName);
    case "p":
      return names &&
        content(children).map((block) =>
          block.tagName === "p" ? { ...block, properties: names } : block
        );
  }
  if (hasClass(node, /^gallery$/) && !names) return gallery(node, content);
  if (tagName.includes("-")) return wrapped(tagName, properties);
  // A box that only holds code would put the old styles of code round the new ones.
  const isWrapper = names && /^(?:div|section|nav|header|footer|address|center)$/.test(tagName);
  if (!isWrapper) return undefined;
  const made = wrapped(tagName);
  const inner = made[0]?.children as Element[] | undefined;
  return inner?.length === 1 && inner[0].tagName === "pre" ? inner : made;
}

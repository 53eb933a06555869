// Generators and editors spell the same things in many ways. This makes a copy of a tree in which
// each has one spelling: code, formulas, footnotes, pictures and the end of the excerpt. Icons,
// buttons that copy code and the links of headings to themselves are left out.
import type { Element, ElementContent, Nodes, Root, RootContent } from "hast";
import { decodeLeniently } from "../../base/urls.ts";
import { codeBlockOf, keepsLineEnds } from "./code.ts";
import { findFootnotes, type Footnotes, NOTE, NOTE_MARK } from "./footnotes.ts";
import {
  FORMULA,
  formulaOf,
  isDrawnFormula,
  isTypesetter,
  withFormulasInText,
} from "./formulas.ts";
import { floatOf, isBlankImage, isWidget, sourceOf, widthOf } from "./media.ts";
import {
  attributeOf,
  element,
  find,
  findAll,
  hasClass,
  hasText,
  isElement,
  isHeading,
  namesIn,
  rowsOf,
  styleOf,
  text,
  textOf,
  withBreaks,
} from "./tree.ts";

/** How the text of a tree is to be read. */
export interface SimplifyOptions {
  /** The old page typeset maths in the browser, so `$x$` in its text is a formula. */
  readonly hasTexInText?: boolean;
}

/** The name of the element that stands for `<!--more-->` in a simplified tree. */
export const MORE = "tino-more";

/** The elements that show something other than their text. They are copied whole. */
export const EMBEDDED = namesIn(`
  audio canvas embed form iframe input map math mjx-container object script select style svg
  template textarea video`);

const UNSEEN = namesIn("base head link meta source title wbr");
const UNSEEN_CLASS = /^(?:sr-only|screen-reader-text|visually-hidden|margin-toggle)$/;
const NOTE_IN_TEXT = /^(?:side|margin)note$/;
const ANCHOR_SIGN = /^[\s\u200b\ufe0f#¶§🔗⚓]*$/u;

/** Whether an element is a part of the old page's design, and says nothing. */
function isDecoration(node: Element): boolean {
  switch (node.tagName) {
    case "svg":
      return attributeOf(node, "ariaHidden") === "true" || hasClass(node, /icon/);
    case "button":
      return !hasText(node) || /copy|clipboard/i.test(attributeOf(node, "className"));
    case "style":
      // Text that is pasted from Word brings these.
      return /\bmso-|panose/.test(textOf(node));
    case "script":
      return isTypesetter(node);
    case "hr":
      return hasClass(node, /^footnotes-sep/);
    case "img":
      return isBlankImage(node);
    default:
      return UNSEEN.has(node.tagName) || isDrawnFormula(node) || hasClass(node, UNSEEN_CLASS);
  }
}

/** Whether a node shows anything. */
export function isSeen(node: Nodes): boolean {
  if (node.type !== "element") return hasText(node);
  return EMBEDDED.has(node.tagName) || /^(?:img|hr|tino-.*)$/.test(node.tagName) ||
    node.children.some(isSeen);
}

/** Whether a node has anything that a link of Markdown can go round. */
function canBeLinked(node: ElementContent): boolean {
  if (node.type !== "element") return hasText(node);
  if (isElement(node, "img", "svg", "math", FORMULA)) return !node.properties.dataDisplay;
  return node.tagName !== "pre" && !EMBEDDED.has(node.tagName) && node.children.some(canBeLinked);
}

/** An element's tag. WordPress's older captions use classes where newer ones use `<figure>`. */
function plainName(node: Element): string {
  if (hasClass(node, /^wp-caption$/)) return "figure";
  return hasClass(node, /^wp-caption-(?:text|dd)$/) ? "figcaption" : node.tagName;
}

class Simplifier {
  private readonly notes: Element[] = [];
  private readonly marked = new Set<number>();
  private readonly footnotes: Footnotes;
  private readonly ancestors: Element[] = [];
  private lastImage = "";
  private notesInText = 0;

  constructor(root: Root, private readonly options: SimplifyOptions) {
    this.footnotes = findFootnotes(root);
  }

  all(nodes: readonly RootContent[], parent?: Element): ElementContent[] {
    let children = nodes as readonly ElementContent[];
    const isCode = isElement(parent, "code", "kbd", "samp", "tt");
    if (this.options.hasTexInText && !isCode) children = withFormulasInText(children);
    if (parent) this.ancestors.push(parent);
    const copies = children.flatMap((node) => {
      if (node.type === "text") return this.text(node.value);
      if (node.type === "element") return this.one(node);
      return /^more\b|^\s*more\s*$/.test(node.value) ? element(MORE) : [];
    });
    if (parent) this.ancestors.pop();
    return copies;
  }

  /** The footnotes. One whose mark stood in code is plain text, since tino would not show it. */
  allNotes(): Element[] {
    return this.notes.flatMap((note, at) =>
      this.marked.has(at + 1) ? note : element("div", {}, note.children)
    );
  }

  private mark(dataNumber: number): Element {
    this.marked.add(dataNumber);
    return element(NOTE_MARK, { dataNumber });
  }

  private text(value: string): ElementContent[] {
    const isExact = /\n|^ {2}/.test(value) && this.ancestors.slice(-2).some(keepsLineEnds);
    if (!isExact) return [text(value)];
    return withBreaks(value.replace(/^ {2,}/gm, (indent) => "\u00a0".repeat(indent.length)));
  }

  private one(node: Element): ElementContent[] {
    const { tagName, properties } = node;
    const { marks, notes, dropped } = this.footnotes;
    if (marks.has(node)) return [this.mark(marks.get(node)!)];
    // This kind of note stands where its mark belongs.
    const isInText = !notes.has(node) &&
      (tagName.endsWith("-footnote") || tagName === "span" && hasClass(node, NOTE_IN_TEXT));
    const dataNumber = isInText ? notes.size + ++this.notesInText : notes.get(node);
    if (dataNumber) {
      this.notes[dataNumber - 1] = element(NOTE, { dataNumber }, this.all(node.children, node));
      return isInText ? [this.mark(dataNumber)] : [];
    }
    const known = formulaOf(node) ?? codeBlockOf(node, this.ancestors);
    if (known) return [known];
    if (dropped.has(node) || isDecoration(node)) return [];
    if (EMBEDDED.has(tagName)) return [structuredClone(node)];
    if (tagName === "img") return this.image(node);
    if ((properties.id ?? properties.name) === "more" && !hasText(node)) return [element(MORE)];

    const before = this.lastImage;
    const copy = element(plainName(node), { ...properties }, this.all(node.children, node));
    if (tagName === "a") return this.link(copy, node);
    if (tagName === "noscript" && !hasText(copy)) {
      // It mostly holds the picture before it again, for browsers that run no script.
      return before === this.lastImage ? [] : copy.children;
    }
    if (tagName === "table" && rowsOf(copy).flat().length === 1) {
      // A table of one cell is only a box.
      const [[cell]] = rowsOf(copy).filter((cells) => cells.length > 0);
      return [element("div", {}, findAll(copy, "caption")), { ...cell, tagName: "div" }];
    }
    return [copy];
  }

  private image(node: Element): ElementContent[] {
    const alt = attributeOf(node, "alt");
    if (hasClass(node, /^(?:wp-smiley|emoji)$/) && alt) return [text(alt)];
    const float = [node, ...this.ancestors.slice(-2)].map(floatOf).find(Boolean);
    const { id, title, className, useMap } = node.properties;
    this.lastImage = sourceOf(node);
    const properties = { id, title, className, useMap, width: widthOf(node), dataFloat: float };
    return [element("img", { src: this.lastImage, alt, ...properties })];
  }

  private link(link: Element, original: Element): ElementContent[] {
    const href = attributeOf(link, "href");
    const heading = this.ancestors.findLast(isHeading);
    const [path, fragment] = href.split("#").map(decodeLeniently);
    const isSign = ANCHOR_SIGN.test(textOf(link)) && !find(link, "img");
    const leadsToItself = heading !== undefined && fragment !== undefined &&
      [heading, link].some((it) => decodeLeniently(attributeOf(it, "id")) === fragment);
    if (fragment !== undefined && isSign && (path === "" || heading)) link.children = [];
    else if (
      !isSeen(link) &&
      (this.ancestors.some(isWidget) || find(original, (it) => isElement(it, "i", "svg")))
    ) {
      // Without its icon or its script, the link needs words.
      const label = textOf(original).trim() || attributeOf(link, "ariaLabel") ||
        attributeOf(link, "title") || href;
      link.children = [text(label)];
    }
    if (href && isSeen(link) && !canBeLinked(link)) link.children.push(text(href));
    if (leadsToItself || !isSeen(link)) delete link.properties.href;
    return [link];
  }
}

/** Whether an element's own markup hides it. */
export function isHidden(node: Element): boolean {
  return (Boolean(node.properties.hidden) || styleOf(node, "display") === "none") &&
    attributeOf(node, "role") !== "tabpanel";
}

/** A simplified copy of some nodes. Their footnotes follow them. */
export function simplify(nodes: Nodes | readonly Nodes[], options: SimplifyOptions): Root {
  const children = [nodes].flat().flatMap((node) => node.type === "root" ? node.children : node);
  const root: Root = { type: "root", children };
  const hasTexInText = options.hasTexInText || find(root, isTypesetter) !== undefined;
  const simplifier = new Simplifier(root, { hasTexInText });
  const copies = simplifier.all(children.filter((node) => node.type !== "doctype"));
  return { type: "root", children: [...copies, ...simplifier.allNotes()] };
}

// Turns a simplified tree into blocks of the shapes that Markdown has. Wrappers go, loose text
// becomes paragraphs, and only the attributes that mean something stay. No word is changed.
import type { Element, ElementContent, Properties, Root } from "hast";
import { NOTE, NOTE_MARK } from "./footnotes.ts";
import { FORMULA } from "./formulas.ts";
import { DELETED, EMPHASIS, Inlines, STRONG, type Style } from "./inlines.ts";
import { Kept, type Respell } from "./kept.ts";
import { isWidget } from "./media.ts";
import { EMBEDDED, isHidden, isSeen, MORE } from "./simplify.ts";
import { type Content, structureOf } from "./structures.ts";
import {
  attributeOf,
  BLOCKS,
  element,
  find,
  hasText,
  isBlock,
  isElement,
  namesIn,
  styleOf,
  text,
  textOf,
} from "./tree.ts";

const EMPHASES = new Map([
  ...["b", "strong"].map((name) => [name, STRONG] as const),
  ...["i", "em"].map((name) => [name, EMPHASIS] as const),
  ...["s", "del", "strike"].map((name) => [name, DELETED] as const),
]);

/** These mean something that Markdown has no signs for, so their tags stay. */
const PHRASES = namesIn(
  "abbr acronym bdi bdo button cite dfn ins kbd mark q rp rt ruby small sub sup u var",
);
const CODE = namesIn("code samp tt");
const EMBEDDED_IN_TEXT = namesIn("input map math mjx-container select svg textarea");

/** A picture that is narrower than this was not meant to fill the column. */
const SMALL_WIDTH = 480;

const isCustom = ({ tagName }: Element): boolean => tagName.includes("-");

/** The styles inside an element, by its name and its `style` attribute. */
function emphasesIn(node: Element, outer: readonly Style[]): readonly Style[] {
  let styles = outer;
  const set = (style: Style, isOn: boolean): void => {
    if (styles.includes(style) === isOn) return;
    styles = isOn ? [...styles, style] : styles.filter((it) => it !== style);
  };
  if (EMPHASES.has(node.tagName)) set(EMPHASES.get(node.tagName)!, true);
  if (!node.properties.style) return styles;
  const [weight, slant] = [styleOf(node, "font-weight"), styleOf(node, "font-style")];
  if (weight && weight !== "inherit") set(STRONG, /^(?:bold|[6-9]00)/.test(weight));
  if (slant && slant !== "inherit") set(EMPHASIS, slant !== "normal");
  if (styleOf(node, "text-decoration").includes("line-through")) set(DELETED, true);
  return styles;
}

/** Reads the children of one element into blocks. */
class Flow {
  private readonly blocks: Element[] = [];
  private readonly inlines = new Inlines();

  constructor(private readonly kept: Kept) {}

  finish(): Element[] {
    for (const paragraph of this.inlines.take()) this.blocks.push(paragraph);
    return this.blocks;
  }

  private addBlock(block: Element): void {
    const last = this.finish().at(-1);
    // Markdown would make one list of two that touch.
    if (block.tagName === "ul" && last?.tagName === "ul" && !block.properties.className) {
      for (const item of block.children) last.children.push(item);
    } else this.blocks.push(block);
  }

  read(nodes: readonly ElementContent[], styles: readonly Style[], isCode = false): this {
    for (const node of nodes) {
      if (node.type === "element") this.readElement(node, styles, isCode);
      else if (node.type === "text" && isCode) this.addCode(node.value, styles);
      else if (node.type === "text") this.inlines.addText(node.value, styles);
    }
    return this;
  }

  private addCode(value: string, styles: readonly Style[]): void {
    const code = value.replace(/\s+/g, " ");
    if (code.startsWith(" ")) this.inlines.addText(" ", styles);
    if (code.trim() === "") return;
    this.inlines.add(element("code", {}, [text(code.trim())]), styles);
    if (code.endsWith(" ")) this.inlines.addText(" ", styles);
  }

  private readElement(node: Element, outer: readonly Style[], isCode: boolean): void {
    const { inlines, kept } = this;
    const { tagName, properties } = node;
    if (tagName === "br") return inlines.addBreak();
    if (tagName === MORE || tagName === FORMULA && properties.dataDisplay) {
      return this.addBlock(node);
    }
    if (tagName === FORMULA) return inlines.add(node, outer);
    if (tagName === NOTE_MARK) return inlines.add(node, outer.filter((it) => it.tagName !== "a"));
    if (EMBEDDED_IN_TEXT.has(tagName)) return inlines.add(kept.verbatim(node), outer);
    if (this.staysAsItIs(node)) return this.addBlock(kept.verbatim(node));

    const isOnItsOwn = BLOCKS.has(tagName) || tagName === NOTE ||
      isCustom(node) && find(node, isBlock) !== undefined;
    if (isOnItsOwn) inlines.endParagraph();
    const id = /^h\d$/.test(tagName) ? undefined : kept.anchorOf(node);
    if (id && !kept.namesOf(node)?.id) inlines.add(element("a", { id }), []);
    if (tagName === "img") return inlines.add(this.image(node), outer);

    const styles = emphasesIn(node, outer);
    if (isOnItsOwn) {
      const content: Content = (nodes) => new Flow(kept).read(nodes, styles).finish();
      const blocks = structureOf(node, content, kept);
      if (blocks) { for (const block of blocks) this.addBlock(block); }
      else this.read(node.children, styles, isCode);
      return inlines.endParagraph();
    }
    const own = this.styleOf(node, styles);
    if (own && isCustom(node) && !isSeen(node)) return inlines.add(kept.verbatim(node), styles);
    // Markdown has no styles inside code, but a link can go round a part of it.
    const isPlainCode = CODE.has(tagName) &&
      !find(
        node,
        (it) => isElement(it, "a", "br") || isBlock(it) || isSeen({ ...it, children: [] }),
      );
    const children = isPlainCode ? [text(textOf(node))] : node.children;
    // A link cannot hold another.
    const around = own?.tagName === "a" ? styles.filter((it) => it.tagName !== "a") : styles;
    this.read(children, own ? [...around, own] : styles, isCode || CODE.has(tagName));
  }

  private staysAsItIs(node: Element): boolean {
    const { tagName, properties } = node;
    if (EMBEDDED.has(tagName) || tagName === "noscript") return true;
    if (!this.kept.hasScript) return false;
    if (tagName !== "div") return tagName !== "blockquote" && isWidget(node);
    const isNamed = Object.keys(properties).some((name) => /^(?:id|data[A-Z].*)$/.test(name));
    return isNamed && !isSeen(node);
  }

  /** The link or the tags that an element puts round its text, if it needs any. */
  private styleOf(node: Element, outer: readonly Style[]): Style | undefined {
    const { tagName, properties } = node;
    const names = this.kept.namesOf(node);
    if (tagName === "a") {
      const href = attributeOf(node, "href").trim();
      if (href === "") return undefined;
      const title = attributeOf(node, "title").replace(/\s+/g, " ").trim();
      const isTitleNeedless = title === href || title === textOf(node).trim();
      const link = { href: this.kept.url(href), title: isTitleNeedless ? "" : title };
      return element("a", { ...link, title: link.title || undefined, ...names });
    }
    if (isCustom(node)) return element(tagName, properties);
    if (isHidden(node) && isSeen(node)) return element("span", { hidden: true });
    const isLink = (it: Element): boolean => it.tagName === "a";
    if (tagName === "u" && (outer.some(isLink) || find(node, isLink))) return undefined;
    if (PHRASES.has(tagName)) return element(tagName, { title: properties.title, ...names });
    const raised = { super: "sup", sub: "sub" }[styleOf(node, "vertical-align")];
    if (typeof raised === "string" && hasText(node)) return element(raised);
    return names && !CODE.has(tagName) ? element("span", names) : undefined;
  }

  private image(node: Element): Element {
    const { width, dataFloat, useMap } = node.properties;
    const [alt, title] = ["alt", "title"].map((name) =>
      attributeOf(node, name).replace(/\s+/g, " ").trim()
    );
    const properties: Properties = {
      src: this.kept.url(attributeOf(node, "src")),
      alt,
      title: title === alt ? undefined : title || undefined,
      className: dataFloat ? [String(dataFloat)] : undefined,
      ...this.kept.namesOf(node),
      width: Number(width) < SMALL_WIDTH ? width : undefined,
      useMap,
    };
    return element("img", properties);
  }
}

/** The blocks of a simplified tree. They take over its nodes, so it cannot be used again. */
export function blocksOf(root: Root, respell?: Respell): Element[] {
  return new Flow(new Kept(root, respell)).read(root.children as ElementContent[], []).finish();
}

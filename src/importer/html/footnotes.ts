// Finds footnotes by their shape, since each generator names them differently: a link whose text is
// a number or a sign, which leads down to the start of a block.
import type { Element, Root } from "hast";
import {
  attributeOf,
  find,
  findAll,
  fragmentOf,
  hasClass,
  hasText,
  isElement,
  isHeading,
  textOf,
} from "./tree.ts";

/** The names of the elements that stand for a footnote and its mark in a simplified tree. */
export const [NOTE, NOTE_MARK] = ["tino-note", "tino-note-mark"];

/** The elements that make up the footnotes of a tree. */
export interface Footnotes {
  /** The number of the note that each mark leads to. */
  readonly marks: Map<Element, number>;
  /** The number of each note. */
  readonly notes: Map<Element, number>;
  /** Links back, labels and headings, which tino writes anew. */
  readonly dropped: Set<Element>;
}

const MARK_TEXT = /^\s*[[(]?\s*(?:\d{1,3}|[ivx]{1,5}|[a-z]|[*†‡§]+)\s*[\])]?[.:]?\s*$/;
const NOTE_NAME = /foot|endnote|noteref|(?<![a-z])(?:fn|ftn|edn|ftnt)(?![a-z])|fnref/i;
const BACK_TEXT = /^\s*(?:[↩↑⤴⏎↵^][\ufe0e\ufe0f]?\d*|\[return\])?\s*$/;
const HOLDERS = ["li", "p", "div", "aside", "dd"];

/** Where each element of a tree is. */
class Positions {
  readonly parents = new Map<Element, Element>();
  readonly order = new Map<Element, number>();
  readonly byId = new Map<string, Element>();

  constructor(all: readonly Element[]) {
    for (const [index, node] of all.entries()) {
      this.order.set(node, index);
      for (const child of node.children) if (isElement(child)) this.parents.set(child, node);
      const id = attributeOf(node, "id") || attributeOf(node, "name");
      if (id && !this.byId.has(id)) this.byId.set(id, node);
    }
  }

  /** The block that an element is, or that starts with it. */
  holderOf(target: Element): Element | undefined {
    if (isElement(target, ...HOLDERS)) return target;
    const parent = this.parents.get(target);
    if (!parent || isHeading(parent)) return undefined;
    if (parent.children.find((it) => it === target || hasText(it)) !== target) return undefined;
    const holder = this.holderOf(parent);
    const item = holder && this.parents.get(holder);
    return isElement(item, "li") && item.children.find(hasText) === holder ? item : holder;
  }

  /** A link with the `<sup>` and the brackets round it. */
  wholeMark(link: Element): Element {
    const parent = this.parents.get(link);
    const isPart = isElement(parent, "sup", "span") && parent.children.length <= 3 &&
      MARK_TEXT.test(textOf(parent));
    return isPart ? this.wholeMark(parent) : link;
  }
}

function dropBackLinks(note: Element, mark: Element, { dropped }: Footnotes): void {
  const ids = [mark, ...findAll(mark)]
    .flatMap((it) => [attributeOf(it, "id"), attributeOf(it, "name")]).filter(Boolean);
  for (const node of findAll(note)) {
    const fragment = node.tagName === "a" ? fragmentOf(node) : "";
    const leadsBack = fragment !== "" && (ids.includes(fragment) || BACK_TEXT.test(textOf(node)) ||
      hasClass(node, /back|reverse|return/) || "dataFootnoteBackref" in node.properties);
    const isLabel = hasClass(node, /label|number/) && MARK_TEXT.test(textOf(node));
    if (leadsBack || isLabel) dropped.add(node);
  }
}

/** Finds the footnotes of a tree, and numbers them in the order of their marks. */
export function findFootnotes(root: Root): Footnotes {
  const footnotes: Footnotes = { marks: new Map(), notes: new Map(), dropped: new Set() };
  const links = findAll(
    root,
    (node) => node.tagName === "a" && fragmentOf(node) !== "" && MARK_TEXT.test(textOf(node)),
  );
  if (links.length === 0) return footnotes;
  const positions = new Positions(findAll(root));
  const { byId, order, parents } = positions;
  const pairs = links.flatMap((link) => {
    const [mark, target] = [positions.wholeMark(link), byId.get(fragmentOf(link))];
    const note = target && positions.holderOf(target);
    if (!note || order.get(note)! < order.get(link)!) return [];
    const names = [link, mark, note].map((it) => attributeOf(it, "className")).join(" ");
    const isNamed = NOTE_NAME.test(`${fragmentOf(link)} ${names} ${attributeOf(link, "role")}`);
    const isRaised = [mark, ...findAll(mark)].some((it) => it.tagName === "sup");
    const isLocal = attributeOf(link, "href").startsWith("#");
    return isNamed || isRaised && isLocal ? [{ mark, target, note }] : [];
  });
  const targets = new Set(pairs.map(({ target }) => target));
  const { marks, notes, dropped } = footnotes;
  for (const { mark, target, note } of pairs) {
    if (!notes.has(note)) {
      // Notes that are only lines of one block cannot be told apart, and a section is no note.
      if (find(note, (it) => it !== target && targets.has(it) || isHeading(it))) continue;
      notes.set(note, notes.size + 1);
      dropBackLinks(note, mark, footnotes);
    }
    marks.set(mark, notes.get(note)!);
  }
  const lists = new Set(notes.keys().map((note) => parents.get(note)));
  for (const box of new Set([...lists, ...lists.values().map((it) => it && parents.get(it))])) {
    if (!box || !hasClass(box, /^footnotes$/)) continue;
    for (const child of box.children) {
      if (isElement(child) && (child.tagName === "hr" || isHeading(child))) dropped.add(child);
    }
  }
  return footnotes;
}

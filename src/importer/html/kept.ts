// Decides which ids, classes and addresses the Markdown keeps.
import type { Element, Properties, Root } from "hast";
import { decodeLeniently } from "../../base/urls.ts";
import { sourceOf } from "./media.ts";
import { attributeOf, classesOf, findAll, hasText, isElement, textOf } from "./tree.ts";

/** Gives an address as the new site needs it. */
export type Respell = (url: string) => string;

const NAMES_IN_STYLE = /[.#][\w-]+/g;
/** A word in quotes may be an id, and one after a dot or a hash sign there is a selector. */
const NAMES_IN_SCRIPT = /(?<=["'`])[.#]?[\w-]+/g;

const VERBATIM = new WeakSet<Element>();

/** Whether an element has kept all its attributes and children, and must be written as HTML. */
export function isVerbatim(node: Element): boolean {
  return VERBATIM.has(node);
}

/** The names and addresses of one body. */
export class Kept {
  /** If the body has a script, even an empty element may be the place where that draws. */
  readonly hasScript: boolean;
  /** The ids and classes that the body's own scripts and styles name, as `#id` and `.class`. */
  private readonly named = new Set<string>();
  private readonly linked = new Set<string>();

  constructor(root: Root, private readonly respell: Respell = (url) => url) {
    const all = findAll(root, (node) => isElement(node, "a", "script", "style"));
    this.hasScript = all.some((node) => node.tagName === "script");
    for (const node of all) {
      if (node.tagName === "a") {
        const [path, fragment] = attributeOf(node, "href").split("#");
        if (fragment) this.linked.add(path === "" ? decodeLeniently(fragment) : fragment);
        continue;
      }
      const pattern = node.tagName === "style" ? NAMES_IN_STYLE : NAMES_IN_SCRIPT;
      for (const [name] of textOf(node).matchAll(pattern)) {
        this.named.add(name.replace(/^(?=\w)/, "#"));
      }
    }
  }

  /** An address as the Markdown has it. */
  url(written: string): string {
    const url = written.trim().replace(/[\t\n\r]/g, "");
    return this.respell(url).replace(/[ <>\\]/g, encodeURIComponent);
  }

  /** The id of an element, if links may lead to it. */
  anchorOf(node: Element): string | undefined {
    const name = node.tagName === "a" ? attributeOf(node, "name") : "";
    const id = name || attributeOf(node, "id");
    // An anchor with no other purpose is there for links from other pages.
    const isOnlyAnAnchor = node.tagName === "a" && !node.properties.href && !hasText(node) &&
      !/^(?:_|OLE_LINK|docs-internal)/.test(id);
    return id && (isOnlyAnAnchor || this.linked.has(id)) ? id : undefined;
  }

  /** The classes and the id that styles or scripts need, or nothing if they need none. */
  namesOf(node: Element): Properties | undefined {
    if (this.named.size === 0) return undefined;
    const className = classesOf(node).filter((name) => this.named.has(`.${name}`));
    const id = this.named.has(`#${attributeOf(node, "id")}`) ? node.properties.id : undefined;
    if (className.length === 0) return id ? { id } : undefined;
    return { id, className };
  }

  /** Respells the addresses in an element, and marks it as one that stays the HTML that it is. */
  verbatim(whole: Element): Element {
    for (const node of [whole, ...findAll(whole)]) {
      const { tagName, properties } = node;
      if (isElement(node, "iframe", "img") && sourceOf(node)) properties.src = sourceOf(node);
      if (tagName === "img") properties.srcSet = undefined;
      for (const name of ["src", "poster", "href", "data"]) {
        const url = attributeOf(node, name);
        if (url) properties[name] = this.url(url);
      }
    }
    VERBATIM.add(whole);
    return whole;
  }
}

// What is kept in memory of a published page: its metadata, and its blocks with their text.
import type { Element, Parents, Root, RootContent } from "hast";

import { attributeOf, classesOf } from "../html/tree.ts";
import { type Data, isMap } from "../old/data.ts";
import { wordsIn } from "./words.ts";

/** A link, as the page spells it. */
export interface Link {
  readonly href: string;
  readonly text: string;
  readonly rel: string;
  /** The text of the item of a list that it stands in. */
  line?: string;
}

/** An element that holds other blocks, or a leaf such as a paragraph, a list or a run of text. */
export interface Block {
  readonly tag: string;
  /** Its tag with its first class or its id. */
  readonly name: string;
  /** Its name, after those of its parents as far as the first that says what it is for. */
  readonly selector: string;
  readonly parent?: Block;
  /** Its place among all the child nodes of its parent. */
  readonly index: number;
  readonly children: Block[];
  /** This and the fields below it are empty unless the block is a leaf. */
  text: string;
  /** How many words it has outside links. */
  words: number;
  hasMedia: boolean;
  readonly links: Link[];
  /** The dates of its `<time>` elements. */
  readonly times: string[];
}

/** A page in outline. */
export interface Outline {
  readonly root: Block;
  readonly leaves: readonly Block[];
  /** The text of `<title>`. */
  readonly title: string;
  readonly language: string;
  /** The contents of `<meta>` and the addresses of `<link>`, by name or relation in lower case. */
  readonly meta: ReadonlyMap<string, readonly string[]>;
  /** What its JSON-LD says of an article. */
  readonly article: Data;
  /** The addresses of its styles and scripts. */
  readonly assets: readonly string[];
}

const UNSEEN =
  /^(?:head|script|style|template|noscript|svg|button|select|textarea|title|meta|link)$/;
const MEDIA = /^(?:img|video|audio|iframe|embed|object|svg|canvas|math)$/;
const INLINE =
  /^(?:[abiqsu]|abbr|cite|code|del|em|font|ins|kbd|mark|small|span|strong|su[bp]|time|tt|br|img)$/;
const LANDMARK = /^(?:body|main|article|header|footer|nav|aside)$/;

/** Matches the tags that an author's text is made of, as opposed to those that lay a page out. */
export const PROSE = /^(?:p|pre|h[1-6]|[uod]l|blockquote|figure|hr|details)$/;

function nameOf(element: Element): string {
  const { tagName } = element;
  const label = tagName === "body" ? "" : classesOf(element)[0] ?? attributeOf(element, "id");
  const isLabel = label && !/^h[1-6]$/.test(tagName);
  // Numbers often name the post, as in `post-123`.
  return isLabel ? `${tagName}.${label.replace(/\d+/g, "0")}` : tagName;
}

function blockOf(tag: string, name: string, index: number, parent?: Block): Block {
  const isNamed = !parent || name !== tag && !INLINE.test(tag) || LANDMARK.test(tag);
  const selector = isNamed ? `${parent?.tag}>${name}` : `${parent.selector}>${name}`;
  const empty = { text: "", words: 0, hasMedia: false, links: [], times: [] };
  return { tag, name, selector, parent, index, children: [], ...empty };
}

function holdsBlocks(element: Element): boolean {
  return element.children.some((child) =>
    child.type === "element" && !UNSEEN.test(child.tagName) &&
    (!INLINE.test(child.tagName) || holdsBlocks(child))
  );
}

function linkOf(element: Element, text: string): Link {
  const label = text.trim() || attributeOf(element, "ariaLabel") || attributeOf(element, "title");
  return {
    href: attributeOf(element, "href"),
    text: label.replace(/\s+/g, " "),
    rel: attributeOf(element, "rel"),
  };
}

/** Reads a node into a leaf, and gives its text. */
function fill(leaf: Block, node: RootContent, isInLink: boolean): string {
  if (node.type === "text") {
    if (!isInLink && /\S/.test(node.value)) leaf.words += wordsIn(node.value).length;
    return node.value;
  }
  if (node.type !== "element") return "";
  const tag = node.tagName;
  if (MEDIA.test(tag)) leaf.hasMedia = true;
  if (UNSEEN.test(tag)) return "";
  const isLink = tag === "a" && attributeOf(node, "href") !== "";
  const before = leaf.links.length;
  const text = node.children.map((child) => fill(leaf, child, isInLink || isLink)).join("");
  if (tag === "li") {
    for (const link of leaf.links.slice(before)) link.line ??= text.replace(/\s+/g, " ");
  }
  if (isLink) leaf.links.push(linkOf(node, text));
  if (tag === "time") leaf.times.push(attributeOf(node, "dateTime") || text);
  return INLINE.test(tag) && tag !== "br" ? text : ` ${text} `;
}

function addBlocks(parent: Block, node: Parents, leaves: Block[], link?: Element): void {
  for (const [index, child] of node.children.entries()) {
    const element = child.type === "element" ? child : undefined;
    if (!element && (child.type !== "text" || child.value.trim() === "")) continue;
    const tag = element?.tagName ?? "text";
    if (UNSEEN.test(tag) && tag !== "svg") continue;
    const block = blockOf(tag, element ? nameOf(element) : tag, index, parent);
    parent.children.push(block);
    if (element && !PROSE.test(tag) && !MEDIA.test(tag) && holdsBlocks(element)) {
      addBlocks(block, element, leaves, tag === "a" ? element : link);
      continue;
    }
    block.text = fill(block, child, link !== undefined).replace(/\s+/g, " ").trim();
    if (link) block.links.push(linkOf(link, block.text));
    leaves.push(block);
  }
}

function articleIn(json: string): Data | undefined {
  try {
    const items = [JSON.parse(json)].flat().flatMap((item) => item?.["@graph"] ?? item);
    return items.filter(isMap).find((item) => /Article|Posting/.test(String(item["@type"])));
  } catch {
    return undefined;
  }
}

/** The outline of a parsed page. */
export function outlineOf(page: Root): Outline {
  const meta = new Map<string, string[]>();
  const assets: string[] = [];
  let [title, language] = ["", ""];
  let article: Data | undefined;

  function visit(element: Element): void {
    const { tagName: tag, children } = element;
    const value = (name: string): string => attributeOf(element, name);
    const add = (key: string, content: string): void => {
      const name = key.toLowerCase();
      if (name && content.trim()) meta.set(name, [...meta.get(name) ?? [], content.trim()]);
    };
    const text = children[0]?.type === "text" ? children[0].value : "";
    if (tag === "html") language = value("lang");
    else if (tag === "title") title ||= text.replace(/\s+/g, " ").trim();
    else if (tag === "meta") {
      const key = ["property", "name", "itemProp", "httpEquiv"].map(value).find(Boolean);
      add(key ?? "", value("content"));
    } else if (tag === "link") {
      add(value("rel"), value("href"));
      if (value("rel") === "stylesheet") assets.push(value("href"));
    } else if (tag === "script") {
      if (value("type") === "application/ld+json") article ??= articleIn(text);
      if (value("src")) assets.push(value("src"));
    }
    // A refresh in `<noscript>` is only for browsers without scripts, so the page is no redirect.
    if (/^(?:svg|pre|noscript)$/.test(tag)) return;
    for (const child of children) if (child.type === "element") visit(child);
  }

  for (const child of page.children) if (child.type === "element") visit(child);
  const root = blockOf("root", "root", 0);
  const leaves: Block[] = [];
  addBlocks(root, page, leaves);
  return { root, leaves, title, language, meta, article: article ?? {}, assets };
}

/** The first of these keys that a page's metadata has. */
export function metaOf({ meta }: Outline, ...keys: string[]): string | undefined {
  return keys.map((key) => meta.get(key)?.[0]).find(Boolean);
}

/** A block's leaves, in order. */
export function leavesOf(block: Block): Block[] {
  return block.children.length > 0 ? block.children.flatMap(leavesOf) : [block];
}

/** The node of a page that a block of its outline stands for. */
export function nodeOf(block: Block, page: Root): Root | RootContent {
  return block.parent ? (nodeOf(block.parent, page) as Parents).children[block.index] : page;
}

// Parsing HTML as a browser does, and small helpers for the tree, which is in the format hast.
import type { Element, ElementContent, Nodes, Properties, Root, Text } from "hast";
import { fromParse5 } from "hast-util-from-parse5";
import { type DefaultTreeAdapterTypes, parse, parseFragment } from "parse5";
import { decodeLeniently } from "../../base/urls.ts";

type Parsed = DefaultTreeAdapterTypes.Node;

const DOCUMENT_START =
  /^(?:\s|<!--(?:(?!-->)[^])*-->|<\?xml[^>]*>)*<(?:!doctype|html|head|body)[\s>]/i;

/** Tags that are never closed can nest deeply enough to overflow the stack of any walk. */
const MAX_DEPTH = 200;

/** Makes siblings of all the nodes below the greatest depth, as browsers do. */
function limitDepth(node: Parsed, depth: number): void {
  if (!("childNodes" in node)) return;
  if (depth < MAX_DEPTH) {
    for (const child of node.childNodes) limitDepth(child, depth + 1);
    return;
  }
  const waiting = node.childNodes.splice(0).reverse();
  for (let child; (child = waiting.pop());) {
    node.childNodes.push(child);
    if (!("childNodes" in child) || !child.childNodes.some((it) => "childNodes" in it)) continue;
    for (const inner of child.childNodes.splice(0).reverse()) waiting.push(inner);
  }
}

/** Parses a whole document or a part of one. What a `<noscript>` holds is parsed too. */
export function parseHtml(html: string): Root {
  const options = { scriptingEnabled: false };
  const isDocument = DOCUMENT_START.test(html.slice(0, 4000));
  const parsed = isDocument ? parse(html, options) : parseFragment(html, options);
  limitDepth(parsed, 0);
  return fromParse5(parsed) as Root;
}

/** Makes an element. */
export function element(
  tagName: string,
  properties: Properties = {},
  children: ElementContent[] = [],
): Element {
  return { type: "element", tagName, properties, children };
}

/** Makes a text node. */
export function text(value: string): Text {
  return { type: "text", value };
}

/** Whether a node is an element, and has one of the names if any is given. */
export function isElement<Name extends string = string>(
  node: Nodes | undefined,
  ...names: Name[]
): node is Element & { tagName: Name } {
  return node?.type === "element" && (names.length === 0 || names.includes(node.tagName as Name));
}

/** All the text in a node, as it is written. */
export function textOf(node: Nodes): string {
  if (node.type === "text") return node.value;
  let all = "";
  if ("children" in node) { for (const child of node.children) all += textOf(child); }
  return all;
}

/** Whether a node has any text but white space. */
export function hasText(node: Nodes): boolean {
  if (node.type === "text") return /[^\s\u200b]/.test(node.value);
  return "children" in node && node.children.some(hasText);
}

/** An attribute by its name in hast, such as `dataSrc`. It is empty if it is absent. */
export function attributeOf({ properties }: Element, name: string): string {
  const value = properties[name];
  return Array.isArray(value) ? value.join(" ") : String(value ?? "");
}

/** The classes of an element. */
export function classesOf({ properties }: Element): readonly string[] {
  return Array.isArray(properties.className) ? properties.className as string[] : [];
}

/** Whether a pattern matches any class of an element. */
export function hasClass(node: Element, pattern: RegExp): boolean {
  return classesOf(node).some((name) => pattern.test(name));
}

/** What the `style` attribute says of one property, in lower case. */
export function styleOf({ properties: { style } }: Element, name: string): string {
  if (typeof style !== "string") return "";
  const rule = style.toLowerCase().split(";").findLast((it) => it.split(":")[0].trim() === name);
  return rule?.slice(rule.indexOf(":") + 1).replace("!important", "").trim() ?? "";
}

/** The id that a link leads to. It is empty if the link names none. */
export function fragmentOf(link: Element): string {
  return decodeLeniently(attributeOf(link, "href").replace(/^[^#]*#?/, ""));
}

/** A tag's name, or a function that says whether an element is wanted. */
type Test = string | ((element: Element) => boolean);

const passes = (node: Element, test: Test): boolean =>
  typeof test === "string" ? node.tagName === test : test(node);

/** The first element below a node that passes a test. */
export function find(node: Nodes, test: Test): Element | undefined {
  if (!("children" in node)) return undefined;
  for (const child of node.children) {
    const found = child.type === "element" && (passes(child, test) ? child : find(child, test));
    if (found) return found;
  }
  return undefined;
}

/** The elements below a node that pass a test, in order. */
export function findAll(node: Nodes, test: Test = () => true): Element[] {
  const all: Element[] = [];
  find(node, (it) => {
    if (passes(it, test)) all.push(it);
    return false;
  });
  return all;
}

/**
 * Changes a tree in place, from its leaves up. `replace` gives the nodes that take an element's
 * place, or nothing to keep it.
 */
export function replaceElements(
  parent: Root | Element,
  replace: (element: Element) => ElementContent | ElementContent[] | undefined,
): void {
  parent.children = (parent.children as ElementContent[]).flatMap((child) => {
    if (child.type !== "element") return child;
    replaceElements(child, replace);
    return replace(child) ?? child;
  });
}

/** Some text as nodes, with a `<br>` for each line end. */
export function withBreaks(value: string): ElementContent[] {
  return value.split("\n").flatMap((line) => [element("br"), text(line)]).slice(1);
}

/** A set of the names in a text. */
export function namesIn(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** The elements that browsers start on a new line. */
export const BLOCKS = namesIn(`
  address article aside blockquote body caption center dd details dialog dir div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main menu nav ol p
  pre section summary table tbody td tfoot th thead tr ul`);

/** Whether a node is one of the `BLOCKS`. */
export function isBlock(node: Nodes): boolean {
  return node.type === "element" && BLOCKS.has(node.tagName);
}

/** Whether an element is a heading. */
export function isHeading({ tagName }: Element): boolean {
  return tagName.length === 2 && /h[1-6]/.test(tagName);
}

/** The rows of a table, each as its cells. */
export function rowsOf(table: Element): Element[][] {
  return table.children
    .flatMap((child) => isElement(child, "thead", "tbody", "tfoot") ? child.children : child)
    .filter((row) => isElement(row, "tr"))
    .map((row) => row.children.filter((cell) => isElement(cell, "td", "th")));
}

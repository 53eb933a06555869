// The body of a story of Medium. Its export is a whole page, whose text starts with the title again.
import type { Element, ElementContent } from "hast";
import { lettersIn } from "../../built/words.ts";
import { type Converted, type ConvertOptions, htmlToMarkdown } from "../../html/markdown.ts";
import {
  attributeOf,
  classesOf,
  element,
  find,
  findAll,
  hasClass,
  hasText,
  isElement,
  isHeading,
  parseHtml,
  replaceElements,
  text,
  textOf,
} from "../../html/tree.ts";
import { cardHtml, nodesOf } from "./markup.ts";

const isGraf = (node: Element): boolean => classesOf(node).includes("graf");

/** The first blocks, where they only say again what the front matter does. */
function repeatedIn(body: Element, said: readonly (string | undefined)[]): Element[] {
  const letters = said.filter((words) => words).map(lettersIn);
  return findAll(body, (node) => isGraf(node) && hasText(node)).slice(0, 3).filter((node) =>
    (isHeading(node) || hasClass(node, /^graf--(?:sub)?title$/)) &&
    letters.includes(lettersIn(textOf(node))) && !find(node, "a")
  );
}

function linkCard(card: Element): ElementContent[] {
  const link = find(card, (it) => it.tagName === "a" && hasText(it));
  if (!link) return card.children;
  const [title, description] = ["strong", "em"].map((name) => textOf(find(link, name) ?? text("")));
  const styles = findAll(card).map((it) => attributeOf(it, "style")).join(" ");
  return nodesOf(cardHtml({
    url: attributeOf(link, "href"),
    title,
    description,
    image: /url\(([^)]+)\)/.exec(styles)?.[1],
    source: link.children.filter((it) => it.type === "text").map(textOf),
  }));
}

/** Medium stores each paragraph of a quotation, or of code, as a block of its own. */
function joinNeighbours(parent: Element): void {
  const joined: ElementContent[] = [];
  for (const node of parent.children) {
    const last = joined.at(-1);
    const isMore = isElement(node, "pre", "blockquote") && isElement(last, node.tagName) &&
      !hasClass(node, /^graf--(?:preV2|pullquote)$/) && !hasClass(last, /^graf--pullquote$/);
    if (isMore) last.children.push(element("br"), element("br"), ...node.children);
    else joined.push(node);
  }
  parent.children = joined;
}

function plainBlock(node: Element): ElementContent | ElementContent[] | undefined {
  const { tagName, properties, children } = node;
  if (hasClass(node, /^graf--mixtapeEmbed$/)) return linkCard(node);
  if (hasClass(node, /^sectionLayout--outsetRow$/)) {
    return element("div", { className: ["gallery"] }, children);
  }
  if (hasClass(node, /^graf--layoutOutsetLeft$/)) {
    return element(tagName, { className: ["alignleft"] }, children);
  }
  if (hasClass(node, /^section-inner$/)) joinNeighbours(node);
  if (tagName === "a") {
    const onward = /^https:\/\/medium\.com\/r\/?\?(.*)/.exec(attributeOf(node, "href"))?.[1];
    properties.href = new URLSearchParams(onward).get("url") ?? properties.href;
  }
  return undefined;
}

/** Converts the body of a story, from the page that the export has for it. */
export async function mediumBody(
  html: string,
  { title, subtitle }: { readonly title?: string; readonly subtitle?: string },
  options: ConvertOptions,
): Promise<Converted> {
  const page = parseHtml(html);
  const body = find(page, (node) => node.properties.dataField === "body") ??
    element("div", {}, page.children.filter((node) => node.type !== "doctype"));
  // Each section starts with a rule, which Medium hides above the first.
  const rule = find(body, "hr");
  const dropped = [
    ...repeatedIn(body, [title, subtitle]),
    rule && hasClass(rule, /^section-divider$/) && rule,
  ];
  const linked = new Set(findAll(body).map((node) => attributeOf(node, "href").split("#")[1]));
  replaceElements(body, (node) => {
    if (dropped.includes(node)) return [];
    if (!isHeading(node)) return plainBlock(node);
    // Its two sizes of heading are h3 and h4, and their ids are random.
    const id = linked.has(attributeOf(node, "id")) ? node.properties.id : undefined;
    return element(node.tagName === "h4" ? "h3" : "h2", { id }, node.children);
  });
  return await htmlToMarkdown(body, options);
}

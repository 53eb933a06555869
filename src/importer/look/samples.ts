// Reads old pages into trees in which the text is taken out and every local URL starts at the root.
import type { Element, ElementContent, Root } from "hast";
import { toHtml } from "hast-util-to-html";
import { Parser } from "htmlparser2";
import { shareOf } from "../../base/collections.ts";
import { decodeLeniently, kindOf, splitSuffix } from "../../base/urls.ts";
import type { PublishedSite } from "../built/published.ts";
import { attributeOf, findAll, isHeading } from "../html/tree.ts";
import { isMap } from "../old/data.ts";
import type { OldAssets } from "./assets/assets.ts";
import type { Known, Post } from "./known.ts";
import { CODE, descendants, hrefOf, isElement, type Node, node, slot } from "./nodes.ts";

/** An old page. */
export interface Sample {
  readonly url: string;
  /** Its `<html>`. */
  readonly root: Node;
  /** The names of the elements down to its text, if that was found. */
  readonly bodyPath?: string;
  readonly hasHeadings: boolean;
}

/** The directive that shows a post's text. */
export const BODY = "body(untitled)";

/** The directive that shows the text of an `_index.md`. */
export const LIST_TEXT = "category-body";

const URL_ATTRIBUTE = /^(?:href|src|action|poster|data|data-src|data-bg|xlink:href)$/;
const SPACE = /[ \t\r\n\f]+/g;

/** Matches the metadata that tino writes by itself, so that the templates need not have it. */
const OWN_META = new RegExp(
  "^(?:title|description|keywords|generator|robots|canonical|alternate|prev|next|amphtml|shortlink|article:.*|" +
    "(?:og|twitter):(?:title|description|url|type|site_name|card|image.*|updated_time))$",
  "i",
);

function isOwnMeta({ name, attributes }: Node): boolean {
  if (name === "script") return attributes.get("type") === "application/ld+json";
  if (name !== "meta" && name !== "link") {
    return name === "base" || attributes.has("itemscope") && attributes.has("hidden");
  }
  return attributes.has("itemprop") ||
    ["name", "property", "rel"].some((it) => OWN_META.test(attributes.get(it) ?? ""));
}

/** At most `most` of some things, spread evenly, with the first and the last among them. */
export function spread<T>(things: readonly T[], most: number): T[] {
  if (things.length <= most) return [...things];
  const step = (things.length - 1) / (most - 1);
  return Array.from({ length: most }, (_, index) => things[Math.round(index * step)]);
}

const elementsIn = (nodes: readonly ElementContent[]): Element[] =>
  findAll({ type: "root", children: [...nodes] });

/** Whether a text is so plain that Markdown gives it as it was. Any other stays in the template. */
function isProse(nodes: readonly ElementContent[] = []): boolean {
  return nodes.length > 0 &&
    elementsIn(nodes).every(({ tagName, properties }) =>
      /^(?:p|h[2-6]|[ou]l|li|blockquote|a|em|strong|code|br)$/.test(tagName) &&
      !properties.className && !properties.style
    );
}

function pathTo(nodes: readonly Node[], words: string): string | undefined {
  for (const it of nodes) {
    const rest = it.name === "#slot" && it.text === words ? "" : pathTo(it.children, words);
    if (rest !== undefined) {
      // Components mark their elements with attributes that have no value, to scope their styles.
      const marks = [...it.attributes].filter(([name, value]) =>
        name.startsWith("data-") && !value
      );
      return `${it.name}${marks} ${rest}`;
    }
  }
  return undefined;
}

/** The page with `toc` in place of the lists of links to the text's headings. */
function withContents(root: Node): Node {
  const ids = new Set(descendants([root]).map(({ attributes }) => attributes.get("id")));
  const isContents = (list: Node): boolean => {
    const [only, other] = list.children;
    const isEntry = /^(?:div|p)$/.test(list.name) && only?.name === "a" && !other;
    const links = isEntry || /^(?:[ou]l|li|a)$/.test(list.name)
      ? descendants([list]).filter(({ name }) => name === "a")
      : [];
    // A link to something outside the text, such as the comments, is part of the design.
    return shareOf(links, ({ attributes }) => {
      const href = attributes.get("href") ?? "";
      return /^#(?!top$|!|\/)./.test(href) && !ids.has(decodeLeniently(href.slice(1)));
    }) > 0.5;
  };
  const inside = (parent: Node): Node => {
    const found = parent.children.filter(isContents);
    const isOneLink = found.length === 1 && /^(?:a|div|p)$/.test(found[0].name);
    const children = parent.children.flatMap((it) => {
      if (isOneLink || !found.includes(it)) return inside(it);
      return it === found[0] ? slot("toc(untitled)") : [];
    });
    return { ...parent, children };
  };
  return inside(root);
}

/**
 * Takes a post's comments out of its page, with their list and its heading, if its front matter has
 * them. The templates show those, and would otherwise show the page's copy too.
 */
function dropComments(page: Root, { document }: Post): void {
  const ids = new Set(document.lists?.comments?.flatMap((it) => isMap(it) && it.id || []));
  if (ids.size === 0) return;
  const isComment = (it: ElementContent): boolean =>
    it.type === "element" && ids.has(attributeOf(it, "id"));
  for (const parent of findAll(page)) {
    const elements = parent.children.filter((it) => it.type === "element");
    const isList = (it?: Element): boolean =>
      !!it && (isComment(it) || /^[oud]l$/.test(it.tagName) && it.children.some(isComment));
    const dropped = new Set<ElementContent>(
      elements.filter((it, at) => isList(it) || isHeading(it) && isList(elements[at + 1])),
    );
    parent.children = parent.children.filter((it) => !dropped.has(it));
  }
}

/** Reads the old site's pages. */
export class Samples {
  constructor(
    private readonly published: PublishedSite,
    private readonly known: Known,
    private readonly assets: OldAssets,
  ) {}

  /** The page at a URL, if the old site served one that does more than redirect. */
  read(url: string, text?: typeof BODY | typeof LIST_TEXT): Sample | undefined {
    const page = this.published.kindOf(url) === "redirect" ? undefined : this.published.read(url);
    if (!page) return undefined;
    const body = text === BODY || text && isProse(page.body?.nodes) ? page.body : undefined;
    if (body) {
      const { children } = body.element;
      const start = Math.max(0, children.indexOf(body.nodes[this.ruleBefore(body.nodes, url)]));
      const mark: ElementContent = { type: "comment", value: text! };
      children.splice(start, children.indexOf(body.nodes.at(-1)!) - start + 1, mark);
    }
    const hasHeadings = elementsIn(body?.nodes ?? []).some(isHeading);
    const post = this.known.postsAndPages.find((it) => it.page.url === url);
    if (post) dropComments(page.root, post);
    this.assets.clean(page.root, url);
    const root = this.parse(toHtml(page.root), url);
    if (!root) return undefined;
    const bodyPath = pathTo([root], BODY);
    return { url, root: bodyPath ? withContents(root) : root, bodyPath, hasHeadings };
  }

  /** How many nodes at the start of a text are a rule that the design drew, and not the post. */
  private ruleBefore(nodes: readonly ElementContent[], url: string): number {
    const at = nodes.findIndex((it) => it.type !== "text" || it.value.trim() !== "");
    const [first, post] = [nodes[at], this.known.postAt(url)];
    if (first?.type !== "element" || first.tagName !== "hr" || !post) return 0;
    const isOwn = /^\s*(?:[-*_ ]{3}|<hr)/.test(post.body);
    return isOwn || at === nodes.length - 1 ? 0 : at + 1;
  }

  private local(href: string, from: string): { href: string; link?: string } {
    const url = /^\s*(?:#|$)/.test(href) ? undefined : this.published.localUrl(href.trim(), from);
    if (url === undefined) return { href };
    const link = this.known.canonical(url);
    const [, suffix] = splitSuffix(href.trim());
    if (link === from && /^#./.test(suffix) && this.known.postAt(from)) return { href: suffix };
    // A dead relative link stays as written, or it would seem to be a value that each page has.
    const isDead = kindOf(href) === "relative" && !this.published.fileAt(url);
    return isDead && /^[\w-]+$/.test(href) ? { href } : { href: hrefOf(link) + suffix, link };
  }

  private inStyle(css: string, from: string): string {
    return css.replace(
      /(url\(\s*["']?)([^"'()]+)/g,
      (_all, start, url) => start + this.local(url, from).href,
    );
  }

  private attribute(name: string, value: string, from: string): string {
    if (URL_ATTRIBUTE.test(name)) return this.local(value, from).href;
    if (name === "style") {
      return this.inStyle(value.includes("'") ? value : value.replaceAll('"', "'"), from);
    }
    if (name === "class") return value.replace(SPACE, " ").trim();
    if (name !== "srcset" || value.includes("data:")) return value;
    return value.replace(/(?<=^\s*|,\s*)[^\s,]+/g, (url) => this.local(url, from).href);
  }

  private parse(html: string, url: string): Node | undefined {
    const open = [{ element: node("#root"), children: [] as Node[] }];
    let text = "";

    /** Adds the text so far, and tells whether it ended in white space. */
    const flush = (): boolean => {
      const { element, children } = open.at(-1)!;
      const isExact = CODE.test(element.name) ||
        open.some((it) => /^(?:pre|textarea)$/.test(it.element.name));
      const spaced = isExact ? text : text.replace(SPACE, " ");
      const words = isExact ? text : spaced.replace(/^ | $/g, "");
      const shown = element.name === "style" ? this.inStyle(words, url) : words;
      if (words) {
        children.push(node("#text", { text: shown, isSpaced: !isExact && spaced[0] === " " }));
      }
      text = "";
      return !isExact && spaced.endsWith(" ");
    };

    new Parser({
      ontext: (part) => text += part.replace(/[\x01-\x03]/g, ""),
      oncomment: (comment) => {
        if (comment !== BODY && comment !== LIST_TEXT) return;
        flush();
        open.at(-1)!.children.push(slot(comment));
      },
      onopentag: (name, written) => {
        const attributes = new Map(
          Object.entries(written).map(([key, value]) => [key, this.attribute(key, value, url)]),
        );
        const link = name === "a" && written.href ? this.local(written.href, url).link : undefined;
        open.push({ element: node(name, { attributes, link, isSpaced: flush() }), children: [] });
      },
      onclosetag: () => {
        const endsSpaced = flush();
        const { element, children } = open.pop()!;
        if (!isOwnMeta(element)) open.at(-1)!.children.push({ ...element, children, endsSpaced });
      },
    }, { lowerCaseTags: false, lowerCaseAttributeNames: false }).end(html);
    return open[0].children.find((it) => isElement(it) && it.name === "html");
  }
}

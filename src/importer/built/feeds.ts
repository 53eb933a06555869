// The feeds and sitemaps of a published site.
import { DomUtils, parseDocument } from "htmlparser2";
import { listAt, mapsAt, textAt } from "../old/data.ts";

/** An item of a feed. */
export interface FeedEntry {
  readonly link: string;
  readonly id?: string;
  readonly title?: string;
  readonly date?: string;
  readonly tags: readonly string[];
}

/** An RSS, Atom or JSON feed. */
export interface Feed {
  readonly title?: string;
  readonly description?: string;
  readonly author?: string;
  readonly entries: readonly FeedEntry[];
}

type XmlElement = ReturnType<typeof DomUtils.getElementsByTagName>[number];

const isElement = (node: object): node is XmlElement => "attribs" in node;

function rootOf(xml: string): XmlElement | undefined {
  return parseDocument(xml, { xmlMode: true }).children.find(isElement);
}

function childrenOf(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const elements = parent?.children.filter(isElement) ?? [];
  return names.flatMap((name) => elements.filter((element) => element.name === name));
}

function textIn(parent: XmlElement | undefined, ...names: string[]): string | undefined {
  return childrenOf(parent, ...names).map((child) => DomUtils.textContent(child).trim())
    .find(Boolean);
}

function entryOf(item: XmlElement): FeedEntry {
  const atomLink = childrenOf(item, "link")
    .find(({ attribs }) => attribs.href && (attribs.rel ?? "alternate") === "alternate");
  const id = textIn(item, "guid", "id");
  return {
    link: atomLink?.attribs.href ?? textIn(item, "link") ?? id ?? "",
    id,
    title: textIn(item, "title"),
    date: textIn(item, "pubDate", "published", "dc:date", "updated"),
    tags: childrenOf(item, "category")
      .map((it) => it.attribs.label ?? it.attribs.term ?? DomUtils.textContent(it).trim()),
  };
}

function readJsonFeed(json: string): Feed | undefined {
  try {
    const feed = JSON.parse(json);
    const entries = mapsAt(feed, "items").map((item) => ({
      link: textAt(item, "url", "id") ?? "",
      title: textAt(item, "title"),
      date: textAt(item, "date_published"),
      tags: listAt(item, "tags"),
    }));
    return { title: textAt(feed, "title"), entries };
  } catch {
    return undefined;
  }
}

/** Reads a feed. It gives nothing for other text. */
export function readFeed(text: string): Feed | undefined {
  if (/^\s*\{[^]{0,500}jsonfeed\.org/.test(text)) return readJsonFeed(text);
  if (!/<(?:rss|feed|rdf:RDF)[\s>]/.test(text.slice(0, 2000))) return undefined;
  const root = rootOf(text);
  if (!root || !/^(?:rss|feed|rdf:RDF)$/.test(root.name)) return undefined;
  const [channel = root] = childrenOf(root, "channel");
  return {
    title: textIn(channel, "title"),
    description: textIn(channel, "subtitle", "description"),
    author: textIn(childrenOf(channel, "author")[0], "name"),
    entries: [...new Set([channel, root])].flatMap((it) => childrenOf(it, "item", "entry"))
      .map(entryOf),
  };
}

/** The addresses in a sitemap, or in an index of sitemaps. */
export function readSitemap(xml: string): string[] {
  if (!/<(?:urlset|sitemapindex)[\s>]/.test(xml.slice(0, 2000))) return [];
  return childrenOf(rootOf(xml), "url", "sitemap").flatMap((it) => textIn(it, "loc") ?? []);
}

// What an old page's text showed that its new page does not.
import type { ElementContent, Nodes } from "hast";
import { tally } from "../../base/collections.ts";
import { IMAGE, nameOf } from "../../base/paths.ts";
import { decodeLeniently, splitSuffix } from "../../base/urls.ts";
import { contentsOf } from "../html/contents.ts";
import { attributeOf, classesOf, isBlock, parseHtml } from "../html/tree.ts";
import { withoutExtension } from "../old/site.ts";
import { typesetsTex } from "./converter.ts";
import type { PublishedPage, PublishedSite } from "./published.ts";
import { wordsIn } from "./words.ts";

/** What a new page lacks. */
export interface Lack {
  readonly words: readonly string[];
  /** These include videos and other embeds. */
  readonly images: readonly string[];
  readonly links: readonly string[];
}

/** A paragraph, list, figure or the like of an old page. */
export interface Part extends Lack {
  readonly nodes: readonly ElementContent[];
  readonly lack: Lack;
}

/** A page of the new site. */
export interface NewPage {
  readonly html: string;
  /** Whether the new site has a file at a URL from its base. */
  readonly has: (url: string) => boolean;
  readonly hasMaths: boolean;
}

/** Matches what a script turned into the number of an equation. */
const TEX_REFERENCE = /\\(?:eq)?ref\{[^{}]*\}/g;

const WRAPPER = /^(?:div|section|article|main)$/;

/** Whether anything is lacking. */
export function isLacking({ words, images, links }: Lack): boolean {
  return words.length + images.length + links.length > 0;
}

/** All that some parts lack. */
export function lackOf(parts: readonly Part[]): Lack {
  const all = (key: keyof Lack): string[] => parts.flatMap(({ lack }) => lack[key]);
  return { words: all("words"), images: all("images"), links: all("links") };
}

/** Takes the place of a footnote's mark. It is a private character, which counts as no word. */
export const NOTE_PLACEHOLDER = "\ue000";

function isNoteMark(node: ElementContent): boolean {
  if (node.type !== "element") return false;
  const links = [node, ...node.children].filter((it) => it.type === "element")
    .filter((it) => attributeOf(it, "href").startsWith("#"));
  const isMarked = /footnote|noteref/.test(
    [...classesOf(node), attributeOf(node, "role")].join(" "),
  );
  return links.length > 0 && (node.tagName === "sup" || node.tagName === "a" && isMarked);
}

/** Nodes with a placeholder for each footnote's mark, which would need its note to convert. */
export function withNotePlaceholders(nodes: readonly ElementContent[]): ElementContent[] {
  return nodes.map((node) => {
    if (isNoteMark(node)) return { type: "text", value: NOTE_PLACEHOLDER };
    return node.type === "element"
      ? { ...node, children: withNotePlaceholders(node.children) }
      : node;
  });
}

/** Cuts a text into its blocks. A wrapper that holds a heading and its text is cut up too. */
function blocksOf(nodes: readonly ElementContent[]): ElementContent[][] {
  const blocks: ElementContent[][] = [[]];
  for (const node of nodes) {
    if (node.type !== "element" || !isBlock(node)) {
      blocks.at(-1)!.push(node);
      continue;
    }
    const isSection = WRAPPER.test(node.tagName) &&
      node.children.some((child) => child.type === "element" && /^h[1-6]$/.test(child.tagName)) &&
      node.children.filter((child) => child.type === "element").length > 3;
    blocks.push(...isSection ? blocksOf(node.children) : [[node]], []);
  }
  return blocks.filter((block) =>
    block.some((it) => it.type === "element" || it.type === "text" && it.value.trim())
  );
}

/** A picture's name without its folder, extension and host, any of which may have changed. */
export function stemOf(url: string): string {
  if (url.startsWith("data:")) return url.replace(/\s|%0A/g, "").slice(-64);
  const name = nameOf(decodeLeniently(splitSuffix(url)[0]).replace(/\/$/, ""));
  return withoutExtension(name).toLowerCase();
}

/** Compares the text of an old page with a new page. */
class Comparison {
  private readonly hasTexInText: boolean;

  constructor(
    private readonly site: PublishedSite,
    private readonly page: PublishedPage,
    private readonly fresh: NewPage,
  ) {
    this.hasTexInText = fresh.hasMaths || typesetsTex(site, page);
  }

  /** What some nodes show, less the addresses at which their site `has` nothing. */
  private shownBy(nodes: Nodes | Nodes[], has: NewPage["has"]): Lack {
    const { words, code, images, embeds, links } = contentsOf(nodes, {
      hasTexInText: this.hasTexInText,
    });
    const works = (href: string): boolean => {
      const local = this.site.localUrl(href, this.page.url);
      return local === undefined || has(local);
    };
    // The site's own scripts, as for a button that copies code, show nothing by themselves.
    const isOwnScript = (url: string): boolean =>
      /\.m?js$/.test(this.site.localUrl(url, this.page.url) ?? "");
    return {
      words: wordsIn([...words, ...code].join(" ").replace(TEX_REFERENCE, " ")),
      images: [...images, ...embeds].filter((url) => url && works(url) && !isOwnScript(url)),
      links: links.filter((href) => !/^(?:#|javascript:|$)/.test(href) && works(href)),
    };
  }

  /** A text that is equal for two links if they lead to the same place. */
  private targetOf(href: string): string {
    const { site, page } = this;
    const local = site.localUrl(href, page.url);
    if (local === undefined) {
      const whole = URL.parse(href, site.address)?.href ?? href;
      return decodeLeniently(whole).replace(/^https?:|\/?(?:#.*)?$/g, "").toLowerCase();
    }
    const target = site.pageAt(local);
    if (!target) return nameOf(local);
    return (target.kind === "redirect" && site.pageAt(target.target) || target).path;
  }

  /** Those of the old pictures that the new page lacks. A generator may have renamed its copies. */
  private lackingImages(
    old: readonly string[],
    fresh: readonly string[],
    root: Nodes,
  ): Set<string> {
    const stems = new Set(fresh.map(stemOf));
    const spare = [...stems.difference(new Set(old.map(stemOf)))];
    const absent = [...new Set(old)].filter((url) => !stems.has(stemOf(url)));
    const isCopy = (url: string, stem: string): boolean =>
      stemOf(url).startsWith(stem) && /^[-_.@]/.test(stemOf(url).slice(stem.length));
    const left = absent.filter((url) => !spare.some((stem) => isCopy(url, stem)));
    // A picture that is embedded, or named by a hash, can only be counted.
    const nameless = left.filter((url) =>
      url.startsWith("data:") || /^(?=.*\d)\w{8,}$/.test(stemOf(url))
    );
    if (nameless.length === 0) return new Set(left);
    const ofTemplate = new Set(contentsOf(root).images.map(stemOf));
    const unknown = spare.filter((stem) =>
      !ofTemplate.has(stem) && !absent.some((url) => isCopy(url, stem))
    );
    return new Set(left).difference(new Set(unknown.length >= nameless.length ? nameless : []));
  }

  parts(): Part[] {
    const { site, page } = this;
    const { root, body } = site.read(page.url)!;
    const fresh = this.shownBy(parseHtml(this.fresh.html), this.fresh.has);
    const parts = blocksOf(body?.nodes ?? []).map((nodes) => ({
      nodes,
      ...this.shownBy(withNotePlaceholders(nodes), (url) => site.fileAt(url) !== undefined),
    }));
    const images = this.lackingImages(parts.flatMap((it) => it.images), fresh.images, root);
    const targets = new Set([page.path, ...fresh.links.map((href) => this.targetOf(href))]);
    const pictures = new Set(parts.flatMap((it) => it.images.map(stemOf)));
    const lackingWords = wordFinder(parts.flatMap((it) => it.words), fresh.words);
    // Many themes link each picture to itself, or to its original.
    const isEnlargement = (href: string, part: Lack): boolean =>
      IMAGE.test(splitSuffix(href)[0]) && (part.images.length > 0 || pictures.has(stemOf(href)));
    return parts.map((part) => ({
      ...part,
      lack: {
        words: lackingWords(part.words),
        images: part.images.filter((url) => images.has(url)),
        links: part.links.filter((it) =>
          !targets.has(this.targetOf(it)) && !isEnlargement(it, part)
        ),
      },
    }));
  }
}

/**
 * Gives a function that finds the words of one part of an old text that a new text lacks. Such a
 * word is rarer in the new text, and is not there beside its old neighbours either.
 */
function wordFinder(
  old: readonly string[],
  fresh: readonly string[],
): (words: readonly string[]) => string[] {
  const [before, after] = [tally(old), tally(fresh)];
  const pairs = new Set(fresh.map((word, at) => `${fresh[at - 1]} ${word}`));
  // Markup inside a word cuts it in two for one side only, as in `H<sub>2</sub>O`.
  const [oldLetters, newLetters] = [old.join(""), fresh.join("")];
  const isRarer = (word: string): boolean => before.get(word)! > (after.get(word) ?? 0);
  return (words) => {
    if (!words.some(isRarer)) return [];
    const letters = words.join("");
    const isThere = newLetters.split(letters).length >= oldLetters.split(letters).length;
    if (isThere && words.length > 1) return [];
    // A caption may only repeat some words of the text.
    if (!isThere && words.every(isRarer)) return [...words];
    return words.filter((word, at) =>
      isRarer(word) && !pairs.has(`${words[at - 1]} ${word}`) &&
      !pairs.has(`${word} ${words[at + 1]}`)
    );
  };
}

/** The parts of an old page's text, each with what its new page lacks of it. */
export function compare(site: PublishedSite, page: PublishedPage, fresh: NewPage): Part[] {
  return new Comparison(site, page, fresh).parts();
}

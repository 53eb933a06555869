// Parts of published pages as Markdown.
import { Buffer } from "node:buffer";
import type { ElementContent } from "hast";
import { hash } from "../../base/hash.ts";
import type { MarkdownExtra } from "../../base/settings.ts";
import { decodeLeniently, encodePath, kindOf, splitSuffix } from "../../base/urls.ts";
import { htmlToMarkdown } from "../html/markdown.ts";
import type { PublishedPage, PublishedSite } from "./published.ts";

const TYPESETTER =
  /<script[^>]*mathjax|mathjax\S*\.js|MathJax(?:\.Hub| ?=)|renderMathIn|auto-render/i;

const EMBEDDED = /^\s*data:image\/(?<type>png|jpeg|gif|webp|avif);base64,(?<data>[^]*)/;

/** A picture whose `data:` address is longer would make the Markdown hard to edit. */
const LONGEST_EMBEDDED = 500;

/** Whether a page loads a script that typesets the TeX in its text. */
export function typesetsTex(site: PublishedSite, { path }: PublishedPage): boolean {
  return TYPESETTER.test(site.textOf(path));
}

/** Converts text from a site's pages, and gathers what the new project needs to show it. */
export class Converter {
  /** Partials and pictures, by their paths in the project. */
  readonly files = new Map<string, string | Uint8Array>();
  hasMaths = false;

  constructor(
    private readonly site: PublishedSite,
    private readonly extras: readonly MarkdownExtra[],
  ) {}

  /** An address on a page, in a form that leads to the same place from any file of the project. */
  respell(href: string, { url }: PublishedPage): string {
    const { site } = this;
    const embedded = href.length > LONGEST_EMBEDDED && EMBEDDED.exec(href)?.groups;
    if (embedded) {
      const bytes = Buffer.from(decodeLeniently(embedded.data), "base64");
      const name = `${hash(bytes)}.${embedded.type}`;
      this.files.set(`static/images/embedded/${name}`, bytes);
      return `/images/embedded/${name}`;
    }
    const [path, suffix] = splitSuffix(href.trim());
    if (path === "") return href;
    const local = site.localUrl(path, url);
    if (local === undefined) {
      // It leads out of the base path, to another site on the same host.
      const leavesBase = kindOf(path) === "root-relative" && URL.canParse(site.statedAddress);
      return leavesBase ? site.address.origin + href : href;
    }
    const isWhole = /^(?:https?:)?\/\//.test(path);
    if (isWhole && !site.fileAt(local)) return href;
    return encodePath(site.pageAt(local)?.url ?? local) + suffix;
  }

  /** Some nodes of a page as Markdown. */
  async markdownOf(nodes: readonly ElementContent[], page: PublishedPage): Promise<string> {
    const { markdown, partials, hasMaths, notes } = await htmlToMarkdown([...nodes], {
      extras: [...this.extras],
      respell: (href) => this.respell(href, page),
      hasTexInText: typesetsTex(this.site, page),
    });
    for (const [path, text] of partials) this.files.set(path, text);
    for (const { message, fold } of notes) this.site.tree.note(page.path, message, { fold });
    this.hasMaths ||= hasMaths;
    return markdown;
  }
}

// The state that blocks and shortcodes share while one post of WordPress is turned into HTML.
import type { BodyNote } from "../../../html/markdown.ts";
import { mapsAt, textAt } from "../../../old/data.ts";
import { escapeHtml } from "../../../../formats/html/escape.ts";
import { jsonOf, linkHtml, playerHtml } from "../markup.ts";

/** A file of the media library. */
export interface Attachment {
  readonly url: string;
  readonly alt?: string;
  /** As HTML. */
  readonly caption?: string;
  readonly title?: string;
}

/** The parts of a blog that its posts name by their ids. */
export interface WordPressBlog {
  attachment(id: string): Attachment | undefined;
  /** The files that were uploaded to a post, in their order. */
  attachmentsOf(postId: string): readonly Attachment[];
  /** The content of a reusable block. */
  reusable(id: string): string | undefined;
}

/** A post as WordPress stores it. */
export interface WordPressPost {
  readonly id: string;
  readonly content: string;
  /** Its custom fields. */
  readonly meta?: ReadonlyMap<string, string>;
}

/** Gathers a post's notes and footnotes, and finds its embeds. */
export class Rendering {
  /** Whether a plugin showed a part of it only to members. */
  hasPrivateText = false;
  /** Whether it asks a plugin to typeset all its TeX. */
  hasTexInText = false;
  private readonly notesByMessage = new Map<string, BodyNote>();
  /** The HTML of each footnote, by its id. */
  private readonly footnotes = new Map<string, string>();

  constructor(readonly post: WordPressPost, readonly blog: WordPressBlog) {
    for (const note of mapsAt({ all: jsonOf(post.meta?.get("footnotes")) }, "all")) {
      this.footnotes.set(textAt(note, "id") ?? "", textAt(note, "content") ?? "");
    }
  }

  get notes(): BodyNote[] {
    return [...this.notesByMessage.values()];
  }

  note(message: string, fold: string): void {
    this.notesByMessage.set(message, { message, fold });
  }

  /** Adds a footnote, and gives its mark. */
  footnote(html: string): string {
    const id = `footnote-${this.footnotes.size + 1}`;
    this.footnotes.set(id, html);
    return `<sup><a href="#${id}">*</a></sup>`;
  }

  /** The list of the footnotes whose marks are in some HTML. */
  footnotesHtml(html: string): string {
    const linked = new Set(Array.from(html.matchAll(/href="#([^"]+)"/g), ([, id]) => id));
    const items = [...this.footnotes].filter(([id]) => linked.has(id))
      .map(([id, note]) => `<li id="${escapeHtml(id)}">${note}</li>`);
    return `<ol>${items.join("")}</ol>`;
  }

  /** What WordPress showed for an address, if that is known. It keeps embeds in custom fields. */
  embedded(url: string): string | undefined {
    const name = /\/([\w-]{6,})\/?(?:[?#]|$)/.exec(url)?.[1];
    return playerHtml(url) ?? this.post.meta?.entries()
      .find(([key, html]) => name && /^_oembed_(?!time)/.test(key) && html.includes(name))?.[1];
  }

  /** The same, or else a link. */
  embed(url: string): string {
    const html = this.embedded(url);
    if (!html) this.note(`the embed of ${url} is now a link`, "embed as link");
    return html ?? linkHtml(url);
  }
}

// The body of a post of Ghost, whose cards need its styles and scripts.
import type { Element, ElementContent } from "hast";
import {
  type BodyNote,
  type Converted,
  type ConvertOptions,
  htmlToMarkdown,
} from "../../html/markdown.ts";
import {
  attributeOf,
  classesOf,
  element,
  find,
  findAll,
  isElement,
  parseHtml,
  replaceElements,
  text,
} from "../../html/tree.ts";
import { valueAt } from "../../old/data.ts";
import { FOR_MEMBERS, lexicalHtml, mobiledocHtml } from "./ghost/documents.ts";
import { cardHtml, jsonOf, nodesOf, partOf, valueIn } from "./markup.ts";

/** The forms in which Ghost stores a body. */
export interface GhostBody {
  readonly html?: string | null;
  readonly mobiledoc?: string | null;
  readonly lexical?: string | null;
}

const GATED =
  /<!--\s*kg-gated-block:begin[^>]*nonMember:"?false[^]*?(?:<!--\s*kg-gated-block:end\s*-->|$)/g;

function bookmark(card: Element): ElementContent[] {
  const thumbnail = partOf(card, "kg-bookmark-thumbnail");
  const image = thumbnail && find(thumbnail, "img");
  return nodesOf(cardHtml({
    url: valueIn(card, "kg-bookmark-container", "href"),
    title: valueIn(card, "kg-bookmark-title"),
    description: valueIn(card, "kg-bookmark-description"),
    image: image && attributeOf(image, "src"),
    icon: valueIn(card, "kg-bookmark-icon", "src"),
    source: [valueIn(card, "kg-bookmark-author"), valueIn(card, "kg-bookmark-publisher")],
  }));
}

/** The browser's own player, in place of the one that Ghost draws. */
function player(card: Element, name: string): ElementContent[] {
  const media = find(card, name);
  if (!media) return card.children;
  const { src, loop } = media.properties;
  const poster = attributeOf(card, "dataKgCustomThumbnail") ||
    attributeOf(card, "dataKgThumbnail") || undefined;
  const cover = findAll(card, "img").map((it) => element("p", {}, [it]));
  const title = element("figcaption", {}, [text(valueIn(card, "kg-audio-title"))]);
  return [...cover, element(name, { src, poster, loop, controls: true }), title];
}

/** What a card shows above its caption, if its own HTML will not do. */
function plainCard(card: Element, kind: string): ElementContent[] | undefined {
  const inside = (name: string): ElementContent[] => partOf(card, name)?.children ?? [];
  switch (kind) {
    case "bookmark":
      return bookmark(card);
    case "gallery": {
      const items = findAll(card, (it) => classesOf(it).includes("kg-gallery-image"));
      return [element("div", { className: ["gallery"] }, items)];
    }
    case "callout": {
      const title = element("p", { className: ["title"] }, inside("kg-callout-emoji"));
      return [element("div", { className: ["callout"] }, [title, ...inside("kg-callout-text")])];
    }
    case "toggle": {
      const summary = element("summary", {}, inside("kg-toggle-heading-text"));
      return [element("details", {}, [summary, ...inside("kg-toggle-content")])];
    }
    case "audio":
    case "video":
      return player(card, kind);
    case "file":
      return nodesOf(cardHtml({
        url: valueIn(card, "kg-file-card-container", "href"),
        title: valueIn(card, "kg-file-card-title"),
        description: valueIn(card, "kg-file-card-caption"),
        source: [valueIn(card, "kg-file-card-filename"), valueIn(card, "kg-file-card-filesize")],
      }));
    case "header": {
      const src = attributeOf(card, "dataKgBackgroundImage");
      return src ? [element("p", {}, [element("img", { src })]), ...card.children] : undefined;
    }
    default:
      return undefined;
  }
}

async function storedHtml(
  { html, mobiledoc, lexical }: GhostBody,
  notes: BodyNote[],
): Promise<string> {
  if (html?.trim() || !lexical && !mobiledoc) return html ?? "";
  const document = jsonOf(lexical || mobiledoc);
  if (document === undefined) {
    notes.push({ message: "cannot read this post's text, which is not JSON", fold: "no JSON" });
    return "";
  }
  return await (lexical
    ? lexicalHtml(valueAt(document, "root"), notes)
    : mobiledocHtml(document, notes));
}

/** Converts the body of a post or a page. Addresses on the blog's own site come out as paths. */
export async function ghostBody(stored: GhostBody, options: ConvertOptions): Promise<Converted> {
  const notes: BodyNote[] = [];
  const html = (await storedHtml(stored, notes)).replace(GATED, () => {
    notes.push(FOR_MEMBERS);
    return "";
  });
  const root = parseHtml(html.replace(/(?<=["'(\s=])__GHOST_URL__\/?/g, "/"));
  replaceElements(root, (node) => {
    const kind = /\bkg-(\w+)-card(?![\w-])/.exec(attributeOf(node, "className"))?.[1];
    if (kind === "signup") {
      notes.push({ message: "Ghost's form to sign up is left out", fold: "sign-up form" });
      return [];
    }
    const shown = kind ? plainCard(node, kind) : undefined;
    const captions = node.children.filter((child) => isElement(child, "figcaption"));
    return shown && element("figure", {}, [...shown, ...captions]);
  });
  return await htmlToMarkdown(root, { ...options, notes });
}

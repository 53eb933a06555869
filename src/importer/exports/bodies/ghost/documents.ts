// Ghost stores each post as a document of its editor, and mostly as HTML too. This makes the HTML
// where that is missing. The older editor's format is Mobiledoc, and the newer one's is Lexical.
import { getOwn } from "../../../../base/collections.ts";
import { escapeHtml } from "../../../../formats/html/escape.ts";
import { renderedHtml } from "../../../html/check.ts";
import type { BodyNote } from "../../../html/markdown.ts";
import { mapsAt, textAt, valueAt } from "../../../old/data.ts";
import {
  cardHtml,
  codeHtml,
  figureHtml,
  galleryHtml,
  imageHtml,
  linkHtml,
  playerHtml,
} from "../markup.ts";

/** The note for a part of a public post that only members saw. */
export const FOR_MEMBERS: BodyNote = {
  message: "a card that only members saw is left out",
  fold: "members' card",
};

const arrayOf = (value: unknown): unknown[] => Array.isArray(value) ? value : [];
const stringAt = (data: unknown, key: string): string => {
  const value = valueAt(data, key);
  return typeof value === "string" ? value : "";
};

/** The HTML of a card. Both editors name its values alike. */
async function card(name: string, data: unknown, notes: BodyNote[]): Promise<string> {
  const at = (key: string): string => stringAt(data, key);
  const button = (url: string, label: string): string =>
    at(url) && `<p>${linkHtml(at(url), escapeHtml(at(label)))}</p>`;
  if (valueAt(data, "visibility.showOnWeb") === false) return "";
  if (valueAt(data, "visibility.web.nonMember") === false) {
    notes.push(FOR_MEMBERS);
    return "";
  }
  const captioned = (html: string): string => figureHtml(html, at("caption"));
  switch (name.replace(/^card-/, "")) {
    case "markdown":
      return (await renderedHtml(at("markdown"), ["breaks", "mark"]))?.html ?? "";
    case "html":
      return `<div>${at("html")}</div>`;
    case "image":
      return captioned(linkHtml(at("href"), imageHtml(at("src"), at("alt"))));
    case "gallery": {
      const images = mapsAt(data, "images").map((it) =>
        imageHtml(textAt(it, "src"), textAt(it, "alt"))
      );
      return captioned(galleryHtml(images.map((image) => `<p>${image}</p>`)));
    }
    case "code":
    case "codeblock":
      return captioned(codeHtml(at("code"), at("language")));
    case "embed":
      return captioned(at("html") || (playerHtml(at("url")) ?? linkHtml(at("url"))));
    case "bookmark": {
      const [title, description, image, icon, ...source] =
        "title description thumbnail icon publisher author".split(" ").map((key) =>
          at(`metadata.${key}`)
        );
      return captioned(cardHtml({ url: at("url"), title, description, image, icon, source }));
    }
    case "hr":
    case "horizontalrule":
      return "<hr>";
    case "callout":
      return `<div class="callout"><p class="title">${at("calloutEmoji")}</p>${
        at("calloutText")
      }</div>`;
    case "toggle":
      return `<details><summary>${at("heading")}</summary>${at("content")}</details>`;
    case "button":
      return button("buttonUrl", "buttonText");
    case "audio":
    case "video":
      return captioned(`<${name} src="${escapeHtml(at("src"))}" controls></${name}>`);
    case "file":
      return cardHtml({
        url: at("src"),
        title: at("fileTitle"),
        description: at("fileCaption"),
        source: [at("fileName")],
      });
    case "header":
      return `<p>${imageHtml(at("backgroundImageSrc"))}</p><h2>${at("header")}</h2>` +
        `<p>${at("subheader")}</p>${button("buttonUrl", "buttonText")}`;
    case "product":
      return `<p>${imageHtml(at("productImageSrc"))}</p><h4>${at("productTitle")}</h4>` +
        `<div>${at("productDescription")}</div>${button("productUrl", "productButton")}`;
    case "call-to-action":
      return `<p>${imageHtml(at("imageUrl"))}</p><div>${at("textValue")}</div>` +
        button("buttonUrl", "buttonText");
    case "email":
    case "email-cta":
    case "paywall":
    case "signup":
      return "";
  }
  notes.push({ message: `tino does not know the card ${name}, so it is left out`, fold: name });
  return "";
}

function wrapped(tag: unknown, inner: string): string {
  const name = tag === "aside" || tag === "pull-quote" ? "blockquote" : String(tag);
  return /^[a-z]+\d?$/.test(name) ? `<${name}>${inner}</${name}>` : inner;
}

/** The HTML of a document in Mobiledoc 0.3. */
export async function mobiledocHtml(document: unknown, notes: BodyNote[]): Promise<string> {
  const [markups, cards, sections] = ["markups", "cards", "sections"]
    .map((key) => arrayOf(valueAt(document, key)).map(arrayOf));

  /** A marker is a text or an atom, with the tags that open before it and how many close after it. */
  function line(markers: unknown): string {
    const open: unknown[] = [];
    return arrayOf(markers).map(arrayOf).map(([isAtom, opened, closed, value]) => {
      const starts = arrayOf(opened).map((index) => {
        const [tag, attributes] = markups[Number(index)] ?? ["span"];
        const pairs = arrayOf(attributes).map(String);
        open.unshift(tag);
        const href = pairs.includes("href") ? pairs[pairs.indexOf("href") + 1] : "";
        return `<${tag} href="${escapeHtml(href)}">`;
      });
      const ends = open.splice(0, Number(closed)).map((tag) => `</${tag}>`);
      // Ghost's only atom is the line break.
      return [...starts, isAtom ? "<br>" : escapeHtml(String(value)), ...ends].join("");
    }).join("");
  }

  let html = "";
  for (const [type, first, content] of sections) {
    if (type === 1) html += wrapped(first, line(content));
    else if (type === 2) html += `<p>${imageHtml(String(first))}</p>`;
    else if (type === 3) {
      html += wrapped(first, arrayOf(content).map((item) => wrapped("li", line(item))).join(""));
    } else {
      const [name, data] = cards[Number(first)] ?? [];
      html += await card(String(name), data, notes);
    }
  }
  return html;
}

/** The bits of a text's `format`, by their tags, from the innermost. */
const FORMATS = Object.entries({
  code: 16,
  strong: 1,
  em: 2,
  s: 4,
  u: 8,
  sub: 32,
  sup: 64,
  mark: 128,
});
/** The tags of the nodes that do not name their own. */
const TAGS = { paragraph: "p", quote: "blockquote", listitem: "li", root: "div", aside: "aside" };

/** The HTML of a node in Lexical. */
export async function lexicalHtml(node: unknown, notes: BodyNote[]): Promise<string> {
  const type = stringAt(node, "type").replace(/^extended-/, "");
  if (type === "linebreak") return "<br>";
  if (typeof valueAt(node, "text") === "string") {
    const format = Number(valueAt(node, "format"));
    return FORMATS.filter(([, bit]) => format & bit)
      .reduce((html, [tag]) => wrapped(tag, html), escapeHtml(stringAt(node, "text")));
  }
  const children = valueAt(node, "children");
  if (!Array.isArray(children)) return await card(type, node, notes);
  let inner = "";
  for (const child of children) inner += await lexicalHtml(child, notes);
  if (type.endsWith("link")) return linkHtml(stringAt(node, "url"), inner);
  // A list inside another is stored as an item of its own.
  if (type === "listitem" && /^<[uo]l>/.test(inner)) return inner;
  return wrapped(getOwn(TAGS, type) ?? stringAt(node, "tag"), inner);
}

// The tags and components that themes commonly have, and the Markdown that says the same.
import { getOwn } from "../../base/collections.ts";
import { quote } from "../../base/diagnostics.ts";
import type { Body } from "../bodies/body.ts";
import { fenced } from "../bodies/code.ts";
import {
  asText,
  callout,
  embed,
  figure,
  hasMarkup,
  image,
  linkTarget,
  linkText,
  quotation,
} from "../bodies/embeds.ts";
import { asBlock, innerOf, type Tag } from "../bodies/tags.ts";
import { AUDIO, CALLOUT_KINDS, Given, isUnnamed, LOOKS, PICTURE, VIDEO, WORDS } from "./given.ts";

/** What a kind of tag becomes. It gives `undefined` for a call that does not fit the kind. */
type Writer = (given: Given, body: Body, name: string) => string | undefined;

interface Kind {
  /** The names of its tags, in lower case and without `-` or `_`. */
  readonly names: string;
  readonly write: Writer;
  /** Whether it stands in a sentence, and not as a block. */
  readonly isInline?: boolean;
  /** What the report says is lost. It follows the tag's name. */
  readonly loss?: string;
}

const paragraphs = (...all: (string | undefined | false)[]): string =>
  all.filter(Boolean).join("\n\n");
const bold = (title: string): string => title && `**${title.replace(/^\*\*(.*)\*\*$/, "$1")}**`;
const element = (name: string): Writer => ({ text }) => `<${name}>${text}</${name}>`;
const code = (language?: string): Writer => ({ inner }, body, name) =>
  inner && body.keep(fenced(body.restore(inner), { language: language ?? name }));

const calloutOf: Writer = (given, body, name) => {
  const style = given.named("type", "kind", "color", "style", "context", "level", "variant");
  const kind = [style?.toLowerCase() ?? "", ...given.styles, given.words[0]?.toLowerCase(), name]
    .map((word) => getOwn(CALLOUT_KINDS, word)).find(Boolean);
  const content = given.inner ?? given.named("content", "text", "message", "body");
  // Before a closer, a lone word in lower case names an icon or a style.
  const isTitle = !/^[a-z][\w-]*$/.test(given.title) || given.title !== given.words[0];
  const title = isTitle && given.title !== content && given.title.toLowerCase() !== kind;
  if (content === undefined) return given.title ? callout(kind, "", given.title, body) : undefined;
  const isFolded = given.named("open") === "false" || given.unnamed[2] === "false";
  return callout(kind, title ? given.title : "", content, body, isFolded);
};

const details: Writer = (given) => {
  if (given.inner === undefined) return undefined;
  const isOpen = given.styles.includes("open") || given.named("open", "openbydefault") === "true";
  const title = given.title || "Details";
  const summary = hasMarkup(title) ? `\n\n${asText(title)}\n\n` : asText(title);
  const opener = `<details${isOpen ? " open" : ""}>\n<summary>${summary}</summary>`;
  return paragraphs(opener, given.inner, "</details>");
};

const tab: Writer = (given, body) => {
  const { inner, unnamed } = given;
  if (inner === undefined) return undefined;
  const title = given.title || given.named("value") || unnamed.join(" ");
  const language = given.named("lang", "codelang");
  const isCode = language && !/^\s*(?:```|~~~)/m.test(body.restore(inner));
  return paragraphs(bold(title), isCode ? code(language)(given, body, "") : inner);
};

const link: Writer = (given) => {
  const { inner, title } = given;
  const picture = given.picture ?? given.addresses[1];
  const url = given.link ?? given.file;
  if (!url || inner?.includes("\n\n")) return undefined;
  const label = inner?.trim().replace(/\s*\n\s*/g, " ") || given.named("content") ||
    linkText(title || url);
  const icon = picture && picture !== url ? `${image(picture)}{: width="32"} ` : "";
  return `[${icon}${label}](${linkTarget(url)})`;
};

const card: Writer = (given, body, name) => {
  const head = link(new Given(given.args, undefined, true), body, name) ?? bold(given.title);
  return paragraphs(
    head,
    given.words.slice(1).filter((it) => !/\bfa-/.test(it)).join(" "),
    given.inner,
  ) || undefined;
};

/** Each line of the inner text has the arguments of a card. */
const cards: Writer = ({ inner }, body, name) =>
  inner?.split("\n").filter((line) => /^[^%]/.test(line)).map((line) => {
    const fields = line.trim().split(line.includes("|") ? /\s*\|\s*/ : /\s*,\s*/);
    return card(new Given(new Map(fields.map((it, at) => [`arg${at + 1}`, it]))), body, name);
  }).join("\n\n");

const picture: Writer = (given, body) => {
  const src = given.picture ?? given.file;
  if (!src) return undefined;
  const caption = given.named("caption") ?? given.inner?.trim().replace(/\s*\n\s*/g, " ");
  const alt = given.named("alt") ?? given.words.join(" ");
  const args = { src, alt, caption: caption ?? "", link: given.named("link", "href") ?? "" };
  return figure(new Map([...given.args, ...Object.entries(args)]), body);
};

const player: Writer = (given, body, name) => {
  const { file = "", args } = given;
  const service = given.named("provider") ?? /youtu\.?be|vimeo|bilibili/.exec(file)?.[0];
  // A theme shows a picture in a player's place so that the service is not called until a click.
  if (service && given.picture && given.link) {
    return `[${image(given.picture, "Play the video")}](${linkTarget(given.link)})` +
      body.note("this embed or card is now a plain link", { fold: "embed" });
  }
  if (service) return embed(service.replace(".", ""), new Map([["id", file], ...args]), body);
  if (!file) return undefined;
  const caption = given.named("caption", "title");
  if (VIDEO.test(file) || AUDIO.test(file)) {
    const poster = given.picture ? `{: poster="${linkTarget(given.picture)}"}` : "";
    return paragraphs(image(file) + poster, caption);
  }
  const media = /audio|music|aplayer/.test(name) ? "audio" : "video";
  return paragraphs(`<${media} src="${linkTarget(file)}" controls></${media}>`, caption);
};

const formula: Writer = ({ inner, unnamed, args }) => {
  // A lone tag only loads the script, unless it has the formula for an argument.
  if (inner === undefined && args.size > 0) return undefined;
  const tex = inner?.trim() ?? "";
  if (tex === "" || /\$|\\[([]/.test(tex)) return tex;
  const isDisplayed = tex.includes("\n") || unnamed.includes("display") || args.has("display");
  return isDisplayed ? `$$\n${tex}\n$$` : `$${tex}$`;
};

const credited: Writer = (given, body) => {
  const words = [given.named("author", "name"), given.named("source", "cite")].filter(Boolean);
  const credit = words.join(", ") || given.title;
  const footer = given.link ? `[${credit || given.link}](${linkTarget(given.link)})` : credit;
  return given.inner && quotation(paragraphs(given.inner, footer && `— ${footer}`), body);
};

const checkbox: Writer = ({ text, styles }, _body, name) => {
  const isChecked = styles.includes("checked") || styles[0] === "true";
  return `${(name === "radio" ? "○◉" : "☐☑")[Number(isChecked)]} ${text}`;
};

const unwrapped: Writer = ({ inner }) => inner?.replace(/^<--->.*$/gm, "");
const titled: Writer = ({ inner, title }) => inner && paragraphs(bold(title), inner);

const PLAIN = "has lost its layout or colours";

const ICON: Kind = {
  names: "icon fa fontawesome",
  write: () => "",
  isInline: true,
  loss: "is left out",
};

const KINDS: readonly Kind[] = [
  {
    names: "note notice admonition alert callout hint tip info warning danger caution important " +
      "message pageinfo noteblock subnote aside",
    write: calloutOf,
  },
  {
    names: "details collapse collapsible expand fold folding spoiler toggle hidetoggle hideblock " +
      "accordionitem",
    write: details,
  },
  {
    names: "tabs subtabs subsubtabs tabpane tabgroup codetabs codegroup",
    write: unwrapped,
    loss: "shows its tabs one below another",
  },
  { names: "tab tabitem codetab timenode timelineitem step", write: tab },
  { names: "timeline poem", write: titled, loss: PLAIN },
  {
    names: "columns column row col grid center centered lead steps gallery carousel slider gi gp " +
      "grouppicture videos btns sitegroup cards cardpane cardgrid keywordlist accordion style " +
      "typeit ltr rtl",
    write: unwrapped,
    loss: PLAIN,
  },
  { names: "rawhtml raw html unsafe markdown md", write: unwrapped },
  { names: "quote blockquote epigraph", write: credited },
  { names: "figure img image picture photo imgproc", write: picture },
  { names: "inlineimg inlineimage intextimg", write: picture, isInline: true },
  { names: "video audio videoplayer audioplayer aplayer dplayer music", write: player },
  { names: "link a anchor staticref extlink", write: link, isInline: true },
  { names: "button btn cta pdf", write: link, isInline: true, loss: "is now a plain link" },
  { names: "card linkcard site cell gallerygroup bookmark", write: card, loss: PLAIN },
  { names: "linkgrid lg", write: cards, loss: PLAIN },
  {
    names: "script",
    write: ({ inner }, body) => inner && body.keep(`<script>\n${inner}\n</script>`),
  },
  { names: "hl mark highlighttext", write: element("mark"), isInline: true },
  { names: "kbd", write: element("kbd"), isInline: true },
  { names: "u emp wavy", write: element("u"), isInline: true },
  { names: "del", write: element("del"), isInline: true },
  { names: "sup", write: element("sup"), isInline: true },
  { names: "sub", write: element("sub"), isInline: true },
  { names: "label badge keyword", write: element("mark"), isInline: true, loss: PLAIN },
  { names: "span psw", write: ({ text }) => text, isInline: true, loss: PLAIN },
  { names: "hideinline", write: ({ unnamed }) => unnamed[0], isInline: true, loss: PLAIN },
  { names: "p", write: ({ text }) => text, loss: PLAIN },
  { names: "checkbox cb radio", write: checkbox },
  {
    names: "progress",
    write: ({ unnamed: [share, _colour, ...words] }) =>
      /^\d+$/.test(share)
        ? `<progress value="${share}" max="100"></progress> ${words.join(" ")}`
        : undefined,
  },
  { names: "math katex mathjax tex latex", write: formula, isInline: true },
  { names: "mermaid diagram", write: code("mermaid") },
  {
    names: "chart chartjs echarts plantuml graphviz wavedrom score markmap",
    write: code("text"),
    loss: "is shown as its source, and is not drawn",
  },
  { names: "toc tableofcontents", write: () => "[TOC]" },
  ICON,
];

const BY_NAME = new Map(KINDS.flatMap((kind) => kind.names.split(" ").map((it) => [it, kind])));

/** The addresses and words among the arguments that the new text lacks, so that none is lost. */
function leftOver({ args }: Given, written: string): string[] {
  const plain = (text: string): string => text.replace(/%\w\w|&#?\w+;|[^\p{L}\p{N}]/gu, "");
  return [...args].flatMap(([key, value]) => {
    if (LOOKS.test(key) || key.startsWith("src") || plain(written).includes(plain(value))) {
      return [];
    }
    if (PICTURE.test(value)) return `${image(value)}{: width="64"}`;
    if (/^https?:\/\/\S+$/.test(value)) return `<${value}>`;
    return !isUnnamed(key) && WORDS.test(key) && !/^(?:true|false)$/.test(value) ? value : [];
  });
}

/** What a well-known tag becomes; `undefined` if it is none. */
export function knownTag(
  tag: Tag,
  args: ReadonlyMap<string, string>,
  body: Body,
): string | undefined {
  const name = tag.name.toLowerCase().replace(/^.*\/|\.(?:html|liquid|md)$|[-_]/g, "");
  const isListed = /,|::|"\s+"/.test(tag.rest) &&
    ![...args.values()].some((it) => it.endsWith(","));
  const given = new Given(args, innerOf(tag, body), isListed);
  const service = tag.inner === undefined ? embed(name, args, body) : undefined;
  const kind = BY_NAME.get(name);
  if (service !== undefined || !kind) return service;
  // A link whose only text is an icon would vanish with it.
  if (kind === ICON && tag.before.endsWith("[") && tag.after.startsWith("]")) {
    return linkText(given.text);
  }
  const text = kind.write(given, body, name);
  if (text === undefined) return undefined;
  const note = kind.loss ? body.note(`${quote(tag.name)} ${kind.loss}`, { fold: kind.loss }) : "";
  const more = text === "" || kind.write === player ? [] : leftOver(given, body.asRead(text));
  if (kind.isInline) return [text, ...more].join(" ") + note;
  return asBlock(paragraphs(text, more.join(" ")) + note, tag, body);
}

// What one element of JSX becomes.
import { escapeHtml } from "../../formats/html/escape.ts";
import type { Body } from "../bodies/body.ts";
import { figure, hasMarkup, image, linkTarget, linkText } from "../bodies/embeds.ts";
import { asBlock, hasText, marginOf, type Tag } from "../bodies/tags.ts";
import { isMap } from "../old/data.ts";
import { convertCall } from "../partials/calls.ts";
import { PICTURE } from "../partials/given.ts";

/** The attributes of an element. One that only a program could work out is `undefined`. */
type Attributes = ReadonlyMap<string, unknown>;

const VOID = /^(?:area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const HOLDS_BLOCKS =
  /^(?:div|details|section|aside|article|blockquote|figure|figcaption|center|p|li|dd|t[dh]|footer|header|nav|main|summary)$/;
const UNITLESS = /^(?:opacity|zIndex|flex\w*|order|fontWeight|lineHeight|zoom|aspectRatio|--.*)$/;
const RENAMED = new Map([["className", "class"], ["htmlFor", "for"], ["xlinkHref", "href"]]);
/** React spells these attributes of SVG without their hyphens. */
const HYPHENATED = /^(?:stroke|fill|clip(?=Path$|Rule)|font|stop|text(?=Anchor)|dominant)[A-Z]/;

const hyphenated = (name: string): string =>
  name.replace(/(?<=[a-z\d])(?=[A-Z])|\./g, "-").toLowerCase();

/** Whether a tag's name is that of a component, and not of an HTML element. */
export function isComponent(name: string): boolean {
  return /^[A-Z]|\./.test(name);
}

function cssOf(style: Readonly<Record<string, unknown>>): string {
  return Object.entries(style).filter(([, value]) => typeof value === "string")
    .map(([name, value]) => {
      const unit = /^-?[\d.]+$/.test(`${value}`) && !UNITLESS.test(name) ? "px" : "";
      return `${hyphenated(name)}: ${value}${unit}`;
    }).join("; ");
}

function htmlAttributes(attributes: Attributes): string {
  return Array.from(attributes, ([key, value]) => {
    const name = RENAMED.get(key) ?? (HYPHENATED.test(key) ? hyphenated(key) : key);
    const text = key === "style" && isMap(value) ? cssOf(value) : value;
    if (text === true) return ` ${name}`;
    if (typeof text !== "string") return "";
    return ` ${name}="${text.replaceAll('"', "&quot;").replace(/\s*\n\s*/g, " ")}"`;
  }).join("");
}

/** HTML lasts to the next blank line in Markdown, so blank lines go where Markdown is wanted. */
function asHtml({ name, inner, before }: Tag, attributes: Attributes, body: Body): string {
  const opener = `<${name}${htmlAttributes(attributes)}>`;
  if (VOID.test(name)) return opener;
  if (/^(?:pre|code|script|style)$/.test(name)) {
    return body.keep(`${opener}${inner ?? ""}</${name}>`);
  }
  if (!inner?.startsWith("\n")) return `${opener}${inner ?? ""}</${name}>`;
  const words = inner.replace(/<\/?[a-z][^<>]*>/g, "");
  const isMarkdown = hasMarkup(words) || /^\s*(?:#+ |[-*>|] |\d+\. )|\S\n\n\S|\$/m.test(words);
  if (!isMarkdown) return `${opener}${inner.replace(/\n\s*\n/g, "\n")}</${name}>`;
  if (!HOLDS_BLOCKS.test(name)) return `${opener}${inner}</${name}>`;
  const margin = /^ {4,}$/.test(before) ? "" : marginOf(before);
  const blocks = inner.replace(/^\s*\n|\s+$/g, "").replace(/(?<=<\/summary>)\n(?!\n)/, "\n\n");
  return `${opener}\n\n${blocks}\n\n${margin}</${name}>`;
}

/** The arguments of a component that are text. A list of texts is one, with commas. */
function argumentsOf(attributes: Attributes): Map<string, string> {
  return new Map(
    attributes.entries().flatMap(([key, value]): [string, string][] => {
      const items = [value].flat();
      const isText = items.every((item) => typeof item === "string" || typeof item === "boolean");
      // Astro's `client:load` and the like only say when a script runs.
      return isText && !key.includes(":") ? [[key.toLowerCase(), items.join(", ")]] : [];
    }),
  );
}

/** Names the attributes that are no text, but for those that only concern React or the look. */
function noteOnLeftOut({ name }: Tag, attributes: Attributes, body: Body, why: string): string {
  const keys = [...attributes].filter(([, value]) =>
    value === undefined || isMap([value].flat()[0])
  )
    .map(([key]) => key).filter((key) => !/^(?:style|className|key|ref|on[A-Z].*)$/.test(key));
  const message = `left out the ${keys.join(" and ")} of <${name}>, ${why}`;
  return keys.length > 0 ? body.note(message, { fold: `values of ${name}` }) : "";
}

/** An HTML element as HTML, and a component as Markdown or a partial call. */
export function convertElement(tag: Tag, attributes: Attributes, body: Body): string {
  const { name, inner } = tag;
  if (name === "" || /^(?:React\.)?Fragment$|^ClientOnly$/.test(name)) return inner?.trim() ?? "";
  if (!isComponent(name)) {
    const html = asHtml(tag, attributes, body);
    return html + noteOnLeftOut(tag, attributes, body, "which only a program could work out");
  }
  if (name === "TOCInline") return convertCall({ ...tag, name: "toc" }, new Map(), body);

  const args = argumentsOf(attributes);
  const first = (...keys: string[]): string | undefined =>
    keys.map((key) => args.get(key)).find(Boolean);
  const href = first("href", "to", "url");
  const source = args.values().find((value) => PICTURE.test(value)) ?? first("src");
  if (
    source && /Image|Img|Picture|Photo|Figure/.test(name) && !/\n\s*\n/.test(inner?.trim() ?? "")
  ) {
    const caption = inner?.trim() || first("caption", "figcaption", "desc", "description", "title");
    const given = {
      src: source,
      alt: first("alt") ?? "",
      caption: caption ?? "",
      link: href ?? "",
    };
    if (hasText(tag.before) && !caption) return image(source, given.alt);
    return asBlock(figure(new Map(Object.entries(given)), body), tag, body);
  }
  // A component round a block of code only gives it a frame and a title.
  const code = /^\s*(\0\d+\0)\s*$/.exec(inner ?? "")?.[1];
  if (code && /^Code/.test(name) && /^(?:```|~~~)\w/.test(body.restore(code))) {
    const title = first("title", "filename", "file")?.replaceAll('"', "'");
    return title ? body.keep(body.restore(code).replace(/$/m, () => ` title="${title}"`)) : code;
  }
  const words = inner?.trim() || linkText(first("text", "label", "title") ?? "");
  if (/Link$|^A$/.test(name) && href && !words.includes("\n\n")) {
    return `[${words.replace(/\s*\n\s*/g, " ") || escapeHtml(href)}](${linkTarget(href)})`;
  }
  return convertCall({ ...tag, name: hyphenated(name) }, args, body) +
    noteOnLeftOut(tag, attributes, body, "which a partial cannot be given");
}

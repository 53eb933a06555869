// Obsidian's links: `[[note]]`, `[[note#Heading|text]]`, and `![[cat.png|300]]` to embed a file.
import type { Lexer } from "marked";
import { IMAGE_FILE } from "../../../base/paths.ts";
import { escapeHtml } from "../../html/escape.ts";
import type { MarkdownOptions, OptionalLink } from "../body.ts";
import { type Extension, linkTextTokens } from "../extension.ts";
import { idOfHeadingPath } from "../heading_paths.ts";
import { slugOf } from "../ids.ts";
import type { ParsedBody } from "../parsed.ts";
import { playerEnd, playerOfFile } from "../players.ts";
import { type AnyToken, walk } from "../tree.ts";
import { BLOCK_ID } from "./block_ids.ts";
import { OPTIONAL_LINK_RENDERERS } from "./optional_links.ts";

/**
 * Matches a wikilink, unless a URL follows it: `[[1]](https://…)` is an ordinary link with brackets
 * in its text.
 */
const WIKILINK =
  /(?<bang>!?)\[\[(?<target>(?! )[^\[\]|<\n\0]+?)(?:\\?\|(?<label>[^\[\]<\n\0]*))?\]\](?!\([^\s()]*[./][^\s()]*\))/;
/** Matches what is more likely an index in R, a matrix or a citation than a wikilink. */
const NUMBERS = /^\d{1,3}(?:, ?\d+)*$/;
const SIZE = /(?:^|\|)\s*(?<width>\d+)(?:x(?<height>\d+))?\s*$/;
/** Files that are surely no notes. A name such as `Node.js` may well be one. */
const ATTACHMENT = /\.(?:base|canvas|csv|docx?|epub|excalidraw|pdf|pptx?|txt|xlsx?|zip)$/i;

/** The token for an image, a sound or a film; nothing for a file of any other kind. */
function embedOf(raw: string, name: string, label: string): AnyToken | undefined {
  const { width, height } = SIZE.exec(label)?.groups ?? {};
  const size = (width ? ` width="${width}"` : "") + (height ? ` height="${height}"` : "");
  const text = escapeHtml(label.replace(SIZE, "").replace(/\\$/, "").trim());
  const common = {
    lookup: "wikilink",
    name,
    written: raw,
    fallback: text || escapeHtml(name),
  } as const;
  if (IMAGE_FILE.test(name)) {
    const after = `" alt="${text}"${size}>`;
    const link: OptionalLink = { ...common, role: "image", before: '<img src="', after };
    return { type: "optional-image", raw, link };
  }
  const element = playerOfFile(name);
  if (!element) return undefined;
  const after = playerEnd(element, "", element === "video" ? size : "");
  const link: OptionalLink = { ...common, role: "link", before: `<${element} src="`, after };
  return { type: "optional-player", raw, link };
}

/** The end of the URL for what follows the last `#`: a heading, a `^block` or a PDF's `page=2`. */
function fragmentOf(part: string | undefined): string {
  if (!part) return "";
  if (part.startsWith("^")) return BLOCK_ID.test(" " + part) ? `#${part.slice(1)}` : "";
  return `#${/^page=\d+$/.test(part) ? part : slugOf(part)}`;
}

function read({ 0: raw, groups }: RegExpExecArray, lexer: Lexer): AnyToken | undefined {
  const { bang, target, label = "" } = groups!;
  if (NUMBERS.test(target)) return undefined;
  const [name, ...parts] = target.split("#").map((part) => part.trim());
  const embed = bang ? embedOf(raw, name, label) : undefined;
  const fragment = fragmentOf(parts.at(-1));
  if (embed || lexer.state.inLink || name + fragment === "") return embed;

  const headings = parts.filter((part) => !part.startsWith("^"));
  const text = [name, ...headings].filter((part) => part !== "").join(" > ") || parts[0];
  const tokens = label.trim() === ""
    ? [{ type: "text", raw: "", text }]
    : linkTextTokens(label.trim(), lexer);
  const headingPath = parts.length > 1 && headings.length === parts.length ? parts : undefined;
  // The extra `embeds` looks for this field.
  const embedded = bang && !ATTACHMENT.test(name) ? parts.filter(Boolean) : undefined;
  if (name === "") {
    return { type: "link", raw, href: fragment, text, tokens, headingPath, embedded };
  }
  const link = {
    lookup: "wikilink",
    name,
    headingPath,
    role: "link",
    written: raw,
    before: '<a href="',
    after: `${escapeHtml(fragment)}">`,
  };
  return { type: "optional-link", raw, link, tokens, embedded };
}

/** Points each link such as `[[#Use#Linux]]` at its heading, which may come later in the body. */
function followHeadingPaths({ source, tokens }: ParsedBody): void {
  if (!source.includes("[[#")) return;
  walk(tokens, (token) => {
    const id = token.headingPath && idOfHeadingPath(source, token.headingPath);
    if (id) token.href = `#${id}`;
  });
}

/** Wikilinks, or with `embeds` alone those with a `!`. The embedding of a note is read as a link. */
export function extension({ extras }: MarkdownOptions): Extension {
  const pattern = extras.includes("wikilinks") ? WIKILINK : new RegExp(`(?=!)${WIKILINK.source}`);
  return {
    inlines: [{ pattern, hidesEmphasis: true, read }],
    transform: followHeadingPaths,
    renderers: OPTIONAL_LINK_RENDERERS,
  };
}

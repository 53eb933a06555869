// `![a](Screen Shot.png)` is no image in Markdown, for its space. Editors write it all the same.
import type { Lexer } from "marked";
import { escapeHtml } from "../../html/escape.ts";
import type { MarkdownOptions } from "../body.ts";
import { type Extension, linkTextTokens } from "../extension.ts";
import { playerEnd, playerOfFile } from "../players.ts";
import { titleAttribute } from "../renderer.ts";
import type { AnyToken } from "../tree.ts";
import { altTextOf } from "../words.ts";
import { moveSize } from "./image_sizes.ts";
import { OPTIONAL_LINK_RENDERERS } from "./optional_links.ts";

const PATH_CHARACTER = String.raw`[^()<>{}":\n\0]`;
/** Brackets come in pairs, as in `Screen Shot (2).png`. */
const PATH = String.raw`(?! )(?:${PATH_CHARACTER}|\(${PATH_CHARACTER}{0,50}\)){1,250}?\.\w{2,5}`;
const LINK = new RegExp(
  String.raw`(?<bang>!?)\[(?<text>[^\[\]<\0]*)\]\((?<path>${PATH})(?: +"(?<title>[^"<\n\0]*)")?\)`,
);

function read(
  { 0: raw, groups }: RegExpExecArray,
  lexer: Lexer,
  hasSizes: boolean,
): AnyToken | undefined {
  const { bang, text, path, title } = groups!;
  if (!path.includes(" ") || !bang && lexer.state.inLink) return undefined;
  const tokens = linkTextTokens(text, lexer);
  const common = { lookup: "path", name: path, written: raw, fallback: escapeHtml(raw) };
  if (bang) {
    const player = playerOfFile(path);
    const image: AnyToken = { type: player ? "optional-player" : "optional-image", raw };
    if (hasSizes) moveSize(tokens, image);
    const after = player
      ? playerEnd(player, altTextOf(tokens), titleAttribute(title))
      : `" alt="${altTextOf(tokens)}"${titleAttribute(title)}>`;
    const link = { ...common, role: "image", before: `<${player ?? "img"} src="`, after };
    return { ...image, link };
  }
  const after = `"${titleAttribute(title)}>`;
  const link = { ...common, role: "link", before: '<a href="', after };
  return { type: "optional-link", raw, link, tokens };
}

/** An image or a link with a space in its path is one if that file exists, and is text if not. */
export function extension({ extras }: MarkdownOptions): Extension {
  const hasSizes = extras.includes("wikilinks");
  return {
    inlines: [{ pattern: LINK, read: (match, lexer) => read(match, lexer, hasSizes) }],
    renderers: OPTIONAL_LINK_RENDERERS,
  };
}

import { openMarkdownBlocks, withHtmlBlocksEnded } from "../../bodies/html.ts";

const COMMENT = /\{::comment\}[^]*?(?:\{:\/(?:comment)?\}|$)/g;
const SWITCH = /\{::(?:options\b[^}]*|nomarkdown[^}]*)\}|\{:\/(?:nomarkdown)?\}/g;
const ABBREVIATION = /^\*\[[^\]\n]+\]:.*/gm;

/** Text, whose code is marked, without what only kramdown understands. */
export function withoutKramdown(text: string, parsesBlockHtml: boolean): string {
  const isParsed = parsesBlockHtml || /\{::options[^}]*parse_block_html="true"/.test(text);
  const plain = text.replace(COMMENT, "").replace(SWITCH, "").replace(ABBREVIATION, "<!-- $& -->");
  return withHtmlBlocksEnded(openMarkdownBlocks(plain, isParsed));
}

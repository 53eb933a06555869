// `![[note]]` shows another note's text. That is made of blocks, so the paragraph is cut round it.
// Where no block can stand, as in a heading, a cell or emphasis, it stays a link.
import type { Embed, MarkdownOptions } from "../body.ts";
import type { Extension } from "../extension.ts";
import { isBlank } from "../lines.ts";
import { extraIsOff, type ParsedBody } from "../parsed.ts";
import type { BodyRenderer } from "../renderer.ts";
import { type AnyToken, editBlocks, walkBlocks } from "../tree.ts";

/** A raw element or a partial call may be open at the embed, and must not be cut in two. */
function canBeCut({ type, tokens = [] }: AnyToken): boolean {
  const mayWrap = ({ type, raw }: AnyToken): boolean =>
    raw.includes("\0") || type === "html" && !/^<(?:!--|br\b|img\b)/i.test(raw);
  return (type === "paragraph" || type === "text") && !tokens.some(mayWrap);
}

const isEmbed = (token: AnyToken): boolean => token.embedded !== undefined;
const isSpace = (token: AnyToken): boolean => token.type === "br" || token.raw.trim() === "";

function cutAtEmbeds(block: AnyToken): AnyToken[] {
  if (!block.tokens?.some(isEmbed) || !canBeCut(block)) return [block];
  const pieces: AnyToken[] = [];
  let run: AnyToken[] = [];
  function endRun(): void {
    const tokens = run.slice(
      run.findIndex((it) => !isSpace(it)),
      run.findLastIndex((it) => !isSpace(it)) + 1,
    );
    const hasText = tokens.some((it) => it.type === "text" ? it.text.trim() !== "" : !isBlank(it));
    // A comment or a footnote's mark needs no paragraph.
    if (tokens.length > 0) {
      pieces.push({ ...block, type: hasText ? block.type : "text", attributes: undefined, tokens });
    }
    run = [];
  }
  for (const token of block.tokens as AnyToken[]) {
    if (!isEmbed(token)) run.push(token);
    else {
      endRun();
      pieces.push({ ...token, type: "embed" });
    }
  }
  endRun();
  if (block.attributes) pieces[0].attributes = block.attributes;
  return pieces;
}

function warnOfFirstEmbed(parsed: ParsedBody): void {
  let typed: string | undefined;
  walkBlocks(parsed.tokens, (block) => {
    if (canBeCut(block)) typed ??= block.tokens?.find(isEmbed)?.raw;
  });
  if (typed === undefined) return;
  const found = parsed.source.matchAll(new RegExp(RegExp.escape(typed), "g"))
    .find(({ index }) => !parsed.positions().isCode(index));
  parsed.warn(found?.index ?? 0, extraIsOff("embeds", typed, "is only a link", "leave out the !"));
}

/** Embedded notes, or without the extra a warning of one. */
export function extension({ extras }: MarkdownOptions): Extension {
  if (!extras.includes("embeds")) return { transform: warnOfFirstEmbed };
  let count = 0;

  function embedHtml(token: AnyToken, { parser, holes }: BodyRenderer): string {
    const { link, href, raw, tokens, embedded, attributes } = token;
    const text = parser.parseInline(tokens!);
    const embed: Embed = {
      lookup: "wikilink",
      name: "",
      role: "link",
      written: raw,
      before: '<a href="',
      ...link,
      after: `${link?.after ?? `${href}">`}${text}</a>`,
      fallback: text,
      embed: { number: ++count, parts: embedded },
    };
    const hole = holes.add({ kind: "link", link: embed });
    return attributes ? `<div>${hole}</div>\n` : `${hole}\n`;
  }

  return {
    transform: ({ tokens }) => editBlocks(tokens, (blocks) => blocks.flatMap(cutAtEmbeds)),
    renderers: { embed: embedHtml },
  };
}

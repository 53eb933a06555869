// `{: .wide #id width="300"}`, as in kramdown and Python-Markdown. Pandoc and Hugo leave out the
// colon, which is safe where the list starts with a class or an id, or touches a link or an image.
import type { Token } from "marked";
import { addAttributes } from "../attributes.ts";
import type { Extension } from "../extension.ts";
import { type AnyToken, asTyped, walk, walkBlocks } from "../tree.ts";
import { tocHtml } from "./toc_marker.ts";

const NAME = String.raw`[^\s"'{}<>=#.\0\\,;()]`;
const VALUE = String.raw`"[^"\n\0]*"|'[^'\n\0]*'|[^\s"'{}\0]+`;
const CLASSES = String.raw`(?:\.(?!\d)${NAME}+)+`;
const ID = String.raw`#(?:${NAME}|\.)+`;
const ITEM = String.raw`${CLASSES}(?:${ID})?|${ID}|[A-Za-z][\w:-]*(?:=(?:${VALUE}))?`;
const ITEMS = String.raw`[ \t]*(?:(?:${ITEM})(?:[ \t]+|(?=\})))+\}`;
/** A list of bare words, such as `{:ok}`, is more likely prose. */
const HAS_MORE_THAN_WORDS = String.raw`(?=[^}\n]*[.#=])`;

const INLINE_LIST = new RegExp(String.raw`\{(?!\{):?${HAS_MORE_THAN_WORDS}${ITEMS}`);
const BLOCK_LIST = new RegExp(
  String.raw`\{(?::${HAS_MORE_THAN_WORDS}|:(?= *toc\b)|(?= ?[.#]))${ITEMS}[ \t]*(?=\n|$)`,
);
const PARTS = new RegExp(
  String.raw`\.(?<className>${NAME}+)|(?<id>${ID})|(?<name>[\w-][\w:-]*)(?:=(?<value>${VALUE}))?`,
  "g",
);

const LINKS = new Set(["link", "image", "optional-link", "optional-image", "optional-player"]);
const SPANS = new Set(["codespan", "del", "em", "strong"]);
const BLOCKS = new Set(
  [
    "blockquote",
    "callout",
    "code",
    "definitions",
    "heading",
    "hr",
    "list",
    "paragraph",
    "table",
    "toc",
  ],
);

function attributesOf(list: Token): [string, string][] {
  return Array.from(list.raw.matchAll(PARTS), ({ groups }) => {
    const { className, id, name, value = "" } = groups!;
    if (className) return ["class", className];
    if (id) return ["id", id.slice(1)];
    return [name.toLowerCase(), /^["']/.test(value) ? value.slice(1, -1) : value];
  });
}

const isList = (token: Token | undefined): boolean => token?.type === "attribute-list";
const isPlainlyAList = (list: Token): boolean => /^\{(?::| ?[.#])/.test(list.raw);

function apply(list: AnyToken, target: AnyToken): void {
  addAttributes(target, attributesOf(list));
  Object.assign(list, { type: "nothing", text: "" });
}

/** A list at the end of a heading is the heading's, unless it touches a link or an image. */
function applyToHeading(heading: AnyToken): void {
  const [before, list] = [heading.tokens!.at(-2) as AnyToken | undefined, heading.tokens!.at(-1)!];
  if (!isList(list) || !isPlainlyAList(list)) return;
  const isOnlyAnId = /^\{#\S+\}$/.test(list.raw);
  if (LINKS.has(before?.type ?? "") && !isOnlyAnId) return;
  apply(list, heading);
  if (before?.type === "text") before.text = before.text.trimEnd();
}

/** In kramdown, a list at the start of an item is the item's. */
function applyToItem(item: AnyToken): void {
  const first = (item.tokens![0] as AnyToken | undefined)?.tokens?.[0];
  if (isList(first) && first!.raw.startsWith("{:")) apply(first!, item);
}

function applyToSpans(tokens: AnyToken[]): void {
  for (const [index, list] of tokens.entries()) {
    if (!isList(list)) continue;
    const before = tokens.slice(Math.max(0, index - 3), index).filter(({ type }) =>
      type !== "nothing"
    );
    const isSpaced = before.at(-1)?.raw === " " && list.raw.startsWith("{:");
    const target = before.at(isSpaced ? -2 : -1);
    const takesIt = LINKS.has(target?.type ?? "") ||
      SPANS.has(target?.type ?? "") && isPlainlyAList(list) && !isSpaced;
    if (takesIt) apply(list, target!);
    else Object.assign(list, asTyped(list.raw));
  }
}

/** A list on a line of its own is for the block just above it, or else for the one below. */
function applyToBlocks(blocks: AnyToken[], parent?: AnyToken): void {
  let above: AnyToken | undefined;
  for (const [index, block] of blocks.entries()) {
    if (block.type !== "attribute-line") {
      above = block.type === "text" ? parent : block;
      continue;
    }
    const attributes = attributesOf(block);
    if (attributes.some(([name]) => name === "toc")) {
      // kramdown wants a list there, which the table of contents replaces.
      if (above?.type === "list") above.type = "nothing";
      addAttributes(above = block, attributes.filter(([name]) => name !== "toc"));
      block.type = "toc";
      continue;
    }
    const below = blocks.slice(index + 1, index + 5).find(({ type }) =>
      type !== "space" && type !== "attribute-line"
    );
    const target = above && above.type !== "space" ? above : below;
    if (target && (BLOCKS.has(target.type) || target === parent)) apply(block, target);
    else Object.assign(block, { type: "paragraph", tokens: [asTyped(block.raw.trim())] });
  }
}

/** Attribute lists, and kramdown's `{:toc}`. A list that belongs to nothing stays text. */
export function extension(): Extension {
  return {
    blocks: [{
      start: BLOCK_LIST,
      interrupts: true,
      read: (source) => ({ type: "attribute-line", raw: source.split("\n", 1)[0] }),
    }],
    inlines: [{
      pattern: INLINE_LIST,
      hidesEmphasis: true,
      read: ([raw]) => ({ type: "attribute-list", raw }),
    }],
    transform({ tokens }) {
      applyToBlocks(tokens);
      walkBlocks(tokens, (block) => {
        if (block.type === "heading") applyToHeading(block);
        if (block.type === "list_item") applyToItem(block);
        if (block.tokens) {
          applyToBlocks(block.tokens, block.type === "list_item" ? block : undefined);
        }
      });
      walk(tokens, (token) => {
        if (token.tokens) applyToSpans(token.tokens);
      });
    },
    renderers: { nothing: () => "", toc: tocHtml },
  };
}

import { addAttributes } from "../attributes.ts";
import type { Extension } from "../extension.ts";
import { type AnyToken, walkBlocks } from "../tree.ts";

/** `^a1b2c3` at the end of a text. A shorter one is more likely a power. */
export const BLOCK_ID = /(?:^|\s)\^(?<id>[A-Za-z\d-]{4,})$/;

/** Moves the id at the end of a paragraph to an element. */
function moveId(paragraph: AnyToken, element: AnyToken): void {
  const last = paragraph.tokens!.at(-1) as AnyToken | undefined;
  const match = last?.type === "text" ? BLOCK_ID.exec(last.text.trimEnd()) : null;
  if (!match) return;
  last!.text = last!.text.slice(0, match.index);
  addAttributes(element, [["id", match.groups!.id]]);
}

/** Obsidian ends a paragraph or an item with `^id`, so that `[[note#^id]]` can lead there. */
export function extension(): Extension {
  return {
    transform({ tokens }) {
      walkBlocks(tokens, (block) => {
        if (block.type === "paragraph") moveId(block, block);
        const text = block.type === "list_item" &&
          block.tokens!.find(({ type }) => type === "text");
        if (text) moveId(text, block);
      });
    },
  };
}

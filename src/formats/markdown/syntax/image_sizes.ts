// Obsidian puts an image's size at the end of its description: `![A cat|60](cat.jpg)`.
import { addAttributes } from "../attributes.ts";
import type { Extension } from "../extension.ts";
import { type AnyToken, walk } from "../tree.ts";

/** The bar is needed, since a description such as `2024` is more likely no size. */
const SIZE = /\s*\|\s*(?<width>\d+)(?:x(?<height>\d+))?\s*$/;

/** Takes a size off the end of a description's tokens, and gives it to the image as attributes. */
export function moveSize(description: AnyToken[], image: AnyToken): void {
  const last = description.at(-1);
  const match = last?.type === "text" ? SIZE.exec(last.text) : null;
  if (!match) return;
  last!.text = last!.text.slice(0, match.index);
  addAttributes(image, Object.entries(match.groups!).filter(([, pixels]) => pixels !== undefined));
}

/** Gives images the sizes that their descriptions end with. */
export function extension(): Extension {
  return {
    transform({ tokens }) {
      walk(tokens, (token) => {
        if (token.type === "image") moveSize(token.tokens!, token);
      });
    },
  };
}

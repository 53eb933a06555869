import type { Extension } from "../extension.ts";
import { isDisplayPlaceholder } from "../maths/placeholders.ts";
import type { AnyToken } from "../tree.ts";
import { editProse, textLike } from "./prose.ts";

/** Whether a line end parts two lines of text, given what stands on each side of it. */
function isBreak(above: AnyToken | undefined, below: AnyToken | undefined): boolean {
  if (!above || !below || /^<br\b/i.test(above.raw)) return false;
  const isMarkup = ({ type, raw }: AnyToken): boolean => type === "html" || /^\0\d+\0$/.test(raw);
  const isFormula = ({ raw }: AnyToken): boolean => isDisplayPlaceholder(raw.trim());
  return !(isMarkup(above) && isMarkup(below)) && !isFormula(above) && !isFormula(below);
}

function withBreaks(tokens: AnyToken[], isProse: (token: AnyToken) => boolean): AnyToken[] {
  const lineEnds = new Set<AnyToken>();
  const cut = tokens.flatMap((token) => {
    if (!isProse(token) || !token.text.includes("\n")) return token;
    return token.text.split(/[ \t]*(\n)[ \t]*/).filter(Boolean).map((text: string) => {
      const piece = textLike(token, text);
      if (text === "\n") lineEnds.add(piece);
      return piece;
    });
  });
  return cut.map((token, index) =>
    lineEnds.has(token) && isBreak(cut[index - 1], cut[index + 1])
      ? { type: "br", raw: "\n" }
      : token
  );
}

/** Each line end in a paragraph is a line break, as in Obsidian and Hexo. */
export function extension(): Extension {
  return {
    transform: ({ tokens }) => editProse(tokens, withBreaks),
  };
}

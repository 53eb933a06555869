// `==this==` is marked. The signs are paired after parsing, so that they are never read in code.
import type { MarkdownOptions } from "../body.ts";
import type { Extension } from "../extension.ts";
import { extraIsOff, type ParsedBody } from "../parsed.ts";
import type { AnyToken } from "../tree.ts";
import { editProse, textLike } from "./prose.ts";

/** The letters of scripts in which a mark has no space round it. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}ー`;
// A mark takes whole words, which keeps out `a==b` and `f(x)=="y"`. The arrows `<==` and `==>` are
// no signs either.
const OPENER = new RegExp(
  String.raw`(?<=(?:^|[\s\p{Ps}\p{Pi}\p{Pd}/\0\u3000-\u303f\uff00-\uff65${UNSPACED}])["']?)` +
    String.raw`==(?![\s=>,;)]|$)`,
  "uy",
);
const CLOSER = new RegExp(
  String.raw`(?<=[^\s=<(])==(?=$|[${UNSPACED}]|[^\p{L}\p{N}=>])`,
  "uy",
);

function isAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** What a token is to the sign beside it: code or a link is a word. */
function standIn(token: AnyToken | undefined): string {
  if (!token) return "";
  if (token.type === "text" || token.type === "escape") return token.text;
  if (token.type === "br") return " ";
  if (token.type === "footnote-mark") return "]";
  // A tag may stand on either side of a sign.
  return token.type === "html" || token.type === "nothing" ? "/" : "x";
}

/** Wraps what stands between each two signs. `onMark` is told of the text that opens one. */
function withMarks(
  tokens: AnyToken[],
  isProse: (token: AnyToken) => boolean,
  onMark?: (opening: AnyToken, mark: AnyToken) => void,
): AnyToken[] {
  const result: AnyToken[] = [];
  /** The last opener's index in `result`, and the text that it was cut from. */
  let open: { index: number; token: AnyToken } | undefined;
  let hasMarks = false;
  for (const [index, token] of tokens.entries()) {
    if (!isProse(token) || !token.text.includes("==")) {
      result.push(token);
      continue;
    }
    const before = standIn(tokens[index - 1]).slice(-2);
    const context = before + token.text + standIn(tokens[index + 1]).slice(0, 2);
    let done = 0;
    for (const { index: at } of token.text.matchAll(/==/g)) {
      const closes = open && isAt(CLOSER, context, before.length + at);
      if (!closes && !isAt(OPENER, context, before.length + at)) continue;
      if (at > done) result.push(textLike(token, token.text.slice(done, at)));
      done = at + "==".length;
      if (closes) {
        const [, ...inner] = result.splice(open!.index);
        const raw = `==${inner.map((it) => it.raw).join("")}==`;
        result.push({ type: "mark", raw, tokens: inner });
        onMark?.(open!.token, result.at(-1)!);
        hasMarks = true;
        open = undefined;
      } else open = { index: result.push(textLike(token, "==")) - 1, token };
    }
    if (done < token.text.length) result.push(textLike(token, token.text.slice(done)));
  }
  return hasMarks ? result : tokens;
}

/** Warns of the first mark, and leaves the tokens as they are. */
function warnOfFirstMark(parsed: ParsedBody): void {
  let first: { opening: AnyToken; typed: string } | undefined;
  editProse(parsed.tokens, (tokens, isProse) => {
    withMarks(tokens, isProse, (opening, { raw }) => {
      if (/\p{L}/u.test(raw)) first ??= { opening, typed: raw };
    });
    return tokens;
  });
  if (!first) return;
  const start = parsed.positions().leafOf(first.opening)?.start ?? 0;
  const at = Math.max(start, parsed.source.indexOf(first.typed.split("\n")[0], start));
  parsed.warn(
    at,
    extraIsOff("mark", first.typed, "is shown as typed", "put a backslash before it"),
  );
}

/** Marked text, or without the extra a warning of it. */
export function extension({ extras }: MarkdownOptions): Extension {
  if (!extras.includes("mark")) return { transform: warnOfFirstMark };
  return {
    transform: ({ tokens }) => editProse(tokens, withMarks),
    renderers: { mark: ({ tokens }, { parser }) => `<mark>${parser.parseInline(tokens!)}</mark>` },
  };
}

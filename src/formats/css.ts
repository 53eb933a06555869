// CSS is handled as tokens, never as rules, so syntax newer than this code passes through unharmed.
import { type CSSToken, tokenize, TokenType } from "@csstools/css-tokenizer";
import type { Reference } from "./html/reference.ts";

/** Minified code, or why and at which offset it could not be read. */
export type Minified = { code: string } | { problem: string; at: number };

const CLOSERS = new Map([["{", "}"], ["(", ")"], ["[", "]"]]);
const NEEDS_NO_SPACE_AFTER = /^[{};,:>~[]$|(?<!\\)\($/;
const NEEDS_NO_SPACE_BEFORE = /^[{};,>~)\]!]$/;
const TAKES_URL_STRINGS = /^(?:url|src|(?:-webkit-)?image-set)\($/i;
const COMMENTS = /\/\*[^]*?\*\//g;

const isSpaceOrComment = ([type]: CSSToken): boolean =>
  type === TokenType.Whitespace || type === TokenType.Comment;

/** The bracket that a token opens. */
function opener([type, text]: CSSToken): string | undefined {
  if (type === TokenType.Function) return "(";
  return CLOSERS.has(text) ? text : undefined;
}

/**
 * Finds the URLs of `url()`, `@import` and `image-set()`.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(cssReferences("a{background:url(a.png)}"), [{ start: 17, end: 22, role: "link" }]);
 * ```
 */
export function cssReferences(css: string): Reference[] {
  if (!/url\(|@import|image-set\(/i.test(css)) return [];
  const references: Reference[] = [];
  const open: string[] = [];
  let previous = "";
  for (const token of tokenize({ css })) {
    const [type, text, at] = token;
    if (type === TokenType.URL) {
      const inner = text.slice(text.indexOf("(") + 1).replace(/\)$/, "");
      const start = at + text.indexOf("(") + 1 + inner.length - inner.trimStart().length;
      references.push({ start, end: start + inner.trim().length, role: "link" });
    } else if (type === TokenType.String) {
      const isUrl = previous.toLowerCase() === "@import" ||
        TAKES_URL_STRINGS.test(open.at(-1) ?? "");
      if (isUrl) references.push({ start: at + 1, end: at + text.length - 1, role: "link" });
    } else if (opener(token) === "(") open.push(text);
    else if (type === TokenType.CloseParen) open.pop();
    if (!isSpaceOrComment(token)) previous = text;
  }
  return references.filter(({ start, end }) => start < end);
}

/**
 * Drops comments and the white space that means nothing.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(minifyCss(".a :hover { color: red; }"), { code: ".a :hover{color:red}" });
 * deepStrictEqual(minifyCss("a { color: red"), { problem: "{ is never closed", at: 2 });
 * ```
 */
export function minifyCss(css: string): Minified {
  let fault: Minified | undefined;
  const tokens = tokenize({ css }, {
    onParseError: ({ message, sourceStart }) => fault ??= { problem: message, at: sourceStart },
  });
  if (fault) return fault;

  const parts: string[] = [];
  const open: CSSToken[] = [];
  // The white space and comments since the last token that was kept.
  let gap = "";
  // Set inside a custom property's value. Scripts can read that as text, so it stays as written.
  let verbatimDepth: number | undefined;
  for (const token of tokens.slice(0, -1)) {
    const [type, text, at] = token;
    if (isSpaceOrComment(token) && !text.startsWith("/*!")) {
      gap += text;
      continue;
    }
    const previous = parts.at(-1) ?? ";";
    if (verbatimDepth === open.length && (text === ";" || text === "}")) {
      verbatimDepth = undefined;
      // Older browsers reject `--a:;`, and accept `--a: ;`.
      if (previous === ":" && gap) parts.push(" ");
    } else if (verbatimDepth !== undefined) {
      const startsValue = previous === ":" && parts.at(-2)?.startsWith("--");
      if (gap && !startsValue) parts.push(gap);
    } else if (gap && !NEEDS_NO_SPACE_AFTER.test(previous) && !NEEDS_NO_SPACE_BEFORE.test(text)) {
      // A comment with no space around it still separates two tokens. It must not become a space,
      // which in a selector means a descendant.
      parts.push(gap.replace(COMMENTS, "") === "" ? "/**/" : " ");
    }
    const startsCustom = text === ":" && previous.startsWith("--") && /^[{};]$/.test(parts.at(-2)!);
    if (startsCustom) verbatimDepth ??= open.length;
    gap = "";

    if (opener(token)) open.push(token);
    else if (type !== TokenType.String && /^[})\]]$/.test(text)) {
      const last = open.pop();
      if (!last || CLOSERS.get(opener(last)!) !== text) {
        return { problem: `unexpected ${text}`, at };
      }
      if (text === "}" && previous === ";" && verbatimDepth === undefined) parts.pop();
    }
    parts.push(text);
  }
  const unclosed = open.at(-1);
  if (unclosed) return { problem: `${unclosed[1]} is never closed`, at: unclosed[2] };
  return { code: parts.join("") };
}

/** Matches a declaration under which white space shows. */
export const SHOWS_SPACE = /white-space(?:-collapse)?\s*:\s*(?:pre|break-spaces)/gi;

/** The selector of the rule that an offset is in. */
function selectorAround(css: string, offset: number): string {
  // Walk back to the brace that opens the rule, past any nested rules.
  let brace = offset;
  let depth = 0;
  while (brace > 0) {
    brace--;
    if (css[brace] === "}") depth++;
    if (css[brace] !== "{") continue;
    if (depth === 0) break;
    depth--;
  }
  let start = brace;
  while (start > 0 && !"{};".includes(css[start - 1])) start--;
  return css.slice(start, brace).replace(COMMENTS, "");
}

/**
 * Simple selectors (`.poem`, `#log`, `code`, `[wrap`) that between them match every element whose
 * white space a sheet shows. Where a selector is too intricate to tell, it is `*`.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(spacedSelectors("main p.poem, kbd { white-space: pre }"), [".poem", "kbd"]);
 * ```
 */
export function spacedSelectors(css: string): string[] {
  const found = new Set<string>();
  for (const { index } of css.matchAll(SHOWS_SPACE)) {
    const list = selectorAround(css, index)
      .replace(/\([^()]*\)/g, "")
      .replace(/(?<attribute>\[[\w-]+)[^\]]*\]/g, "$<attribute>");
    for (const selector of list.split(",")) {
      // The last part of a selector names the element that is styled.
      const subject = selector.trim().split(/[\s>+~]+/).at(-1)!;
      if (/:(?:before|after|marker)/.test(subject)) continue;
      const classOrId = /[.#](?:[\p{L}\p{N}_-]|\\.)+/u.exec(subject)?.[0].replaceAll("\\", "");
      const tagOrAttribute = /^[a-z][\w-]*|\[[\w-]+/i.exec(subject)?.[0].toLowerCase();
      const isAtRule = selector.trim().startsWith("@");
      found.add(isAtRule ? "*" : classOrId ?? tagOrAttribute ?? "*");
    }
  }
  return [...found];
}

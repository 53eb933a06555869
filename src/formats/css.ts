// CSS is handled as tokens, never as rules, so syntax newer than this code passes through unharmed.
import { type CSSToken, tokenize, TokenType } from "@csstools/css-tokenizer";
import type { Reference } from "./html/reference.ts";

/** Minified code, or why and at which offset it could not be read. */
export type Minified = { code: string } | { problem: string; at: number };

const CLOSERS = new Map([["{", "}"], ["(", ")"], ["[", "]"]]);
const TIGHT_AFTER = /^[{};,:>~[]$|(?<!\\)\($/;
const TIGHT_BEFORE = /^[{};,>~)\]!]$/;
const TAKES_URL_STRINGS = /^(?:url|src|(?:-webkit-)?image-set)\($/i;

const isTrivia = ([type]: CSSToken): boolean =>
  type === TokenType.Whitespace || type === TokenType.Comment;

/** The bracket that a token opens. */
function opener([type, text]: CSSToken): string | undefined {
  return type === TokenType.Function ? "(" : CLOSERS.has(text) ? text : undefined;
}

/** The URLs of `url()`, `@import` and `image-set()`. */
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
    if (!isTrivia(token)) previous = text;
  }
  return references.filter(({ start, end }) => start < end);
}

/** Drops comments and the white space that means nothing. */
export function minifyCss(css: string): Minified {
  let fault: Minified | undefined;
  const tokens = tokenize({ css }, {
    onParseError: ({ message, sourceStart }) => fault ??= { problem: message, at: sourceStart },
  });
  if (fault) return fault;

  const parts: string[] = [];
  const open: CSSToken[] = [];
  let gap = "";
  // Scripts can read a custom property's value as text, so it stays as written.
  let verbatimDepth: number | undefined;
  for (const token of tokens.slice(0, -1)) {
    const [type, text, at] = token;
    if (isTrivia(token) && !text.startsWith("/*!")) {
      gap += text;
      continue;
    }
    const previous = parts.at(-1) ?? ";";
    if (verbatimDepth === open.length && (text === ";" || text === "}")) {
      verbatimDepth = undefined;
      if (previous === ":" && gap) parts.push(" ");
    } else if (verbatimDepth !== undefined) {
      if (gap && (previous !== ":" || !parts.at(-2)?.startsWith("--"))) parts.push(gap);
    } else if (gap && !TIGHT_AFTER.test(previous) && !TIGHT_BEFORE.test(text)) {
      // A comment alone still parts two tokens, but is not the space that makes a descendant.
      parts.push(gap.replace(/\/\*[^]*?\*\//g, "") === "" ? "/**/" : " ");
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
  let brace = offset;
  for (let depth = 0; brace > 0 && (css[--brace] !== "{" || depth-- > 0);) {
    if (css[brace] === "}") depth++;
  }
  let start = brace;
  while (start > 0 && !"{};".includes(css[start - 1])) start--;
  return css.slice(start, brace).replace(/\/\*[^]*?\*\//g, "");
}

/**
 * Simple selectors (`.poem`, `#log`, `code`, `[wrap`) that between them match every element whose
 * white space a sheet shows. Where a selector is too intricate to tell, it is `*`.
 */
export function spacedSelectors(css: string): string[] {
  const found = new Set<string>();
  for (const { index } of css.matchAll(SHOWS_SPACE)) {
    const list = selectorAround(css, index).replace(/\([^()]*\)/g, "").replace(
      /(\[[\w-]+)[^\]]*\]/g,
      "$1",
    );
    for (const selector of list.split(",")) {
      const subject = selector.trim().split(/[\s>+~]+/).at(-1)!;
      if (/:(?:before|after|marker)/.test(subject)) continue;
      const simple = /[.#](?:[\p{L}\p{N}_-]|\\.)+/u.exec(subject)?.[0].replaceAll("\\", "") ??
        /^[a-z][\w-]*|\[[\w-]+/i.exec(subject)?.[0].toLowerCase();
      found.add(selector.trim().startsWith("@") ? "*" : simple ?? "*");
    }
  }
  return [...found];
}

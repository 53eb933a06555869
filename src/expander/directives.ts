import { toNfc } from "../base/paths.ts";

/** A piece of a template. `at` is its offset in the file, and `text` is what stands there. */
export type Token = TextToken | PathTagToken | ValueToken | PartialToken;

interface Written {
  readonly at: number;
  readonly text: string;
}

/** Text to copy. */
export interface TextToken extends Written {
  readonly kind: "text";
  /** It is a tag that had a backslash before it. */
  readonly escaped?: boolean;
}

/** The path tag. */
export interface PathTagToken extends Written {
  readonly kind: "root";
}

/** `<== title`. */
export interface ValueToken extends Written {
  readonly kind: "value";
  readonly name: string;
}

/** `<== nav.html 3 if title`. */
export interface PartialToken extends Written {
  readonly kind: "include";
  readonly name: string;
  readonly count?: number | "all" | "tags";
  readonly condition?: { readonly name: string; readonly wanted: boolean };
}

/** What the parser must know of the project. */
export interface Syntax {
  readonly flowTag: string;
  readonly pathTag: string;
  /** Only a partial takes a count or a condition: after a value, such words are prose. */
  readonly isPartial: (name: string) => boolean;
}

const GAP = "[ \\t\\u00a0]";
const WORD = "[\\p{L}\\p{M}\\p{N}_]";
const NAME = `[\\p{L}\\p{M}\\p{N}_.:/-]*${WORD}`;
const NAMED = new RegExp(`${GAP}*(${NAME})`, "uy");
const COUNT = new RegExp(`${GAP}+(\\d+|all|tags)(?![.-]?${WORD})`, "uy");
const CONDITION = new RegExp(`${GAP}+(if|unless)${GAP}+(${NAME})`, "uy");

function readDirective(
  text: string,
  at: number,
  syntax: Syntax,
): ValueToken | PartialToken | undefined {
  let end = at + syntax.flowTag.length;
  function take(pattern: RegExp): string[] {
    pattern.lastIndex = end;
    const match = pattern.exec(text);
    if (match) end = pattern.lastIndex;
    return match?.slice(1).map(toNfc) ?? [];
  }
  const [name] = take(NAMED);
  if (!name) return undefined;
  if (!syntax.isPartial(name)) return { kind: "value", at, text: text.slice(at, end), name };
  const [count] = take(COUNT);
  const [word, subject] = take(CONDITION);
  return {
    kind: "include",
    at,
    text: text.slice(at, end),
    name,
    count: count === "all" || count === "tags" || count === undefined ? count : +count,
    condition: word ? { name: subject, wanted: word === "if" } : undefined,
  };
}

/** Cuts a template into text and directives, leaving out the `omitted` spans. Any text parses. */
export function parseDirectives(
  text: string,
  syntax: Syntax,
  omitted: readonly (readonly [number, number])[] = [],
): Token[] {
  const { flowTag, pathTag } = syntax;
  const tags = [flowTag, pathTag].sort((a, b) => b.length - a.length).map(RegExp.escape);
  const anyTag = new RegExp(`(\\\\)?(${tags.join("|")})`, "g");
  const pieces: Token[] = [];
  let done = 0;
  const textUpTo = (end: number): void => {
    if (end > done) pieces.push({ kind: "text", at: done, text: text.slice(done, end) });
  };

  for (const [stop, resume] of [...omitted, [text.length, text.length]]) {
    anyTag.lastIndex = done;
    const stretch = text.slice(0, stop);
    for (let match; (match = anyTag.exec(stretch));) {
      const [, backslash, tag] = match;
      const piece: Token | undefined = backslash
        ? { kind: "text", at: match.index + 1, text: tag, escaped: true }
        : tag === pathTag
        ? { kind: "root", at: match.index, text: tag }
        : readDirective(stretch, match.index, syntax);
      if (!piece) continue;
      textUpTo(match.index);
      pieces.push(piece);
      anyTag.lastIndex = done = piece.at + piece.text.length;
    }
    textUpTo(stop);
    done = resume;
  }
  return pieces;
}

// Curly quotes, apostrophes, dashes and ellipses for the straight marks of a keyboard.
import type { MarkdownOptions } from "../body.ts";
import type { Extension } from "../extension.ts";
import { replaceText } from "../tree.ts";
import { type Piece, walkProse } from "./prose.ts";

/** The opening and closing marks of a quotation, then those of one inside it. */
type QuoteMarks = readonly [string, string, string, string];

const ENGLISH: QuoteMarks = ["“", "”", "‘", "’"];
const NARROW_SPACE = "\u202f";

/** The languages that differ from English, after their marks. */
const OTHERS: readonly [QuoteMarks, string][] = [
  [["„", "“", "‚", "‘"], "bg cs de et hr is ka lt mk sk sl sr"],
  [["„", "”", "«", "»"], "pl ro"],
  [["„", "”", "»", "«"], "hu"],
  [["”", "”", "’", "’"], "fi he sv"],
  [["«", "»", "“", "”"], "ar ca el es eu gl it pt-pt sq"],
  [["«", "»", "„", "“"], "be ru uk"],
  [["«", "»", "‘", "’"], "nb nn no"],
  [["«", "»", "‹", "›"], "de-ch de-li fa fr-ch"],
  [[`«${NARROW_SPACE}`, `${NARROW_SPACE}»`, "“", "”"], "fr"],
  [["「", "」", "『", "』"], "ja zh-hant zh-hk zh-mo zh-tw"],
];

const BY_LANGUAGE = new Map(
  OTHERS.flatMap(([marks, languages]) =>
    languages.split(" ").map((name) => [name, marks] as const)
  ),
);

/** The quotation marks of a language, such as `de` or `pt-BR`. */
function quoteMarksOf(language: string): QuoteMarks {
  const [name, variant] = language.toLowerCase().split(/[-_]/);
  return BY_LANGUAGE.get(`${name}-${variant}`) ?? BY_LANGUAGE.get(name) ?? ENGLISH;
}

const APOSTROPHE = "’";
const MARKS = /["']|-{2,}|\.{3,}/g;
const LETTER = /[\p{L}\p{N}]/u;
/** Chinese, Japanese and Thai, where no space tells an opening quote from a closing one. */
const UNSPACED = /[\u0e00-\u0e7f\u3000-\u9fff\uff00-\uffef]/;
const BEFORE_OPENING = /^$|[\s\p{Ps}\p{Pd}\p{Pi}"'/\0¿¡]/u;
/** What follows the apostrophe of `'90s` or `'tis`. */
const SHORTENED = /^(?:\d\d(?:s\b|\b(?!'))|(?:bout|cause|em|n|round|til|till|tis|twas)\b)/i;
const POSSIBLE_CLOSERS = /(?<=\S)'(?![\p{L}\p{N}])/gu;
/** The start of an address, a path or a flag, up to a mark inside it. */
const TECHNICAL_START = /(?:\w[./]\w|\/\/|\.\/|(?:^|[^\w-])--?\w)\S*$/;
/** How far to look for the start of a word. */
const WORD_REACH = 200;

/** Changes the marks of one paragraph, from its start to its end. */
class Typesetter {
  private isDoubleOpen = false;
  private isSingleOpen = false;
  /** The quote that opened the value of `name="value"`, which is code and stays straight. */
  private valueQuote?: string;
  private lastSingleCloser?: number;

  constructor(private readonly text: string, private readonly marks: QuoteMarks) {}

  /** What to show for the mark that was typed at an offset. */
  markFor(typed: string, at: number): string {
    const before = this.text.charAt(at - 1);
    const after = this.text.charAt(at + typed.length);
    if (typed[0] === "." || typed[0] === "-") {
      if (this.valueQuote || this.isInTechnicalWord(at)) return typed;
      if (typed[0] === "-") return this.dash(typed, at, before, after);
      return typed.length === 3 && after !== "/" ? "…" : typed;
    }
    if (this.valueQuote || before === "=") {
      this.valueQuote = this.valueQuote === typed ? undefined : this.valueQuote ?? typed;
      return typed;
    }
    return typed === '"' ? this.double(before, after) : this.single(at, before, after);
  }

  private isInTechnicalWord(at: number): boolean {
    const word = /\S*$/.exec(this.text.slice(Math.max(0, at - WORD_REACH), at))![0];
    return TECHNICAL_START.test(word);
  }

  private dash(typed: string, at: number, before: string, after: string): string {
    const isArrow = before === "<" || after === ">";
    if (typed.length > 3 || isArrow) return typed;
    if (typed.length === 3) return "—";
    const isFlag = !LETTER.test(before) && !/[.,!?)]/.test(before) && /[A-Za-z]/.test(after);
    const isBeforeFlag = this.text.startsWith(" -", at + typed.length);
    const isOperator = after === ";" || after === ")";
    return isFlag || isBeforeFlag || isOperator ? typed : "–";
  }

  private double(before: string, after: string): string {
    if (this.isDoubleOpen) {
      // A second opening mark is one that its author never closed, or a quotation inside it.
      this.isDoubleOpen = before.trim() === "" && LETTER.test(after);
    } else {
      const isInches = /\d/.test(before);
      if (isInches) return '"';
      this.isDoubleOpen = LETTER.test(after) || BEFORE_OPENING.test(before) && after !== "";
    }
    return this.marks[this.isDoubleOpen ? 0 : 1];
  }

  private single(at: number, before: string, after: string): string {
    if (
      this.isSingleOpen && before.trim() !== "" && (!LETTER.test(after) || UNSPACED.test(after))
    ) {
      this.isSingleOpen = false;
      return this.marks[3];
    }
    const mayOpen = BEFORE_OPENING.test(before) || UNSPACED.test(before);
    if (mayOpen && after.trim() !== "") {
      const isShortened = SHORTENED.test(this.text.slice(at + 1, at + 8));
      this.isSingleOpen = !isShortened && (UNSPACED.test(after) || this.hasCloserAfter(at));
      return this.isSingleOpen ? this.marks[2] : APOSTROPHE;
    }
    const isFeet = /\d/.test(before) && !/\p{L}/u.test(after);
    return isFeet ? "'" : APOSTROPHE;
  }

  private hasCloserAfter(at: number): boolean {
    this.lastSingleCloser ??= [...this.text.matchAll(POSSIBLE_CLOSERS)].at(-1)?.index ?? -1;
    return this.lastSingleCloser > at;
  }
}

function typeset(pieces: readonly Piece[], marks: QuoteMarks): void {
  const typesetter = new Typesetter(pieces.map((piece) => piece.text).join(""), marks);
  let start = 0;
  for (const { text, token } of pieces) {
    if (token) {
      const changed = text.replace(MARKS, (typed, at) => typesetter.markFor(typed, start + at));
      // French marks bring a space of their own.
      if (changed !== text) replaceText(token, changed.replace(/ ?\u202f ?/g, "\u202f"));
    }
    start += text.length;
  }
}

/** Typesets prose, with the quotation marks of the post's language. */
export function extension({ language }: MarkdownOptions): Extension {
  const marks = quoteMarksOf(language);
  return { transform: ({ tokens }) => walkProse(tokens, (pieces) => typeset(pieces, marks)) };
}

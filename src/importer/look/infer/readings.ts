// The ways in which known values could have given one text of one page.
import { memoise } from "../../../base/collections.ts";
import { bodyLettersOf, type Post } from "../known.ts";
import { directive, inBlock, lettersOf, ROOT } from "../nodes.ts";
import { datesIn, lastChangeIn, type Match } from "./dates.ts";
import type { Scope } from "./scope.ts";

/** Stands for the opening of a post's text, until its usual length is known. */
export const OPENING = directive("body(max)");

/** Enough for a line with a date, a title and an author, each of which could be chance. */
const MOST_READINGS = 96;

// Each generator counts in its own way, so these numbers are known by their units.
const NUMBER = "(?<![\\w.,])\\d[\\d.,]*(?: ?k\\b)?";
const MINUTES = /min|мин|хв|分|분|phút|menit|dakika|perc|دقيقة|دقیقه/.source;
const WORDS = /words?\b|字|단어|wörter|mots|palabras|palavras|parole|woorden|słów|слов|kata/.source;
const COUNTS = [
  ["reading-time", new RegExp(`${NUMBER}(?=[\\s-]?(?:${MINUTES}))`, "gi"), /read|时长|時間/i],
  ["body(word-count)", new RegExp(`${NUMBER}(?=\\s?个?(?:${WORDS}))`, "gi"), /word|字数/i],
] as const;

/** Finds a value in any case, and whatever a generator made of its quotes and dashes. */
const patternOf = memoise((value: string): RegExp => {
  const parts = value.trim().split(/(\s+|['‘’"“”]|[-–—]+|\.{3}|…)/).map((part, at) => {
    if (at % 2 === 0) return RegExp.escape(part);
    return /\s/.test(part) ? "\\s+" : `(?:['‘’"“”…]|&#?\\w+;|\\\\['"]|[-–—]+|\\.{3})`;
  });
  const start = /^[a-z\d]/i.test(value) ? "(?:(?<![a-z\\d]|\\d[.,])|(?<=%\\w\\w))" : "";
  const word = /[a-z\d]$/i.test(value) ? "(?![a-z\\d]|[.,]\\d)" : "";
  // A page's URL starts those of the files beside it, and the front page's starts every URL.
  return new RegExp(start + parts.join("") + (value[0] === ROOT ? "(?=$|[#?])" : word), "gi");
});

/** Whether some words are taken from the start of a post's text. */
export function isOpening(text: string, post: Post | undefined, reach = 300): boolean {
  const letters = lettersOf(text);
  if (!post || letters.length < 12 || lettersOf(post.document.title).includes(letters)) {
    return false;
  }
  const start = bodyLettersOf(post).slice(0, letters.length * 2 + reach);
  const pieces = letters.match(/.{6}/gu) ?? [];
  return pieces.filter((piece) => start.includes(piece)).length > pieces.length * 0.6;
}

/** Whether a text is all of a value but for its punctuation, or is the value cut short. */
function isFormOf(text: string, value: string): boolean {
  if (
    text.length < 12 || value.length < 12 || text.length > value.length + 12 ||
    /^\x03|^http/.test(value)
  ) return false;
  const [shown, whole] = [lettersOf(text), lettersOf(value)];
  const isCut = /(?:…|\.{3})\W*$/.test(text) && whole.startsWith(shown);
  return shown.length >= 12 && (isCut || shown === whole && text.search(patternOf(value)) < 0);
}

function matchesIn(text: string, scope: Scope, language: string, label: string): Match[] {
  const found = (pattern: RegExp, words: string): Match[] =>
    Array.from(text.matchAll(pattern), ({ 0: all, index }) => {
      return { start: index, end: index + all.length, directives: [words] };
    });
  const values = scope.values.flatMap(([words, value]) => {
    if (!words.includes("(") && isFormOf(text, value)) return found(/.+/gs, words);
    const isPossible = value.trim() !== "" && value.length <= text.length * 2 + 2;
    return isPossible && value.length < 2000 ? found(patternOf(value), words) : [];
  });
  const counts = !scope.post ? [] : COUNTS.flatMap(([words, pattern, labels]) => {
    const isBare = labels.test(label) && /^\d[\d.,]*k?$/.test(text);
    return found(isBare ? /.+/g : pattern, words);
  });
  // The old site may have counted drafts, or posts in other languages.
  if (scope.loop === "terms") values.push(...found(/\b\d+\b/g, "tag-count"));
  if (scope.loop === "groups") values.push(...found(/\b[1-9]\d{0,2}\b/g, "items.total"));
  const known = /\d|^\p{L}+\.?$/u.test(text) ? scope.dates : [];
  const dates = [...known, ...scope.post ? lastChangeIn(text, label) : []]
    .flatMap(([name, date]) => datesIn(text, name, date, language));
  // Where the author gave the number, it stays, and tino counts for the posts that have none.
  const given = counts.flatMap((count) =>
    values.filter(({ start, end, directives: [key] }) =>
      start === count.start && end === count.end && /read|time|word/.test(key)
    )
      .map(({ directives: [key] }) => {
        const words = inBlock(`if ${key}`, directive(key), directive(count.directives[0]));
        return { ...count, directives: [words.slice(1, -1)] };
      })
  );
  const chosen: Match[] = [];
  const all = [...given, ...counts, ...dates, ...values];
  for (const match of all.sort((a, b) => b.end - b.start - (a.end - a.start))) {
    const at = chosen.findIndex(({ start, end }) => start < match.end && match.start < end);
    const other = chosen[at];
    if (!other) chosen.push(match);
    else if (other.start === match.start && other.end === match.end) {
      chosen[at] = {
        ...other,
        directives: [...new Set([...other.directives, ...match.directives])],
      };
    }
  }
  return chosen.sort((a, b) => a.start - b.start);
}

/** Where a text stands. */
export interface Setting {
  readonly language: string;
  /** The class names and the words round it, which may say what it is. */
  readonly label: string;
  /** Whether to consider that a part of the text is a value. */
  readonly allows: (words: string, part: string) => boolean;
  readonly hasOpening: boolean;
}

/** The text with directives in place of known values, in every way. The likeliest comes first. */
export function readingsOf(text: string, scope: Scope, setting: Setting): string[] {
  const matches = matchesIn(text, scope, setting.language, setting.label);
  let readings = [""];
  let done = 0;
  for (const { start, end, directives } of matches) {
    const part = text.slice(start, end);
    const choices = [...directives.filter((it) => setting.allows(it, part)).map(directive), part];
    const before = text.slice(done, start);
    readings = readings.flatMap((it) => choices.map((choice) => it + before + choice))
      .slice(0, MOST_READINGS);
    done = end;
  }
  readings = readings.map((it) => it + text.slice(done));
  if (!setting.hasOpening || !isOpening(text, scope.post)) return [...new Set([...readings, text])];
  const isOneValue = (it: string): boolean => /^\x01[^\x02]*\x02$/.test(it);
  return [...readings.filter(isOneValue), OPENING, text];
}

// Finds a known date in a text, and the patterns that would write it so.
import { memoise } from "../../../base/collections.ts";
import { formatDate } from "../../../formats/date_format.ts";
import { type PostDate, readDate } from "../../../loader/dates.ts";

/** A part of a text, and the directives that would each give it. */
export interface Match {
  readonly start: number;
  readonly end: number;
  readonly directives: readonly string[];
}

/** Where two give the same text, as `MMMM` and `MMM` do in May, the first is the likelier. */
const PARTS = "YYYY MMMM MMM dddd ddd Do MM M DD D YY HH H hh h mm ss A a".split(" ");
const BETWEEN = /^(?:[\s,./:'’|·-]|[年月日년월일]|(?<= )(?:de|of|at|um|à)(?= )){0,5}$/u;
const TIMESTAMP =
  /(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z| ?[+-]\d\d:?\d\d(?: [A-Z+\d]+)?)/g;
const DAY = 24 * 60 * 60 * 1000;

/** Each text that a part of a date gives, with those parts, and a pattern that finds the texts. */
const partsOf = memoise((key: string) => {
  const [day, time, language] = key.split(" ");
  const parts = Map.groupBy(
    PARTS.filter((part) =>
      (time || /^[YMDd]/.test(part)) && (part !== "Do" || language.startsWith("en"))
    ),
    (pattern) =>
      formatDate({ day, time: time || undefined }, { pattern }, { language }).toLowerCase(),
  );
  const texts = [...parts.keys()].sort((a, b) => b.length - a.length).map((text) => {
    const edge = /^\d+$/.test(text) ? "\\d" : "[a-z]";
    return `(?<!${edge})${RegExp.escape(text)}(?!${edge})`;
  });
  return { parts, pattern: new RegExp(texts.join("|"), "gi") };
});

/** Every way to give each word a part of its own. */
function readings(words: readonly (readonly string[])[], taken = ""): string[][] {
  if (words.length === 0) return [[]];
  const fieldOf = (part: string): string => part[0].replace("h", "H").replace("a", "A");
  return words[0].filter((part) => !taken.includes(fieldOf(part))).flatMap((part) =>
    readings(words.slice(1), taken + fieldOf(part)).map((rest) => [part, ...rest])
  );
}

/** Whether some parts are surely a date. A lone number is one only if it is all of the text. */
function isDate(parts: readonly string[], isWholeText: boolean): boolean {
  const has = (field: string): boolean => parts.some((part) => part.startsWith(field));
  if (parts.length === 1) return parts[0] === "YYYY" || isWholeText && /^[MD]/.test(parts[0]);
  const isTimeWhole = has("m") === (has("H") || has("h")) && (has("m") || !has("s"));
  return has("M") && (has("YYYY") || has("D")) && isTimeWhole;
}

function inLanguage(text: string, date: PostDate, language: string): [Match, string[]][] {
  const { parts, pattern } = partsOf(`${date.day} ${date.time ?? ""} ${language}`);
  const words = [...text.matchAll(pattern)];
  const endOf = (word: RegExpExecArray): number => word.index + word[0].length;
  const found: [Match, string[]][] = [];
  for (let first = 0; first < words.length; first++) {
    const gaps: string[] = [];
    for (let at = first + 1; at < words.length && gaps.length < 7; at++) {
      const gap = text.slice(endOf(words[at - 1]), words[at].index);
      if (!BETWEEN.test(gap)) break;
      gaps.push(gap.replace(/[a-z]+/gi, "[$&]"));
    }
    for (let count = gaps.length + 1; count > 0; count--) {
      const run = words.slice(first, first + count);
      const [start, end] = [run[0].index, endOf(run.at(-1)!)];
      const partsFor = (word: string): string[] =>
        parts.get(word.toLowerCase())?.filter((it) => it !== (/^[a-z]/.test(word) ? "A" : "a")) ??
          [];
      const patterns = readings(run.map(([word]) => partsFor(word)))
        .filter((it) => isDate(it, end - start === text.length))
        .map((it) => it.map((part, at) => (gaps[at - 1] ?? "") + part).join(""));
      if (patterns.length === 0) continue;
      found.push([{ start, end, directives: [] }, patterns]);
      first += count - 1;
      break;
    }
  }
  return found;
}

/** The date that a text gives as that of a last change, which front matter often lacks. */
export function lastChangeIn(text: string, label: string): [string, PostDate][] {
  if (!/updat|modifi|edited|更新|修改|geändert|à jour|actualiz/i.test(label + text)) return [];
  const [written = ""] = /\d{4}\D\d\d?\D\d\d?|\w{3,} \d\d?, \d{4}|\d\d? \w{3,} \d{4}/.exec(text) ??
    [];
  const reading = readDate(written.replace(/(?<=\d)[^\w, ](?=\d)/g, "-"));
  return "date" in reading ? [["updated", reading.date]] : [];
}

/** The places where a text shows the date that a template calls `name`. */
export function datesIn(text: string, name: string, date: PostDate, language: string): Match[] {
  const stamps = [...text.matchAll(TIMESTAMP)]
    .filter(([, day]) => Math.abs(Date.parse(day) - Date.parse(date.day)) <= DAY)
    .map(({ 0: all, index }) => {
      return { start: index, end: index + all.length, directives: [`${name}(rfc3339)`] };
    });
  // Many themes show English months on a site in any language.
  const languages = /^en\b/i.test(language) ? [language] : [language, "en"];
  return stamps.concat(
    languages.flatMap((code) =>
      inLanguage(text, date, code).map(([match, patterns]) => {
        const directives = patterns.map((pattern) => {
          if (pattern === "YYYY-MM-DD") return `${name}(iso)`;
          if (pattern === "YYYY" && languages.length === 1) return `${name}(year)`;
          const isForeign = code !== language && /MMM|ddd|Do/.test(pattern);
          return `${name}(format="${pattern}"${isForeign ? ' language="en"' : ""})`;
        });
        return { ...match, directives };
      })
    ),
  );
}

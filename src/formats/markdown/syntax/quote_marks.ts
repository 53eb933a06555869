/** The opening and closing marks of a quotation, then those of one inside it. */
export type QuoteMarks = readonly [string, string, string, string];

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
export function quoteMarksOf(language: string): QuoteMarks {
  const [name, variant] = language.toLowerCase().split(/[-_]/);
  return BY_LANGUAGE.get(`${name}-${variant}`) ?? BY_LANGUAGE.get(name) ?? ENGLISH;
}

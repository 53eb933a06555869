// Guesses the encoding of a file that is not UTF-8. chardet's statistics need a paragraph or two,
// so they are weighed with the language, and with how much each reading looks like words.
import { analyse } from "chardet";

const WESTERN = "windows-1252";

/**
 * The encodings that are tried, the commoner first, with the languages that were saved in each.
 * English is no hint, since it is what a site says until its author changes it.
 */
const LANGUAGES: Readonly<Record<string, RegExp>> = {
  [WESTERN]: /^(?:af|ca|da|de|es|et|eu|fi|fo|fr|ga|gl|is|it|nb|nl|nn|no|pt|sq|sv)\b/,
  "windows-1251": /^(?:be|bg|kk|ky|mk|mn|ru|sr|uk)\b/,
  "gb18030": /^zh\b(?!-(?:tw|hk|mo|hant))/,
  "shift_jis": /^ja\b/,
  "euc-kr": /^ko\b/,
  "euc-jp": /^ja\b/,
  "big5": /^zh\b(?!-(?:cn|sg|hans))/,
  "windows-1250": /^(?:bs|cs|hr|hu|pl|ro|sk|sl|sr)\b/,
  "iso-8859-2": /^(?:bs|cs|hr|hu|pl|ro|sk|sl|sr)\b/,
  "windows-1254": /^(?:az|tr)\b/,
  "windows-1253": /^el\b/,
  "iso-8859-7": /^el\b/,
  "windows-1255": /^(?:he|yi)\b/,
  "windows-1256": /^(?:ar|fa|ur)\b/,
  "windows-1257": /^(?:lt|lv)\b/,
  "windows-874": /^th\b/,
  "windows-1258": /^vi\b/,
  "koi8-r": /^ru\b/,
  "koi8-u": /^uk\b/,
  "iso-8859-5": /^(?:bg|ru)\b/,
  "iso-8859-6": /^ar\b/,
  "ibm866": /^ru\b/,
};

/** chardet has one measure for each pair, and tells the two apart by a few bytes only. */
const MEASURED_AS: Readonly<Record<string, string>> = {
  "iso-8859-2": "windows-1250",
  "iso-8859-7": "windows-1253",
  "iso-8859-8": "windows-1255",
  "koi8-u": "koi8-r",
};

/** What a wrong reading is full of, and real text seldom has. */
const UNLIKELY = new RegExp(
  [
    // Controls, private use, box drawing and half-width katakana.
    /[\x80-\x9f\p{Co}\p{Cn}\u2320\u2321\u2500-\u25a0\uff61-\uff9fƒˆ˜¤¦¨¬¯¸ˇ˘˙˛˝]/u,
    // A symbol that is joined to a letter.
    /(?<=\p{L})[£¥§©¶±¹³¼½¾×÷†‡‰‚„‹¿¡](?=\p{L})|[¶±¹³¼¾÷‰](?=\p{L})|(?<=\p{L})[¶±]/u,
    // Four accented letters in a row.
    /(?:(?![A-Za-z])\p{sc=Latin}){4,}/u,
    // A capital after a small letter.
    /(?<=\p{Ll})(?![A-Z])\p{Lu}+|(?![a-z])\p{Ll}(?=\p{Lu})/u,
    // Another alphabet within a Latin word.
    /(?<=[A-Za-z])[\p{sc=Cyrl}\p{sc=Grek}\p{sc=Hebr}\p{sc=Arab}\p{sc=Thai}]+/u,
    /[\p{sc=Cyrl}\p{sc=Grek}\p{sc=Hebr}\p{sc=Arab}\p{sc=Thai}](?=[A-Za-z])/u,
    // A letter of another alphabet all by itself. Real text has a few, among many longer words.
    /(?<!\p{L})[\p{sc=Cyrl}\p{sc=Grek}\p{sc=Hebr}\p{sc=Arab}\p{sc=Thai}](?![\p{L}\p{M}])/u,
    // A lone Chinese or Korean character that is joined to a Latin word.
    /(?<=[A-Za-z])[\p{sc=Han}\p{sc=Hang}](?![^\0-\x7f])/u,
    /(?<![^\0-\x7f])[\p{sc=Han}\p{sc=Hang}](?=[A-Za-z])/u,
  ].map(({ source }) => source).join("|"),
  "gu",
);

// What the language, the commonest encoding and unlikely characters add to or take from an
// encoding's score. chardet's own scores run from 0 to 100.
const LANGUAGE_BONUS = 55;
const WESTERN_BONUS = 20;
const UNLIKELY_PENALTY = 150;
// How many non-ASCII bytes chardet needs to work, and how many earn its score full weight.
const ENOUGH_FOR_CHARDET = 64;
const FULL_EVIDENCE = 6;

const SAMPLE_BYTES = 16_384;

/** The lines that have a byte beyond ASCII. English front matter and code would only mislead. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  for (let start = 0; start < bytes.length && sample.length < SAMPLE_BYTES;) {
    const end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    const first = line.findIndex((byte) => byte > 0x7f);
    const from = Math.max(0, first - 200);
    if (first >= 0) sample.push(...line.subarray(from, from + SAMPLE_BYTES));
    start = end;
  }
  return Uint8Array.from(sample);
}

/** chardet's confidence in each encoding, by the name that `TextDecoder` has for it. */
function confidences(sample: Uint8Array): Map<string, number> {
  const found = new Map<string, number>();
  const evidence = sample.filter((byte) => byte > 0x7f).length;
  // chardet looks for common Chinese, Japanese and Korean characters only in a text of some length.
  const copies = Math.ceil(ENOUGH_FOR_CHARDET / evidence);
  const repeated = Uint8Array.from(Array(copies).fill([...sample]).flat());
  for (const { name, confidence } of analyse(repeated)) {
    if (/^(?:UTF|ISO-2022|ASCII)/.test(name)) continue;
    const { encoding } = new TextDecoder(name);
    found.set(
      MEASURED_AS[encoding] ?? encoding,
      confidence * Math.min(1, evidence / FULL_EVIDENCE),
    );
  }
  return found;
}

/** The share of a reading's characters beyond ASCII that are unlikely; `undefined` if it fails. */
function unlikelyShare(sample: Uint8Array, encoding: string): number | undefined {
  let text: string;
  try {
    // As a stream, since the sample may end within a character.
    text = new TextDecoder(encoding, { fatal: true }).decode(sample, { stream: true });
  } catch {
    return undefined;
  }
  const beyondAscii = text.replace(/[\0-\x7f]+/g, "").length;
  const unlikely = text.length - text.replace(UNLIKELY, "").length;
  return beyondAscii === 0 ? undefined : unlikely / beyondAscii;
}

/**
 * The likeliest encoding of some bytes, as `TextDecoder` names it. `language` may be empty.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const bytes = Uint8Array.of(0xc1, 0xee, 0xf0, 0xf9);
 * deepStrictEqual(new TextDecoder(detectEncoding(bytes, "ru")).decode(bytes), "Борщ");
 * ```
 */
export function detectEncoding(bytes: Uint8Array, language: string): string {
  const sample = sampleOf(bytes);
  const measured = confidences(sample);
  const tag = language.trim().toLowerCase().replaceAll("_", "-");
  let best = { encoding: WESTERN, score: -Infinity };
  for (const [encoding, languages] of Object.entries(LANGUAGES)) {
    const unlikely = unlikelyShare(sample, encoding);
    if (unlikely === undefined) continue;
    let score = (measured.get(MEASURED_AS[encoding] ?? encoding) ?? 0) -
      unlikely * UNLIKELY_PENALTY;
    if (languages.test(tag)) score += LANGUAGE_BONUS;
    if (encoding === WESTERN) score += WESTERN_BONUS;
    // The ISO š and ž are letters in Windows-1250 too, but ones that these languages hardly use.
    if (encoding === "iso-8859-2" && /^(?:bs|cs|hr|sk|sl|sr)\b/.test(tag)) score += 0.1;
    if (score > best.score) best = { encoding, score };
  }
  return best.encoding;
}

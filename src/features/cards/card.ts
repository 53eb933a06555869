// What each post's card says, and what it is called. This needs no drawing, so pages need not wait.
import { getOwn } from "../../base/collections.ts";
import { type Diagnostic, quote, warning } from "../../base/diagnostics.ts";
import { hash } from "../../base/hash.ts";
import { toNfc } from "../../base/paths.ts";
import { Language, standardCode } from "../../loader/languages.ts";
import { PROJECT_FILE } from "../../loader/project.ts";
import type { Post, Site } from "../../loader/site.ts";
import type { Design } from "./design.ts";
import type { Wording } from "./painter.ts";

/** The share card of one post. */
export interface Card {
  /** Its file name, which changes whenever its look could. */
  readonly name: string;
  readonly wording: Wording;
  /** The post, and then the files of the design. */
  readonly sources: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Matches what is drawn as one sign: a flag, or a character with its marks and joined emoji. */
const CLUSTER =
  /\p{RI}{2}|.(?:[\p{M}\p{Emoji_Modifier}\u{e0020}-\u{e007f}]|\u200d\p{Extended_Pictographic})*/gu;
const EMOJI = /\p{Extended_Pictographic}|\p{RI}|\u20e3/u;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
/** So many characters fit on a line in the smallest size. */
const LONGEST_PHRASE = 36;

const tidy = (text: string): string => text.replace(/(?:[^\S\u00a0]|\p{Cc})+/gu, " ").trim();

/**
 * As much of a text as may be shown. It reads well enough without an emoji, but with a letter
 * missing it would be wrong, so then nothing of it is shown.
 */
function drawable(
  written: string,
  what: string,
  file: string,
  design: Design,
): { text: string; warnings: Diagnostic[] } {
  const text = tidy(toNfc(written.toWellFormed()));
  const clusters = text.match(CLUSTER) ?? [];
  const missing = new Set(clusters.filter((cluster) => !design.canDraw(cluster)));
  if (missing.size === 0) return { text, warnings: [] };
  const isOnlyEmoji = missing.values().every((cluster) => EMOJI.test(cluster));
  const signs = quote([...missing].slice(0, 8).join(""));
  const message = isOnlyEmoji
    ? `the share card leaves ${signs} out of ${what}, because no font has it`
    : `the share card leaves out ${what}, because no font has ${signs}`;
  const hint = "name a font that has it in the setting card-font";
  return {
    text: isOnlyEmoji ? tidy(clusters.filter((cluster) => !missing.has(cluster)).join("")) : "",
    warnings: [warning(message, { file, hint, fold: isOnlyEmoji ? "card emoji" : "card font" })],
  };
}

/** An Arabic title may start with a Latin word, and an Arabic site may have an English title. */
function directionOf(title: string, language: string): Wording["direction"] {
  if (!RIGHT_TO_LEFT.test(title)) return "ltr";
  const startsRight = RIGHT_TO_LEFT.test(/\p{L}/u.exec(title)?.[0] ?? "");
  return startsRight ? "rtl" : new Language(language, "", false).direction;
}

/**
 * Keeps each phrase that runs against the direction on one line, if it is short enough for that.
 * Where a line breaks within one, Takumi draws two of its words with no space between them.
 */
function keepPhrasesWhole(text: string, direction: Wording["direction"]): string {
  const runsAgainst = (word: string): boolean =>
    RIGHT_TO_LEFT.test(word) === (direction === "ltr") && /[\p{L}\d]/u.test(word);
  const phrases: string[] = [];
  let isInPhrase = false;
  for (const word of text.split(" ")) {
    const joins = isInPhrase && runsAgainst(word) &&
      phrases.at(-1)!.length + word.length < LONGEST_PHRASE;
    phrases.push(joins ? `${phrases.pop()}\u00a0${word}` : word);
    isInPhrase = runsAgainst(word);
  }
  return phrases.join(" ");
}

function languageOf({ document }: Post, { language }: Site): string {
  const own = language.isListed ? undefined : getOwn(document.values, "language");
  const code = own ? standardCode(own) : language.code;
  // Takumi throws on a malformed code, so it gets only the language, the script and the region.
  return /^[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2})?(?=-|$)/i.exec(code)?.[0] ?? "";
}

/** The card of each post of an edition. */
export function cardsOf(site: Site, design: Design): Card[] {
  const siteTitle = drawable(
    site.values.get("title") ?? "",
    "the site's title",
    PROJECT_FILE,
    design,
  );
  const siteName = siteTitle.text || site.address.origin.replace(/^\w+:\/\//, "");
  return site.posts.map((post) => {
    const { source } = post.document;
    const title = drawable(post.document.title, "the title", source, design);
    const [heading, footer] = title.text ? [title.text, siteName] : [siteName, ""];
    const language = languageOf(post, site);
    const direction = directionOf(heading, language);
    const wording = { heading: keepPhrasesWhole(heading, direction), footer, language, direction };
    return {
      name: `${hash(JSON.stringify([design.id, toNfc(source), wording]))}.${design.extension}`,
      wording,
      sources: [source, ...design.sources],
      warnings: [...title.warnings, ...siteTitle.warnings],
    };
  });
}

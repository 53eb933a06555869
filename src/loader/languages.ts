import { compareText, memoise, once } from "../base/collections.ts";
import { type Diagnostic, quote, warning } from "../base/diagnostics.ts";
import { caseFold } from "../base/paths.ts";
import type { Document } from "./document.ts";

const RIGHT_TO_LEFT_SCRIPTS = new Set(
  ["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg", "Mand", "Samr"],
);
/** A language's code, perhaps as a system's locale spells it: `de-DE`, `de_DE`, `de_DE.UTF-8`. */
const LOCALE = /^(?<code>[a-z]{2,3}(?:[-_][a-z\d]{2,8})*)(?:\.utf-?8)?$/i;
const LANGUAGE_VALUES = new Set(["language", "lang", "language-name", "direction"]);
const BEFORE_EXTENSION = /(?<=[^/])\.(?<code>[a-z]{2,3}(?:[-_][a-z\d]{2,8})*)(?=\.\w+$)/i;

/**
 * Gives nothing where `Intl` refuses a language's code, which is only text that an author typed.
 */
function askIntl<T>(question: () => T): T | undefined {
  try {
    return question();
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

/** A language of a site. `Intl` is slow to start, so it is asked only for what is read. */
export class Language {
  private readonly collator = once(() =>
    this.code ? askIntl(() => new Intl.Collator([this.code, "en"])) : undefined
  );
  private readonly ownName = once(() =>
    askIntl(() => new Intl.DisplayNames([this.code, "en"], { type: "language" }).of(this.code))
  );
  private readonly script = once(() => askIntl(() => new Intl.Locale(this.code).maximize().script));

  /**
   * @param code Such as `de`. Empty if the site names no language.
   * @param prefix The directory of the output that its pages are in. Empty for the first language.
   * @param isListed Whether it comes from the setting `languages`.
   * @param givenName What the site calls it, where that is not what `Intl` does.
   */
  constructor(
    readonly code: string,
    readonly prefix: string,
    readonly isListed: boolean,
    private readonly givenName?: string,
  ) {}

  /** Its name for itself: `Deutsch`. */
  get name(): string {
    return this.givenName || this.ownName() || this.code;
  }

  /** The way in which it is written. */
  get direction(): "ltr" | "rtl" {
    return RIGHT_TO_LEFT_SCRIPTS.has(this.script() ?? "") ? "rtl" : "ltr";
  }

  /** A text in lower case, by the language's own rules: in Turkish, `I` becomes `ı`. */
  foldCase(text: string): string {
    return caseFold(this.collator() ? text.toLocaleLowerCase(this.code) : text);
  }

  /** Orders text as its speakers do. On a site that names no language, it goes by code unit. */
  readonly compare = (a: string, b: string): number =>
    this.collator()?.compare(a, b) ?? compareText(a, b);
}

/**
 * A language's code as HTML and `Intl` want it. Any other text is left as it is.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(["ar_EG", "de_DE.UTF-8", "Objective_C"].map(standardCode), ["ar-EG", "de-DE", "Objective_C"]);
 * ```
 */
export function standardCode(written: string): string {
  return LOCALE.exec(written.trim())?.groups?.code.replaceAll("_", "-") ?? written;
}

const englishNames = once(() =>
  new Intl.DisplayNames("en", { type: "language", fallback: "none" })
);

/** The language that a text is the code of. `Rust` and `js` are the code of none. */
const languageWithCode = memoise((written: string): Language | undefined => {
  if (!LOCALE.test(written.trim())) return undefined;
  const code = standardCode(written);
  const name = askIntl(() => englishNames().of(new Intl.Locale(code).language));
  return name ? new Language(code, "", false) : undefined;
});

/** The language that a post's front matter says it is in. A code in its file's name wins. */
export function ownLanguageOf({ values, cache }: Document): Language | undefined {
  if (cache.languageSuffix) return undefined;
  const under = (field: string): Language | undefined =>
    values[field] ? languageWithCode(values[field]) : undefined;
  return under("language") ?? under("lang");
}

/** What a post's own language gives a name such as `direction`, unless the post says otherwise. */
export function ownLanguageValue(document: Document, name: string): string | undefined {
  if (!LANGUAGE_VALUES.has(name)) return undefined;
  const language = ownLanguageOf(document);
  if (!language) return undefined;
  const written = document.values[name];
  if (name === "direction") return written || language.direction;
  if (name === "language-name") return written || language.name;
  return written ? standardCode(written) : name === "language" ? language.code : undefined;
}

/** Whether two codes are one language's, as `pt_br` and `pt-BR` are. */
export function isSameLanguage(a: string, b: string): boolean {
  const normal = (code: string): string => code.toLowerCase().replaceAll("_", "-");
  return normal(a) === normal(b);
}

function findLanguage(languages: readonly Language[], code: string): Language | undefined {
  return languages.find((language) => isSameLanguage(language.code, code));
}

/** A file's path, with its language set apart. */
export interface InLanguage {
  /** The path without the suffix, which all versions of the file share. */
  readonly path: string;
  readonly language: Language;
  /** As it was typed, such as `.de`. A file without one is in the first language. */
  readonly suffix?: string;
}

/**
 * Reads the language in a file's name.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const languages = [new Language("en", "", true), new Language("de", "de", true)];
 * const { path, language } = splitLanguage("blog/soup.de.md", languages);
 * deepStrictEqual([path, language.code], ["blog/soup.md", "de"]);
 * ```
 */
export function splitLanguage(path: string, languages: readonly Language[]): InLanguage {
  const [first] = languages;
  const match = first.isListed ? BEFORE_EXTENSION.exec(path) : null;
  const language = match && findLanguage(languages, match.groups!.code);
  if (!language) return { path, language: first };
  return { path: path.replace(BEFORE_EXTENSION, ""), language, suffix: match[0] };
}

/** Warns of `soup.fr.md` on a site that lists languages, but not French. */
export function unlistedLanguage(path: string, languages: readonly Language[]): Diagnostic[] {
  const code = languages[0].isListed && BEFORE_EXTENSION.exec(path)?.groups?.code;
  // Most words of three letters are some language's code.
  if (!code || !/^[a-z]{2}(?:$|[-_])/i.test(code) || findLanguage(languages, code)) return [];
  const name = askIntl(() => englishNames().of(standardCode(code)));
  if (!name) return [];
  return [warning(`${quote(code)} is not one of the site's languages, so it is part of the name`, {
    file: path,
    hint: `if this is the ${name} version, add ${code} to the setting languages`,
    fold: `unlisted language ${code}`,
  })];
}

import { compareText, once } from "../base/collections.ts";
import { type Diagnostic, quote, warning } from "../base/diagnostics.ts";

const RIGHT_TO_LEFT_SCRIPTS = new Set(
  ["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg", "Mand", "Samr"],
);
const BEFORE_EXTENSION = /(?<=[^/])\.(?<code>[a-z]{2,3}(?:[-_][a-z\d]{2,8})*)(?=\.\w+$)/i;

/** Gives nothing where `Intl` refuses a language's code, which is only text that an author typed. */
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
  private readonly collator = once(() => askIntl(() => new Intl.Collator([this.code, "en"])));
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

  /** Orders text as its speakers do. On a site that lists no languages, it goes by code unit. */
  readonly compare = (a: string, b: string): number => {
    const collator = this.isListed ? this.collator() : undefined;
    return collator ? collator.compare(a, b) : compareText(a, b);
  };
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
  const names = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
  const name = askIntl(() => names.of(code.replaceAll("_", "-")));
  if (!name) return [];
  return [warning(`${quote(code)} is not one of the site's languages, so it is part of the name`, {
    file: path,
    hint: `if this is the ${name} version, add ${code} to the setting languages`,
    fold: `unlisted language ${code}`,
  })];
}

// Pelican's settings are Python. Only their plain values are read.
import unidecode from "unidecode";
import { directoryOf, joinPath, nameOf } from "../../../base/paths.ts";
import { type Data, textAt } from "../../old/data.ts";
import { nameIn, padded } from "../../old/dates.ts";
import { literalAt, sumOf } from "../../old/scripts.ts";
import { rootedUrl } from "../../old/site.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";

const DEFAULTS: Data = {
  ARTICLE_PATHS: [""],
  PAGE_PATHS: ["pages"],
  STATIC_PATHS: ["images"],
  ARTICLE_URL: "{slug}.html",
  ARTICLE_SAVE_AS: "{slug}.html",
  ARTICLE_LANG_SAVE_AS: "{slug}-{lang}.html",
  PAGE_SAVE_AS: "pages/{slug}.html",
  PAGE_LANG_SAVE_AS: "pages/{slug}-{lang}.html",
  TAG_SAVE_AS: "tag/{slug}.html",
  CATEGORY_SAVE_AS: "category/{slug}.html",
  AUTHOR_SAVE_AS: "author/{slug}.html",
  INDEX_SAVE_AS: "index.html",
  DIRECT_TEMPLATES: ["index", "tags", "categories", "authors", "archives"],
  FEED_ALL_ATOM: "feeds/all.atom.xml",
  CATEGORY_FEED_ATOM: "feeds/{slug}.atom.xml",
  AUTHOR_FEED_ATOM: "feeds/{slug}.atom.xml",
  AUTHOR_FEED_RSS: "feeds/{slug}.rss.xml",
  TRANSLATION_FEED_ATOM: "feeds/all-{lang}.atom.xml",
  PAGINATION_PATTERNS: [["2", "", "{name}{number}{extension}"]],
  FILENAME_METADATA: String.raw`(?P<date>\d{4}-\d{2}-\d{2}).*`,
  SLUG_REGEX_SUBSTITUTIONS: [[String.raw`[^\w\s-]`, ""], ["^\\s+|\\s+$", ""], ["[-\\s]+", "-"]],
  DEFAULT_CATEGORY: "misc",
  DEFAULT_LANG: "en",
};

/** Matches the settings that decide a URL, or what is published. */
const DECIDING =
  /^(?:PATH|DEFAULT_METADATA|IGNORE_FILES|SLUG\w+|\w+_(?:SAVE_AS|EXCLUDES))$|^(?:ARTICLE|PAGE|STATIC)_PATHS$/;
const STRING_OR_COMMENT =
  /("{3}[^]*?"{3}|'{3}[^]*?'{3})|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|#.*/g;
const ASSIGNMENT =
  /^(?<names>(?:\w+ *= *(?=\w+ *=))*\w+) *(?:(?<adds>\+=|\.extend|(?<appends>\.append))|=(?!=))/gm;
/** Matches a setting that is given under a condition, or of which only a part is changed. */
const CHANGED = /(?<=^[ \t]+)\w+(?= *\+?=(?!=))|(?<=^[ \t]*)\w+(?=\[.*\] *=(?!=)|\.update\()/gm;

/** A pattern of Python's as one of JavaScript's; `undefined` if that has no such syntax. */
export function regExpOf(python: string, flags = ""): RegExp | undefined {
  const source = python.replaceAll("(?P<", "(?<").replace(/\(\?[a-z]+\)/g, "")
    .replaceAll("\\A", "^").replaceAll("\\Z", "$");
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

function strftime(format: string, clock: Temporal.PlainDateTime): string {
  const parts: Record<string, string> = {
    Y: padded(clock.year),
    y: padded(clock.year % 100),
    m: padded(clock.month),
    d: padded(clock.day),
    H: padded(clock.hour),
    M: padded(clock.minute),
    S: padded(clock.second),
    j: padded(clock.dayOfYear, 3),
    b: nameIn(clock, "month", "short"),
    B: nameIn(clock, "month"),
  };
  return format.replace(/%(-?)([a-z])/gi, (all, bare, code) => {
    return parts[code]?.replace(/^0+(?=\d)/, bare ? "" : "$&") ?? all;
  });
}

/** The settings with which a site was published. */
export class Settings {
  readonly values: Record<string, unknown> = { ...DEFAULTS };
  /** The settings that matter, and that only running the file would tell. */
  readonly unknown = new Set<string>();
  /** The directory of the posts, from the top of the old site. */
  readonly content: string;

  constructor(tree: Tree, readonly source: string) {
    const top = directoryOf(source);
    this.read(tree.text(source));
    this.read(tree.text(joinPath(top, "publishconf.py")));
    // The usual Makefile names the directory, where the settings do not.
    const usual = tree.below(joinPath(top, "content")).length > 0 ? "content" : "";
    const path = this.text("PATH") ?? usual;
    this.content = cleanPath(joinPath(top, /^(?:\/|\w:)/.test(path) ? nameOf(path) : path));
  }

  private read(python: string): void {
    const code = python.replace(STRING_OR_COMMENT, (_all, long, short) => {
      // Lines in a long string, which is mostly a comment, must not be read as settings.
      return long?.replaceAll("\n", "\n ") ?? short ?? "";
    }).replaceAll("\\\n", " ");
    for (const { 0: start, groups, index } of code.matchAll(ASSIGNMENT)) {
      const { value, end } = literalAt(code, index + start.length, this.values);
      const isWhole = /^[ \t]*(?:$|[\n;])/.test(code.slice(end, end + 80)) && value !== undefined;
      for (const name of groups!.names.split(/ *= */)) {
        const sum = groups!.adds &&
          sumOf(this.values[name] ?? [], groups!.appends ? [value] : value);
        if (isWhole) this.values[name] = sum ?? value;
        else if (DECIDING.test(name)) this.unknown.add(name);
      }
    }
    for (const [name] of code.replace(STRING_OR_COMMENT, "").matchAll(CHANGED)) {
      if (DECIDING.test(name)) this.unknown.add(name);
    }
  }

  /** A setting's text. One that is turned off has none. */
  text(name: string): string | undefined {
    return this.values[name] === false ? undefined : textAt(this.values, name);
  }

  /** A title or a tag as a part of a URL. `kind` may have rules of its own, as `TAG` may. */
  slugOf(text: string, kind = "SLUG"): string {
    const { values } = this;
    const keepsLetters = values.SLUGIFY_USE_UNICODE === true;
    const plain = text.replace(/<[^<>]*>/g, "").normalize("NFKC");
    let slug = keepsLetters ? plain : unidecode(plain);
    const rules = values[`${kind}_REGEX_SUBSTITUTIONS`] ?? values.SLUG_REGEX_SUBSTITUTIONS;
    for (const rule of [rules].flat()) {
      const [from = "(?!)", to = ""] = [rule].flat().map(String);
      const pattern = keepsLetters &&
          regExpOf(from.replace("[^\\w", "[^\\p{L}\\p{N}_").replace("\\s-]", "\\s\\-]"), "giu") ||
        regExpOf(from, "gi");
      if (pattern) slug = slug.replace(pattern, to.replace(/\\(\d)/g, "$$$1"));
    }
    return (values.SLUGIFY_PRESERVE_CASE === true ? slug : slug.toLowerCase()).trim();
  }
}

/**
 * A pattern such as `{date:%Y}/{slug}.html`, filled in.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * const day = Temporal.PlainDateTime.from("2024-03-05");
 * deepStrictEqual(filled("{date:%Y/%-m}/{slug}.html", { slug: "a" }, day), "2024/3/a.html");
 * ```
 */
export function filled(pattern: string, values: Data, clock?: Temporal.PlainDateTime): string {
  return pattern.replace(/\{([\w.]+)(?::(.*?))?\}|%s/g, (_all, name = "slug", format) => {
    if (!/^date\b/.test(name) || !clock) return textAt(values, name) ?? "";
    const part = { "date.year": "%Y", "date.month": "%-m", "date.day": "%-d" }[name as string];
    return strftime(part ? part.replace("-", format ? "" : "-") : format ?? "%Y-%m-%d", clock);
  });
}

/** The URL at which a host serves an output. `linked` is how the site itself spelt it. */
export function urlOfOutput(output: string, linked = ""): string {
  const url = rootedUrl(output).replace(/\/index\.html$/, "/");
  return `${rootedUrl(linked)}.html` === url ? rootedUrl(linked) : url;
}

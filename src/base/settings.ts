import { didYouMean, quote } from "./diagnostics.ts";

/** The Markdown syntax that a site must ask for, since it changes what ordinary text means. */
export const MARKDOWN_EXTRAS = [
  "math",
  "tex",
  "wikilinks",
  "emoji",
  "smart-quotes",
  "anchors",
  "mark",
  "definitions",
  "breaks",
  "embeds",
  "line-numbers",
] as const;

/** One of the `MARKDOWN_EXTRAS`. */
export type MarkdownExtra = typeof MARKDOWN_EXTRAS[number];

/** Every setting, with its default. */
export const DEFAULTS = {
  "flow-tag": "<==",
  "path-tag": "==>",
  "out": "public",
  "tags-dir": "tags",
  "attr-prefix": "data-",
  "images-dir": "images",
  "assets-dir": "assets",
  "feed-limit": 0,
  "meta-tag": "tino-meta",
  "meta-key-attr": "name",
  "meta-value-attr": "content",
  "port": 8000,
  "poll": 1,
  "bust-style": "time" as "time" | "hash",
  "minify": true,
  "host-rules": false,
  "urls": "files" as "files" | "clean" | "directories",
  "feed-content": "summary" as "summary" | "full",
  "markdown": [] as readonly MarkdownExtra[],
  "languages": [] as readonly string[],
  "image-widths": [] as readonly number[],
  "image-sizes": "100vw",
  "image-format": "webp" as "webp" | "avif",
  "search": false,
  "sass": false,
  "cards": false,
  "card-color": "#ffffff",
  "card-background": "#1f2937",
  "card-font": "",
  "publish-remote": "",
  "publish-branch": "gh-pages",
};

/** The settings in force for a build. */
export type Settings = Readonly<typeof DEFAULTS>;

/** How many posts a list page shows, unless its template gives a count. */
export const PAGE_SIZE = 10;

/** These say how to read the meta tags, so a meta tag cannot set them. */
export const FLAG_ONLY: ReadonlySet<string> = new Set([
  "meta-tag",
  "meta-key-attr",
  "meta-value-attr",
]);

/** What one run is asked to build. */
export interface BuildOptions {
  /** The project directory, absolute. */
  readonly root: string;
  /** Settings given on the command line. They win over the project's own. */
  readonly settings?: Partial<Settings>;
  /** The output directory, absolute. It wins over the `out` setting and over `beta`. */
  readonly out?: string;
  readonly bust?: string;
  readonly beta?: boolean;
  readonly drafts?: boolean;
  readonly future?: boolean;
  readonly excludeContent?: boolean;
  readonly clean?: boolean;
  /** The current time in milliseconds, where it is not the clock's. */
  readonly now?: number;
}

interface Form<T> {
  readonly expected: string;
  /** How `--help` shows the setting's values, where its default alone would not explain them. */
  readonly synopsis?: string;
  readonly read: (text: string) => T | undefined;
}

function text(expected: string, pattern: RegExp): Form<string> {
  return { expected, read: (value) => pattern.test(value) ? value : undefined };
}

function number(expected: string, accepts: (value: number) => boolean): Form<number> {
  return {
    expected,
    read: (value) => /^\d*\.?\d+$/.test(value) && accepts(+value) ? +value : undefined,
  };
}

function oneOf<Word extends string>(...words: readonly Word[]): Form<Word> {
  return {
    expected: `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`,
    synopsis: words.join("|"),
    read: (value) => words.find((word) => word === value),
  };
}

/** The form of a list of values, which are separated by spaces or commas. */
function listOf<T>(form: Form<T>, example: string): Form<readonly T[]> {
  return {
    expected: `a list, each of them ${form.expected}`,
    synopsis: `[${example}]`,
    read(value) {
      const items = value.split(/[\s,]+/).filter((word) => word !== "").map(form.read);
      return items.every((item) => item !== undefined) ? [...new Set(items)] : undefined;
    },
  };
}

/** Reads the usual spellings of true and false; `undefined` for anything else. */
export function readBoolean(value: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(value)) return true;
  return /^(false|no|off|0)$/i.test(value) ? false : undefined;
}

const TAG = text("text without spaces", /^\S+$/);
const DIRECTORY = text("the name of one directory", /^[^./\\:*?"<>|][^/\\:*?"<>|]*$/);
const HTML_NAME = text("an HTML name", /^[a-z][\w:.-]*$/i);
const LANGUAGE = text("a language code, such as en or pt-BR", /^[a-z]{2,3}(?:-[a-z\d]{2,8})*$/i);
const WIDTH = number(
  "a width from 1 to 16383 pixels",
  (width) => Number.isInteger(width) && width >= 1 && width <= 16383,
);
const SWITCH: Form<boolean> = { expected: "true or false", read: readBoolean };

const FORMS: { readonly [Name in keyof Settings]: Form<Settings[Name]> } = {
  "urls": oneOf("files", "clean", "directories"),
  "languages": listOf(LANGUAGE, "en de"),
  "search": SWITCH,
  "markdown": listOf(oneOf(...MARKDOWN_EXTRAS), MARKDOWN_EXTRAS.join(" ")),
  "image-widths": listOf(WIDTH, "480 960"),
  "image-sizes": text("the value of a sizes attribute", /\S/),
  "image-format": oneOf("webp", "avif"),
  "sass": SWITCH,
  "cards": SWITCH,
  "card-color": text("a colour", /\S/),
  "card-background": text("a colour or the path of a picture", /\S/),
  "card-font": { expected: "paths of fonts", synopsis: "a.woff2,b.ttf", read: (value) => value },
  "feed-content": oneOf("summary", "full"),
  "feed-limit": number("a whole number", Number.isInteger),
  "bust-style": oneOf("time", "hash"),
  "minify": SWITCH,
  "host-rules": SWITCH,
  "publish-remote": { ...text("the name of a git remote", /^[^\s-]\S*$/), synopsis: "origin" },
  "publish-branch": text("the name of a git branch", /^[^\s-]\S*$/),
  "out": text("a directory", /\S/),
  "port": number("a port from 0 to 65535", (port) => Number.isInteger(port) && port <= 65535),
  "poll": number("seconds above 0", (seconds) => seconds > 0 && seconds <= 86400),
  "tags-dir": DIRECTORY,
  "images-dir": DIRECTORY,
  "assets-dir": DIRECTORY,
  "flow-tag": TAG,
  "path-tag": TAG,
  "attr-prefix": text("the start of an attribute name", /^[\w:.-]*$/),
  "meta-tag": HTML_NAME,
  "meta-key-attr": HTML_NAME,
  "meta-value-attr": HTML_NAME,
};

/** Reads one setting, or says what is wrong with it. */
export function readSetting(
  name: string,
  value: string,
): { setting: Partial<Settings> } | { problem: string; hint?: string } {
  const names = Object.keys(FORMS);
  if (!names.includes(name)) {
    return {
      problem: `unknown setting ${quote(name)}`,
      hint: didYouMean(name, names) ?? `the settings are ${names.join(", ")}`,
    };
  }
  const form = FORMS[name as keyof Settings];
  const read = form.read(value);
  if (read !== undefined) return { setting: { [name]: read } };
  return { problem: `cannot set ${name} to ${quote(value)}: it takes ${form.expected}` };
}

/** The settings that rename parts of tino or tune its workings, which few sites need. */
const RARE = /^(?:poll|attr-prefix|\w+-(?:dir|tag|\w+-attr))$/;

/** The usual settings with what each takes: `minify=true`, `bust-style=time|hash`. */
export function settingSynopses(): string[] {
  return Object.entries(FORMS).filter(([name]) => !RARE.test(name)).map(([name, { synopsis }]) =>
    `${name}=${synopsis ?? DEFAULTS[name as keyof Settings]}`
  );
}

/** A meta tag as this project must write it, to show in a hint. */
export function metaTagExample(settings: Settings, key: string, value: string): string {
  const { "meta-tag": tag, "meta-key-attr": keyName, "meta-value-attr": valueName } = settings;
  return `<${tag} ${keyName}="${key}" ${valueName}="${value}">`;
}

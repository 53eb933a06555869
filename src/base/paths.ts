// Paths inside a project or an output. They use `/` on every system and have no leading slash.
import { hash } from "./hash.ts";

const NON_ASCII = /[^\0-\x7f]/;
const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;
const UNFIT_FOR_FILE = /[\\:*?"<>|\0-\x1f]|[. ]$/g;
const UNFIT_FOR_TAG = /[/\\:*?"<>|#%~\0-\x1f\x7f-\x9f]|^\.|[. ]$/g;
const MAX_NAME_BYTES = 255;

/** Matches the extension of a post. */
export const MARKDOWN = /\.(?:md|markdown)$/i;

/** Matches the extension of a file that holds directives. */
export const HTML = /\.html?$/i;

/** Matches the extension of a picture that browsers can show. */
export const IMAGE = /\.(?:a?png|avif|bmp|gif|jpe?g|jpe|jfif|svg|webp)$/i;

/** Matches the extension of a file that an author may mean as a picture, shown or not. */
export const IMAGE_FILE = /\.(?:a?png|avif|bmp|gif|heic|ico|jpe?g|jxl|svg|tiff?|webp)$/i;

/** Matches the extension of CSS and JS, which tino minifies and gives versioned names. */
export const ASSET = /\.(?:css|m?js)$/i;

/** The last part of a path. */
export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** All but the last part of a path; empty at the top. */
export function directoryOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** How many directories lead to a path. */
export function depthOf(path: string): number {
  let depth = 0;
  for (let at = path.indexOf("/"); at >= 0; at = path.indexOf("/", at + 1)) depth++;
  return depth;
}

/** A path below a directory, which may be empty. */
export function joinPath(directory: string, path: string): string {
  return directory === "" ? path : `${directory}/${path}`;
}

/** A directory and each one above it, nearest first: `a/b` gives `a/b` and `a`. */
export function ancestorsOf(directory: string): string[] {
  const all = [];
  for (; directory !== ""; directory = directoryOf(directory)) all.push(directory);
  return all;
}

/** Whether a text has only ASCII characters, and so has only one Unicode form. */
export function isAscii(text: string): boolean {
  return !NON_ASCII.test(text);
}

/** Text in Unicode normal form C. */
export function toNfc(text: string): string {
  return NON_ASCII.test(text) ? text.toWellFormed().normalize() : text;
}

/** The form in which names that differ only in case or normal form are equal. */
export function caseFold(text: string): string {
  const lower = text.toLowerCase();
  return NON_ASCII.test(lower) ? toNfc(lower).replaceAll("ς", "σ") : lower;
}

/**
 * The form in which two names are equal if a Mac's disk takes them for one. It goes further than
 * `caseFold`, which is for names that readers would take for one.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(["Straße", "STRASSE", "ılık"].map(diskFold), ["strasse", "strasse", "ılık"]);
 * ```
 */
export function diskFold(text: string): string {
  const lower = text.toLowerCase();
  // The dotless ı has the capital I, but is another letter than i.
  return isAscii(lower) ? lower : caseFold(lower.replace(/[^ı]+/g, (run) => run.toUpperCase()));
}

function escapeName(name: string, unfit: RegExp): string {
  const hex = (character: string): string =>
    "~" + character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
  const escaped = name.replace(unfit, hex);
  const legal = DEVICE.test(escaped) ? hex(escaped) + escaped.slice(1) : escaped;
  if (legal.length * 3 <= MAX_NAME_BYTES) return legal;
  const bytes = new TextEncoder().encode(legal);
  if (bytes.length <= MAX_NAME_BYTES) return legal;
  const start = new TextDecoder().decode(bytes.subarray(0, 200), { stream: true });
  return `${start}~${hash(name)}${/\.\w{1,8}$/.exec(name)?.[0] ?? ""}`;
}

/** A file or directory name that every system accepts: `why?.html` is `why~3F.html`. */
export function portableName(name: string): string {
  const isOrdinary = /^[\w.-]{0,200}\w$/.test(name) && !DEVICE.test(name);
  return isOrdinary ? name : escapeName(toNfc(name), UNFIT_FOR_FILE);
}

/**
 * A file or directory name that this system accepts, changed as little as possible. It is for
 * permalinks, which authors choose so as to keep a URL: on Linux `wait...` must not become
 * `wait..~2E` just because Windows would need that.
 */
export function storableName(name: string): string {
  const isLong = name.length * 3 > MAX_NAME_BYTES &&
    new TextEncoder().encode(name).length > MAX_NAME_BYTES;
  const isUnfit = Deno.build.os === "windows" || isLong || /[\\\0-\x1f]/.test(name);
  return isUnfit ? portableName(name) : toNfc(name);
}

/**
 * The path that `storableName` was given, where Windows made it escape some characters. The escapes
 * that are in the path `kept` came with a source's name, which has them on every system.
 */
export function beforeWindowsEscapes(path: string, kept: string): string {
  if (Deno.build.os !== "windows") return path;
  const unescape = (escape: string): string =>
    kept.includes(escape) ? escape : String.fromCharCode(parseInt(escape.slice(1), 16));
  return path.replace(/[^/]+/g, (name) => {
    const typed = name.replace(/~[2-7][\dA-F]/g, unescape);
    return portableName(typed) === name ? typed : name;
  });
}

/** Whether Windows can store a file at a path. */
export function isPortablePath(path: string): boolean {
  return path.split("/").every((name) => portableName(name) === name);
}

/** The directory for a tag's list: `C#` is `C~23`. */
export function tagDirectory(tag: string): string {
  return escapeName(toNfc(tag), UNFIT_FOR_TAG);
}

/** Where a directory below `content/` is published: `feed:blog/news` in `blog/news`. */
export function publishedDirectory(directory: string): string {
  return directory.split("/")
    .map((name) => portableName(name.slice(name.lastIndexOf(":") + 1) || name))
    .join("/");
}

/** The name under which a file of `content/` is published: a post's page, or the file itself. */
export function publishedName(name: string): string {
  return portableName(name.replace(MARKDOWN, ".html"));
}

/** Matches the name of a feed's file. */
export const FEED_FILE = /\.(?:xml|rss|atom)$/i;

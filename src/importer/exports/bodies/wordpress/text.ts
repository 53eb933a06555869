// Finds what WordPress replaced in a post's text: shortcodes, formulas, and addresses on a line of
// their own. The export does not say which plugins there were, so words in brackets count as a
// shortcode only if they could hardly be prose.
import { decodeHTML } from "entities/decode";
import { escapeHtml } from "../../../../formats/html/escape.ts";
import { imageHtml, linkHtml } from "../markup.ts";
import type { Rendering } from "./rendering.ts";
import {
  addressIn,
  codeShortcode,
  knownShortcode,
  latexHtml,
  type Shortcode,
} from "./shortcodes.ts";

const TOKEN = new RegExp(
  [
    String.raw`<(?<element>pre|code|script|style|textarea|kbd)[\s>]`,
    String.raw`<!--[^]*?(?:-->|$(?![^]))|<[a-z][^<>]*>`,
    String.raw`\[(?<name>[a-z][\w-]*)(?<args>[\s=:][^[\]]*|/)?\]`,
    String.raw`\$latex[ =](?<tex>(?:[^$\\]|\\[^]){1,4000})\$`,
    String
      .raw`(?<=(?:^|<p(?: [^<>]{0,200})?>)[ \t]{0,20})(?<url>https?://[^\s<>"[]+)(?=[ \t]*(?:$|</p>))`,
  ].join("|"),
  "gim",
);

const ARGUMENT = /(?:([\w-]+)\s*=\s*)?(?:["“”″]([^"“”″]*)["“”″]|'([^']*)'|(\S+))/g;

/** Plugins hide what these hold from the public. */
const FOR_MEMBERS =
  /^(?:private|restrict(?:ed)?|members?(?:[_-]?only|hip|_logged_in|_access)?|(?:is_)?logged[_-]?in|protected|password(?:ster)?|ppwp|paywall|hide|s2if|mepr-.*|wlm_.*|wcm_restrict|swpm_protected|um_loggedin)$/;

/** Page builders nest shortcodes, but never this deep. */
const MAX_DEPTH = 50;

function argumentsOf(written: string): Record<string, string> {
  const args: Record<string, string> = {};
  let unnamed = 0;
  const plain = written.replace(/^[=:]|\s\/$|(?<=["'])\/$|^\/$/g, "");
  for (const [, name, ...forms] of plain.matchAll(ARGUMENT)) {
    const [key, value] = [name?.toLowerCase() ?? unnamed++, forms.join("")];
    // A caption is HTML, and any other value is text.
    args[key] = key === "caption" ? value : decodeHTML(value);
  }
  return args;
}

/** What is kept of a shortcode that tino does not know: its title, its text and its address. */
function unknownShortcode(shortcode: Shortcode, rendering: Rendering): string {
  const { name, args, inner } = shortcode;
  const url = addressIn({ ...shortcode, inner: undefined });
  if (FOR_MEMBERS.test(name)) rendering.hasPrivateText = true;
  const kept = inner?.trim()
    ? "only its text is kept"
    : url
    ? "it is now a link"
    : "it is left out";
  rendering.note(`tino does not know the shortcode [${name}], so ${kept}`, `[${name}]`);
  const title = escapeHtml(args.title ?? args.text ?? "");
  const html = shortcode.innerHtml();
  const isPicture = /\.(?:jpe?g|png|gif|webp)$/i.test(url ?? "") && /im(?:g|age)/.test(name);
  if (isPicture) return imageHtml(url, args.alt) + html;
  if (url && !/[<\n]/.test(html)) return linkHtml(url, html.trim() || title || undefined);
  const head = url ? linkHtml(url, title || undefined) : title && html && `<b>${title}</b>`;
  // Columns and tabs follow each other with no space between.
  const isBlock = head !== "" || /[<\n]/.test(html) ||
    /col|row|half|third|fourth|tab|text/.test(name);
  return isBlock ? `<div>${head}</div><div>${html}</div>` : html;
}

/** Whether brackets that have no closer hold settings, unlike `[sic]` and `[where n=5]`. */
function hasSettings(name: string, args: string): boolean {
  return /^\s+[\w-]+\s*=[^<>]*$/.test(args) && (/=\s*["'“”″]/.test(args) || /[_-]/.test(name));
}

/** Whether brackets that stay as text look enough like a shortcode to tell the author. */
function mayBeShortcode(name: string, args: string): boolean {
  return args === ""
    ? /[a-z][_-][a-z]{2}/.test(name)
    : /^[\s=]https?:\S+$|^\s+[\w-]+=\S/.test(args);
}

/** Finds closers, in time that does not grow with the number of openers that have none. */
class Closers {
  private readonly found = new Map<string, number>();
  private readonly lowerCase: string;

  constructor(source: string) {
    this.lowerCase = source.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  }

  /** Where a text next stands, or -1. Each search must start later than the last. */
  next(wanted: string, from: number): number {
    let at = this.found.get(wanted);
    if (at === undefined || at >= 0 && at < from) at = this.lowerCase.indexOf(wanted, from);
    this.found.set(wanted, at);
    return at;
  }
}

/** A post's HTML with all of that replaced. In code, only the shortcodes for code count. */
export function renderText(
  source: string,
  rendering: Rendering,
  depth = 0,
  isCode = false,
): string {
  if (depth > MAX_DEPTH) return source;
  const token = new RegExp(TOKEN);
  const closers = new Closers(source);
  const closed = new Set(
    Array.from(source.matchAll(/\[\/([\w-]+)\]/g), ([, it]) => it.toLowerCase()),
  );

  /** The shortcode that ends where the search stands. It moves the search past its closer. */
  function shortcodeOf(written: string, args = ""): string | undefined {
    const name = written.toLowerCase();
    const start = token.lastIndex;
    const isEmpty = /(?:^|[\s"'])\/$/.test(args);
    const end = isEmpty || !closed.has(name) ? -1 : closers.next(`[/${name}]`, start);
    const inner = end < 0 ? undefined : source.slice(start, end);
    const innerHtml = (): string => renderText(inner ?? "", rendering, depth + 1);
    const shortcode = { name, args: argumentsOf(args), inner, innerHtml };
    // `[Test]` and `[DataMember(Name="a")]` are code or prose.
    if (written !== name && inner === undefined) return undefined;
    let html = isCode ? codeShortcode(shortcode) : knownShortcode(shortcode, rendering);
    if (html === undefined && !isCode) {
      if (inner !== undefined || hasSettings(name, args)) {
        html = unknownShortcode(shortcode, rendering);
      } else if (mayBeShortcode(name, args)) {
        const message = `[${name}] may have been a plugin's shortcode, and is now text`;
        rendering.note(message, `[${name}]`);
      }
    }
    if (html !== undefined && end >= 0) token.lastIndex = end + name.length + 3;
    return html;
  }

  let html = "";
  let from = 0;
  for (let match; (match = token.exec(source));) {
    const { element, name, args, tex, url } = match.groups!;
    let start = match.index;
    let replacement: string | undefined;
    if (name && source[start - 1] === "[" && source[token.lastIndex] === "]" && !isCode) {
      // Double brackets show a shortcode as text. With no values, it is more likely a wiki's link.
      if (!args?.includes("=") && !/^(?:gallery|caption|embed|code)$/.test(name)) continue;
      [replacement, start] = [match[0], start - 1];
      token.lastIndex++;
    } else if (name) replacement = shortcodeOf(name, args);
    else if (isCode) continue;
    else if (tex) replacement = latexHtml(tex);
    else if (url) {
      const isBlock = /wp-block-embed[^<>]*>\s*$/.test(
        source.slice(Math.max(0, start - 300), start),
      );
      const address = decodeHTML(url);
      const shown = isBlock ? rendering.embed(address) : rendering.embedded(address);
      replacement = shown && `<div>${shown}</div>`;
    } else if (element) {
      const end = closers.next(`</${element.toLowerCase()}`, token.lastIndex);
      if (end < 0) continue;
      const code = source.slice(start, token.lastIndex = end);
      const isPre = element.toLowerCase() === "pre";
      replacement = isPre ? renderText(code, rendering, depth + 1, true) : code;
    }
    if (replacement === undefined) continue;
    html += source.slice(from, start) + replacement;
    from = token.lastIndex;
  }
  return html + source.slice(from);
}

// What the shortcodes of WordPress and of its common plugins showed.
import { decodeHTML } from "entities/decode";
import { getOwn } from "../../../../base/collections.ts";
import { escapeHtml } from "../../../../formats/html/escape.ts";
import { namesIn } from "../../../html/tree.ts";
import { codeHtml, figureHtml, formulaHtml, galleryHtml, imageHtml, linkHtml } from "../markup.ts";
import type { Attachment, Rendering } from "./rendering.ts";

/** One use of a shortcode. */
export interface Shortcode {
  readonly name: string;
  /** Values without a name are `0`, `1` and so on. */
  readonly args: Readonly<Record<string, string | undefined>>;
  /** What stands between it and its closer, as it is stored. */
  readonly inner?: string;
  /** The same, with its own shortcodes rendered. */
  readonly innerHtml: () => string;
}

/** Gives the HTML, or nothing if this is only text in brackets. */
type Render = (shortcode: Shortcode, rendering: Rendering) => string | undefined;

const CODE = namesIn("cc code codesyntax crayon enlighter prettify source sourcecode syntax");
/** SyntaxHighlighter has a shortcode for each language. */
const LANGUAGES = namesIn(`
  actionscript3 as3 bash c c-sharp clojure cpp csharp css delphi diff erlang fsharp go groovy haskell
  html java javascript js jscript json kotlin matlab objc perl php plain powershell ps py python r
  rails ruby scala shell sql swift text vb vbnet xhtml xml xslt yaml`);

/** The editor stores code with references for its signs, but code that was pasted as HTML has none. */
function storedText(stored: string): string {
  const lines = stored.replace(/<br ?\/?>\n/g, "\n").replace(/<\/p>\n<p>/g, "\n\n");
  return lines.includes("<") ? stored : decodeHTML(lines);
}

/** The block for a shortcode that holds code, if it is one. */
export function codeShortcode({ name, args, inner }: Shortcode): string | undefined {
  const ofName = LANGUAGES.has(name) ? name : /^cc[a-z]*_(\w+)$/.exec(name)?.[1];
  if (inner === undefined || !ofName && !CODE.has(name)) return undefined;
  const stated = ofName ?? args.language ?? args.lang ?? args[0] ?? "";
  const language = stated.replace("c-sharp", "csharp");
  const code = storedText(inner).replace(/^\s*\n/, "");
  const marked = escapeHtml(args.highlight ?? "");
  const block = codeHtml(code, language).replace("<pre", `<pre data-line="${marked}"`);
  return args.title ? figureHtml(block, escapeHtml(args.title)) : block;
}

/** A formula, less the options of size and colour that follow it. */
export function latexHtml(stored: string, isDisplay = false): string {
  const tex = decodeHTML(stored.replace(/<br ?\/?>/g, "\n"))
    .replace(/(?:&(?:s|bg|fg)=[\w-]+)+\s*$/, "");
  const inner = /^\s*\$\$([^]*)\$\$\s*$/.exec(tex)?.[1];
  return formulaHtml((inner ?? tex).replace(/\s+/g, " "), isDisplay || inner !== undefined);
}

function caption({ args, innerHtml }: Shortcode): string {
  const html = innerHtml();
  const picture = /^\s*(?:<a [^>]*>\s*)?<img [^>]*>(?:\s*<\/a>)?/i.exec(html)?.[0] ?? html;
  const words = args.caption ?? html.slice(picture.length);
  return `<div class="${escapeHtml(args.align ?? "")}">${figureHtml(picture, words)}</div>`;
}

/** The files that a gallery or a playlist names, or else those of its post that `kind` matches. */
function attachmentsFor(
  { name, args }: Shortcode,
  rendering: Rendering,
  kind: RegExp,
): Attachment[] {
  const { blog, post } = rendering;
  const ids = (args.ids ?? args.include)?.match(/\d+/g);
  const excluded = args.exclude?.match(/\d+/g)?.map((id) => blog.attachment(id)?.url) ?? [];
  const all = ids?.map((id) => blog.attachment(id)) ??
    blog.attachmentsOf(args.id ?? post.id).filter(({ url }) =>
      kind.test(url) && !excluded.includes(url)
    );
  const found = all.filter((it) => it !== undefined);
  if (found.length < Math.max(1, all.length)) {
    rendering.note(
      `a [${name}] shows files that the export does not list: export "All content" to get them`,
      "missing attachment",
    );
  }
  return found;
}

function gallery(shortcode: Shortcode, rendering: Rendering): string {
  const kind = /\.(?:jpe?g|png|gif|webp|avif|bmp)(?:\?|$)/i;
  const pictures = attachmentsFor(shortcode, rendering, kind);
  return galleryHtml(
    pictures.map(({ url, alt, caption }) =>
      figureHtml(linkHtml(shortcode.args.link === "none" ? "" : url, imageHtml(url, alt)), caption)
    ),
  );
}

function playlist(shortcode: Shortcode, rendering: Rendering): string {
  return attachmentsFor(shortcode, rendering, /\.(?:mp3|m4a|ogg|wav|mp4|webm)(?:\?|$)/i)
    .map(({ url, title = "" }) => figureHtml(rendering.embed(url), escapeHtml(title))).join("");
}

/** The first address among a shortcode's values, or inside it. */
export function addressIn({ args, inner = "" }: Shortcode): string | undefined {
  const { src, url, href, link, ...others } = args;
  return [src, url, href, link, ...Object.values(others), decodeHTML(inner).trim()]
    .find((value) => /^(?:https?:)?\/\/\S+$/.test(value ?? ""));
}

/** An embed that is named by its address, or by the id that `prefix` makes an address of. */
function embed(prefix?: string): Render {
  return (shortcode, rendering) => {
    const id = (shortcode.args.id ?? shortcode.args[0] ?? shortcode.inner ?? "").trim();
    const { file } = shortcode.args;
    const url = addressIn(shortcode) ?? (prefix && /^[\w/-]+$/.test(id) ? prefix + id : undefined);
    return url &&
      `<div>${rendering.embed(file && !url.includes("?") ? `${url}?file=${file}` : url)}</div>`;
  };
}

function player(shortcode: Shortcode): string | undefined {
  const { name, args } = shortcode;
  const url = addressIn({ ...shortcode, args: { ...args, poster: undefined } }) ?? args.src ??
    args.mp3 ?? args.mp4;
  const poster = args.poster ? ` poster="${escapeHtml(args.poster)}"` : "";
  return url && `<${name} src="${escapeHtml(url)}"${poster} controls></${name}>`;
}

function frame(url: string | undefined, { args }: Shortcode): string | undefined {
  const height = /^\d+$/.exec(args.height ?? "")?.[0] ?? /[?&]h=(\d+)/.exec(url ?? "")?.[1] ?? 400;
  return url && `<iframe src="${escapeHtml(url)}" width="100%" height="${height}"></iframe>`;
}

const formula: Render = ({ inner, args }) => inner && latexHtml(inner, args.display === "true");
const footnote: Render = ({ inner, innerHtml }, rendering) =>
  inner && rendering.footnote(innerHtml());
const typesetsTex: Render = (_, rendering) => {
  rendering.hasTexInText = true;
  return "";
};

const RENDERERS: Readonly<Record<string, Render>> = {
  caption,
  wp_caption: caption,
  gallery,
  slideshow: gallery,
  playlist,
  audio: player,
  video: (shortcode, rendering) =>
    /youtu|vimeo/.test(addressIn(shortcode) ?? "")
      ? embed()(shortcode, rendering)
      : player(shortcode),
  embed: embed(),
  embedyt: embed(),
  youtube: embed("https://youtu.be/"),
  vimeo: embed("https://vimeo.com/"),
  gist: embed("https://gist.github.com/"),
  tweet: embed("https://x.com/i/status/"),
  wpvideo: (it) => frame(it.args[0] && `https://videopress.com/embed/${it.args[0]}`, it),
  iframe: (it) => frame(addressIn(it), it),
  googlemaps: (it) => frame(addressIn(it), it),
  googleapps(it) {
    const { domain, dir, query = "" } = it.args;
    return frame(domain && dir && `https://${domain}.google.com/${dir}?${query}`, it);
  },
  latex: formula,
  katex: formula,
  math: formula,
  tex: formula,
  latexpage: typesetsTex,
  mathjax: typesetsTex,
  ref: footnote,
  footnote,
  efn_note: footnote,
  mfn: footnote,
};

/** The HTML of a shortcode that tino knows. */
export function knownShortcode(shortcode: Shortcode, rendering: Rendering): string | undefined {
  const render = getOwn(RENDERERS, shortcode.name.replace("videopress", "wpvideo"));
  return codeShortcode(shortcode) ?? render?.(shortcode, rendering);
}

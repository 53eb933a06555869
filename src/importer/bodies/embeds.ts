// What the common tags of several generators become.
import { escapeHtml } from "../../formats/html/escape.ts";
import { getOwn } from "../../base/collections.ts";
import type { Body } from "./body.ts";
import { dedented } from "./tags.ts";

type Arguments = ReadonlyMap<string, string>;

/** A URL as the target of a Markdown link. */
export function linkTarget(url: string): string {
  return url.replace(/[\s()<>]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Plain text as the text of a Markdown link. */
export function linkText(text: string): string {
  return text.replace(/[[\]\\*_<]/g, "\\$&");
}

/** A Markdown image. */
export function image(url: string, alt = "", title = ""): string {
  const tooltip = title && ` "${title.replaceAll('"', "&quot;")}"`;
  return `![${linkText(alt)}](${linkTarget(url)}${tooltip})`;
}

/** Markdown as a quotation. */
export function quotation(markdown: string, body: Body): string {
  return dedented(body.restore(markdown)).replace(/^/gm, "> ").replace(/^> $/gm, ">");
}

/** Whether text means more as Markdown than as plain text. */
export function hasMarkup(text: string): boolean {
  return /\]\(|\]\[|<\/?[a-z]|`|\*\S[^*]*\*|(?<!\w)_\S[^_]*_(?!\w)|&#?\w+;|https?:\/\/|\0/.test(
    text,
  );
}

function builtIn(name: string, args: Record<string, string | undefined>, body: Body): string {
  const given = Object.entries(args).flatMap(([key, value]) =>
    value ? [[key, value] as const] : []
  );
  return body.call({ name, args: new Map(given), isBuiltIn: true });
}

/** A picture with a caption: the starter's partial, or HTML round Markdown where that cannot do. */
export function figure(args: Arguments, body: Body): string {
  const { src = args.get("arg1") ?? "", alt, title, caption, link, attr, attrlink, width } = Object
    .fromEntries(args) as Record<string, string | undefined>;
  const credit = attr && attrlink ? `[${attr}](${linkTarget(attrlink)})` : attr;
  const words = [title && (caption || attr) ? `**${title}**` : title, caption, credit]
    .filter(Boolean).join(" ");
  if (!link && !width && !hasMarkup(words)) {
    return builtIn("figure", { src, alt, caption: words }, body);
  }
  const picture = image(src, alt) + (width ? `{: width="${escapeHtml(width)}"}` : "");
  return [
    "<figure>",
    link ? `[${picture}](${linkTarget(link)})` : picture,
    ...words ? ["<figcaption>", words, "</figcaption>"] : [],
    "</figure>\n",
  ].join("\n\n");
}

/** The id in an address such as `https://youtu.be/ID?t=4`, or the id itself. */
function videoId(args: Arguments): string {
  const given = args.get("id") ?? args.get("arg1") ?? args.values().next().value ?? "";
  return /[?&]v=([\w-]+)/.exec(given)?.[1] ?? given.split("?")[0].split("/").at(-1)!;
}

function gist(args: Arguments, body: Body): string {
  const words = [...args.values()];
  const hasUser = words.length > 1 && /^[\da-f]+$/.test(words[1]) && !words[0].includes("/");
  const [id = "", file] = hasUser ? [`${words[0]}/${words[1]}`, words[2]] : words;
  return builtIn("gist", { id: id.replace(/^.*gist\.github\.com\/|\.js$/g, ""), file }, body);
}

function tweet(args: Arguments): string {
  const words = [...args.values()];
  const id = args.get("id") ?? words.find((word) => /^\d+$/.test(word));
  const user = args.get("user") ?? words.find((word) => /^[a-z_]\w*$/i.test(word)) ?? "i";
  const url = words.find((word) => /^https?:/.test(word)) ?? `https://x.com/${user}/status/${id}`;
  return `<${url}>`;
}

const EMBEDS: Readonly<Record<string, (args: Arguments, body: Body) => string>> = {
  youtube: (args, body) =>
    builtIn("youtube", { id: videoId(args), start: args.get("start") }, body),
  vimeo: (args, body) => builtIn("vimeo", { id: videoId(args) }, body),
  gist,
  tweet,
  twitter: tweet,
  x: tweet,
  instagram: (args) => `<https://www.instagram.com/p/${videoId(args)}/>`,
};

/** What a well-known embed becomes; `undefined` if the name is not one. */
export function embed(name: string, args: Arguments, body: Body): string | undefined {
  if (args.size === 0) return undefined;
  return getOwn(
    EMBEDS,
    name.toLowerCase().replace(/^.*\/|(?:_simple|[-_]?player|[-_]?embed)?(?:\.html)?$/g, ""),
  )?.(args, body);
}

const PLAYER =
  'style="width: 100%; aspect-ratio: 16 / 9; border: 0" loading="lazy" allowfullscreen';

/** The partials that embeds call. `figure` is the starter's. */
export const EMBED_PARTIALS: Readonly<Record<string, string>> = {
  youtube: `<iframe title="YouTube video" ${PLAYER}
  src="https://www.youtube-nocookie.com/embed/<== id<== if start?start=<== start<== /if"></iframe>
`,
  vimeo: `<iframe title="Vimeo video" ${PLAYER}
  src="https://player.vimeo.com/video/<== id"></iframe>
`,
  gist:
    `<script src="https://gist.github.com/<== id(text).js<== if file?file=<== file<== /if"></script>
<noscript><a href="https://gist.github.com/<== id">See the gist</a></noscript>
`,
};

// What the common tags of several generators become.
import { escapeHtml } from "../../formats/html/escape.ts";
import { isElement } from "../../formats/markdown/raw/elements.ts";
import { HTML } from "../../base/paths.ts";
import { getOwn } from "../../base/collections.ts";
import type { Body } from "./body.ts";

type Arguments = ReadonlyMap<string, string>;

/** A URL as the target of a Markdown link. */
export function linkTarget(url: string): string {
  return url.replace(/[\s<>]/g, encodeURIComponent).replaceAll("(", "%28").replaceAll(")", "%29");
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

/** Markdown blocks as a quotation. */
export function quotation(markdown: string, body: Body): string {
  return `> ${body.withMargin(markdown, /(?:)/, "> ")}`;
}

/** Markdown blocks as a callout. */
export function callout(
  kind: string | undefined,
  title: string,
  markdown: string,
  body: Body,
  isFolded = false,
): string {
  const head = `[!${kind ?? "note"}]${isFolded ? "-" : ""} ${asText(title)}`.trimEnd();
  return quotation(`${head}\n${markdown}`, body);
}

/** Markdown in which what only looks like a tag, such as `Vec<T>`, shows. */
export function asText(markdown: string): string {
  return markdown.replace(
    /`[^`]*`|<(?!https?:)\/?([\w-]*)/g,
    (text, name) => name === undefined || isElement(name) ? text : `&lt;${text.slice(1)}`,
  );
}

const MARKUP =
  /\]\(|\]\[|\[\^|<\/?[a-z]|`|\*\S[^*]*\*|(?<!\w)_\S[^_]*_(?!\w)|&#?\w+;|https?:\/\/|\0/;

/** Whether text means more as Markdown than as plain text. */
export function hasMarkup(text: string): boolean {
  return MARKUP.test(text);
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
  // A title is never HTML, though some themes read it as Markdown.
  const heading = title?.replaceAll("<", "&lt;");
  const words = asText(
    [heading && (caption || attr) ? `**${heading}**` : heading, caption, credit]
      .filter(Boolean).join(" "),
  );
  const plain = words.replaceAll("&lt;", "<");
  if (!link && !width && words && !hasMarkup(words.replaceAll("&lt;", " "))) {
    return builtIn("figure", { src, alt, caption: plain }, body);
  }
  const picture = image(src, alt) +
    (width ? `{: width="${escapeHtml(width.replace(/px$/, ""))}"}` : "");
  const linked = link ? `[${picture}](${linkTarget(link)})` : picture;
  if (!words) return linked;
  return ["<figure>", linked, "<figcaption>", words, "</figcaption>\n</figure>"].join("\n\n");
}

/** The id in an address such as `https://youtu.be/ID?t=4`, or the id itself. */
function videoId(args: Arguments): string {
  const given = args.get("id") ?? args.get("arg1") ?? args.values().next().value ?? "";
  return /[?&]v=([\w-]+)/.exec(given)?.[1] ??
    given.split("?")[0].replace(/\/$/, "").split("/").at(-1)!;
}

function gist(args: Arguments, body: Body): string {
  const words = [...args.values()];
  const hasUser = words.length > 1 && /^[\da-f]+$/.test(words[1]) && !words[0].includes("/");
  const [id = "", file] = hasUser ? [`${words[0]}/${words[1]}`, words[2]] : words;
  return builtIn("gist", { id: id.replace(/^.*gist\.github\.com\/|\.js$/g, ""), file }, body);
}

function tweet(args: Arguments, body: Body): string {
  const words = [...args.values()];
  const id = args.get("id") ?? words.find((word) => /^\d+$/.test(word));
  const user = args.get("user") ?? words.find((word) => /^[a-z_]\w*$/i.test(word)) ?? "i";
  const url = words.find((word) => /^https?:/.test(word));
  return asLink(url ?? `https://x.com/${user}${id ? `/status/${id}` : ""}`, body);
}

function bilibili(args: Arguments, body: Body): string {
  const id = videoId(args);
  const query = /^bv/i.test(id) ? `bvid=${id}` : `aid=${id.replace(/^av/i, "")}`;
  const page = args.get("p") ?? args.get("page") ?? args.get("arg2") ?? "1";
  const src = `https://player.bilibili.com/player.html?${query}&page=${page}&autoplay=0`;
  return builtIn("player", { src }, body);
}

type Embed = (args: Arguments, body: Body) => string | undefined;

/** An address with its `{name}` parts filled in from the arguments, by name or else in order. */
function filled(address: string, args: Arguments): string | undefined {
  const names = Array.from(address.matchAll(/\{(.*?)\}/g), (match) => match[1]);
  const values = names.map((name, at) =>
    [...name.split("|"), `arg${at + 1}`].map((key) => args.get(key)).find(Boolean)
  );
  const whole = [...args.values()].find((value) => /^https?:\/\//.test(value));
  if (whole || values.includes(undefined)) return whole;
  return linkTarget(address.replace(/\{.*?\}/g, () => values.shift()!));
}

const playerAt = (address: string): Embed => (args, body) => {
  const src = filled(address, args);
  return src && builtIn("player", { src }, body);
};

const linkTo = (address: string): Embed => (args, body) => {
  const url = filled(address, args);
  return url && asLink(url, body);
};

function asLink(url: string, body: Body): string {
  const href = escapeHtml(url);
  const link = HTML.test(body.page.document.source) ? `<a href="${href}">${href}</a>` : `<${url}>`;
  return `${link}${body.note("this embed or card is now a plain link", { fold: "embed" })}`;
}

/** Hexo's themes show a user or a repository as a picture, which an outside service draws. */
function githubCard(args: Arguments): string | undefined {
  const [name, username, repo] = /^([\w-]+)(?:\/([\w.-]+))?/.exec(args.get("arg1") ?? "") ?? [];
  if (!name) return undefined;
  const query = new URLSearchParams({ username, ...repo && { repo }, show_owner: "true" });
  if (args.has("theme")) query.set("theme", args.get("theme")!);
  const picture = `https://github-readme-stats.vercel.app/api/${repo ? "pin/" : ""}?${query}`;
  return `[![${name}](${picture})](https://github.com/${name})`;
}

const EMBEDS: Readonly<Record<string, Embed>> = {
  youtube: (args, body) =>
    builtIn("youtube", { id: videoId(args), start: args.get("start") }, body),
  vimeo: (args, body) => builtIn("vimeo", { id: videoId(args) }, body),
  gist,
  bilibili,
  tencent: playerAt("https://v.qq.com/txp/iframe/player.html?vid={id}"),
  youku: playerAt("https://player.youku.com/embed/{id}"),
  dailymotion: playerAt("https://www.dailymotion.com/embed/video/{id}"),
  loom: playerAt("https://www.loom.com/embed/{id}"),
  "google-drive": playerAt("https://drive.google.com/file/d/{id}/preview"),
  tweet,
  twitter: tweet,
  x: tweet,
  instagram: linkTo("https://www.instagram.com/p/{id}/"),
  twitch: linkTo("https://www.twitch.tv/videos/{id}"),
  spotify: (args, body) =>
    linkTo(
      `https://open.spotify.com/${args.has("type") || args.has("arg2") ? "{type}" : "track"}/{id}`,
    )(args, body),
  codepen: linkTo("https://codepen.io/pen/{id|hash|slug}"),
  jsfiddle: linkTo("https://jsfiddle.net/{id}/"),
  asciinema: linkTo("https://asciinema.org/a/{id|key}"),
  speakerdeck: linkTo("https://speakerdeck.com/player/{id}"),
  caniuse: linkTo("https://caniuse.com/{feature}"),
  github: linkTo("https://github.com/{repo|repository|user}"),
  ghcard: githubCard,
  repo: linkTo("https://github.com/{repository}"),
  repouser: linkTo("https://github.com/{username}"),
  gitlab: (args, body) =>
    linkTo(
      `https://gitlab.com/${args.has("projectid") ? "projects/{projectid}" : "-/snippets/{id}"}`,
    )(args, body),
  codeberg: linkTo("https://codeberg.org/{repo}"),
  meting: (args, body) =>
    [...args.values()].includes("netease")
      ? asLink(`https://music.163.com/${args.get("arg3")}?id=${args.get("arg1")}`, body)
      : undefined,
};

/** What a well-known embed becomes; `undefined` if the name is not one. */
export function embed(name: string, args: Arguments, body: Body): string | undefined {
  if (args.size === 0) return undefined;
  const service = name.toLowerCase()
    .replace(/^.*\/|(?:[-_]?(?:simple|player|embed|lite))?(?:\.html)?$/g, "");
  return getOwn(EMBEDS, service)?.(args, body);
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
  player: `<iframe title="Video" ${PLAYER}
  src="<== src"></iframe>
`,
  gist:
    `<script src="https://gist.github.com/<== id(text).js<== if file?file=<== file<== /if"></script>
<noscript><a href="https://gist.github.com/<== id">See the gist</a></noscript>
`,
};

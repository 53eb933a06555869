// Hexo's tags, and those that its common themes share.
import { quote } from "../../../base/diagnostics.ts";
import { encodePath } from "../../../base/urls.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { image, linkTarget, linkText } from "../../bodies/embeds.ts";
import { withHtmlBlocksEnded } from "../../bodies/html.ts";
import { ANY_TAG, settleRawAndComments } from "../../bodies/liquid.ts";
import {
  argumentsOf,
  PERCENT_TAG,
  replaceTags,
  type Tag,
  type Word,
  wordsOf,
} from "../../bodies/tags.ts";
import { switchAt } from "../../old/data.ts";
import { type OldPage, rootedUrl } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { convertCall } from "../../partials/calls.ts";
import { imageTag, includedCode, octopressTag } from "../octopress.ts";

const CODE_TAG = /\{%\s*code(?:block)?\b[^]*?\{%\s*endcode(?:block)?\s*%\}/;
const TAGS = new RegExp(`${CODE_TAG.source}|${ANY_TAG.source}`);
/** The parts of tabs and timelines are written as comments. An icon may follow a tab's title. */
const PART = /<!--\s*(end)?(tab|timeline)\b\s*(.*?)(?:@.*?)?\s*-->/g;
/** Tags whose arguments stand between commas, or whose one argument has spaces in it. */
const LISTED =
  /^(?:folding|hide\w+|span|p|checkbox|cb|radio|btn|button|cell|timeline|timenode|tab|kbd|u|emp|wavy|del|psw)$/;

/** What the tags need to know of the site. */
export interface HexoLookups {
  /** The post with a slug or a title. */
  readonly findPost: (name: string) => OldPage | undefined;
  /** Where `include_code` finds its files. */
  readonly code: { tree: Tree; directory: string };
}

function postLink({ name, rest }: Tag, body: Body, { findPost }: HexoLookups): string {
  const [target = "", ...words] = wordsOf(rest).map((word) => word.value);
  const [slug, fragment] = target.split("#");
  const post = findPost(slug);
  const label = words.join(" ").replace(/(?:^| )(?:true|false)$/, "") || (post?.title ?? slug);
  if (!post) return linkText(label) + body.note(`${name} finds no post ${quote(slug)}`);
  const url = encodePath(post.url) + (fragment ? `#${fragment}` : "");
  return name === "post_path" ? url : `[${linkText(label)}](${linkTarget(url)})`;
}

/** Themes part a tag's arguments by spaces or by commas, and name them as `a=b` or `a:b`. */
function wordsIn({ name, rest }: Tag): Word[] {
  const unquoted = rest.replace(/"[^"]*"|'[^']*'/g, '""');
  const isListed = LISTED.test(name) || /,\s|\|\||::/.test(unquoted) && name !== "note";
  if (!isListed) {
    return wordsOf(name === "label" ? rest.replace("@", " ") : rest).map((word) => {
      const [, key, value] = /^([a-z]+):(?!\/\/)(\S+)$/.exec(word.value) ?? [];
      return key && !word.isQuoted && key !== "mailto" ? { ...word, name: key, value } : word;
    });
  }
  const fields = /^(?:tab|time\w+)$/.test(name)
    ? [rest]
    : rest.split(/,(?=(?:[^'"]*['"][^'"]*['"])*[^'"]*$)|\|\||::/);
  return fields.map((field) => {
    const [, key, value] = /^\s*(?:([a-z]+)=)?([^]*?)\s*$/.exec(field)!;
    return { name: key, value: value.replace(/^(["'])\s*(.*)\1$/, "$2"), isQuoted: true };
  });
}

function converted(tag: Tag, body: Body, lookups: HexoLookups): string {
  const all = wordsOf(tag.rest, { commas: /\S,\s/.test(tag.rest) });
  const words = all.map(({ name, value }) => name ? `${name}=${value}` : value);
  const [first = "", ...others] = words;
  switch (tag.name) {
    case "post_link":
    case "post_path":
      return postLink(tag, body, lookups);
    case "asset_img":
    case "asset_image":
      return imageTag(tag.rest) ?? image(first, others.join(" "));
    case "asset_path":
      return linkTarget(first);
    case "asset_link":
      return `[${linkText(others.join(" ") || first)}](${linkTarget(first)})`;
    case "include_code":
    case "include-code":
      return includedCode(tag, body, lookups.code);
    case "url_for":
    case "full_url_for":
      return `[${linkText(first)}](${linkTarget(rootedUrl(others[0] ?? ""))})`;
    case "link":
    case "anchor":
    case "a": {
      const at = words.findIndex((word) => /^(?:https?:\/|mailto:|\/)/.test(word));
      if (at < 0 || /,\s/.test(tag.rest)) break;
      return `[${words.slice(0, at).join(" ") || words[at]}](${linkTarget(words[at])})`;
    }
  }
  return octopressTag(tag, body) ?? convertCall(tag, argumentsOf(wordsIn(tag)), body);
}

/** Hexo lets code start left of its fence. CommonMark would cut the indentation of such code. */
function inStepWithFence(code: string): string {
  const margin = /\n( +)[`~]+$/.exec(code)?.[1] ?? "";
  const lines = code.split("\n").slice(1, -1);
  if (lines.every((line) => line.trim() === "" || line.startsWith(margin))) return code;
  return code.replace(/\n(?=.+\n)/g, `\n${margin}`);
}

/** A body without its tags. Hexo reads none in fenced code. */
export function convertTags(body: Body, lookups: HexoLookups): string {
  const { document, data } = body.page;
  if (switchAt(data, "disableNunjucks")) return keepCode(document.body, body);
  const inCode = (code: string): string =>
    /^(?:```|~~~)/.test(code)
      ? inStepWithFence(code)
      : code.replace(/\{%\s*(?:end)?raw\s*%\}/g, "");
  const marked = keepCode(document.body, body, { tags: TAGS, inCode })
    .replace(
      new RegExp(CODE_TAG, "g"),
      (block) => block.replace(/(?<=%\})[^]*(?=\{%)/, (code) => body.keep(inCode(code))),
    );
  const text = settleRawAndComments(marked, body).replace(/\{#\s[^]*?#\}/g, "")
    .replace(
      PART,
      (comment, end = "", _name, title) =>
        /\{%\s*(?:(?:sub)*tabs|timeline)\b/.test(marked) ? `{% ${end}tab ${title} %}` : comment,
    );
  return withHtmlBlocksEnded(
    replaceTags(text, PERCENT_TAG, (tag) => converted(tag, body, lookups)),
  );
}

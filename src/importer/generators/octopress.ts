// The tags that Octopress added to Jekyll, and that Hexo and Pelican took over.
import { quote } from "../../base/diagnostics.ts";
import { nameOf } from "../../base/paths.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import type { Body } from "../bodies/body.ts";
import { image, linkTarget, quotation } from "../bodies/embeds.ts";
import { asBlock, asCode, innerOf, type Tag, wordsOf } from "../bodies/tags.ts";
import { cleanPath, type Tree } from "../old/tree.ts";
import { PICTURE } from "../partials/given.ts";

/** `[classes] path [width [height]] [title [alt]]` */
export function imageTag(rest: string): string | undefined {
  const words = wordsOf(rest).map(({ name, value }) => name ? `${name}=${value}` : value);
  const at = words.findIndex((word) => /^(?:https?:)?\//.test(word) || PICTURE.test(word));
  if (at < 0) return undefined;
  const after = words.slice(at + 1);
  const sizes = after.slice(0, 2).filter((word) => /^\d+$/.test(word));
  const text = after.slice(sizes.length).join(" ");
  const quoted = /["']([^"']+)["']\s+["']([^"']+)["']+\s*$/.exec(rest);
  const picture = quoted ? image(words[at], quoted[2], quoted[1]) : image(words[at], text);
  return sizes.length > 0 ? `${picture}{: width="${sizes[0]}"}` : picture;
}

/** The value of an option such as `lang:js`. */
function optionOf({ rest }: Tag, name: string): string | undefined {
  return new RegExp(`(?:^|\\s)${name}:(\\S+)`).exec(rest)?.[1];
}

/**
 * `include_code`, which takes a file below `directory`, a title and options, in any order. `linkTo`
 * gives what follows the code.
 */
export function includedCode(
  tag: Tag,
  body: Body,
  { tree, directory, linkTo }: {
    tree: Tree;
    directory: string;
    linkTo?: (source: string) => string;
  },
): string {
  const words = tag.rest.split(/\s+/).filter((it) => !/^(?:lang|from|to|lines|codec)?:/.test(it));
  const at = words.findLastIndex((word) => tree.has(cleanPath(`${directory}/${word}`)));
  if (at < 0) return body.note(`left out the code of ${quote(tag.rest)}, which is missing`);
  const source = cleanPath(`${directory}/${words[at]}`);
  const [first = 1, last = Infinity] = optionOf(tag, "lines")?.split("-") ??
    [optionOf(tag, "from"), optionOf(tag, "to")];
  const code = tree.text(source).split("\n").slice(Number(first) - 1, Number(last)).join("\n");
  const language = optionOf(tag, "lang") ?? /\.(\w+)$/.exec(source)?.[1];
  const title = words.toSpliced(at, 1).join(" ") || nameOf(source);
  return asCode(code.trimEnd(), { language, title }, tag, body) + (linkTo?.(source) ?? "");
}

/** `[title] [lang:name] [url [link text]] [option:value]…` */
function codeTag(tag: Tag, body: Body): string {
  const caption = tag.rest.replace(/(?:^|\s)[a-z_]+:(?!\/\/)\S+/g, "").trim();
  const { title, url, label } = /^(?<title>.*?)\s*(?:(?<url>https?:\/\/\S+)\s*(?<label>.*))?$/s
    .exec(caption)!.groups!;
  const language = optionOf(tag, "lang") ?? /\.(\w+)$/.exec(title)?.[1];
  const marked = optionOf(tag, "mark")?.split(",");
  const code = asCode(tag.inner ?? "", { language, title, marked }, tag, body);
  return url ? `${code}\n\n[${label || url}](${linkTarget(url)})` : code;
}

/** `[author[, source]] [url [title]]` */
function quoteTag(tag: Tag, body: Body): string {
  const credit = tag.rest.replace(
    /(https?:\/\/\S+)\s*(.*)/s,
    (_all, url, title) => `[${title || url}](${linkTarget(url)})`,
  );
  const footer = credit && tag.name !== "pullquote" ? `\n>\n> — ${credit}` : "";
  return asBlock(quotation(innerOf(tag, body)!, body) + footer, tag, body);
}

/** What one of these tags becomes; `undefined` for any other tag. */
export function octopressTag(tag: Tag, body: Body): string | undefined {
  const [first = "", second, third] = tag.rest.split(/\s+/).map(escapeHtml);
  switch (tag.name) {
    case "img":
    case "image":
      return tag.inner === undefined && !/\w=["']|,\s*\w+=/.test(tag.rest)
        ? imageTag(tag.rest)
        : undefined;
    case "codeblock":
    case "code":
      return tag.inner === undefined ? undefined : codeTag(tag, body);
    case "blockquote":
    case "quote":
    case "pullquote":
    case "centerquote":
    case "cq":
      return tag.inner === undefined ? undefined : quoteTag(tag, body);
    case "iframe":
      return `<iframe src="${first}" width="${second ?? "100%"}" height="${
        third ?? 300
      }"></iframe>`;
    default:
      return undefined;
  }
}

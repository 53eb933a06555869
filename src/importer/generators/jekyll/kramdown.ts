// What kramdown reads, and GitHub's Markdown does not.
import { escapeKeepingEntities } from "../../../formats/html/escape.ts";
import { getOwn } from "../../../base/collections.ts";
import type { Body } from "../../bodies/body.ts";
import { callout } from "../../bodies/embeds.ts";
import { openMarkdownBlocks, withHtmlBlocksEnded } from "../../bodies/html.ts";
import { withTablesMended } from "../../bodies/tables.ts";
import { CALLOUT_KINDS } from "../../partials/given.ts";

const COMMENT = /\{::comment\}[^]*?(?:\{:\/(?:comment)?\}|$)/g;
const SWITCH = /\{::(?:options\b[^}]*|nomarkdown[^}]*)\}|\{:\/(?:nomarkdown)?\}/g;
const ABBREVIATION = /^\*\[([^\]\n]+)\]:[ \t]*(.*)\n?/gm;
const NAMED_LIST = /^\{:([\w-]+):(.*)\}[ \t]*\n/gm;
const FENCE = /(?<=^[ \t>]*)`{3,}[^`\n]*$/gm;
const FORMULA = /\$\$[^]*?\$\$|\\begin\{[^]*?\\end\{.*|\\\\\[[^]*?\\\\\]/.source;
const LINE_BREAK = new RegExp(String.raw`${FORMULA}|(?<!\\)(?<sign>\\\\)(?=\n[ \t>]*\S)`, "g");
/** Where an abbreviation is no word of the prose, or would change a heading's id. */
const NOT_PROSE = String.raw`${FORMULA}|\$[^$\n]+\$|<(?:script|style)[^]*?</s|<[^<>]*>|\{:.*?\}|` +
  String.raw`!?\[[^\]]*\](?:\([^)]*\)|\[[^\]]*\]|(?<!\[\^.*):.*)?|\S*://\S*|^#.*|^.*\n[=-]{2,}$`;

/** The first use of each abbreviation explains it. */
function withAbbreviations(text: string, body: Body): string {
  const meanings = new Map(Array.from(text.matchAll(ABBREVIATION), (it) => [it[1], it[2]]));
  if (meanings.size === 0) return text;
  const words = [...meanings.keys()].sort((a, b) => b.length - a.length).map(RegExp.escape);
  const uses = new RegExp(`${NOT_PROSE}|(?<![\\w\\0-])(${words.join("|")})(?![\\w\\0-])`, "gm");
  return text.replace(ABBREVIATION, "").replace(uses, (found, word) => {
    const meaning = body.restore(meanings.get(word) ?? "").replace(/[`|]/g, "");
    meanings.delete(word);
    return meaning ? `<abbr title="${escapeKeepingEntities(meaning)}">${word}</abbr>` : found;
  });
}

const BOX = String
  .raw`\{:[ \t]*\.(?:(?:prompt|box|block|alert \.alert|notice-)-)?(?<kind>[a-z]+)(?: \.[\w-]+)*[ \t]*\}[ \t]*`;
const TEXT = String.raw`(?<text>(?:(?![<|#]|\{:|\0\d+\0$|[-*+] |\d+\. )\S.*\n)(?:(?!\{:).+\n)*)`;
const BOXED = [`${TEXT}${BOX}$`, `${BOX}\\n${TEXT}`]
  .map((form) => new RegExp(`(?<=(?<![^])|\\n\\n|^#.*\\n)${form}`, "gm"));

/** Themes make a box of a paragraph or a quotation by a class, such as `{: .prompt-tip}`. */
function withCallouts(text: string, body: Body): string {
  return BOXED.reduce((all, pattern) =>
    all.replace(pattern, (block, ...rest) => {
      const { kind, text: words } = rest.at(-1) as Record<string, string>;
      const known = kind === "notice" ? "note" : getOwn(CALLOUT_KINDS, kind);
      const isBare = /\{:\s*\.(?:default|primary|secondary|light|dark|check|done|quote)\b/.test(
        block,
      );
      if (!known || isBare) return block;
      const inner = body.withMargin(words.trimEnd(), /(?: *> ?)?/, "").replace(/^> ?/, "");
      return callout(known, "", inner, body) + (block.endsWith("\n") ? "\n" : "");
    }), text);
}

/** An attribute list could have a name, by which others used it, and could follow HTML. */
function withPlainAttributes(text: string): string {
  const lists = new Map(Array.from(text.matchAll(NAMED_LIST), (it) => [it[1], it[2]]));
  return text.replace(NAMED_LIST, "")
    .replace(/\{: *([\w-]+) *\}/g, (use, name) => lists.has(name) ? `{:${lists.get(name)}}` : use)
    .replace(/(?<=^ *<\/(?:figure|div|table|details)>)\n\{:.*\} *$/gm, "");
}

/** A fence that nothing closes was text, and would now make code of the rest of the post. */
function withoutLoneFence(text: string): string {
  const fences = text.match(FENCE) ?? [];
  return fences.length === 1
    ? text.replace(FENCE, (line) => /\w/.test(line) ? `\\${line}` : "")
    : text;
}

/** Text, whose code is marked, without what only kramdown understands. */
export function withoutKramdown(text: string, body: Body, parsesBlockHtml: boolean): string {
  const isParsed = parsesBlockHtml || /\{::options[^}]*parse_block_html="true"/.test(text);
  const plain = withAbbreviations(
    withPlainAttributes(text.replace(COMMENT, "").replace(SWITCH, "")),
    body,
  )
    .replace(LINE_BREAK, (found, sign) => sign ? "\\" : found);
  const opened = withHtmlBlocksEnded(openMarkdownBlocks(withoutLoneFence(plain), isParsed));
  return withTablesMended(withCallouts(opened, body), body, { isKramdown: true });
}

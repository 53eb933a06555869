// The includes of one page. Each is worked out where it stands, since it shares the page's variables.
import { isLocal } from "../../../base/urls.ts";
import { type Body, markdownPart } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { image } from "../../bodies/embeds.ts";
import { type Include, settleRawAndComments } from "../../bodies/liquid.ts";
import { asBlock, type Tag } from "../../bodies/tags.ts";
import { mapsAt, textAt } from "../../old/data.ts";
import { type OldPage, rootedUrl, withoutExtension } from "../../old/site.ts";
import { convertCall, stepsIfPlain } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";

/** The argument that ties the tag of an include to what it printed. */
const PRINTED = "tino-printed";
/** A plugin's tag among the attributes of an element gave more of them, such as a photo's size. */
const AMONG_ATTRIBUTES = /(?<=<\w[^<>]*\s)\{%[^%]*%\}(?=[^<>"]*(?:"[^"]*"[^<>"]*)*>)/g;

/** What includes need of the site. */
export interface IncludeSources {
  /** Matches the tags whose backticks open no code. */
  readonly tags: RegExp;
  /** Converts the tags in a text, and passes what each becomes through `wrap`. */
  readonly convert: (text: string, wrap: (converted: string) => string) => string;
  readonly templateOf: (name: string) => OldTemplate | undefined;
  readonly read: (
    tagName: string,
    file: string,
  ) => { text: string; isMarkdown: boolean } | undefined;
}

/** The includes of one page. */
export class Includes {
  private readonly printed: string[] = [];
  /** Whether an include of HTML is being worked out. */
  private isInHtml = false;

  constructor(private readonly body: Body, private readonly sources: IncludeSources) {}

  /** Markdown goes into the post. The tag of any other include stays, and its output is put aside. */
  readonly workOut = ({ tagName, file, tag, render }: Include): string => {
    const { body, sources: { read, tags }, isInHtml } = this;
    const found = read(tagName, file);
    if (!found || file === "toc.html") return tag;
    const isMarkdown = found.isMarkdown || tagName === "include_relative" ||
      /\{:\s*toc\s*\}|markdown=["']?1/.test(found.text);
    let output;
    try {
      this.isInHtml ||= !isMarkdown;
      output = render(settleRawAndComments(found.text.replace(/^---\n(?:.*\n)*?---\n/, ""), body));
    } finally {
      this.isInHtml = isInHtml;
    }
    if (isInHtml) return output;
    const shown = (text: string): string => text.replace(/<!--(?!\s*more)[^]*?-->/g, "");
    if (!isMarkdown && /^\s*(?:<|\{%)/.test(shown(output))) {
      return `${tag.slice(0, -2)}${PRINTED}=${this.printed.push(output) - 1} %}`;
    }
    return shown(keepCode(output, body, { tags })).replace(/\n(?:[ \t]*\n){2,}/g, "\n\n").trimEnd();
  };

  /** What the tag of an include that stayed becomes. The tag has the name of the file. */
  converted(tag: Tag, args: Map<string, string>): string {
    const { body, sources: { templateOf, convert } } = this;
    const output = this.printed[Number(args.get(PRINTED))];
    args.delete(PRINTED);
    const found = templateOf(tag.name);
    const plain = stepsIfPlain(found) && found;
    if (/^toc(?:\.html)?$/.test(tag.name) && !plain) return asBlock("[TOC]", tag, body);
    if (!found || output === undefined) {
      const inner = listedInFrontMatter(args.get("id") ?? withoutExtension(tag.name), body.page);
      return convertCall({ ...tag, inner }, args, body, plain);
    }
    const wrap = (text: string): string =>
      /\n|^!?\[/.test(body.restore(text)) ? markdownPart(text) : text;
    const run = (): string => convert(output.replace(AMONG_ATTRIBUTES, ""), wrap);
    return convertCall(tag, args, body, { ...found, run });
  }
}

/** The pictures that a gallery takes from the front matter, as Markdown. */
function listedInFrontMatter(key: string, page: OldPage): string | undefined {
  const items = mapsAt(page.data, key).flatMap((item) => {
    const src = textAt(item, "image_path", "image", "src", "img", "url");
    if (!src) return [];
    const picture = image(isLocal(src) ? rootedUrl(src) : src, textAt(item, "alt", "title"));
    const link = textAt(item, "url");
    const words = [textAt(item, "title"), textAt(item, "caption", "excerpt")];
    return [link ? `[${picture}](${link})` : picture, ...words].filter(Boolean);
  });
  return items.length > 0 ? `\n${items.join("\n\n")}\n` : undefined;
}

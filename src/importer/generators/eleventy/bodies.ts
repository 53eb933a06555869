// The Liquid and Nunjucks in an Eleventy page.
import { HTML, MARKDOWN } from "../../../base/paths.ts";
import { encodePath, resolvePath } from "../../../base/urls.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { embed } from "../../bodies/embeds.ts";
import { htmlAsMarkdown } from "../../bodies/html.ts";
import {
  ANY_TAG,
  type Include,
  type LiquidReader,
  settleRawAndComments,
} from "../../bodies/liquid.ts";
import {
  argumentsOf,
  asCode,
  PERCENT_TAG,
  replaceTags,
  type Tag,
  wordsOf,
} from "../../bodies/tags.ts";
import { convertContainers } from "../../mdx/containers.ts";
import { convertMdx, MDX } from "../../mdx/mdx.ts";
import { textAt } from "../../old/data.ts";
import { withoutExtension } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { convertCall, fitsPartial } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { PICTURE } from "../../partials/given.ts";
import { inPost } from "../../partials/worked_out.ts";
import type { Config } from "./config.ts";
import { asLiquid } from "./nunjucks.ts";
import { pageValues } from "./pages.ts";

/** Matches a custom element such as `<lite-youtube>`, which is nothing without its script. */
const PLAYER =
  /(?:<div>)?<\w+-youtube\s[^>]*?(?:id|slug)="([\w-]+)"[^]*?<\/\w+-youtube>(?:(?<=<div><.*)<\/div>)?/g;

/** The template that an include names. */
export function templateOf(
  name: string,
  tree: Tree,
  { includes }: Config,
): OldTemplate | undefined {
  const stem = resolvePath(name, `${includes}/`);
  const source = tree.first(...["", ".liquid", ".njk", ".html"].map((it) => stem + it));
  return source ? { source, text: tree.text(source), dialect: "tera", constants: {} } : undefined;
}

/** Nearly every site has a shortcode for pictures that takes a file, its alt text and a caption. */
function shortcodeArguments({ name, rest }: Tag): Map<string, string> {
  const args = argumentsOf(wordsOf(rest, { commas: true }));
  const [src = "", alt = "", third = ""] = [1, 2, 3].map((at) => args.get(`arg${at}`));
  if (!/^(?:image|img|picture|figure)$/i.test(name) || !PICTURE.test(src)) return args;
  const caption = /\S \S/.test(third) && !/\d(?:px|vw|r?em)\b/.test(third) ? third : "";
  return new Map(Object.entries({ src, alt, caption }));
}

/** The tags of one page. */
class Tags {
  /** What each include that was worked out printed. */
  private readonly printed: string[] = [];

  constructor(
    private readonly body: Body,
    private readonly templateOf: (name: string) => OldTemplate | undefined,
  ) {}

  /** An include sees the variables of its page, so a partial can only do for one with arguments. */
  include({ file, tag, depth, render }: Include): string {
    const template = this.templateOf(file);
    const args = argumentsOf(wordsOf(tag.slice(2, -2), { commas: true }).slice(2));
    const isContents = /(?:^|\/)(?:toc|table-of-contents)\b/.test(file);
    if (!template || isContents || args.size > 0 && fitsPartial(template, args)) return tag;
    const settings = Array.from(
      args,
      ([name, value]) => `{% capture ${name} %}${value}{% endcapture %}`,
    );
    const output = render(
      settings.join("") + asLiquid(settleRawAndComments(template.text, this.body)),
    );
    return depth > 0 ? output : `{% printed ${this.printed.push(output) - 1} %}`;
  }

  private convertOne(tag: Tag): string {
    const { name, inner, rest } = tag;
    const [first, ...others] = wordsOf(rest, { commas: true });
    if (name === "printed") {
      return inPost(this.convert(this.printed[Number(rest)] ?? ""), tag, this.body);
    }
    // These gather a page's styles and scripts for the layout.
    if (/^(?:css|js)$/.test(name)) return "";
    if (name === "renderTemplate") return inner ?? "";
    if (name === "highlight") {
      return asCode(inner ?? "", { language: first?.value }, tag, this.body);
    }
    if (!/^(?:include|render)$/.test(name) || !first) {
      return convertCall(tag, shortcodeArguments(tag), this.body);
    }
    const template = /toc\b/.test(first.value) ? undefined : this.templateOf(first.value);
    return convertCall(
      { ...tag, name: withoutExtension(first.value) },
      argumentsOf(others),
      this.body,
      template,
    );
  }

  convert(text: string): string {
    return replaceTags(text, PERCENT_TAG, (tag) => this.convertOne(tag));
  }
}

/** A body as Markdown with marks. */
export function convert(body: Body, tree: Tree, config: Config, liquid: LiquidReader): string {
  const { document: { source, body: text }, data, url } = body.page;
  if (MDX.test(source)) return convertMdx(body, tree);
  const isMarkdown = MARKDOWN.test(source);
  const isPlain = isMarkdown && /markdownTemplateEngine\s*:\s*false/.test(config.script) ||
    textAt(data, "templateEngineOverride") === "md";
  if (isPlain) return settleRawAndComments(keepCode(text, body), body);
  const settled = settleRawAndComments(text, body);
  // In HTML, indented lines are no code.
  const tag = isMarkdown ? ANY_TAG : new RegExp(`^[ \\t]+|${ANY_TAG.source}`);
  const marked = asLiquid(keepCode(settled, body, { tags: tag }));
  const page = {
    ...pageValues(config, body.page),
    url: encodePath(url),
    lang: textAt(data, "lang"),
  };
  const tags = new Tags(body, (name) => templateOf(name, tree, config));
  const rendered = liquid.render(
    marked,
    { ...config.data, ...data, page },
    body,
    (it) => tags.include(it),
  );
  const converted = tags.convert(rendered).replace(
    PLAYER,
    (_all, id) => embed("youtube", new Map([["id", id]]), body)!,
  );
  if (!isMarkdown) return HTML.test(source) ? converted : htmlAsMarkdown(converted, body);
  return config.script.includes("markdown-it-container")
    ? convertContainers(converted, body)
    : converted;
}

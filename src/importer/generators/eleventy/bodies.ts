// The Liquid and Nunjucks in an Eleventy page.
import { HTML, MARKDOWN } from "../../../base/paths.ts";
import { encodePath } from "../../../base/urls.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { htmlAsMarkdown } from "../../bodies/html.ts";
import { ANY_TAG, type LiquidReader, settleRawAndComments } from "../../bodies/liquid.ts";
import { argumentsOf, asCode, PERCENT_TAG, replaceTags, wordsOf } from "../../bodies/tags.ts";
import { convertMdx, MDX } from "../../mdx/mdx.ts";
import { textAt } from "../../old/data.ts";
import type { Tree } from "../../old/tree.ts";
import { convertCall } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import type { Config } from "./config.ts";
import { pageValues } from "./pages.ts";

/** The template that an include names. */
export function templateOf(
  name: string,
  tree: Tree,
  { includes }: Config,
): OldTemplate | undefined {
  const source = tree.first(...["", ".liquid", ".html"].map((it) => `${includes}/${name}${it}`));
  return source ? { source, text: tree.text(source), dialect: "tera", constants: {} } : undefined;
}

/** A body as Markdown with marks. */
export function convert(body: Body, tree: Tree, config: Config, liquid: LiquidReader): string {
  const { document, data, url } = body.page;
  const { source } = document;
  if (MDX.test(source)) return convertMdx(body, tree);
  if (!MARKDOWN.test(source) && !HTML.test(source)) {
    return htmlAsMarkdown(keepCode(document.body, body, { tags: /^[ \t]+/ }), body);
  }
  const isPlain = /markdownTemplateEngine\s*:\s*false/.test(config.script) ||
    textAt(data, "templateEngineOverride") === "md";
  if (isPlain) return settleRawAndComments(keepCode(document.body, body), body);
  const marked = keepCode(settleRawAndComments(document.body, body), body, { tags: ANY_TAG })
    .replace(/\{#\s[^]*?#\}/g, "")
    .replace(/(\{%-?\s*)set(?=\s+\w+\s*=)/g, "$1assign");
  const page = { ...pageValues(config, body.page), url: encodePath(url) };
  const rendered = liquid.render(marked, { ...config.data, ...data, page }, body);
  return replaceTags(rendered, PERCENT_TAG, (tag) => {
    const words = wordsOf(tag.rest, { commas: true });
    const first = words[0]?.value;
    if (tag.name === "highlight") return asCode(tag.inner ?? "", { language: first }, tag, body);
    if (!/^(?:include|render)$/.test(tag.name) || !first) {
      return convertCall(tag, argumentsOf(words), body);
    }
    const template = templateOf(first, tree, config);
    return convertCall({ ...tag, name: first }, argumentsOf(words.slice(1)), body, template);
  });
}

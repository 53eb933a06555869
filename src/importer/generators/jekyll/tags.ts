// Jekyll's Liquid tags and filters, and those of its common plugins.
import { quote } from "../../../base/diagnostics.ts";
import { nameOf } from "../../../base/paths.ts";
import { encodePath, isLocal, resolvePath } from "../../../base/urls.ts";
import { type Body, withoutMarks } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { figure, image, quotation } from "../../bodies/embeds.ts";
import {
  ANY_TAG,
  LiquidReader,
  settleRawAndComments,
  withLiteralBraces,
} from "../../bodies/liquid.ts";
import {
  argumentsOf,
  asBlock,
  asCode,
  PERCENT_TAG,
  replaceTags,
  type Tag,
  wordsOf,
} from "../../bodies/tags.ts";
import { type Data, mapsAt, switchAt, textAt } from "../../old/data.ts";
import { type OldPage, rootedUrl, wasPublic, withoutExtension } from "../../old/site.ts";
import { cleanDirectory, type Tree } from "../../old/tree.ts";
import { convertCall, stepsIfPlain } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { octopressTag } from "../octopress.ts";
import type { JekyllConfig } from "./config.ts";
import { withoutKramdown } from "./kramdown.ts";

const HIGHLIGHT =
  /\{%-?\s*(?:highlight|codeblock)\b[^]*?\{%-?\s*end(?:highlight|codeblock)\s*-?%\}/g;
const INCLUDE = /\{%-?\s*(include(?:_relative|_cached)?)\s+(\S+?)\s*-?%\}/g;
const MAX_INCLUDE_DEPTH = 10;

/** Converts the bodies of one Jekyll site. */
export class JekyllTags {
  private readonly liquid: LiquidReader;
  private readonly site: Data;

  constructor(
    private readonly tree: Tree,
    private readonly config: JekyllConfig,
    private readonly pages: readonly OldPage[],
    now: number,
  ) {
    const local = (url: string): string => isLocal(url) ? rootedUrl(url) : url;
    this.liquid = new LiquidReader({
      relative_url: local,
      absolute_url: (url) => isLocal(url) ? config.origin + config.base + local(url) : url,
      markdownify: (text) => `\n\n${text.trim()}\n\n`,
    });
    const posts = pages.filter((page) => page.kind === "post" && wasPublic(page))
      .map((page) => ({ page, values: valuesOf(page) }))
      .sort((a, b) => (b.page.date ?? "").localeCompare(a.page.date ?? "", "en"));
    const grouped = (keysOf: (page: OldPage) => readonly string[]): Data => {
      const pairs = posts.flatMap(({ page, values }) =>
        keysOf(page).map((key) => ({ key, values }))
      );
      const groups = Map.groupBy(pairs, (pair) => pair.key);
      return Object.fromEntries(Array.from(groups, ([key, it]) => [key, it.map((p) => p.values)]));
    };
    this.site = {
      ...config.data,
      ...grouped((page) => [page.section === "blog" ? "posts" : page.section]),
      tags: grouped((page) => page.tags),
      categories: grouped((page) => page.tags),
      pages: pages.filter((page) => page.kind === "page" && wasPublic(page)).map(valuesOf),
      data: tree.dataBelow(this.inSource(textAt(config.data, "data_dir") ?? "_data")),
      // tino gives a root-relative URL its base by itself.
      baseurl: "",
      url: config.origin + config.base,
      github: { url: "" },
      time: new Date(now).toISOString(),
    };
  }

  private inSource(path: string): string {
    return cleanDirectory(`${this.config.source}/${path}`);
  }

  /** The include of a name. */
  readonly templateOf = (name: string): OldTemplate | undefined => {
    const source = this.inSource(
      `${textAt(this.config.data, "includes_dir") ?? "_includes"}/${name}`,
    );
    if (!this.tree.has(source)) return undefined;
    const constants = Object.entries(this.site).filter(([, value]) => typeof value === "string")
      .map(([key, value]) => [`site.${key.toLowerCase()}`, value]);
    const text = this.tree.text(source);
    return { source, text, dialect: "liquid", constants: Object.fromEntries(constants) };
  };

  /** A body without its Liquid. */
  readonly convert = (body: Body): string => {
    const { document, data } = body.page;
    const text = switchAt(data, "render_with_liquid") === false
      ? keepCode(document.body, body)
      : this.withoutLiquid(document.body, body, {}, 0);
    const target = textAt(data, "redirect_to", "redirect_to.0")?.replaceAll('"', "%22");
    const onward = target
      ? `<meta http-equiv="refresh" content="0; url=${target}">\n\n[This page has moved.](${target})\n`
      : "";
    return onward +
      withoutKramdown(text, switchAt(this.config.data, "kramdown.parse_block_html") ?? false);
  };

  private withoutLiquid(text: string, body: Body, include: Data, depth: number): string {
    const inCode = (code: string): string =>
      withLiteralBraces(code).replace(INCLUDE, (tag, name, file) => {
        const source = this.includedFile(name, file, body);
        return source ? this.tree.text(source).trimEnd() : tag;
      });
    const tags = new RegExp(`${HIGHLIGHT.source}|${ANY_TAG.source}`);
    const marked = keepCode(settleRawAndComments(text, body), body, { tags, inCode })
      .replace(
        HIGHLIGHT,
        (block) => block.replace(/(?<=%\})[^]*(?=\{%)/, (code) => body.keep(inCode(code))),
      );
    // A list shows its posts by itself.
    const isList = body.page.kind === "list";
    const site = isList ? { ...this.site, posts: [], categories: {}, tags: {} } : this.site;
    const values = { site, page: valuesOf(body.page), include };
    const rendered = this.liquid.render(marked, values, body);
    const loopsOverPosts = /\{%-?\s*(?:for|assign)\b[^%]*\bsite\.(?:posts|tags|categories)/;
    const note = !isList && loopsOverPosts.test(marked)
      ? body.note("this page's list of posts is now fixed text", {
        hint: 'to keep it up to date, move it to a partial with "each"',
      })
      : "";
    return replaceTags(rendered, PERCENT_TAG, (tag) => this.converted(tag, body, depth)) + note;
  }

  private includedFile(tagName: string, file: string, body: Body): string | undefined {
    if (tagName !== "include_relative") return this.templateOf(file)?.source;
    return this.tree.first(resolvePath(encodePath(file), body.page.document.source));
  }

  private converted(tag: Tag, body: Body, depth: number): string {
    const words = wordsOf(tag.rest);
    const args = argumentsOf(words);
    const first = words[0]?.value ?? "";
    switch (tag.name) {
      case "highlight":
        return asCode(
          tag.inner ?? "",
          {
            language: first,
            isNumbered: /\blinenos\b/.test(tag.rest),
            marked: (args.get("mark_lines") ?? args.get("hl_lines"))?.match(/[\d-]+/g) ?? [],
          },
          tag,
          body,
        );
      case "post_url":
      case "link":
        return this.urlOf(tag, body);
      case "include":
      case "include_cached":
      case "include_relative":
        return this.included(
          { ...tag, name: first },
          argumentsOf(words.slice(1)),
          body,
          depth,
          tag.name,
        );
      case "toc":
        return asBlock("[TOC]", tag);
      case "seo":
      case "feed_meta":
        return "";
      case "figure":
        if (tag.inner === undefined && args.has("src")) return figure(args, body);
        break;
      case "quote":
        if (tag.inner !== undefined) return asBlock(quotation(tag.inner, body), tag);
    }
    return octopressTag(tag, body) ?? convertCall(tag, args, body);
  }

  private urlOf(tag: Tag, body: Body): string {
    const wanted = cleanDirectory(withoutMarks(tag.rest).replace(/^["']|["']$/g, ""));
    const page = this.pages.find(({ document: { source }, kind }) =>
      tag.name === "link"
        ? source === this.inSource(wanted) || source.endsWith(`/${wanted}`) && wanted[0] === "_"
        : kind === "post" && nameOf(withoutExtension(source)) === nameOf(wanted)
    );
    if (page) return encodePath(page.url);
    if (this.tree.has(this.inSource(wanted))) return encodePath(`/${wanted}`);
    return `/${encodePath(wanted)}${body.note(`${tag.name} finds no ${quote(wanted)}`)}`;
  }

  private included(
    tag: Tag,
    args: Map<string, string>,
    body: Body,
    depth: number,
    tagName: string,
  ): string {
    const source = this.includedFile(tagName, tag.name, body);
    const text = this.tree.text(source);
    const template = tagName === "include_relative" ? undefined : this.templateOf(tag.name);
    // A partial is HTML, so Markdown has to go into the post itself.
    const isMarkdown = source !== undefined && (
      !template || this.config.isMarkdown(source) || /\{:\s*toc\s*\}|markdown=["']?1/.test(text) ||
      /^(?:\[[^\]]+\]: |#+ |!\[)/m.test(text) && !/<[a-z]/.test(text)
    );
    if (isMarkdown && depth < MAX_INCLUDE_DEPTH) {
      const withoutHead = text.replace(/^---\n(?:.*\n)*?---\n/, "").trimEnd();
      return this.withoutLiquid(withoutHead, body, Object.fromEntries(args), depth + 1);
    }
    if (/^toc(?:\.html)?$/.test(tag.name) && !stepsIfPlain(template)) return asBlock("[TOC]", tag);
    if (args.get("provider") && args.has("id")) {
      const name = args.get("provider")!;
      if (/^(?:youtube|vimeo)$/.test(name)) return convertCall({ ...tag, name }, args, body);
    }
    const inner = listedInFrontMatter(args.get("id") ?? withoutExtension(tag.name), body.page);
    if (stepsIfPlain(template)) return convertCall(tag, args, body, template);
    return convertCall({ ...tag, inner }, args, body);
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

/** What Liquid knows of a page. */
function valuesOf({ data, document, url, title, date, tags }: OldPage): Data {
  return { ...data, url: encodePath(url), path: document.source, title, date, tags };
}

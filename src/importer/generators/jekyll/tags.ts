// Jekyll's Liquid tags and filters, and those of its common plugins.
import { memoise } from "../../../base/collections.ts";
import { quote } from "../../../base/diagnostics.ts";
import { HTML, nameOf } from "../../../base/paths.ts";
import { encodePath, isLocal, resolvePath } from "../../../base/urls.ts";
import { type Body, markdownPart, withoutMarks } from "../../bodies/body.ts";
import { readBibliography, withCitations } from "../../bodies/citations.ts";
import { keepCode, withFencesOnOwnLines } from "../../bodies/code.ts";
import {
  ANY_TAG,
  LiquidReader,
  settleRawAndComments,
  withLiteralBraces,
} from "../../bodies/liquid.ts";
import {
  argumentsOf,
  asCode,
  PERCENT_TAG,
  replaceTags,
  type Tag,
  wordsOf,
} from "../../bodies/tags.ts";
import { type Data, switchAt, textAt } from "../../old/data.ts";
import { DATE_PREFIX } from "../../old/dates.ts";
import { type OldPage, rootedUrl, wasPublic, withoutExtension } from "../../old/site.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import { convertCall } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { includedCode, octopressTag } from "../octopress.ts";
import type { JekyllConfig } from "./config.ts";
import { Includes } from "./includes.ts";
import { withoutKramdown } from "./kramdown.ts";

const HIGHLIGHT =
  /\{%-?\s*(?:highlight|codeblock)\b[^]*?\{%-?\s*end(?:highlight|codeblock)\s*-?%\}/g;
const INCLUDE = /\{%-?\s*(include(?:_relative|_cached)?)\s+(\S+?)\s*-?%\}/g;
const TAGS = new RegExp(`${HIGHLIGHT.source}|${ANY_TAG.source}`);

/** Converts the bodies of one Jekyll site. */
export class JekyllTags {
  private readonly liquid: LiquidReader;
  private readonly site: Data;
  private readonly bibliography = memoise((name: string) => {
    const all = this.tree.below(this.config.source).filter((path) => path.endsWith(".bib"));
    const named = all.filter((path) => nameOf(path) === name);
    const texts = (named.length > 0 ? named : all).map((path) =>
      this.tree.text(this.inSource(path))
    );
    return readBibliography(texts.join("\n"));
  });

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
      markdownify: markdownPart,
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
      categories: grouped((page) => page.taxonomies?.categories ?? page.tags),
      pages: pages.filter((page) => page.kind === "page" && wasPublic(page)).map(valuesOf),
      data: config.dataFiles,
      static_files: tree.below(config.source)
        .filter((path) => config.reads(path) && !config.isMarkdown(path) && !HTML.test(path))
        .map((path) => {
          const [name, basename] = [nameOf(path), nameOf(withoutExtension(path))];
          return { path: `/${path}`, name, basename, extname: name.slice(basename.length) };
        }),
      // tino gives a root-relative URL its base by itself.
      baseurl: "",
      url: config.origin + config.base,
      github: { url: "" },
      time: new Date(now).toISOString(),
    };
  }

  private inSource(path: string): string {
    return cleanPath(`${this.config.source}/${path}`);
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
      : this.withoutLiquid(body);
    const entryOf = (key: string): string | undefined =>
      this.bibliography(nameOf(textAt(data, "bibliography") ?? "")).get(key);
    if (HTML.test(document.source)) return text;
    return withoutKramdown(
      withCitations(text, body, entryOf),
      body,
      switchAt(this.config.data, "kramdown.parse_block_html") ?? false,
    );
  };

  private withoutLiquid(body: Body): string {
    const text = withFencesOnOwnLines(body.page.document.body);
    const inCode = (code: string): string =>
      withLiteralBraces(code).replace(INCLUDE, (tag, name, file) => {
        const source = this.includedFile(name, file, body);
        return source ? this.tree.text(source).trimEnd() : tag;
      });
    const marked = keepCode(settleRawAndComments(text, body), body, { tags: TAGS, inCode })
      .replace(
        HIGHLIGHT,
        (block) => block.replace(/(?<=%\})[^]*(?=\{%)/, (code) => body.keep(inCode(code))),
      );
    // A list shows its posts by itself.
    const isList = body.page.kind === "list";
    const site = isList ? { ...this.site, posts: [], categories: {}, tags: {} } : this.site;
    const values = { site, page: valuesOf(body.page), jekyll: { environment: "production" } };
    const convert = (text: string, wrap = (converted: string) => converted): string =>
      replaceTags(text, PERCENT_TAG, (tag) => wrap(this.converted(tag, body, includes)));
    const includes: Includes = new Includes(body, {
      tags: TAGS,
      convert,
      templateOf: this.templateOf,
      read: (tagName, file) => {
        const source = this.includedFile(tagName, file, body);
        if (source === undefined) return undefined;
        return { text: this.tree.text(source), isMarkdown: this.config.isMarkdown(source) };
      },
    });
    const rendered = this.liquid.render(marked, values, body, includes.workOut);
    const opened = HTML.test(body.page.document.source)
      ? rendered
      : rendered.replace(/\x01\s*|\s*\x02/g, "\n\n");
    const loopsOverPosts = /\{%-?\s*(?:for|assign)\b[^%]*\bsite\.(?:posts|tags|categories)/;
    const note = !isList && loopsOverPosts.test(marked)
      ? body.note("this page's list of posts is now fixed text", {
        hint: 'to keep it up to date, move it to a partial with "each"',
      })
      : "";
    return convert(opened) + note;
  }

  private includedFile(tagName: string, file: string, body: Body): string | undefined {
    if (tagName !== "include_relative") return this.templateOf(file)?.source;
    return this.tree.first(resolvePath(encodePath(file), body.page.document.source));
  }

  private converted(tag: Tag, body: Body, includes: Includes): string {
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
        return includes.converted({ ...tag, name: first }, argumentsOf(words.slice(1)));
      case "include_code": {
        const directory = this.inSource(textAt(this.config.data, "code_dir") ?? "code");
        return includedCode(tag, body, { tree: this.tree, directory });
      }
      case "cite":
        return `<d-cite key="${tag.rest.split(/\s*--/)[0]}"></d-cite>`;
      case "bibliography":
        // The works that a page cites are its footnotes.
        if (tag.rest.includes("--cited")) return "";
        break;
      case "tab":
        // In jekyll-tabs, the first word names the group.
        return convertCall(tag, argumentsOf(words.slice(words.length > 1 ? 1 : 0)), body);
      case "seo":
      case "feed_meta":
        return "";
    }
    return octopressTag(tag, body) ?? convertCall(tag, args, body);
  }

  private urlOf(tag: Tag, body: Body): string {
    const wanted = cleanPath(withoutMarks(tag.rest).replace(/^["']|["']$/g, ""));
    const page = this.pages.find(({ document: { source }, kind }) =>
      tag.name === "link"
        ? source === this.inSource(wanted) || source.endsWith(`/${wanted}`) && wanted[0] === "_"
        : kind === "post" && nameOf(withoutExtension(source)) === nameOf(wanted)
    );
    if (page) return encodePath(page.url);
    if (this.tree.has(this.inSource(wanted))) return encodePath(`/${wanted}`);
    return `/${encodePath(wanted)}${body.note(`${tag.name} finds no ${quote(wanted)}`)}`;
  }
}

/** What Liquid knows of a page. */
function valuesOf({ data, document, url, title, date, tags, name }: OldPage): Data {
  const slug = nameOf(name).replace(DATE_PREFIX, "");
  return { slug, ...data, url: encodePath(url), path: document.source, title, date, tags };
}

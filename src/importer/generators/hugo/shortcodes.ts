// Hugo's own shortcodes, and calls to those of the site and its theme.
import { quote } from "../../../base/diagnostics.ts";
import { directoryOf, nameOf } from "../../../base/paths.ts";
import { encodePath, resolvePath, splitSuffix } from "../../../base/urls.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { figure, image, linkText } from "../../bodies/embeds.ts";
import { argumentsOf, asBlock, asCode, replaceTags, type Tag, wordsOf } from "../../bodies/tags.ts";
import { type Data, mapAt, textAt } from "../../old/data.ts";
import { type OldPage, wasPublic, withoutExtension } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { convertCall, filledIn, stepsIfPlain } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { PICTURE } from "../../partials/given.ts";
import type { Layouts } from "./layouts.ts";
import { HugoTemplates } from "./shortcode_values.ts";

const REST = /(?:"(?:\\[^]|[^"\\])*"|`[^`]*`|(?![>%]\}\})[^"`])*?/.source;
const SHORTCODE = new RegExp(
  String.raw`\{\{[<%]\s*(?<closer>/\s*)?(?<name>[\p{L}\d_][\p{L}\d_./-]*?)(?=\s|/?[>%]\}\})` +
    String.raw`(?<rest>${REST})(?<alone>/)?\s*[>%]\}\}`,
  "gu",
);
const HIGHLIGHT = /\{\{[<%]\s*highlight\b[^]*?\{\{[<%]\s*\/\s*highlight\s*[>%]\}\}/;
const ANY_SHORTCODE = new RegExp(String.raw`${HIGHLIGHT.source}|\{\{[<%]${REST}[>%]\}\}`);
const ESCAPED = /\{\{([<%])\/\*([^]*?)\*\/([>%])\}\}/g;

/** Converts the bodies of one Hugo site. */
export class HugoShortcodes {
  /** Each page under its path below `content/`, in lower case and with no extension. */
  private readonly byPath: Map<string, OldPage[]>;
  private readonly pathsByName: Map<string, string[]>;
  private readonly constants: Record<string, string>;
  private readonly templates: HugoTemplates;

  constructor(
    private readonly tree: Tree,
    private readonly config: Data,
    private readonly pages: readonly OldPage[],
    private readonly layouts: Layouts,
  ) {
    this.byPath = Map.groupBy(pages, (page) => comparable(`${page.section}/${page.name}`));
    this.pathsByName = Map.groupBy(this.byPath.keys(), nameOf);
    this.templates = new HugoTemplates(tree, config, pages, layouts, this);
    const params = Object.keys(mapAt(config, "params"))
      .map((key) => [`site.params.${key.toLowerCase()}`, textAt(config, `params.${key}`)]);
    this.constants = {
      ...Object.fromEntries(params),
      "site.title": textAt(config, "title") ?? "",
      "site.baseurl": (textAt(config, "baseURL") ?? "").replace(/\/?$/, "/"),
    };
  }

  /** The template of a shortcode. */
  readonly templateOf = (name: string): OldTemplate | undefined => {
    const source = this.layouts.fileOf("shortcodes", name);
    if (!source) return undefined;
    const text = this.tree.text(source);
    return {
      source,
      text,
      dialect: "go",
      constants: this.constants,
      isOfTheme: this.layouts.themes.some((theme) => source.startsWith(theme)),
      run: (args, tag, page) => this.templates.run(text, args, tag, page),
    };
  };

  /** The page that a reference names: beside the page, from the top, or by its name alone. */
  readonly find = (reference: string, from: OldPage): OldPage | undefined => {
    const here = `${from.section}/${from.name}`.replace(/^\//, "");
    const path = encodePath(reference);
    const tried = [here, directoryOf(here), ""].map((start) =>
      comparable(resolvePath(path, start))
    );
    const named = this.pathsByName.get(comparable(reference)) ?? [];
    const all = [...tried, ...named].map((key) => this.byPath.get(key)).find(Boolean);
    return all?.find((page) => page.language === from.language) ?? all?.[0];
  };

  /** A body without its shortcodes. */
  readonly convert = (body: Body): string => {
    const text = body.page.document.body.replace(
      ESCAPED,
      (_all, opener, inside, closer) => body.keep(`{{${opener}${inside}${closer}}}`),
    );
    // Hugo fills in shortcodes in code too. Those that give plain text still can be.
    const inCode = (code: string): string =>
      code.replace(SHORTCODE, (all, _closer, name, rest) => {
        const steps = stepsIfPlain(this.templateOf(name));
        const filled = steps && filledIn(steps, argumentsOf(wordsOf(rest))).trim();
        return filled && !filled.includes("<") ? filled : all;
      });
    const marked = keepCode(text, body, { tags: ANY_SHORTCODE, inCode });
    return replaceTags(marked, SHORTCODE, (tag) => this.converted(tag, body));
  };

  private converted(tag: Tag, body: Body): string {
    const args = argumentsOf(wordsOf(tag.rest));
    const first = args.get("arg1") ?? "";
    const template = this.templateOf(tag.name);
    const isOwn = template && !template.isOfTheme;
    switch (isOwn && tag.name !== "highlight" ? "" : tag.name) {
      case "ref":
      case "relref":
        return this.reference(args.get("path") ?? first, args.get("lang"), body);
      case "highlight": {
        const options = args.get("arg2") ?? "";
        if (/hl_inline\s*=\s*true/.test(options)) return body.keep(`\`${tag.inner}\``);
        return asCode(
          tag.inner ?? "",
          {
            language: first,
            isNumbered: /linenos\s*=\s*(?!false)/i.test(options),
            marked: /hl_lines\s*=([^,]*)/.exec(options)?.[1].match(/[\d-]+/g) ?? [],
          },
          tag,
          body,
        );
      }
      case "figure":
        return asBlock(figure(args, body), tag, body);
      case "param":
        return textAt(body.page.data, first, `params.${first}`) ??
          textAt(this.config, `params.${first}`) ?? "";
      case "article": {
        const url = args.get("link")?.replace(/\/?$/, "/");
        const page = this.pages.find((it) => it.url === url && wasPublic(it));
        if (page) return asBlock(`[${linkText(page.title ?? page.url)}](${url})`, tag, body);
      }
    }
    // An inline shortcode's inner text is a template.
    if (tag.name.endsWith(".inline")) return body.note(`left out the inline shortcode ${tag.name}`);
    const inner = tag.inner ?? picturesOf(tag, args, body.page);
    return convertCall({ ...tag, inner }, args, body, template);
  }

  private reference(target: string, code: string | undefined, body: Body): string {
    const [path, suffix] = splitSuffix(target);
    if (path === "") return suffix;
    const page = this.find(path, code ? { ...body.page, language: code } : body.page);
    if (page) return encodePath(page.url) + suffix;
    // A section has a list even with no `_index.md`.
    const url = encodePath(`/${comparable(path)}/`.replace("//", "/")) + suffix;
    const isSection = this.byPath.keys().some((key) => key.startsWith(`${comparable(path)}/`));
    return isSection ? url : url + body.note(`the reference ${quote(path)} finds no page`);
  }
}

/** A path to a page in the form in which its spellings are equal. */
function comparable(path: string): string {
  const stem = /\.(?:md|markdown|html)$/i.test(path) ? withoutExtension(path) : path;
  return stem.toLowerCase().replace(/(?:^|\/)_?index(?:\.[a-z-]{2,5})?$/, "")
    .replace(/^\/+|\/+$/g, "").replaceAll(" ", "-");
}

/** A gallery with nothing in it shows the pictures of the page's bundle. */
function picturesOf(tag: Tag, args: Map<string, string>, page: OldPage): string | undefined {
  if (!/gallery|album|slide|carousel/i.test(tag.name)) return undefined;
  const pictures = (page.bundle ?? []).map((file) => file.path).filter((path) =>
    PICTURE.test(path)
  );
  const globs = [...args.values()].filter(Boolean).map((value) =>
    value.replace(/^\.?\/|\*.*/g, "")
  );
  const chosen = pictures.filter((path) => globs.some((start) => path.startsWith(start)));
  const shown = (chosen.length > 0 ? chosen : pictures).map((path) => image(path));
  return shown.length > 0 ? `\n${shown.join("\n\n")}\n` : undefined;
}

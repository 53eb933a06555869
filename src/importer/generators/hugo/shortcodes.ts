// Hugo's own shortcodes, and calls to those of the site and its theme.
import { quote } from "../../../base/diagnostics.ts";
import { directoryOf, nameOf } from "../../../base/paths.ts";
import { encodePath, resolvePath, splitSuffix } from "../../../base/urls.ts";
import { escapeHtml } from "../../../formats/html/escape.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { figure, image } from "../../bodies/embeds.ts";
import {
  argumentsOf,
  asBlock,
  asCode,
  dedented,
  replaceTags,
  type Tag,
  wordsOf,
} from "../../bodies/tags.ts";
import { type Data, mapAt, textAt } from "../../old/data.ts";
import { type OldPage, withoutExtension } from "../../old/site.ts";
import type { Tree } from "../../old/tree.ts";
import { convertCall, filledIn, stepsIfPlain } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { PICTURE } from "../../partials/stand_in.ts";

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
  private readonly constants: Record<string, string>;

  /** `themes` are the directories of the themes that the site holds. */
  constructor(
    private readonly tree: Tree,
    private readonly config: Data,
    pages: readonly OldPage[],
    private readonly themes: readonly string[],
  ) {
    this.byPath = Map.groupBy(pages, (page) => comparable(`${page.section}/${page.name}`));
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
    const layouts = [textAt(this.config, "layoutDir") ?? "layouts"]
      .concat(this.themes.map((theme) => `${theme}/layouts`));
    const source = this.tree.first(
      ...layouts.flatMap((directory) =>
        ["shortcodes", "_shortcodes"].flatMap((folder) =>
          ["html", "md"].map((extension) => `${directory}/${folder}/${name}.${extension}`)
        )
      ),
    );
    if (!source) return undefined;
    return { source, text: this.tree.text(source), dialect: "go", constants: this.constants };
  };

  /** The page that a reference names: beside the page, from the top, or by its name alone. */
  readonly find = (reference: string, from: OldPage): OldPage | undefined => {
    const here = `${from.section}/${from.name}`.replace(/^\//, "");
    const path = encodePath(reference);
    const tried = [here, directoryOf(here), ""].map((start) =>
      comparable(resolvePath(path, start))
    );
    const named = this.byPath.keys().filter((key) => nameOf(key) === comparable(reference));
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
    const isOwn = template && !this.themes.some((theme) => template.source.startsWith(theme));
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
        return asBlock(figure(args, body), tag);
      case "param":
        return textAt(body.page.data, first, `params.${first}`) ??
          textAt(this.config, `params.${first}`) ?? "";
      case "details": {
        const summary = escapeHtml(
          args.get("summary") ?? args.get("title") ?? (first || "Details"),
        );
        const inner = dedented(tag.inner ?? "");
        return asBlock(`<details>\n<summary>${summary}</summary>\n\n${inner}\n\n</details>\n`, tag);
      }
      case "toc":
      case "table_of_contents":
        return asBlock("[TOC]", tag);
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

// Zola's shortcodes: `{{ name(a="b") }}`, and `{% name() %}…{% end %}`.
import { getOwn } from "../../../base/collections.ts";
import { directoryOf } from "../../../base/paths.ts";
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { argumentsOf, replaceTags, wordsOf } from "../../bodies/tags.ts";
import { type Data, formatOf, parse } from "../../old/data.ts";
import { rootedUrl } from "../../old/site.ts";
import { cleanPath, type Tree } from "../../old/tree.ts";
import { convertCall } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";
import { runTera, type TeraFunctions } from "../../partials/engines/tera.ts";
import { textOf, unknown } from "../../partials/engines/values.ts";

const ARGUMENTS = /(?:"[^"]*"|'[^']*'|`[^`]*`|[^"'`(){}])*/.source;
const SHORTCODE = new RegExp(
  String.raw`\{(?:(?<alone>\{)|%)-?\s*(?:(?<closer>end)|(?<name>\w+)\((?<rest>${ARGUMENTS})\))` +
    String.raw`\s*-?[}%]\}`,
  "g",
);
const ANY_SHORTCODE = new RegExp(String.raw`\{[{%]\s*\w+\(${ARGUMENTS}\)\s*[}%]\}`);
const ESCAPED = /\{([{%])\/\*([^]*?)\*\/([}%])\}/g;

/** What a shortcode can read of the site. */
interface ZolaSite {
  readonly tree: Tree;
  readonly config: Data;
}

/** Runs a template. A URL that it makes is local, since tino adds the site's base. */
function runner(template: OldTemplate, { tree, config }: ZolaSite): OldTemplate["run"] {
  return (args, { inner, rest }, { data, url, title, bundle = [], document }) => {
    const folder = directoryOf(document.source);
    const functions: TeraFunctions = {
      get_url: ({ path }) => /^(?:@|https?:)/.test(textOf(path)) ? path : rootedUrl(textOf(path)),
      resize_image: ({ path }) => ({
        url: textOf(path).replace(`${folder}/`, "").replace(/^\/?static\//, "/"),
      }),
      get_image_metadata: () => ({}),
      load_data({ path, format }) {
        const given = cleanPath(textOf(path).replace(/^@/, "content"));
        const source = tree.first(given, `static/${given}`, `content/${given}`);
        const text = tree.text(source ?? unknown("load_data"));
        const kind = format === "plain" ? undefined : formatOf(source!);
        return kind ? parse(text, kind) : text;
      },
    };
    const assets = bundle.map((file) => url + file.path);
    const page = {
      ...data,
      title,
      path: url,
      permalink: url,
      assets,
      colocated_path: `${folder.replace(/^content\//, "")}/`,
    };
    const typed = wordsOf(rest, { commas: true }).map(({ name, value, isQuoted }) => [
      name,
      isQuoted
        ? value
        : /^\[/.test(value)
        ? wordsOf(value.slice(1, -1), { commas: true }).map((it) => it.value)
        : getOwn({ true: true, false: false }, value) ?? Number(value),
    ]);
    const values = {
      ...Object.fromEntries([...args, ...typed]),
      body: inner?.trim(),
      page,
      config: { ...config, base_url: "" },
    };
    return runTera(template.text, values, functions, !template.source.endsWith(".md"));
  };
}

/** A body without its shortcodes. */
export function convertShortcodes(
  body: Body,
  templateOf: (name: string) => OldTemplate | undefined,
  site: ZolaSite,
): string {
  const text = body.page.document.body.replace(
    ESCAPED,
    (_all, opener, inside, closer) => body.keep(`{${opener}${inside}${closer}}`),
  );
  return replaceTags(keepCode(text, body, { tags: ANY_SHORTCODE }), SHORTCODE, (tag) => {
    const args = argumentsOf(wordsOf(tag.rest, { commas: true }));
    const found = templateOf(tag.name);
    const template = found &&
      { ...found, isOfTheme: found.source.startsWith("themes/"), run: runner(found, site) };
    return convertCall(tag, args, body, template);
  });
}

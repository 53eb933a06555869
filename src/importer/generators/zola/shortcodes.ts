// Zola's shortcodes: `{{ name(a="b") }}`, and `{% name() %}…{% end %}`.
import type { Body } from "../../bodies/body.ts";
import { keepCode } from "../../bodies/code.ts";
import { figure } from "../../bodies/embeds.ts";
import { argumentsOf, replaceTags, wordsOf } from "../../bodies/tags.ts";
import { convertCall } from "../../partials/calls.ts";
import type { OldTemplate } from "../../partials/dialects.ts";

const ARGUMENTS = /(?:"[^"]*"|'[^']*'|`[^`]*`|[^"'`(){}])*/.source;
const SHORTCODE = new RegExp(
  String.raw`\{(?:(?<alone>\{)|%)-?\s*(?:(?<closer>end)|(?<name>\w+)\((?<rest>${ARGUMENTS})\))` +
    String.raw`\s*-?[}%]\}`,
  "g",
);
const ANY_SHORTCODE = new RegExp(String.raw`\{[{%]\s*\w+\(${ARGUMENTS}\)\s*[}%]\}`);
const ESCAPED = /\{([{%])\/\*([^]*?)\*\/([}%])\}/g;

/** A body without its shortcodes. */
export function convertShortcodes(
  body: Body,
  templateOf: (name: string) => OldTemplate | undefined,
): string {
  const text = body.page.document.body.replace(
    ESCAPED,
    (_all, opener, inside, closer) => body.keep(`{${opener}${inside}${closer}}`),
  );
  return replaceTags(keepCode(text, body, { tags: ANY_SHORTCODE }), SHORTCODE, (tag) => {
    const args = argumentsOf(wordsOf(tag.rest, { commas: true }));
    const template = templateOf(tag.name);
    const isFigure = tag.name === "figure" && !template && args.has("src") && !tag.inner;
    return isFigure ? figure(args, body) : convertCall(tag, args, body, template);
  });
}

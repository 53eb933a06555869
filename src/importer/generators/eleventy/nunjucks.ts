// The plain part of Nunjucks, respelt as Liquid, so that one engine can work out both.

const TAG = /(\{[{%]-?)((?:(?!\{[{%])[^])*?)(-?[}%]\})/g;
const STRING = /("[^"]*"|'[^']*')/;
/** A site's `date` filter is mostly Luxon's or Moment's. */
const DATE_CODES = new Map(
  Object.entries({ yyyy: "%Y", YYYY: "%Y", MM: "%m", LL: "%m", dd: "%d", DD: "%d" }),
);

/** Changes the code of a tag, and leaves its strings alone. */
function outsideStrings(code: string, change: (code: string) => string): string {
  return code.split(STRING).map((part, at) => at % 2 ? part : change(part)).join("");
}

function valueAsLiquid(code: string): string {
  const filters = code.replace(/(\|\s*\w+)\(((?:"[^"]*"|'[^']*'|[^()"'])*)\)/g, "$1: $2")
    .replace(/(?<=\|\s*date:[^|]*)(?:yyyy|YYYY|MM|LL|dd|DD)/g, (it) => DATE_CODES.get(it)!);
  return outsideStrings(
    filters,
    (part) =>
      part.replace(/\+\s*(?=\d)/g, "| plus: ").replace(/[+~]/g, "| append: ")
        .replace(/\bor\b/g, "| default:"),
  );
}

function tagAsLiquid(code: string): string {
  const [, name, rest] = /^\s*(\w*)([^]*)/.exec(code)!;
  if (name === "set") {
    return rest.includes("=") ? ` assign${valueAsLiquid(rest)}` : ` capture${rest}`;
  }
  if (name === "endset") return " endcapture ";
  if (!/^(?:if|elif|elseif)$/.test(name)) return code;
  const condition = outsideStrings(
    rest,
    (part) => part.replace(/\bnot\s+([\w.]+)/g, "$1 == blank").replace(/([=!]=)=/g, "$1"),
  );
  return ` ${name === "if" ? "if" : "elsif"}${condition}`;
}

/**
 * A template as Liquid. What is Liquid already stays as it is.
 *
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * deepStrictEqual(asLiquid("{% set a = b or 'c' %}"), "{% assign a = b | default: 'c' %}");
 * ```
 */
export function asLiquid(template: string): string {
  return template.replace(/\{#\s[^]*?#\}/g, "").replace(TAG, (_all, opener, code, closer) => {
    const liquid = opener.startsWith("{{") ? valueAsLiquid(code) : tagAsLiquid(code);
    return opener + outsideStrings(liquid, (it) => it.replace(/\bloop\./g, "forloop.")) + closer;
  });
}

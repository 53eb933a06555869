import { locationAt, type Source, type SourceLocation } from "../base/diagnostics.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import { MARKDOWN } from "../base/paths.ts";

const CODE_OR_COMMENT =
  /^[ \t>]*(?<fence>`{3,}|~{3,})[^]*?\n[ \t>]*\k<fence>|`[^`\n]+`|<!--[^]*?-->/gm;
/** What leads up to a URL: `](`, `]:`, an attribute's `=`, `url(`, a quote, a comma, or a key. */
const BEFORE_URL = /(?:[(=<,"']|\]:|image[\w.-]*:)\s*$/i;
const AFTER_URL = /^(?:$|[\s)>"',])/;

function offsetsOf(text: string, spelling: string): number[] {
  const offsets = [];
  if (spelling === "") return [];
  for (let at = text.indexOf(spelling); at >= 0; at = text.indexOf(spelling, at + 1)) {
    offsets.push(at);
  }
  return offsets;
}

/**
 * Each place where a file has a URL. The Markdown parser and the minifiers keep no positions, so
 * the URL is looked for again, in the places where it would be a link.
 */
export function locateUrl(source: Source, written: string): SourceLocation[] {
  const text = MARKDOWN.test(source.path)
    ? source.text.replace(CODE_OR_COMMENT, (code) => " ".repeat(code.length))
    : source.text;
  const plain = unescapeAttribute(written);
  const spellings = [...new Set([written, plain, plain.replace(/[()_*]/g, "\\$&")])];
  const asLinks = spellings.flatMap((spelling) =>
    offsetsOf(text, spelling).filter((at) =>
      BEFORE_URL.test(text.slice(Math.max(0, at - 40), at)) &&
      AFTER_URL.test(text.charAt(at + spelling.length))
    )
  );
  const offsets = asLinks.length > 0
    ? asLinks
    : spellings.flatMap((spelling) => offsetsOf(source.text, spelling)).slice(0, 1);
  return offsets.length > 0 ? offsets.map((at) => locationAt(source, at)) : [{ file: source.path }];
}

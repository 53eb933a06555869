// Works out how each value must be escaped, by following the text of the template up to it.
import type { EscapeContext } from "../formats/html/escape.ts";
import { unescapeAttribute } from "../formats/html/text.ts";
import type { EscapingReader, HtmlEscaping } from "./instructions.ts";

/** The attributes that hold a script: the browser's own, and those of Alpine, Vue and htmx. */
const SCRIPT_ATTRIBUTE = /^(?:on[a-z]{3,}$|@|[xv]-(?:on|bind|data|init)|hx-on)/;
const SCRIPT_PART = /\\[^]|["'`]/g;
const CSS_PART = /\\[^]|["')]|url\(|\/\*|\*\//gi;

/** A place where every value is escaped alike. */
export function always(...escaping: HtmlEscaping): EscapingReader {
  return () => escaping;
}

/** In CSS, a value may stand in a string, in a bare `url()`, or in neither. */
function inCss(...outer: HtmlEscaping): EscapingReader {
  /** What would end the string, comment or `url(` that is open. */
  let closer = "";
  return (text) => {
    for (const [part] of text.matchAll(CSS_PART)) {
      const isQuote = part === '"' || part === "'";
      if (part === closer) closer = "";
      else if (isQuote && (closer === "" || closer === ")")) closer = part;
      else if (closer === "" && part === "/*") closer = "*/";
      else if (closer === "" && part.toLowerCase() === "url(") closer = ")";
    }
    if (closer === ")") return ["css url", ...outer];
    if (closer === '"' || closer === "'") return ["css string", ...outer];
    return outer.length > 0 ? outer : ["style"];
  };
}

/**
 * In `onclick`, a value in a string is that string's contents. Elsewhere it may be meant as code.
 */
function inScriptAttribute(): EscapingReader {
  let quote = "";
  return (text) => {
    for (const [part] of text.matchAll(SCRIPT_PART)) {
      if (part === quote) quote = "";
      else if (quote === "" && part.length === 1) quote = part;
    }
    return quote ? ["script", "attribute"] : ["attribute"];
  };
}

/** The escaping in an attribute's value. */
export function inAttribute(name: string, value: string): EscapingReader {
  const isScript = SCRIPT_ATTRIBUTE.test(name) || /^\s*javascript:/i.test(value);
  if (name !== "style" && !isScript) {
    // A URL in an attribute that tino does not know, such as `data-share`, has a query all the
    // same.
    const isUrl = /^(?:https?:\/\/|\/)\S*$/.test(value);
    return isUrl ? inUrl(always("attribute")) : always("attribute");
  }
  const reader = isScript ? inScriptAttribute() : inCss("attribute");
  return (text) => reader(unescapeAttribute(text));
}

/** The escaping in the content of a `script`, a `style`, a `title` or the like. */
export function inRawText(context: EscapeContext): EscapingReader {
  return context === "style" ? inCss() : always(context);
}

/** The escaping in a URL that stands in some other place. */
export function inUrl(around: EscapingReader): EscapingReader {
  let part: "path" | "name" | "parameter" | "fragment" = "path";
  return (text) => {
    for (const [sign] of unescapeAttribute(text).matchAll(/[?&=#]/g)) {
      if (part === "fragment" || sign === "#") part = "fragment";
      else if (sign === "&" || sign === "?" && part === "path") part = "name";
      else if (sign === "=" && part === "name") part = "parameter";
    }
    const escaping = around(text);
    return part === "parameter" ? ["parameter"] : escaping;
  };
}

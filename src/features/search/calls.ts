// What the partial calls of a post add to its text. An argument or an inner text that the partial
// does not print is not on the page, so it must not reach the index either.
import { memoise } from "../../base/collections.ts";
import { caseFold, toNfc } from "../../base/paths.ts";
import { NAME, readArguments } from "../../formats/call.ts";
import { escapeHtml } from "../../formats/html/escape.ts";
import type { Fragment, PartialCall } from "../../formats/markdown/body.ts";
import type { Site } from "../../loader/site.ts";

/** The names of the values that a partial prints as text, `inner` among them. */
export type PrintedNames = (partial: string) => ReadonlySet<string>;

/** Matches a template's comments, scripts and tags. Its `<==` and `==>` must be replaced first. */
const NOT_TEXT = /<!--[^]*?-->|<(script|style|template)\b[^]*?<\/\1\s*>|<[a-z/][^>]*>/gi;
/** Matches a directive whose `<==` has been replaced by a NUL, which no source contains. */
const DIRECTIVE = new RegExp(`\\0\\s*(${NAME})`, "gu");

/** Reads the partials of a site, each when it is first asked about. */
export function printedNames({ partials, settings }: Site): PrintedNames {
  function namesIn(partial: string, callers: readonly string[]): string[] {
    const read = partials.get(toNfc(partial));
    if (!read || callers.includes(partial)) return [];
    const text = read().text
      .replaceAll(settings["flow-tag"], "\0")
      .replaceAll(settings["path-tag"], "")
      .replace(NOT_TEXT, " ");
    return [...text.matchAll(DIRECTIVE)].flatMap(({ 0: directive, 1: name, index }) => {
      if (!partials.has(toNfc(name))) return caseFold(name);
      const inner = namesIn(name, [...callers, partial]);
      const end = index + directive.length;
      const call = text[end] === "(" ? readArguments(text, end) : undefined;
      const passedOn = call && "args" in call ? call.args : [];
      // What this partial wraps in another is its own text, and is read as such.
      return [
        ...inner.filter((it) => it !== "inner"),
        ...passedOn.filter((it) => inner.includes(it.name)).flatMap((it) => it.reference ?? []),
      ];
    });
  }
  return memoise((partial: string) => new Set(namesIn(partial, [])));
}

/** The partials that a fragment calls, at any depth. */
export function partialsIn(fragment: Fragment): string[] {
  return fragment.flatMap((part) =>
    typeof part !== "string" && "partial" in part
      ? [part.partial, ...partialsIn(part.inner ?? [])]
      : []
  );
}

function callHtml({ partial, args, inner = [] }: PartialCall, printedBy: PrintedNames): string {
  const printed = printedBy(partial);
  const texts = args.filter(({ name }) => printed.has(name)).map(({ text }) => text ?? "");
  return ` ${escapeHtml(texts.join(" "))} ${printed.has("inner") ? htmlOf(inner, printedBy) : ""} `;
}

/** A fragment as HTML that has the page's words, though not its URLs or its partials' markup. */
export function htmlOf(fragment: Fragment, printedBy: PrintedNames): string {
  let html = "";
  for (const part of fragment) {
    if (typeof part === "string") html += part;
    else if ("partial" in part) html += callHtml(part, printedBy);
    // A wikilink shows the same words whether or not its target exists. A player shows none.
    // The text of an embed is found in its own note, and an included file is not searched.
    else if ("embed" in part) html += `<p>${part.fallback}</p>`;
    else if ("fallback" in part && /^<a\b/.test(part.before)) html += part.fallback;
  }
  return html;
}

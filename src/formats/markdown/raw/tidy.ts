// Mends the HTML of a body that has raw HTML in it, so that it hides nothing, publishes no comment
// and leaves the page round it as it is. Its URLs become holes, as those of Markdown's links are.
import { once } from "../../../base/collections.ts";
import { withoutComments } from "../../html/comments.ts";
import { rewriteReferences, shifted } from "../../html/reference.ts";
import { tokenReferences } from "../../html/references.ts";
import { type HtmlToken, isKeptComment } from "../../html/scan.ts";
import type { Holes } from "../holes.ts";
import type { ParsedBody, Warning } from "../parsed.ts";
import type { BodyPart } from "../renderer.ts";
import { nestingOf } from "./nesting.ts";
import { type Report, scanIfClosed, type Scanned, showUnclosed } from "./unclosed.ts";
import { unbalancedTag, unclosedTag, unknownTag } from "./warnings.ts";

/** How to tidy. */
export interface TidyOptions {
  readonly holes: Holes;
  /**
   * Which comments stay. The meaningful ones are conditional comments, server directives and
   * licences.
   */
  readonly keep: "all" | "meaningful" | "none";
  /**
   * The body to add warnings to. It is absent for an intro, whose faults the body has reported
   * already.
   */
  readonly parsed?: ParsedBody;
}

const loadBalance = once((): Promise<typeof import("./balance.ts")> =>
  import(import.meta.resolve("./balance.ts"))
);

/** What is left of a comment that spanned blocks. */
const EMPTIED_COMMENT = /^<!-- {2,}-->$/;
/** No browser shows what is inside these, and none takes a comment there for one. */
const FALLBACKS = new Set(["iframe", "noembed", "noframes"]);

/**
 * Makes a function that warns at a tag's place in the Markdown. It finds the raw HTML token that
 * the tag came from, counts lines from there, and looks for the tag's text on that line.
 */
function reporter({ holes, parsed }: TidyOptions, warningOf: (typed: string) => Warning): Report {
  return (html, at, typed) => {
    const origin = holes.originBefore(html, at);
    if (!parsed || !origin) return;
    let lineStart = parsed.positions().leafOf(origin.token)?.start ?? 0;
    for (const _ of html.slice(origin.at, at).matchAll(/\n/g)) {
      lineStart = parsed.source.indexOf("\n", lineStart) + 1 || lineStart;
    }
    const [line] = parsed.source.slice(lineStart).split("\n", 1);
    const column = line.toLowerCase().indexOf(typed.toLowerCase());
    // A tag that is not there is one of Markdown's own, and follows from a fault that is reported.
    if (column >= 0) parsed.warn(lineStart + column, warningOf(typed));
  };
}

function tidyToken(html: string, token: HtmlToken, { holes, keep }: TidyOptions): string {
  const text = html.slice(token.start, token.end);
  if (token.kind === "comment") {
    if (keep === "all") return EMPTIED_COMMENT.test(text) ? "" : text;
    return keep === "meaningful" && isKeptComment(text) ? text : "";
  }
  if (token.kind === "text" && keep !== "all" && FALLBACKS.has(token.rawIn?.name ?? "")) {
    return withoutComments(text);
  }
  const references = shifted(tokenReferences(html, token), -token.start);
  return rewriteReferences(text, references, (url, { role }) => {
    const isHoleAlready = url.includes("\0");
    return isHoleAlready ? url : holes.add({ kind: "link", link: { url, role } });
  });
}

/** Whether a token could be a comment, or hold one or a URL. Most are plain tags and text. */
function mayChange(token: HtmlToken): boolean {
  if (token.kind === "open") return token.attributes.length > 0;
  return token.kind === "text" ? !!token.rawIn : token.kind === "comment";
}

function tidyTokens({ html, tokens }: Scanned, options: TidyOptions): string {
  let tidied = "";
  let done = 0;
  for (const token of tokens.filter(mayChange)) {
    tidied += html.slice(done, token.start) + tidyToken(html, token, options);
    done = token.end;
  }
  return tidied + html.slice(done);
}

/** Tidies rendered HTML, with its placeholders. */
export async function tidyHtml(rendered: string, options: TidyOptions): Promise<string> {
  const reportUnclosed = reporter(options, unclosedTag);
  let scanned = showUnclosed(rendered, reportUnclosed);
  const { isWellNested, words } = nestingOf(scanned);
  const reportUnknown = reporter(options, unknownTag);
  for (const { start, name } of words) {
    reportUnknown(scanned.html, start, scanned.html.slice(start, start + 1 + name.length));
  }
  if (!isWellNested) {
    const balanced = (await loadBalance()).balance(scanned.html, reporter(options, unbalancedTag));
    scanned = showUnclosed(balanced, reportUnclosed);
  }
  return tidyTokens(scanned, options);
}

/** Stands in for a block that Markdown wrote by itself. Only `&#13;` gives this character. */
const GAP = "\r";

/** Whether some HTML needs no mending, and has its gaps only where a block may stand. */
function isSound(scanned: Scanned): boolean {
  const { isWellNested, words } = nestingOf(scanned);
  const swallowsGap = (token: HtmlToken): boolean =>
    (token.kind !== "text" || !!token.rawIn) &&
    scanned.html.slice(token.start, token.end).includes(GAP);
  return isWellNested && words.length === 0 && !scanned.tokens.some(swallowsGap);
}

/**
 * Tidies a whole body. What Markdown wrote is sound, so if the blocks with raw HTML are sound among
 * themselves, as they are in most posts, only those blocks need be read.
 */
export async function tidyBody(parts: readonly BodyPart[], options: TidyOptions): Promise<string> {
  const raw = scanIfClosed(parts.map((part) => part.hasRawHtml ? part.html : GAP).join(""));
  const hasFalseGap = parts.some((part) => part.hasRawHtml && part.html.includes(GAP));
  if (!raw || hasFalseGap || !isSound(raw)) {
    return await tidyHtml(parts.map(({ html }) => html).join("").trimEnd(), options);
  }
  const others = parts.values().filter((part) => !part.hasRawHtml);
  return tidyTokens(raw, options).replaceAll(GAP, () => others.next().value!.html).trimEnd();
}

import type { MarkdownOptions } from "../body.ts";
import type { PostMaths } from "./post.ts";

/**
 * Patterns that suggest maths. Each is tried only if its key is in the text, which is far faster to
 * check.
 */
const SIGNS = {
  "$": /\$(?:\S| [^$\n]*\\)/,
  "\\": /\\(?:[([]|begin\{|(?:eq)?ref\{|(?:re)?newcommand|Declare)/,
  "math": /(?:```|~~~) *\{?\.?math/,
};

/**
 * Stricter patterns for a site with maths off, so that prices and shell prompts do not load the
 * scanner.
 */
const SIGNS_FOR_HINT = {
  ...SIGNS,
  "$": /\$\$|\$(?!\s)(?=[^$\n]*(?:[\\^]|_\{|\b\w_\w\b))[^$\n]+\$/,
};

/** The maths of a post. For most posts there is none, and nothing is loaded to find that out. */
export async function findMaths(
  markdown: string,
  { extras, flowTag, refusesMaths }: MarkdownOptions,
): Promise<PostMaths | undefined> {
  const mode = extras.includes("math") ? "math" : extras.includes("tex") ? "tex" : "hint";
  const mayHoldMaths = Object.entries(mode === "hint" ? SIGNS_FOR_HINT : SIGNS)
    .some(([text, pattern]) => markdown.includes(text) && pattern.test(markdown));
  if (refusesMaths || !mayHoldMaths) return undefined;
  return await (await import("./post.ts")).readMaths(markdown, mode, flowTag);
}

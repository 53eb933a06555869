import type { MarkdownOptions } from "../body.ts";
import type { PostMaths } from "./post.ts";

/** The signs of maths, by a text that is many times as fast to look for as the pattern. */
const SIGNS = {
  "$": /\$(?:\S| [^$\n]*\\)/,
  "\\": /\\(?:[([]|begin\{|(?:eq)?ref\{|(?:re)?newcommand|Declare)/,
  "math": /(?:```|~~~) *\{?\.?math/,
};

/** Stricter, so that a site without maths does not pay for its prices and shell prompts. */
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

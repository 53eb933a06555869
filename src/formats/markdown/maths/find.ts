import type { MarkdownOptions } from "../body.ts";
import type { PostMaths } from "./post.ts";

const MAY_HOLD_MATHS = /\$|\\(?:[([]|begin\{|(?:eq)?ref\{)|[`~]{3} *\{?\.?math/i;
/** Stricter, so that a site without maths does not pay for every price and shell prompt. */
const MAY_NEED_HINT = /\$\$|\\(?:[([]|begin\{)|[`~]{3} *math|\$[^$\n\\^_]*[\\^_][^$\n]*\$/;

/** The maths of a post. For most posts there is none, and nothing is loaded to find that out. */
export async function findMaths(
  markdown: string,
  { extras, flowTag, refusesMaths }: MarkdownOptions,
): Promise<PostMaths | undefined> {
  const mode = extras.includes("math") ? "math" : extras.includes("tex") ? "tex" : "hint";
  const sign = mode === "hint" ? MAY_NEED_HINT : MAY_HOLD_MATHS;
  if (refusesMaths || !sign.test(markdown)) return undefined;
  return await (await import("./post.ts")).readMaths(markdown, mode, flowTag);
}

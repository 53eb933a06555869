// What tino says of raw HTML. Each function takes the start of a tag as typed, such as `<div`.
import type { Warning } from "../parsed.ts";

/** For a tag or a comment that is shown as text, since it would hide the rest of the page. */
export function unclosedTag(typed: string): Warning {
  const isComment = typed === "<!--";
  return {
    message: `${isComment ? "this comment" : `${typed}>`} is never closed, so it is shown as text`,
    hint: `${isComment ? "end it with -->" : "close it"}, or put it in backticks if it is text`,
    fold: isComment ? "unclosed comment" : "unclosed element",
  };
}

/** For `<String>` in `List<String>`. */
export function unknownTag(typed: string): Warning {
  return {
    message: `${typed}> is no HTML element and is never closed, so readers will not see it`,
    hint: `put it in backticks, or write \\${typed}>`,
    fold: "unknown element",
  };
}

/** For an opening or a closing tag that has no partner. */
export function unbalancedTag(typed: string): Warning {
  const fold = "unbalanced tag";
  if (typed.startsWith("</")) {
    const hint = "remove it, or add the opening tag";
    return { message: `${typed}> closes nothing in this post, so it is left out`, hint, fold };
  }
  return {
    message: `${typed}> is never closed, so it lasts to the end of the post`,
    hint: `add </${typed.slice(1)}> where it should end, or put it in backticks if it is text`,
    fold,
  };
}

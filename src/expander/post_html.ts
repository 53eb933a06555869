import type { Fragment } from "../formats/markdown/body.ts";
import { expandCall } from "./post_calls.ts";
import type { PostPlacement } from "./scope.ts";

/** Part of a post as HTML for one output: its holes are filled, so that its links work there. */
export function postHtml(fragment: Fragment, placement: PostPlacement): string {
  const { post, page, context: { postLinks, log }, isOwnBody } = placement;
  let html = "";
  for (const part of fragment) {
    if (typeof part === "string") html += part;
    else if ("lookup" in part) html += postLinks.optionalLink(part, post, log, isOwnBody);
    else if ("url" in part) html += postLinks.bodyLink(part, post, page.path, log, isOwnBody);
    else html += expandCall(part, postHtml(part.inner ?? [], placement), placement);
  }
  return html;
}

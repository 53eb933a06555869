// The URLs of a template: the path tag, and what becomes of a URL once its parts are joined.
import { kindOf, wayToRoot } from "../base/urls.ts";
import { isModule, type Role } from "../formats/html/reference.ts";
import { rootPathTag } from "../links/path_tag.ts";
import type { Origin } from "../links/render_log.ts";
import { isNotFoundPage } from "../loader/placement.ts";
import type { UrlInstruction } from "./instructions.ts";
import { isMarked, textOf, type Value } from "./item.ts";
import { hostPage, type Scope } from "./scope.ts";
import type { ValueName } from "./tree.ts";
import { originOf } from "./values.ts";

/** What a URL starts with. It is filled in as the URL's parts are expanded. */
export interface UrlStart {
  readonly role: Role;
  /** Whether the URL has any text yet, other than the path tag. */
  isKnown: boolean;
  hasPathTag: boolean;
  /** The value that comes first, if one does, and where it was read. */
  lead?: { readonly value: Value; readonly subject: ValueName; readonly scope: Scope };
}

/** Whether a value needs no way to the root before it. */
export function isCompleteUrl(value: Value): boolean {
  return isMarked(value, "url") || kindOf(textOf(value)) !== "relative";
}

/** The origin that the path tag gives. Only files that are read away from the site need one. */
export function originFor({ state: { format }, context }: Scope): string {
  return format === "html" || format === "webmanifest" ? "" : context.site.address.origin;
}

/**
 * What the path tag becomes before some text. In a partial that a post calls it is the base path,
 * since the post may be shown on a page at any depth.
 */
export function pathTagBefore(text: string, scope: Scope): string {
  const { page, inPost, context, state } = scope;
  const way = inPost || isNotFoundPage(page.path) || state.format !== "html"
    ? originFor(scope) + context.site.address.base
    : wayToRoot(page.path);
  if (text.startsWith("/")) return way === "" ? "." : way.slice(0, -1);
  const isWholeUrl = /^(?:$|[\s"'`#?)<>])/.test(text);
  return way === "" && isWholeUrl ? "./" : way;
}

/** A URL as its page needs it. `written` is escaped for its place, and so is the result. */
export function finishUrl(
  written: string,
  start: UrlStart,
  { role, location }: UrlInstruction,
  scope: Scope,
): string {
  const { context: { site, rewriter, postLinks, log }, page, state, inPost } = scope;
  const { lead, hasPathTag } = start;
  const isUrlValue = !!lead && isMarked(lead.value, "url");
  const hasBase = isUrlValue || hasPathTag && !(lead && isCompleteUrl(lead.value));
  // An author may start a path in front matter or data with the path tag too.
  let url = lead && !hasBase ? rootPathTag(written, site.settings) : written;
  if (inPost && !hasBase) {
    // With `--check` the link is recorded further down, where its origin is known better, and the
    // check reports a missing file itself.
    const warns = inPost.isOwnBody && !log.links;
    url = postLinks.bodyLink({ url, role }, inPost.post, inPost.page.path, {
      ...log,
      links: undefined,
    }, warns);
  } else if (!isUrlValue) {
    if (!hasBase && rewriter.localKind(url) === "relative") state.relativeUrls++;
    url = rewriter.inFile(url, page.path, role, log, hasBase);
  }
  if (isModule(role) && hasBase && !/^\.{0,2}\//.test(url)) url = "./" + url;
  url = rewriter.finish(url, hostPage(scope).path, role);

  // An image's value was recorded as a link when it was looked up.
  if (log.links && !(isUrlValue && lead.subject.name.includes("image"))) {
    const authored: Origin | undefined = lead && originOf(lead.subject, lead.value, lead.scope);
    log.links.push({ url, role, origin: authored ?? { location } });
  }
  return url;
}

// `enclosure: ep1.mp3` in front matter attaches that file to the post's item in the feed.
import { getOwn } from "../../base/collections.ts";
import { quote, warning } from "../../base/diagnostics.ts";
import { isLocal } from "../../base/urls.ts";
import { findFile, mediaTypeOf } from "../../expander/file_options.ts";
import type { RenderContext } from "../../expander/scope.ts";
import { escapeXml } from "../../formats/html/escape.ts";
import { locateField } from "../../loader/front_matter.ts";
import { readText } from "../../loader/read.ts";
import type { PostView } from "../../loader/views.ts";

/** The element for a post's enclosure. It is empty if the post has none, or the file is missing. */
export function enclosureXml(post: PostView, context: RenderContext): string {
  const { source, values } = post.document;
  const given = (name: string): string | undefined =>
    getOwn(values, `enclosure.${name}`) || getOwn(values, `enclosure-${name}`);
  // WordPress keeps the address, the size and the type on three lines of one value.
  const [written, size, type] = (getOwn(values, "enclosure") || given("url") || "").split(
    /\s*\n\s*/,
  );
  if (!written) return "";

  const { site, log } = context;
  const file = findFile(written, post, context);
  if (file.size === undefined && isLocal(written)) {
    log.warnings.push(warning(`cannot find the enclosure ${quote(written)}, so the feed lacks it`, {
      ...locateField(readText(site.root, source), "enclosure"),
      hint: "put the file beside the post, or give its full address",
    }));
    return "";
  }
  // RSS asks for a length of 0 where the size is not known.
  const length = file.size ??
    (/^\d+$/.exec(given("length") ?? given("size") ?? size ?? "")?.[0] ?? 0);
  const mediaType = given("type") ?? (type || mediaTypeOf(file.url));
  const url = file.url.startsWith("/") ? site.address.origin + file.url : file.url;
  return `<enclosure url="${escapeXml(url)}" length="${length}" type="${escapeXml(mediaType)}"/>`;
}

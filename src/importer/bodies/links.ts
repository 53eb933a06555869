// Finding the links in a body, also those that only an older parser would read.
import { isLocal } from "../../base/urls.ts";
import { linkText } from "./embeds.ts";

const SPACED_PATH = /(?:[^\n()<"]|\([^\n()]*\))+\.\w{3,4}(?=(?: +"[^"\n]*")?\))/.source;
const LINK = new RegExp(
  [
    String.raw`(?<=\]\(\s*)(?:<[^<>\n]+>|(?<spaced>${SPACED_PATH})|(?:[^\s()<]|\([^\s()]*\))+)`,
    String.raw`(?<=^[ >]*\[(?!\^)[^\]\n]+\]:[ \t]*)\S+`,
    String.raw`(?<=[\s(](?:src|href|poster|data)=")[^"\n]+`,
    String.raw`(?<=\s(?:src|href|poster|data)=')[^'\n]+`,
  ].join("|"),
  "gm",
);
const ADDRESS_OVER_LINES = /(?<=\]\()https?:[^\s()]*(?:\s*\n *[^\s()"']+)+(?=\))/g;
const AUTOLINK = /(?<!\]\(\s*|\]:[ \t]*|\\)<(https?:\/\/[^\s<>\0]+)>/g;
const WITH_VARIANTS =
  /<(source|img)\b[^<>]*?(\ssrcset="([^"]*)")[^<>]*>(?:\s*(?=<(?:source|img)))?/g;

/** Markdown, whose code is marked, with each link as `relink` spells it. */
export function respelt(
  text: string,
  relink: (url: string) => string,
  finds: (url: string) => boolean,
): string {
  const leadsOn = (url: string): boolean => !isLocal(url) || finds(url);
  return text
    // A browser shows no picture if the copy that it chose is gone, as those that plugins made are.
    .replace(WITH_VARIANTS, (tag, name, attribute, list: string) => {
      if (list.split(/,\s+/).every((variant) => leadsOn(variant.trim().split(/\s/)[0]))) return tag;
      return name === "source" ? "" : tag.replace(attribute, "");
    })
    .replace(ADDRESS_OVER_LINES, (address) => address.replace(/\s+/g, ""))
    .replace(AUTOLINK, (written, url) => {
      const relinked = relink(url);
      return isLocal(relinked) ? `[${linkText(url)}](${relinked})` : written;
    })
    .replace(LINK, (written, spaced) => {
      const url = written.replace(/^<(.*)>$/, "$1");
      if (url.includes("\0")) return written;
      const relinked = relink(url);
      if (spaced && leadsOn(url.trim())) return relinked.trim().replaceAll(" ", "%20");
      return relinked === url ? written : relinked.replaceAll(" ", "%20");
    });
}

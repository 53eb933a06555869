import { urlOf } from "../../base/urls.ts";
import type { Site } from "../../loader/site.ts";
import { styleSheetPath } from "./files.ts";

const LANDMARK = new RegExp(
  [
    // What a browser does not show, or may not apply.
    String.raw`<!--[^]*?(?:-->|$)`,
    String.raw`<(?<name>script|noscript|template|textarea|title)[\s>][^]*?(?:</\k<name>|$)`,
    String.raw`(?<place><link\s[^<>]*\bstylesheet|<style[\s>]|</head>|<body[\s>])`,
    String.raw`(?<maths><math[\s>])`,
  ].join("|"),
  "gi",
);

/**
 * Where a page that shows maths links to its styles: before the page's own, so that those win, and
 * at the latest before the first formula.
 */
function placeForLink(html: string): number | undefined {
  let place: number | undefined;
  for (const { groups, index } of html.matchAll(LANDMARK)) {
    if (groups!.maths) return place ?? index;
    if (groups!.place) place ??= index;
  }
  return undefined;
}

/** Links a page that shows maths to the style sheet. It gives nothing for any other page. */
export async function linkMathsStyles(html: string, site: Site): Promise<string | undefined> {
  const at = placeForLink(html);
  if (at === undefined) return undefined;
  const url = urlOf(site.address, await styleSheetPath(site.settings));
  return `${html.slice(0, at)}<link rel="stylesheet" href="${url}">${html.slice(at)}`;
}

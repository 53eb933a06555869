import { encodePath } from "../../base/urls.ts";
import { mapsAt, textAt } from "../old/data.ts";
import type { OldSite } from "../old/site.ts";
import type { Tree } from "../old/tree.ts";

/** Matches the URLs at which an alias gives a copy of a feed. */
export const FEED_FILE = /\.(?:xml|rss|atom)$/;

/** Lines of `_redirects` for feeds at URLs such as `/feed/`, where no XML file can be served. */
export function feedRedirects({ feeds }: OldSite): string {
  return feeds.filter(({ url }) => !FEED_FILE.test(url))
    .map(({ url }) => `${encodePath(url)} /index.xml 301\n`).join("");
}

/**
 * The redirects of a `netlify.toml`, as lines of `_redirects`. Those with conditions get a note.
 */
export function netlifyRedirects(tree: Tree): string {
  return mapsAt(tree.config("netlify.toml"), "redirects").map((rule) => {
    const [from, to] = [textAt(rule, "from"), textAt(rule, "to")];
    if (!from?.startsWith("/") || !to || rule.conditions || rule.query) {
      tree.note(
        "netlify.toml",
        `left out the redirect from ${from}, which only Netlify can follow`,
        { fold: "Netlify" },
      );
      return "";
    }
    return `${from} ${to} ${textAt(rule, "status") ?? 301}\n`;
  }).join("");
}

import { mapsAt, textAt } from "../old/data.ts";
import type { Tree } from "../old/tree.ts";

/** The redirects of a `netlify.toml`, as lines of `_redirects`. Those with conditions get a note. */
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

// The tokens of links and images that are shown only if the site has what they name.
import type { OptionalLink } from "../body.ts";
import type { Extension } from "../extension.ts";
import type { BodyRenderer } from "../renderer.ts";
import type { AnyToken } from "../tree.ts";

/**
 * Makes the hole for a link. The whole tag is inside the hole, so the token's attributes must be
 * added to it here.
 */
function holeFor(link: OptionalLink, token: AnyToken, renderer: BodyRenderer): string {
  const html = renderer.withAttributesOf(token, `${link.before}\0${link.after}`);
  const [before, after = ""] = html.split("\0");
  return renderer.holes.add({ kind: "link", link: { ...link, before, after } });
}

/**
 * Each of these tokens has a `link`. That of an `optional-link` ends with its opening tag, and its
 * text follows from the token's children. Its fallback, if it has none, is that text too.
 */
export const OPTIONAL_LINK_RENDERERS: Extension["renderers"] = {
  "optional-image": (token, renderer) => holeFor(token.link, token, renderer),
  "optional-player": (token, renderer) =>
    renderer.inIntro ? "" : holeFor(token.link, token, renderer),
  "optional-link"(token, renderer) {
    const text = renderer.parser.parseInline(token.tokens!);
    if (renderer.inIntro) return text;
    const { after, fallback = text } = token.link;
    return holeFor({ ...token.link, after: `${after}${text}</a>`, fallback }, token, renderer);
  },
};

// The addresses that a page or a style sheet names.
import { Parser } from "htmlparser2";

const ADDRESS_ATTRIBUTES = [
  "href",
  "src",
  "poster",
  "data",
  "data-src",
  "data-lazy-src",
  "data-original",
];

/** The addresses of a style sheet's pictures, fonts and imports. */
export function referencesInCss(css: string): string[] {
  const matches = css.matchAll(/(?:url\(\s*|@import\s+(?=["']))(?:"([^"]*)"|'([^']*)'|([^\s)]+))/g);
  return Array.from(matches, (match) => match[1] ?? match[2] ?? match[3]);
}

/** Every address in a page, with those that it gives as its base and as its own. */
export function referencesInHtml(
  html: string,
): { all: string[]; base?: string; canonical?: string } {
  const found: ReturnType<typeof referencesInHtml> = { all: [] };
  let isInStyle = false;
  new Parser({
    onopentag(tag, attributes) {
      const { href, rel, content = "", style = "", property, name } = attributes;
      isInStyle = tag === "style";
      // Hosted blogs link to their APIs, which are no part of the site.
      if (
        tag === "link" &&
        (/^(?:https?:|pingback|edituri|shortlink)/i.test(rel ?? "") ||
          /oembed|\/json$/.test(attributes.type ?? ""))
      ) return;
      if (tag === "base") found.base ??= href;
      if (rel === "canonical") found.canonical ??= href;
      const sets = `${attributes.srcset ?? ""}, ${attributes["data-srcset"] ?? ""}`;
      found.all.push(
        ...ADDRESS_ATTRIBUTES.flatMap((key) => attributes[key] ?? []),
        ...sets.match(/(?<=^\s*|,\s*)[^\s,]+/g) ?? [],
        ...referencesInCss(style),
        ...tag === "meta" ? content.match(/(?<=^\d+\s*;\s*url=)\S+/i) ?? [] : [],
        .../:image$/.test(property ?? name ?? "") ? [content] : [],
      );
    },
    ontext(text) {
      if (isInStyle) found.all.push(...referencesInCss(text));
    },
    onclosetag() {
      isInStyle = false;
    },
  }).end(html);
  return found;
}

// The look of the old footnotes, headings, tables and figures.
import type { Element } from "hast";
import { select } from "hast-util-select";
import {
  attributeOf,
  element,
  find,
  findAll,
  fragmentOf,
  hasClass,
  isHeading,
  textOf,
} from "../../html/tree.ts";
import { kindOfCallout } from "./callouts.ts";
import { isHidden, type Parts, withParts } from "./carry_over.ts";
import { type NewRule, plainRule } from "./new_rules.ts";
import { ALWAYS } from "./cascade.ts";
import { isInBody, type Sample, typicalOf, wrappersOf } from "./samples.ts";

/** Elements that Markdown writes with no class, where the old site may have given them one. */
const PLAIN_TAGS = ["h1", "h2", "h3", "h4", "p", "ul", "ol", "blockquote", "hr", "table", "figure"];

const isNotes = (it: Element): boolean =>
  (hasClass(it, /^footnotes?$/) || it.properties.role === "doc-endnotes") && !!select("li", it);

const ofTag = (samples: readonly Sample[], tag: string): Sample[] =>
  samples.filter((it) => isInBody(it) && it.element.tagName === tag);

/** Whether an element stood at the top of a body, and was no code, callout or list of notes. */
function isPlainBlock(sample: Sample): boolean {
  const { path, body, element } = sample;
  return path.length - wrappersOf(sample) === body.length + 1 && !find(element, "pre") &&
    !kindOfCallout(element) && !isNotes(element);
}

/** Rules for what Markdown writes plainly. `scope` selects the element that holds a body. */
export function textRules(samples: readonly Sample[], scope: string): NewRule[] {
  const parts: Record<string, Parts> = {
    ul: { "> li": "li" },
    ol: { "> li": "li" },
    figure: { "img": "img", "figcaption": "figcaption" },
    table: {
      "th": "th",
      "td": "td",
      "tbody tr": "tbody tr",
      "tbody tr:nth-child(even)": "tbody tr:nth-child(even)",
    },
  };
  const blocks = PLAIN_TAGS.flatMap((tag) => {
    const sample = typicalOf(ofTag(samples, tag).filter(isPlainBlock));
    // An old wrapper let a wide table scroll. A table can do so itself, as a block.
    const scrolls = tag === "table" && sample && wrappersOf(sample) > 0;
    const scrolling = {
      ...plainRule(`${scope} > table`, "display: block; overflow-x: auto"),
      condition: { ...ALWAYS, atRules: ["@media (max-width: 50rem)"] },
    };
    return withParts(sample, `${scope} > ${tag}:not([class])`, element(tag), parts[tag])
      .concat(
        scrolls ? [plainRule(`:where(${scope}) > table`, "margin-block: 1em"), scrolling] : [],
      );
  });
  const inlines = ["a", "code", "img"].flatMap((tag) => {
    const sample = typicalOf(
      ofTag(samples, tag).filter(({ path }) => path.at(-2)!.tagName === "p"),
    );
    const selector = `${scope} :not(pre, sup, figure) > ${tag}:not([class])`;
    return withParts(sample, selector, element(tag), {}, sample && [...sample.body, element("p")]);
  });
  // tino gives a picture its width and height, so the old sheets need not have limited them.
  return [
    plainRule(`:where(${scope} img)`, "max-width: 100%; height: auto"),
    ...blocks,
    ...inlines,
  ];
}

/** Rules for the list of footnotes, and for the marks that lead to it. */
export function footnoteRules(samples: readonly Sample[]): NewRule[] {
  const notes = typicalOf(samples.filter((it) => isInBody(it) && isNotes(it.element)));
  const mark = typicalOf(
    ofTag(samples, "a").filter(({ element, path }) =>
      /^#(?:user-content-)?(?:fn|footnote)/.test(attributeOf(element, "href")) &&
      (path.at(-2)!.tagName === "sup" || select("sup", element))
    ),
  );
  const hadLine = !notes || select("hr", notes.element);
  const line = "margin-top: 2em; padding-top: 1em; border-top: 1px solid #8884";
  return [
    plainRule(
      ".sr-only",
      "position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)",
    ),
    ...hadLine ? [plainRule("[data-footnotes]", line)] : [],
    ...withParts(notes, "[data-footnotes]", element("section", { className: ["footnotes"] }), {
      "> ol": "ol",
      "> ol > li": "li",
      "> ol > li > p": "li > p",
      "[data-footnote-backref]": 'a[href^="#"][href*="ref"]',
    }),
    ...withParts(
      samples.find(({ element }) => element.tagName === "sup" && element === mark?.path.at(-2)),
      "sup:has(> [data-footnote-ref])",
      element("sup"),
      {},
      mark && [...mark.body, element("p")],
    ),
    ...withParts(
      mark,
      "[data-footnote-ref]",
      element("a"),
      {},
      mark && [...mark.body, element("p"), element("sup")],
    ),
  ];
}

/** Rules for the links that headings had to themselves. There are none if they had none. */
export function anchorRules(samples: readonly Sample[], scope: string): NewRule[] {
  const link = typicalOf(
    ofTag(samples, "a").filter(({ element, path }) =>
      path.some(isHeading) && attributeOf(element, "href").startsWith("#") &&
      path.concat(findAll(path.at(-2)!)).some((it) => attributeOf(it, "id") === fragmentOf(element))
    ),
  );
  if (!link) return [];
  const anchor = `${scope} :is(h1, h2, h3, h4, h5, h6) > .anchor`;
  const words = textOf(link.element).trim();
  const isSign = /^[#¶§🔗]$/u.test(words);
  const wasShown = isSign && !link.element.properties.hidden &&
    !isHidden(link.cascade, link.path);
  return [
    // Here the heading's words are the link, so rules for an old sign of that name must not apply.
    plainRule(anchor, "all: unset !important; cursor: pointer !important"),
    plainRule(`${anchor}::before`, "content: none !important"),
    plainRule(`${anchor}:focus-visible`, "outline: auto !important"),
    plainRule(
      `${anchor}${wasShown ? "" : ":hover"}::after`,
      `content: "${isSign ? words : "#"}" / ""; margin-inline-start: .3em; opacity: .5`,
    ),
  ];
}

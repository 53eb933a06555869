import { escapeHtml } from "../../html/escape.ts";
import type { Body, Fragment } from "../body.ts";
import type { Formula } from "./delimiters.ts";
import type { Rendered } from "./mathml.ts";
import { indexOf, PLACEHOLDER } from "./placeholders.ts";

type Hole = Exclude<Fragment[number], string>;

const PLACEHOLDERS = new RegExp(PLACEHOLDER, "g");
const PLACES = new RegExp(
  [
    `(?<codeTag></?code\\b)`,
    `(?<attribute>="[^"<>]*")`,
    `<p>(?<paragraph>${PLACEHOLDER}(?:\\s*${PLACEHOLDER})*)</p>\\n?`,
    PLACEHOLDER,
  ].join("|"),
  "g",
);
const EQUATION_ID = /(?<=<mtr) id="[^"]*"/g;

/** Puts the formulas of a post in the place of their placeholders. */
export class Filler {
  constructor(
    private readonly formulas: readonly Formula[],
    private readonly rendered: readonly Rendered[],
  ) {}

  /** A text with its formulas as they were typed. */
  asTyped(text: string): string {
    return text.replace(PLACEHOLDERS, (found) => this.formulas[indexOf(found)]?.typed ?? found);
  }

  /** A body with its formulas in it. */
  body(body: Body): Body {
    const { html, toc, summary, faults } = body;
    return {
      ...body,
      html: this.fragment(html, true),
      toc: this.fragment(toc, false),
      summary: {
        ...summary,
        intro: this.fragment(summary.intro, false),
        excerpt: summary.excerpt && this.fragment(summary.excerpt, false),
      },
      faults: this.data(faults),
    };
  }

  /** An intro or a table of contents repeats the body, often inside a link: it has no anchors. */
  private fragment(fragment: Fragment, hasAnchors: boolean): Fragment {
    return fragment.flatMap((part): Fragment => {
      if (typeof part !== "string") return [this.hole(part, hasAnchors)];
      // Text and the URLs of references take turns.
      return this.html(part, hasAnchors).split("\0")
        .map((piece, index) => index % 2 === 0 ? piece : { url: piece, role: "link" });
    });
  }

  private hole(hole: Hole, hasAnchors: boolean): Hole {
    if ("partial" in hole && hole.inner) {
      const { inner, ...call } = hole;
      return { ...this.data(call), inner: this.fragment(inner, hasAnchors) };
    }
    if (!("fallback" in hole)) return this.data(hole);
    const [after, fallback] = [hole.after, hole.fallback].map((html) => this.html(html, false));
    return { ...this.data(hole), after, fallback };
  }

  private html(html: string, hasAnchors: boolean): string {
    let inCode = false;
    const markup = (text: string): string =>
      this.fill(text, ({ html, refersTo }) => {
        if (!hasAnchors) return html.replace(EQUATION_ID, "");
        return refersTo ? `<a href="\0#${refersTo}\0">${html}</a>` : html;
      });
    return html.replace(PLACES, (found, codeTag, attribute, paragraph) => {
      if (codeTag) inCode = codeTag === "<code";
      if (attribute) return this.fill(found, ({ text }) => escapeHtml(text));
      if (inCode) return found.replace(PLACEHOLDERS, (it) => escapeHtml(this.asTyped(it)));
      // A paragraph that only defined macros goes with them.
      return paragraph && markup(paragraph).trim() === "" ? "" : markup(found);
    });
  }

  private fill(text: string, show: (formula: Rendered) => string): string {
    return text.replace(PLACEHOLDERS, (found) => {
      const formula = this.rendered[indexOf(found)];
      return formula ? show(formula) : found;
    });
  }

  /** Data that is not HTML, such as a warning, with its formulas as typed. */
  private data<T>(data: T): T {
    const reviver = (_: string, value: unknown) =>
      typeof value === "string" ? this.asTyped(value) : value;
    return JSON.parse(JSON.stringify(data), reviver);
  }
}

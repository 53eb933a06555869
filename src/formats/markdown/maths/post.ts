import { decodeHTMLStrict } from "entities/decode";
import { escapeHtml } from "../../html/escape.ts";
import type { Body, BodyFault } from "../body.ts";
import type { Formula } from "./delimiters.ts";
import { Filler } from "./fill.ts";
import type { Rendered } from "./mathml.ts";
import { placeholder } from "./placeholders.ts";
import { scanFormulas } from "./scan.ts";

/** The maths of one post, kept out of the way while its Markdown is rendered. */
export interface PostMaths {
  /** The post, with a placeholder for each formula. */
  readonly markdown: string;
  /** A text from that Markdown, with its formulas as they were typed. */
  asTyped(text: string): string;
  /** The body made of that Markdown, with its formulas and the warnings about them. */
  finish(body: Body): Body;
}

const SURELY_TEX = /\\[A-Za-z]{2}|\^[\w{]|_\{|\b[A-Za-z]_\w\b/;
/** Character references are no TeX, so the author expected Markdown or HTML to decode them. */
const ENTITY = /&(?:lt|gt|amp|#\d+|#x[\da-f]+);/gi;
/** A rule below a formula, which would make a heading of its placeholder. */
const UNDERLINE = /\n(?:-+|=+)[ \t]*(?:\n|$)/y;

/** `\\(x\\)` is written for Markdown to take one backslash off each escape. */
const isEscapedTwice = (formula: Formula): boolean => formula.typed.startsWith("\\\\");

function unescaped(formula: Formula): Formula {
  const decode = (text: string): string => {
    const once = isEscapedTwice(formula)
      ? text.replace(/\\(?<sign>[\\_*[\]`<>])/g, "$<sign>")
      : text;
    return once.replace(ENTITY, (entity) => decodeHTMLStrict(entity));
  };
  return { ...formula, tex: decode(formula.tex), typed: decode(formula.typed) };
}

function withPlaceholders(
  markdown: string,
  formulas: readonly Formula[],
  rendered: readonly Rendered[],
): string {
  let result = "";
  let from = 0;
  for (const [index, { start, end, isDisplay }] of formulas.entries()) {
    UNDERLINE.lastIndex = end;
    const gap = isDisplay && UNDERLINE.test(markdown) ? "\n" : "";
    // One that only defines macros is no more a part of the prose than display maths is.
    const standsApart = isDisplay || rendered[index].html === "";
    result += markdown.slice(from, start);
    result += placeholder(index, end - start - gap.length, standsApart) + gap;
    from = end;
  }
  return result + markdown.slice(from);
}

function withFaults(body: Body, faults: readonly BodyFault[]): Body {
  return { ...body, faults: [...body.faults, ...faults].sort((a, b) => a.at - b.at) };
}

function hintAt({ start }: Formula): BodyFault {
  return {
    severity: "warning",
    message: "this looks like TeX, which Markdown damages",
    at: start,
    hint: 'add "math" to the setting markdown to render it, or "tex" to keep it for a script. ' +
      "If it is no maths, put math: false in the front matter",
    fold: "TeX without an extra",
  };
}

/**
 * Finds the maths of a post. `math` renders it, `tex` keeps it as typed, and `hint` only warns that
 * the site needs one of those two extras.
 */
export async function readMaths(
  markdown: string,
  mode: "math" | "tex" | "hint",
  flowTag: string,
): Promise<PostMaths | undefined> {
  const scan = scanFormulas(markdown, flowTag);
  if (mode === "hint") {
    const first = scan.formulas.find((it) => !isEscapedTwice(it) && SURELY_TEX.test(it.tex));
    if (!first) return undefined;
    return {
      markdown,
      asTyped: (text) => text,
      finish: (body) => withFaults(body, [hintAt(first)]),
    };
  }
  if (scan.formulas.length === 0 && scan.faults.length === 0) return undefined;

  const formulas = scan.formulas.map(unescaped);
  const rendered = mode === "math" && formulas.length > 0
    ? (await import("./mathml.ts")).renderFormulas(formulas)
    : formulas.map(({ typed }) => ({ html: escapeHtml(typed), text: typed, faults: [] }));
  const faults = [...scan.faults, ...rendered.flatMap((it) => it.faults ?? [])];
  const filler = new Filler(formulas, rendered);
  return {
    markdown: withPlaceholders(markdown, formulas, rendered),
    asTyped: (text) => filler.asTyped(text),
    finish: (body) => withFaults(filler.body(body), faults),
  };
}

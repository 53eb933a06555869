import temml, { type Options } from "temml";
import { didYouMean, quote, reasonOf } from "../../../base/diagnostics.ts";
import { escapeHtml } from "../../html/escape.ts";
import type { BodyFault } from "../body.ts";
import type { Formula } from "./delimiters.ts";
import { Equations, type LabelledEquation } from "./equations.ts";
import { adaptTex, gatherLines, startingMacros } from "./macros.ts";
import { plainTextOf } from "./plain_text.ts";
import { replaceStyles } from "./styles.ts";
import { type MathNode, nodesOf } from "./tree.ts";

/** A formula, ready for a page. */
export interface Rendered {
  readonly html: string;
  /** For where there can be no HTML. */
  readonly text: string;
  /** The id of the equation that it refers to, if it is nothing but a reference. */
  readonly refersTo?: string;
  readonly faults?: readonly BodyFault[];
}

const REFERENCE = /\\(?<command>eqref|ref)\s*\{(?<name>[^{}]*)\}/g;
/** An inline formula of more characters than this may be wider than a phone. */
const LONG_TEXT = 25;
/** Temml stops at 1,000, which a long derivation can reach. A macro that never ends still does. */
const MAX_EXPANSIONS = 10_000;

// Temml's types are declared as if for CommonJS, which hides this member.
const { __renderToMathMLTree: toTree } = temml as unknown as {
  __renderToMathMLTree(tex: string, options: Options): MathNode;
};

/** Matches a command that is a subscript or superscript without braces, as in `x_\max`. */
const BARE_SCRIPT = /(?<=[_^])\\[a-zA-Z]+(?:\{[^{}]*\})?/g;

/** MathJax takes any command as a script, and Temml only those that are one symbol. */
function treeOf(tex: string, options: Options): MathNode {
  try {
    return toTree(tex, options);
  } catch (thrown) {
    const braced = tex.replace(BARE_SCRIPT, "{$&}");
    if (braced === tex) throw thrown;
    return toTree(braced, options);
  }
}

function failure(formula: Formula, thrown: unknown): Rendered {
  const reason = thrown instanceof Error && /^(?:Parse|Syntax)Error$/.test(thrown.name)
    ? reasonOf(thrown).split(/ at (?:position \d+|end of input):/)[0].trim()
    : "it cannot be read";
  const fault: BodyFault = {
    severity: "warning",
    message: `this formula is shown as its TeX: ${reason}`,
    at: formula.start,
    hint: "correct it, or write \\$ for a dollar sign that starts no formula",
    fold: `formula: ${reason}`,
  };
  const html = `<code class="maths-error">${escapeHtml(formula.typed)}</code>`;
  return { html, text: formula.typed, faults: [fault] };
}

/** Renders the formulas of one post, in order, since each may define macros for the rest. */
class PostRenderer {
  readonly equations = new Equations();
  private readonly macros = startingMacros();

  constructor(private readonly targets: ReadonlyMap<string, LabelledEquation>) {}

  render(formula: Formula): Rendered {
    const faults: BodyFault[] = [];
    const references = [...formula.tex.matchAll(REFERENCE)];
    const shown = (command: string, name: string): string => {
      const target = this.targets.get(name.trim());
      if (!target) faults.push(this.unknownLabel(name, formula));
      return command === "eqref" ? `(${target?.tag ?? "?"})` : target?.tag ?? "?";
    };
    if (references[0]?.[0] === formula.tex.trim()) {
      const { command, name } = references[0].groups!;
      const refersTo = this.targets.get(name.trim())?.id;
      const number = shown(command, name);
      const text = refersTo ? number : formula.typed;
      return { html: escapeHtml(text), text, refersTo, faults };
    }
    try {
      const tex = formula.tex.replace(
        REFERENCE,
        (_, command, name) => `\\text{${shown(command, name)}}`,
      );
      return { ...this.mathml(adaptTex(tex), formula.isDisplay), faults };
    } catch (thrown) {
      return failure(formula, thrown);
    }
  }

  private mathml(tex: string, isDisplay: boolean): Rendered {
    const math = treeOf(
      isDisplay ? this.equations.prepare(gatherLines(tex)) : tex,
      {
        displayMode: isDisplay,
        macros: this.macros,
        maxExpand: MAX_EXPANSIONS,
        throwOnError: true,
        wrap: "tex",
      },
    );
    if (isDisplay) this.equations.number(math);
    const text = plainTextOf(math);
    // A formula that only defines macros leaves nothing behind.
    const isEmpty = nodesOf(math).every(({ type = "mrow" }) => type === "math" || type === "mrow");
    if (isEmpty) return { html: "", text: "" };
    math.attributes!.alttext = text;
    math.style = {};
    math.classes = !isDisplay && text.length > LONG_TEXT ? ["maths-long"] : [];
    replaceStyles(math);
    const html = math.toMarkup();
    return { html: isDisplay ? `<span class="maths-display">${html}</span>` : html, text };
  }

  private unknownLabel(name: string, { start }: Formula): BodyFault {
    return {
      severity: "warning",
      message: `no numbered equation has the label ${quote(name)}`,
      at: start,
      hint: didYouMean(name, [...this.targets.keys()]) ??
        `put \\label{${name}} in a numbered equation of this post`,
      fold: "equation label",
    };
  }
}

/** Turns the formulas of one post into MathML. */
export function renderFormulas(formulas: readonly Formula[]): Rendered[] {
  const first = new PostRenderer(new Map());
  const rendered = formulas.map((formula) => first.render(formula));
  if (!formulas.some(({ tex }) => tex.search(REFERENCE) >= 0)) return rendered;
  // A reference may come before its equation, so the numbers are known only now.
  const second = new PostRenderer(first.equations.targets);
  return formulas.map((formula) => second.render(formula));
}

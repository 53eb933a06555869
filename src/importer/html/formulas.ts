// Takes the TeX of a formula back out of what KaTeX, MathJax or a Markdown parser made of it.
import type { Element, ElementContent } from "hast";
import { attributeOf, element, find, hasClass, isElement, text, textOf } from "./tree.ts";

/** The name of the element that stands for a formula in a simplified tree. */
export const FORMULA = "tino-formula";

/** A formula in a simplified tree. */
export function formula(tex: string, isDisplay: boolean): Element {
  return element(FORMULA, { dataTex: tex.trim(), dataDisplay: isDisplay });
}

/** No formula in prose is longer, and the limit keeps a delimiter that is never closed cheap. */
const TEX = "[^]{1,4000}?";
const DELIMITED = new RegExp(
  [
    // Authors write a dollar sign as `\$`, or as a formula of only that.
    String.raw`\$\\\$\$|\\\$`,
    String.raw`\$\$(?<display>${TEX})\$\$`,
    String.raw`\\\[(?<display>${TEX})\\\]`,
    String.raw`(?<display>\\begin\{(?<name>[a-zA-Z]+\*?)\}${TEX}\\end\{\k<name>\})`,
    String.raw`\\\((?<inline>${TEX})\\\)`,
    // Prices are left alone: `$5 and $10`.
    String.raw`\$(?!\d[^$\\^_=]*\s\$)(?<inline>(?:[^$\\]|\\[^]){1,1000})\$(?!\d)`,
  ].join("|"),
  "g",
);

/** A text with its formulas picked out, as a script in the browser would have found them. */
function withFormulas(value: string): ElementContent[] {
  const nodes = [];
  let from = 0;
  for (const { 0: typed, index, groups } of value.matchAll(DELIMITED)) {
    const tex = groups!.display ?? groups!.inline;
    if (tex?.trim() === "") continue;
    const found = tex ? formula(tex, groups!.display !== undefined) : text("$");
    nodes.push(text(value.slice(from, index)), found);
    from = index + typed.length;
  }
  return [...nodes, text(value.slice(from))];
}

/** Stands for a `<br>` while formulas, which may run over line breaks, are looked for. */
const BREAK = "\0";

/** Siblings with the formulas in their text picked out. */
export function withFormulasInText(nodes: readonly ElementContent[]): readonly ElementContent[] {
  if (!nodes.some((node) => node.type === "text" && /[$\\]/.test(node.value))) return nodes;
  const joined: ElementContent[] = [];
  for (const node of nodes) {
    const value = node.type === "text" ? node.value : isElement(node, "br") ? BREAK : undefined;
    const last = joined.at(-1);
    if (value === undefined) joined.push(node);
    else if (last?.type === "text") last.value += value;
    else joined.push(text(value));
  }
  return joined.flatMap((node) => node.type === "text" ? withFormulas(node.value) : node)
    .flatMap((node): ElementContent[] => {
      if (node.type === "text") {
        return node.value.split(BREAK).flatMap((line) => [element("br"), text(line)]).slice(1);
      }
      if (!isElement(node, FORMULA)) return [node];
      const tex = attributeOf(node, "dataTex").replace(/\0\n?/g, "\n");
      return [formula(tex, node.properties.dataDisplay === true)];
    });
}

const isAnnotation = (node: Element): boolean =>
  node.tagName === "annotation" && /tex/i.test(attributeOf(node, "encoding"));

/** Whether an element is MathJax's drawing of the TeX in a script that follows it. */
export function isDrawnFormula(node: Element): boolean {
  return hasClass(
    node,
    /^MathJax(?:_Preview|_Display|_SVG(?:_Display)?|_CHTML)?$|^MJXc-display$/,
  ) &&
    node.tagName !== "mjx-container";
}

/** Whether an element is the script of MathJax or KaTeX, which finds formulas in a page's text. */
export function isTypesetter(node: Element): boolean {
  return node.tagName === "script" &&
    /mathjax|katex/i.test(attributeOf(node, "src") + attributeOf(node, "type"));
}

/** The formula that an element is, if its TeX can be known. */
export function formulaOf(node: Element): Element | undefined {
  const { tagName } = node;
  if (tagName === "script") {
    const type = attributeOf(node, "type");
    if (!type.startsWith("math/tex")) return undefined;
    return formula(
      textOf(node).replace(/%\s*<!\[CDATA\[|%\s*\]\]>/g, ""),
      type.includes("display"),
    );
  }
  if (tagName === "img") {
    const tex = hasClass(node, /^latex$/) ? attributeOf(node, "alt") : "";
    return tex ? formula(tex, false) : undefined;
  }
  if (tagName === "math" || tagName === "mjx-container" || hasClass(node, /^katex(?:-display)?$/)) {
    const annotation = find(node, isAnnotation);
    const drawn = find(node, (it) => attributeOf(it, "dataLatex") !== "");
    const tex = annotation ? textOf(annotation) : drawn && attributeOf(drawn, "dataLatex");
    const isDisplay = hasClass(node, /^katex-display$/) ||
      /^(?:block|true)$/.test(attributeOf(node, "display"));
    return tex ? formula(tex, isDisplay) : undefined;
  }
  const isOnlyText = node.children.length === 1 && node.children[0].type === "text";
  if (!isOnlyText || !hasClass(node, /^(?:math|arithmatex|kdmath)$/)) return undefined;
  const found = withFormulas(textOf(node).trim());
  if (found.length === 3 && isElement(found[1], FORMULA)) return found[1];
  const kind = /\bmath-(inline|display)\b/.exec(attributeOf(node, "className"))?.[1];
  return kind ? formula(textOf(node), kind === "display") : undefined;
}

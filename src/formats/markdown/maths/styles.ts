// Temml lays formulas out with style attributes, which a policy of `default-src 'self'` blocks.
// The usual ones become classes of the style sheet.
import { type MathNode, nodesOf } from "./tree.ts";

const LENGTHS = "0 0.1389em 0.25em 0.4em 1em 5.9776pt";
const RULES = ["0.06em solid", "0.06em dashed", "0.15em double"];

const VALUES: Readonly<Record<string, readonly string[]>> = {
  "padding": ["0", "3pt", "0.3em"],
  "padding-left": LENGTHS.split(" "),
  "padding-right": LENGTHS.split(" "),
  "padding-top": ["0"],
  "padding-bottom": ["0"],
  "margin-left": ["-0.1667em", "-0.2222em", "-0.2778em"],
  "width": ["7.5%", "50%", "100%"],
  "border": ["1px solid"],
  "border-top": RULES,
  "border-right": RULES,
  "border-bottom": RULES,
  "border-left": RULES,
  "display": ["flex"],
  "justify-content": ["center"],
  "text-align": ["left"],
  "position": ["absolute", "relative"],
  "right": ["0"],
  "bottom": ["0"],
  "font-weight": ["bold"],
  "font-style": ["italic"],
  "math-depth": ["0", "2"],
};

/** The class for each declaration, such as `tml-padding-left-3` for `padding-left:0.4em`. */
const CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries(VALUES).flatMap(([property, values]) =>
    values.map((value, index) => [`${property}:${value}`, `tml-${property}-${index}`] as const)
  ),
);

/** The rules for the classes. They are important, since a style attribute would have won. */
export function classRules(): string {
  return Array.from(CLASSES, ([declaration, name]) => `.${name}{${declaration}!important}`).join(
    "",
  );
}

/** Replaces the styles of a formula's elements by classes and attributes, where there are any. */
export function replaceStyles(math: MathNode): void {
  for (const node of nodesOf(math)) {
    const kept: Record<string, string> = {};
    for (const [name, value] of Object.entries(node.style ?? {})) {
      const property = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
      const className = CLASSES.get(
        `${property}:${String(value).trim().replace(/^0(?:em|pt)$/, "0")}`,
      );
      if (className) node.classes = [...node.classes ?? [], className];
      else if (property === "color" && node.type) node.attributes!.mathcolor = value;
      // Temml leaves its own settings on the cells that it adds to a short row.
      else if (typeof value === "string" && value !== "") kept[name] = value;
    }
    if (node.style) node.style = kept;
  }
}

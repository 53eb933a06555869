// Temml leaves numbers to a CSS counter and references to a script. The counter would run on from
// one post of a list to the next and show nothing in a feed, so both are written into the page.
import { plainTextOf } from "./plain_text.ts";
import { type MathNode, nodesOf } from "./tree.ts";

/** What a `\label` names. */
export interface LabelledEquation {
  readonly id: string;
  /** Its number or tag, without parentheses. */
  readonly tag: string;
}

const LABEL = /\\label\s*\{(?<name>[^{}]*)\}/g;
const NUMBERED = /\\tag\b|\\begin\{(?:align|alignat|equation|gather|multline)\}/;

const hasClass = (name: string) => (node: MathNode): boolean => !!node.classes?.includes(name);

/** Numbers the equations of one post, in order. */
export class Equations {
  readonly targets = new Map<string, LabelledEquation>();
  private readonly labels: string[] = [];
  private count = 0;

  /** Prepares display maths for Temml. A formula with a label gets a number if it has none. */
  prepare(tex: string): string {
    // Temml drops the punctuation of a label, so it is given an index instead.
    const indexed = tex.replace(
      LABEL,
      (_, name) => `\\label{${this.labels.push(name.trim()) - 1}}`,
    );
    if (indexed === tex || NUMBERED.test(tex) || /\\begin\{\w+\*\}/.test(tex)) return indexed;
    return `${indexed}\n\\tag{${++this.count}}`;
  }

  /** Writes the numbers of a formula's rows, and gives those with a label an id. */
  number(math: MathNode): void {
    for (const row of nodesOf(math).filter((node) => node.type === "mtr")) {
      delete row.attributes!.id;
      const lastCell = row.children!.at(-1)?.children ?? [];
      const counter = lastCell.find((node) => node.children?.some(hasClass("tml-eqn")));
      if (counter) {
        const text = `(${++this.count})`;
        counter.children = [{ text, toMarkup: () => text }];
        counter.classes = ["tml-tag"];
      }
      const tag = lastCell.find(hasClass("tml-tag"));
      const label = tag && nodesOf(row).find((node) => node.label)?.label;
      const name = label && this.labels[Number(label)];
      if (!tag || !name || this.targets.has(name)) continue;
      const id = `eq-${name.replace(/^eqn?[:_-]/, "").replace(/[^\p{L}\p{N}_-]+/gu, "-")}`;
      row.attributes!.id = id;
      this.targets.set(name, { id, tag: plainTextOf(tag).replace(/^\((.*)\)$/, "$1") });
    }
  }
}

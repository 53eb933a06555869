/** A node of Temml's output. Text has `text`, an element has `type`, and a fragment has neither. */
export interface MathNode {
  type?: string;
  text?: string;
  /** The argument of the `\label` that it stands for. */
  label?: string;
  attributes?: Record<string, string>;
  classes?: string[];
  style?: Record<string, string>;
  children?: MathNode[];
  toMarkup(): string;
}

/** A node and all that is below it, in reading order. */
export function nodesOf(node: MathNode, into: MathNode[] = []): MathNode[] {
  into.push(node);
  for (const child of node.children ?? []) nodesOf(child, into);
  return into;
}

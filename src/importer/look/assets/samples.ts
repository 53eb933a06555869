// Typical elements of the old posts, to learn their look from.
import type { Element, Root } from "hast";
import { commonest } from "../../../base/collections.ts";
import { attributeOf, classesOf, textOf } from "../../html/tree.ts";
import type { Cascade, Path } from "./cascade.ts";

/** An element of an old post's page. */
export interface Sample {
  readonly element: Element;
  readonly path: Path;
  /** The path of the element that held the post's body. */
  readonly body: Path;
  readonly cascade: Cascade;
}

/** The elements below a node, each after its ancestors. Code, drawings and formulas count as one. */
export function* pathsIn(node: Root | Element, above: Path = []): Generator<Path> {
  for (const child of node.children) {
    if (child.type !== "element") continue;
    const path = [...above, child];
    yield path;
    if (!/^(?:pre|svg|math)$/.test(child.tagName)) yield* pathsIn(child, path);
  }
}

/** Whether an element lay in the post's body. */
export function isInBody({ path, body }: Sample): boolean {
  return path.length > body.length && path[body.length - 1] === body.at(-1);
}

/** The first of the samples that have the commonest tags and classes below the body. */
export function typicalOf(samples: readonly Sample[]): Sample | undefined {
  const markupOf = ({ path, body }: Sample): string =>
    path.slice(body.length).map((it) => `${it.tagName}.${classesOf(it)}`).join(" ");
  return commonest(samples, markupOf);
}

/** How many of the ancestors of a body's element hold little else, and only wrap it. */
export function wrappersOf({ path, body, element }: Sample): number {
  const size = textOf(element).trim().length;
  const isWrapper = (it: Element): boolean =>
    /^(?:div|figure|section)$/.test(it.tagName) && textOf(it).trim().length <= size;
  const above = path.slice(body.length, -1);
  return above.length - 1 - above.findLastIndex((it) => !isWrapper(it));
}

/** A short selector for the last element of a path, by the nearest id or class that there is. */
export function selectorOf(path: Path): string {
  const last = path.at(-1)!;
  const isUsable = (name: string): boolean => /^[a-z_][\w-]*$/i.test(name) && !/\d\d/.test(name);
  const id = attributeOf(last, "id");
  if (isUsable(id)) return `#${id}`;
  const classes = classesOf(last).filter(isUsable).slice(0, 2);
  if (classes.length > 0) return `.${classes.join(".")}`;
  if (/^(?:html|body|main|article)$/.test(last.tagName)) return last.tagName;
  return `${selectorOf(path.slice(0, -1))} > ${last.tagName}`;
}
